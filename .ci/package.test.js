// Tries the package as its users get it: installed outside the checkout.
import assert from "node:assert/strict";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { BUNDLERS } from "./bundlers.js";
import { checkCommand, install, pack, ROOT, run } from "./installed-package.js";

const tool = (name) => join(ROOT, ".ci/tools/node_modules/.bin", name);
const scratch = mkdtempSync(join(tmpdir(), "lenkit-package-"));
const app = join(scratch, "from-tarball");
let tarball;

/** A copy of the checkout with nothing built, as a git repository. */
function repository() {
  const folder = join(scratch, "repository");
  cpSync(ROOT, folder, {
    recursive: true,
    filter: (path) => !/^(node_modules|node2\d|dist|\.git)$/.test(basename(path)),
  });
  run(folder, "git", "init", "--quiet");
  run(folder, "git", "add", ".");
  run(
    folder,
    "git",
    "-c",
    "user.name=CI",
    "-c",
    "user.email=ci@example.invalid",
    "commit",
    "--quiet",
    "--message=Copy",
  );
  return folder;
}

before(() => {
  tarball = pack(scratch);
  install(app, tarball);
});
after(() => rmSync(scratch, { recursive: true, force: true }));

for (const [name, ...command] of [
  [`Node ${process.versions.node}`, process.execPath],
  ["Node 24", join(ROOT, ".ci/tools/node24/bin/node")],
  ["Bun", tool("bun")],
  ["frozen intrinsics", process.execPath, "--frozen-intrinsics"],
  ["no code generation", process.execPath, "--disallow-code-generation-from-strings"],
]) {
  test(`import and require give one working copy: ${name}`, () =>
    assert.equal(run(app, ...command, "main.js"), "ok\n"));
}

const NPX_LENKIT = ["npx", "--no-install", "lenkit"];

test("it installs from a git URL", () => {
  const folder = join(scratch, "from-git");
  install(folder, `git+${pathToFileURL(repository())}`);
  assert.equal(run(folder, process.execPath, "main.js"), "ok\n");
  checkCommand(folder, NPX_LENKIT);
});

test("the command works from the tarball", () => checkCommand(app, NPX_LENKIT));

test("publint and attw are clean", () => {
  run(app, tool("publint"), "run", "--strict", tarball);
  run(app, tool("attw"), tarball);
});

const COMPILERS = [
  ["5.9", join(ROOT, "node_modules/.bin/tsc")],
  ["7", tool("tsc")],
];

for (const [version, tsc] of COMPILERS) {
  for (const [module, moduleResolution] of [
    ["nodenext", "nodenext"],
    ["preserve", "bundler"],
  ]) {
    test(`the types compile under TypeScript ${version} with ${moduleResolution}, as ESM and CommonJS together`, () => {
      assert.match(run(app, tsc, "--version"), new RegExp(`Version ${version}\\.`));
      for (const [name, types] of [
        ["core", []],
        ["library", []],
        ["work", []],
        ["containers", []],
        ["node", ["node"]],
      ]) {
        const files = [`${name}.mts`, `${name}.cts`];
        for (const file of files) cpSync(join(ROOT, `test/types/${name}.ts`), join(app, file));
        const typeRoots = [join(ROOT, "node_modules/@types")];
        const compilerOptions = {
          strict: true,
          declaration: true,
          emitDeclarationOnly: true,
          outDir: "declarations",
          target: "es2022",
          lib: ["es2022"],
          module,
          moduleResolution,
          types,
          typeRoots,
        };
        writeFileSync(join(app, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
        run(app, tsc);
      }
    });
  }
}

for (const [version, tsc] of COMPILERS) {
  test(`libraries that support the protocol work from a third project, under TypeScript ${version}`, () => {
    const compilerOptions = { strict: true, declaration: true, target: "es2022", module: "nodenext", types: [] };
    // The independent library is built outside the app, where lenkit cannot be found.
    for (const [name, parent] of [
      ["independent", scratch],
      ["dependent", app],
      ["app", app],
    ]) {
      const folder = join(parent, `${name}-${version}`);
      mkdirSync(folder);
      cpSync(join(ROOT, `test/types/adopters/${name}.ts`), join(folder, "index.ts"));
      writeFileSync(join(folder, "package.json"), JSON.stringify({ name, type: "module", exports: "./index.js" }));
      writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["index.ts"] }));
      run(folder, tsc);
      cpSync(folder, join(app, "node_modules", name), {
        recursive: true,
        filter: (path) => !path.endsWith("index.ts"),
      });
    }
    const output = run(app, process.execPath, `app-${version}/index.js`);
    assert.deepEqual(JSON.parse(output), [[Array(3).fill(2), Array(3).fill(3)], 0, 1, 1, 1]);

    // A project that never imports lenkit itself can use the libraries too.
    writeFileSync(join(app, `app-${version}/index.ts`), 'export * from "dependent";');
    run(join(app, `app-${version}`), tsc);
  });
}

