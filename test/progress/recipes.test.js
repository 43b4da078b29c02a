// Runs the manual's recipes for progress bars, and checks what they show.
import { openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { app } from "../support/app.js";
import { recipe } from "../support/manual.js";
import { node, ROOT } from "../support/process.js";

const { folder, save } = app();
const compiled = (heading) => transformSync(recipe(heading), { loader: "ts" }).code;

test("the README's first example draws a bar in an empty project", () => {
  const [, code] = readFileSync(join(ROOT, "README.md"), "utf8").match(/```js\n(.*?)```/s);
  expect(node([save(code, "readme.mjs")], { cwd: folder })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^import 100% 400\/400/),
  });
});

test("a resumed paginate shows the API's total throughout", () => {
  const showTotals = compiled("Resume a cursor API").replace(
    'label: "orders",',
    "interval: 0, reporter: ({ total }) => totals.add(total),",
  );
  const program = `
    const server = (await import("node:http")).createServer((request, response) => {
      const after = Number(request.url.split("=")[1]);
      const next = after < 19000 ? String(after + 1000) : null;
      response.end(JSON.stringify({ orders: Array(1000).fill({}), next, total: 20000 }));
    });
    await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
    const [api, save, totals] = ["http://127.0.0.1:" + server.address().port, () => {}, new Set()];
    ${showTotals}
    console.log([...totals].filter(Boolean).join());
    process.exit();`;
  expect(node([save(program, "resume.js")], { cwd: folder }).stdout).toBe("20000\n");
});

test("the standard input recipe reads a pipe, and a redirected file", () => {
  const program = save(compiled("Standard input"), "errors.js");
  const input = "ok\nERROR one\nok\nERROR two\n";
  for (const options of [{ input }, { stdio: [openSync(save(input), "r"), "pipe", "pipe"] }]) {
    expect(node([program], { cwd: folder, ...options })).toMatchObject({ status: 0, stdout: "ERROR one\nERROR two\n" });
  }
});
