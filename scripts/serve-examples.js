// Serves the checkout to this machine alone, so that the example pages can import the build. PORT chooses the port.
import { fileURLToPath } from "node:url";
import { context } from "esbuild";

const PAGES = ["tree-view.html", "comments.html", "cart.html", "reporters/element.html"];

const server = await context({});
const { port } = await server.serve({
  servedir: fileURLToPath(new URL("..", import.meta.url)),
  host: "127.0.0.1",
  ...(process.env.PORT && { port: Number(process.env.PORT) }),
});
console.log(PAGES.map((page) => `http://127.0.0.1:${port}/examples/${page}`).join("\n"));
