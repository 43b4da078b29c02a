// Runs the equality tests, and tests that must fail, in each test runner that users have.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { buildSync } from "esbuild";

const ROOT = join(import.meta.dirname, "..");
const app = mkdtempSync(join(tmpdir(), "lenkit-runners-"));
after(() => rmSync(app, { recursive: true, force: true }));
mkdirSync(join(app, "node_modules"));
symlinkSync(ROOT, join(app, "node_modules/lenkit"), "junction");

// Each has a line of its own, since vitest shows failures that have one stack as one.
const DIFFERS = Array.from(
  { length: 8 },
  (_, index) => `test("differs ${index}", () => expect(made[${index}]([1, 5])).toEqual(made[${index}]([1, 7])));`,
);
const TESTS = `
  import * as lenkit from "lenkit";
  import { containersOf } from "./test/helpers/containers.js";
  import { testEquality } from "./test/helpers/equality.js";
  testEquality(lenkit, { test, expect });
  const made = containersOf(lenkit).map(({ make }) => make);
  made.push(lenkit.seq, (items) => made[0](items.map((n) => made[0]([n]))), (items) => made[4](items).lines());
  ${DIFFERS.join("\n")}
  test("snapshot", () => expect(made.map((make) => make([1, 5]))).toMatchSnapshot());`;

function saveTests(contents, file, format) {
  buildSync({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    platform: "node",
    format,
    external: ["lenkit", "bun:test"],
    outfile: join(app, file),
  });
}

function outputOf(command, args) {
  const env = { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined };
  const { stdout, stderr } = spawnSync(command, args, { cwd: app, encoding: "utf8", env });
  return stdout + stderr;
}

const jest = (major) => [
  `.ci/tools/node_modules/jest${major}/bin/jest.js`,
  "cjs",
  ["--ci=false", "--config", JSON.stringify({ testRegex: "jest\\.test\\.cjs$", transform: {} })],
];
const vitest = (folder) => [`${folder}/vitest.mjs`, "esm", ["run", "--globals", "--update=true", "vitest.test.mjs"]];

for (const [name, [program, format, args]] of Object.entries({
  "Jest 29": jest(29),
  "Jest 30": jest(30),
  "vitest 3": vitest(".ci/tools/node_modules/vitest3"),
  "vitest 4": vitest("node_modules/vitest"),
})) {
  test(`${name} tells containers apart, and shows how they differ`, () => {
    const file = format === "cjs" ? "jest.test.cjs" : "vitest.test.mjs";
    saveTests(TESTS, file, format);
    rmSync(join(app, "__snapshots__"), { recursive: true, force: true });
    const output = outputOf(process.execPath, [join(ROOT, program), ...args]);
    assert.match(output, /Tests:? +8 failed\W+18 passed/, output);
    const failures = output.split(/^ *(?:●|FAIL .*>) differs \d$/m).slice(1);
    assert.equal(failures.length, 8, output);
    for (const failure of failures) {
      // A Bitmask is shown in hexadecimal.
      assert.match(failure, /^ *(-|Expected:) .*(7|"82").*\n *(\+|Received:) .*(5|"22")/m);
    }
    const snapshot = readFileSync(join(app, `__snapshots__/${file}.snap`), "utf8");
    assert.match(snapshot, /"Seq\(2\) \[ 1, 5 \]"/);
    assert.doesNotMatch(snapshot, /\{\}|lenkit|Symbol/);
  });
}

test("Bun's runner tells containers apart", () => {
  saveTests(`import { expect, test } from "bun:test";\n${TESTS}`, "bun.test.mjs", "esm");
  const output = outputOf(join(ROOT, ".ci/tools/node_modules/.bin/bun"), ["test", "-u", "./bun.test.mjs"]);
  const failed = new Set(Array.from(output.matchAll(/^\(fail\) (.*?)(?: \[.*)?$/gm), ([, name]) => name));
  assert.deepEqual(
    [...failed],
    DIFFERS.map((_, index) => `differs ${index}`),
    output,
  );
  assert.match(output, /\b18 pass\b/);
});

test("files can be counted and read under Jest's jsdom environment", () => {
  const tests = `
    import { writeFileSync } from "node:fs";
    import { gzipSync } from "node:zlib";
    import { lenAsync } from "lenkit";
    import { fileLinesAsync } from "lenkit/node";
    const text = "café\\n".repeat(1e6);
    test.each([
      ["UTF-8", text, {}],
      ["gzip", gzipSync(text), {}],
      ["Latin-1", Buffer.from(text, "latin1"), { encoding: "latin1" }],
    ])("%s", async (name, content, options) => {
      writeFileSync(name, content);
      const lines = fileLinesAsync(name, options);
      expect([typeof document, await lenAsync(lines), await lines.at(-1)]).toEqual(["object", 1e6, "café"]);
    }, 60_000);`;
  saveTests(tests, "jsdom.test.cjs", "cjs");
  const tools = join(ROOT, ".ci/tools/node_modules");
  const config = {
    testRegex: "jsdom\\.test\\.cjs$",
    transform: {},
    testEnvironment: join(tools, "jest-environment-jsdom"),
  };
  const output = outputOf(process.execPath, [join(tools, "jest30/bin/jest.js"), "--config", JSON.stringify(config)]);
  assert.match(output, /Tests: +3 passed, 3 total/, output);
});
