// Type-checks and runs every example in the README, the docs and the doc comments.
// A line that ends in `// => value` is compared with that value, and one that ends in `// throws Name` must throw it.
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import * as core from "lenkit";
import * as files from "lenkit/node";
import * as bars from "lenkit/progress";
import * as testing from "lenkit/testing";
import { expect, test } from "vitest";
import { app, compile } from "../helpers/app.js";
import { node, ROOT } from "../helpers/process.js";

const { folder, save } = app();
const read = (path) => readFileSync(join(ROOT, path), "utf8");
const under = (name, ending) =>
  readdirSync(join(ROOT, name), { recursive: true })
    .filter((path) => path.endsWith(ending))
    .map((path) => `${name}/${path}`);

// What the examples take for granted.
save("GET /\nGET /shop\nGET /about\n", "a.log");
save("a line\n".repeat(120_000), "january.log");
save("a line\n".repeat(80_000), "february.log");
save('{"id":1}\n\n{"id":2}\n', "users.jsonl");
save('Orders for May\r\nID;Note;Amount\r\n1;;4,50\r\n2;"Ring twice;\nthen wait";12,00\r\n3;;7,00\r\n', "orders.csv");
save(Array.from({ length: 1000 }, (_, id) => `{"id":${id}}\n`).join(""), "samples.jsonl");
save("Why?\n".repeat(30), "questions.txt");
mkdirSync(join(folder, "photos"));
save("not a photo", "photos/a.jpg");
const AMBIENT = `
  declare function save(item: unknown): Promise<void>;
  declare const api: string;
  declare module "react" {
    export function useSyncExternalStore<T>(subscribe: (onChange: () => void) => () => void, snapshot: () => T): T;
  }`;
const ambient = save(AMBIENT, "ambient.d.ts");
const ENTRIES = { lenkit: core, "lenkit/node": files, "lenkit/progress": bars, "lenkit/testing": testing };
const IMPORTS = Object.entries(ENTRIES)
  .map(([name, entry]) => `import { ${Object.keys(entry)} } from "${name}";`)
  .join("");

// The API reference is generated from the doc comments, whose examples are run below.
const guides = under("docs", ".md").filter((path) => !path.startsWith("docs/api"));
const fromPages = ["README.md", ...guides].flatMap((path) =>
  [...read(path).matchAll(/^```(?:ts|js)\n(.*?)^```/gms)].map(([, code], index) => ({
    name: `${path} ${index + 1}`,
    code,
  })),
);
const fromComments = under("src", ".ts").flatMap((path) =>
  [...read(path).matchAll(/@example\n(.*?)\*\//gs)].map(([, code], index) => ({
    name: `${path} ${index + 1}`,
    code: `${IMPORTS}\n${code.replace(/^ *\* ?/gm, "")}`,
  })),
);
const examples = [...fromPages, ...fromComments].map((example, index) => {
  const asserted = example.code
    .replace(/^(.*); \/\/ => (.*)$/gm, "assert.deepStrictEqual($1, $2);")
    .replace(/^(.*); \/\/ throws (\w+).*$/gm, 'assert.throws(() => $1, { name: "$2" });');
  save(transformSync(asserted, { loader: "ts", target: "node20" }).code, `${index}.js`);
  return { ...example, index, asserted, path: save(`${example.code}\nexport {};`, `${index}.ts`) };
});

const { errorsIn } = compile([ambient, ...examples.map(({ path }) => path)]);
const driver = `
  const server = (await import("node:http")).createServer((request, response) => {
    const after = Number(new URL(request.url, api).searchParams.get("after"));
    const orders = Array.from({ length: 5000 }, (_, index) => ({ id: after + index }));
    const next = after < 15000 ? String(after + 5000) : null;
    if (request.url.startsWith("/orders")) response.end(JSON.stringify({ orders, next, total: 20000 }));
    else response.end(JSON.stringify({ users: [{ id: after + 1 }, { id: after + 2 }], next: after < 20 ? String(after + 2) : null }));
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening).unref());
  const api = "http://127.0.0.1:" + server.address().port;
  Object.assign(globalThis, { assert: await import("node:assert"), save: async () => {}, api });
  const outcomes = [];
  const fs = await import("node:fs");
  for (let index = 0; index < ${examples.length}; index++) {
    outcomes.push(await import("./" + index + ".js").then(() => "ran", String));
  }
  fs.writeFileSync("outcomes.json", JSON.stringify(outcomes));
  server.closeAllConnections();`;
node([save(driver, "driver.js")], { cwd: folder });
const outcomes = JSON.parse(readFileSync(join(folder, "outcomes.json")));

test.each(examples)("$name", ({ path, index, asserted }) => {
  expect(errorsIn(path)).toEqual([]);
  expect(asserted).not.toMatch(/\/\/ (=>|throws)/);
  expect(outcomes[index]).toBe("ran");
});

test("examples were found in both places", () => {
  expect(Math.min(fromPages.length, fromComments.length)).toBeGreaterThan(15);
});

test("each figure in the README's section on speed is in a table of the page on performance", () => {
  const [section] = read("README.md").match(/^## Speed\n.*?^## /ms);
  const figures = section.match(/\d[\d,.]*(?:×|%| [nµm]?s\b| kB)/g);
  const tables = read("docs/performance.md").match(/^\|.*/gm).join("\n");
  expect(figures.length).toBeGreaterThan(10);
  expect(figures.filter((figure) => !tables.includes(` ${figure} `))).toEqual([]);
});
