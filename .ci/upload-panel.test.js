// The manual's upload panel in Chromium, against a server that reads each upload only when the test lets it.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { newPage } from "./browser.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
/** This is more than the buffers of a socket hold, so an upload that the server does not read stops half way. */
const LARGE = 12_000_000;

async function panelScript() {
  const recipes = readFileSync(`${ROOT}docs/recipes/frameworks.md`, "utf8");
  const [, code] = recipes.split("\n## An upload panel\n")[1].match(/^```ts\n(.*?)^```/ms);
  const contents = `${code}\nuploadPanel(...document.body.children);`;
  const stdin = { contents, loader: "ts", resolveDir: ROOT };
  return (await build({ stdin, bundle: true, write: false })).outputFiles[0].text;
}

/** `accept(name, status)` reads the rest of an upload, answers it, and resolves to its size. */
async function uploadServer(context) {
  const script = await panelScript();
  const uploads = new Map();
  const server = createServer((request, response) => {
    if (request.method === "PUT") uploads.set(decodeURIComponent(request.url.split("/").at(-1)), { request, response });
    else if (request.url === "/panel.js") response.end(script);
    else
      response.end(
        '<!doctype html><input type="file" multiple><progress></progress><ul></ul><script src="panel.js"></script>',
      );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.after(() => server.close().closeAllConnections());
  async function arrived(name) {
    while (!uploads.has(name)) await once(server, "request");
    return uploads.get(name);
  }
  async function accept(name, status = 200) {
    const { request, response } = await arrived(name);
    const size = Buffer.concat(await request.toArray()).length;
    response.writeHead(status).end();
    return size;
  }
  return { url: `http://127.0.0.1:${server.address().port}/`, uploads, arrived, accept };
}

test("the upload panel takes files while it runs, moves within a file, and cancels", {
  timeout: 120_000,
}, async (context) => {
  const { url, uploads, arrived, accept } = await uploadServer(context);
  const { page } = await newPage(context);
  await page.goto(url);
  const choose = (sizes) =>
    page.setInputFiles(
      "input",
      Object.entries(sizes).map(([name, size]) => ({ name, mimeType: "text/plain", buffer: Buffer.alloc(size) })),
    );
  const untilOverall = (value, max) =>
    page.waitForFunction(
      ([least, total]) => {
        const overall = document.querySelector("progress");
        return overall.max === total && overall.value >= least;
      },
      [value, max],
    );
  const rowOf = (name) => page.getByRole("listitem").filter({ hasText: name });

  await choose({ "large.bin": LARGE });
  await untilOverall(1, LARGE);
  const share = await rowOf("large.bin")
    .getByRole("progressbar")
    .evaluate((meter) => meter.value);
  assert.ok(share > 0 && share < 1, `the file's own bar is at ${share}`);

  await choose({ "<b>.txt": 100, "bad.txt": 20, "waits.txt": 3, "never.txt": 4000 });
  await Promise.all(["<b>.txt", "bad.txt"].map(arrived));
  await untilOverall(0, LARGE + 4123);
  assert.equal(uploads.size, 3);

  for (const name of ["never.txt", "large.bin"]) await rowOf(name).getByRole("button", { name: "Cancel" }).click();
  assert.deepEqual([await accept("waits.txt"), await accept("<b>.txt"), await accept("bad.txt", 500)], [3, 100, 20]);
  await untilOverall(123, 123);
  await page.getByText("Failed").waitFor();
  await rowOf("<b>.txt").getByText("Done").waitFor();
  await rowOf("waits.txt").getByText("Done").waitFor();
  assert.deepEqual(await page.getByRole("listitem").allTextContents(), [
    "large.bin  Cancelled",
    "<b>.txt  Done",
    "bad.txt  Failed",
    "waits.txt  Done",
    "never.txt  Cancelled",
  ]);
  assert.equal(uploads.has("never.txt"), false);
});
