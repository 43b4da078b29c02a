// Serves the checkout to this machine alone, so that the example pages can import the build. PORT chooses the port.
import { once } from "node:events";
import { createServer, request as forward } from "node:http";
import { fileURLToPath } from "node:url";
import { context } from "esbuild";
import { answerApiRequest } from "../examples/table-api.js";

const HOST = "127.0.0.1";
const PAGES = ["tree-view.html", "comments.html", "table.html", "cart.html", "reporters/element.html"];

const esbuild = await context({});
const files = await esbuild.serve({ servedir: fileURLToPath(new URL("..", import.meta.url)), host: HOST, port: 0 });

/** esbuild serves only files, so this server stands in front of it. */
const server = createServer((request, response) => {
  const { url: path, method, headers } = request;
  if (path.startsWith("/api/")) return answerApiRequest(request, response);
  const relay = (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers));
  request.pipe(
    forward({ host: HOST, port: files.port, path, method, headers }, relay).on("error", () => response.destroy()),
  );
});
const listen = (port) => once(server.listen(port, HOST), "listening");
// A browser keeps the shop's cart for one port, so the usual port is tried before any free one.
await (process.env.PORT ? listen(Number(process.env.PORT)) : listen(8000).catch(() => listen(0)));

// esbuild's server is a process of its own. If this process dies while that one waits for an answer to a ping, it runs for ever.
process.once("SIGTERM", () => esbuild.dispose().then(() => process.exit()));
console.log(PAGES.map((page) => `http://${HOST}:${server.address().port}/examples/${page}`).join("\n"));
