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
// The server is a process of esbuild's. If this process dies while esbuild waits for it to answer a ping, that one runs for ever.
process.once("SIGTERM", () => server.dispose());
console.log(PAGES.map((page) => `http://127.0.0.1:${port}/examples/${page}`).join("\n"));
