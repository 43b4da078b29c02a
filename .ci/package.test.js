// Tries the package as its users get it: installed outside the checkout.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const ROOT = join(import.meta.dirname, "..");
const tool = (name) => join(ROOT, ".ci/tools/node_modules/.bin", name);
const scratch = mkdtempSync(join(tmpdir(), "lenkit-package-"));
const app = join(scratch, "from-tarball");
let tarball;

function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: "utf8" });
  assert.equal(status, 0, `${command} ${args.join(" ")}\n${error ?? stdout + stderr}`);
  return stdout;
}

const MAIN = `
  import { createRequire } from "node:module";
  import { smoke } from "./smoke.js";
  const NAMES = { core: "lenkit", files: "lenkit/node", bars: "lenkit/progress", testing: "lenkit/testing" };
  const [imported, required] = [{}, {}];
  for (const [key, name] of Object.entries(NAMES)) [imported[key], required[key]] = [await import(name), createRequire(import.meta.url)(name)];
  if (imported.core.Seq === required.core.Seq) throw new Error("require gave the ESM build");
  for (const modules of [imported, required]) {
    if (!(modules.files.fileLines("a") instanceof modules.core.LargeDataset)) throw new Error("a class has two copies");
    await smoke(modules);
    await smoke({ ...modules, core: (modules === imported ? required : imported).core });
  }
  console.log("ok");`;

function install(folder, source) {
  const text = Array.from({ length: 1000 }, (_, line) => `é€ ${line}\r\n`).join("");
  const files = {
    "package.json": '{ "type": "module", "private": true }',
    "main.js": MAIN,
    "smoke.js": readFileSync(join(ROOT, ".ci/smoke.js")),
    "lines.txt": text,
    "lines.txt.gz": gzipSync(text),
    "cut.gz": gzipSync(text).subarray(0, -3),
  };
  mkdirSync(folder);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
}

/** A copy of the checkout with nothing built, as a git repository. */
function repository() {
  const folder = join(scratch, "repository");
  cpSync(ROOT, folder, {
    recursive: true,
    filter: (path) => !["node_modules", "dist", ".git"].includes(basename(path)),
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
  tarball = join(scratch, run(ROOT, "npm", "pack", "--silent", "--pack-destination", scratch).trim());
  install(app, tarball);
});
after(() => rmSync(scratch, { recursive: true, force: true }));

for (const [name, ...command] of [
  [`Node ${process.versions.node}`, process.execPath],
  ["Node 24", tool("node")],
  ["Bun", tool("bun")],
  ["frozen intrinsics", process.execPath, "--frozen-intrinsics"],
  ["no code generation", process.execPath, "--disallow-code-generation-from-strings"],
]) {
  test(`import and require work, apart and together: ${name}`, () =>
    assert.equal(run(app, ...command, "main.js"), "ok\n"));
}

test("it installs from a git URL", () => {
  const folder = join(scratch, "from-git");
  install(folder, `git+${pathToFileURL(repository())}`);
  assert.equal(run(folder, process.execPath, "main.js"), "ok\n");
});

test("publint and attw are clean", () => {
  run(app, tool("publint"), "run", "--strict", tarball);
  run(app, tool("attw"), tarball);
});

for (const [version, tsc] of [
  ["5.9", join(ROOT, "node_modules/.bin/tsc")],
  ["7", tool("tsc")],
]) {
  for (const [module, moduleResolution] of [
    ["nodenext", "nodenext"],
    ["preserve", "bundler"],
  ]) {
    test(`the types compile under TypeScript ${version} with ${moduleResolution}, as ESM and CommonJS together`, () => {
      assert.match(run(app, tsc, "--version"), new RegExp(`Version ${version}\\.`));
      for (const [name, types] of [
        ["core", []],
        ["node", ["node"]],
      ]) {
        const files = [`${name}.mts`, `${name}.cts`];
        for (const file of files) cpSync(join(ROOT, `test/types/${name}.ts`), join(app, file));
        const typeRoots = [join(ROOT, "node_modules/@types")];
        const compilerOptions = {
          strict: true,
          noEmit: true,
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

for (const [names, most] of [
  ["{ len }", 1500],
  ["{ Bitmask }", 3500],
  ["*", 20_000],
]) {
  test(`a bundle of ${names} is at most ${most} bytes gzipped, and installs Symbol.len`, (context) => {
    const stdin = { contents: `export ${names} from "lenkit";`, resolveDir: app };
    const [{ text }] = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
    const size = gzipSync(text, { level: 9 }).length;
    context.diagnostic(`${size} bytes`);
    assert.ok(size <= most, `${size} bytes`);
    writeFileSync(join(app, "bundle.js"), `${text};console.log(String(Symbol.len));`);
    assert.equal(run(app, process.execPath, "bundle.js"), "Symbol(Symbol.len)\n");
  });
}