test("every link in the installed pages leads somewhere", () => {
  const root = join(app, "node_modules/lenkit");
  const pages = readdirSync(root, { recursive: true }).filter((name) => name.endsWith(".md"));
  function anchorsOf(path) {
    const text = readFileSync(path, "utf8");
    const anchors = new Set(Array.from(text.matchAll(/<a id="(.*?)">/g), ([, id]) => id));
    for (const [, title] of text.matchAll(/^#+ (.*)$/gm)) {
      const slug = title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-");
      // A repeated heading gets a number.
      let anchor = slug;
      for (let copy = 1; anchors.has(anchor); copy++) anchor = `${slug}-${copy}`;
      anchors.add(anchor);
    }
    return anchors;
  }
  const anchors = new Map(pages.map((name) => [join(root, name), anchorsOf(join(root, name))]));
  let links = 0;
  for (const page of pages.map((name) => join(root, name))) {
    const prose = readFileSync(page, "utf8").replace(/```.*?```|`.*?`/gs, "");
    for (const [link, path, anchor] of prose.matchAll(/\]\((?!https:)([^#)]*)(?:#([^)]*))?\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      assert.ok(existsSync(target) && (!anchor || anchors.get(target).has(anchor)), `${page}: ${link}`);
      links++;
    }
  }
  assert.ok(links > 20);
});

for (const major of [29, 30]) {
  test(`it loads under Jest ${major}`, () => {
    const check = `
      const { len, LargeDataset } = require("lenkit");
      const lines = require("lenkit/node").fileLines("lines.txt.gz");
      test("counts", () => expect([len(lines), lines instanceof LargeDataset]).toEqual([1000, true]));
      test("has a bar", () => expect([...require("lenkit/progress").progress([1], { label: "a" })]).toEqual([1]));`;
    writeFileSync(join(app, "load.test.cjs"), check);
    const jest = join(ROOT, `.ci/tools/node_modules/jest${major}/bin/jest.js`);
    run(app, process.execPath, jest, "--config", JSON.stringify({ testRegex: "load.test.cjs", transform: {} }));
  });
}

async function bundle(bundler, code) {
  writeFileSync(join(app, "entry.js"), code);
  const text = await BUNDLERS[bundler](join(app, "entry.js"));
  writeFileSync(join(app, "bundle.js"), `${text};console.log(String(Symbol.len));`);
  return { text, size: gzipSync(text, { level: 9 }).length, output: run(app, process.execPath, "bundle.js") };
}

// Each limit is a little above the bundle's present size, so that growth is noticed.
const BUNDLE_LIMITS = [
  ["{ len }", 1650],
  ["{ FixedQueue }", 4000],
  ["{ RingBuffer }", 4000],
  ["{ ShoppingCart }", 4450],
  ["{ Bitmask }", 5500],
  ["{ TreeNode }", 15_150],
  ["{ PageCache }", 3500],
  ["{ seq }", 15_600],
  ["{ asyncSeq }", 18_000],
  ["{ progress }", 28_400, "lenkit/progress"],
  ["*", 46_900],
];

test("a bundle of len or seq has no code of the containers or of progress", async () => {
  const markers = ["TreeOutline", "Bitmask", "RingBuffer", "ShoppingCart", "mapSettled", "etaMs"];
  async function markersIn(code) {
    const { text } = await bundle("esbuild", code);
    return markers.filter((marker) => text.includes(marker));
  }
  assert.deepEqual(await markersIn('export * from "lenkit"; export * from "lenkit/progress";'), markers);
  assert.deepEqual(await markersIn('export { len, seq } from "lenkit";'), []);
});

test("a bundle of progress has no code of the queue", async () => {
  const hasQueue = async (names) =>
    (await bundle("esbuild", `export ${names} from "lenkit/progress";`)).text.includes("the queue is closed");
  assert.deepEqual([await hasQueue("{ progressQueue }"), await hasQueue("{ progress, progressBar }")], [true, false]);
});

for (const bundler of Object.keys(BUNDLERS)) {
  for (const [names, most, entry = "lenkit"] of BUNDLE_LIMITS) {
    test(`${bundler}: a bundle of ${names} is at most ${most} bytes gzipped, and installs Symbol.len`, async (context) => {
      const { size, output } = await bundle(bundler, `export ${names} from "${entry}";`);
      context.diagnostic(`${size} bytes`);
      assert.ok(size <= most, `${size} bytes`);
      assert.equal(output, "Symbol(Symbol.len)\n");
    });
  }
}

for (const bundler of ["esbuild", "webpack"]) {
  test(`${bundler} takes one copy for import and require`, async () => {
    writeFileSync(join(app, "required.cjs"), 'exports.Required = require("lenkit").Bitmask;');
    const code =
      'import { Bitmask } from "lenkit"; import { Required } from "./required.cjs"; console.log(Bitmask === Required);';
    assert.match((await bundle(bundler, code)).output, /^true\n/);
  });
}
