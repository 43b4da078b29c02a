import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdirSync, openSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { len, lenAsync } from "lenkit";
import { fileLines, fileLinesAsync } from "lenkit/node";
import { expect, test } from "vitest";
import { HANG_MS, ROOT, scratch } from "../../helpers/process.js";
import { makeNamedPipes, needsLinux, needsUnix, sh } from "../../helpers/systems.js";

const { folder, save } = scratch();

/** Runs `command`, in which `run` stands for a program that prints `expression` of its standard input's `lines`. */
function inShell(command, open, expression) {
  // Windows has no file named /dev/stdin.
  const code = `
    import fs from "node:fs";
    import { lenAsync } from "lenkit";
    import { ${open.name} } from "lenkit/node";
    for (const name of ["open", "openSync", "stat", "statSync"]) fs[name] = () => { throw new Error("ENOENT"); };
    const lines = ${open.name}("/dev/stdin");
    console.log(${expression});`;
  const { stdout, stderr } = sh(`run() { "$0" --input-type=module -e "$CODE"; }; ${command}`, [], {
    cwd: ROOT,
    timeout: HANG_MS,
    env: { ...process.env, CODE: code },
  });
  return stdout + stderr;
}

test.each([fileLines, fileLinesAsync])("%o reads a named pipe whose writer has finished", (open) => {
  const fifo = join(folder, open.name);
  const command = `mkfifo ${fifo}; printf 'a\\nb\\n' > ${fifo} & { wait; run; } < ${fifo}`;
  expect(inShell(command, open, "await lines.toArray()")).toBe("[ 'a', 'b' ]\n");
});

test.each([fileLines, fileLinesAsync])("%o counts and seeks in a redirected file", (open) => {
  const expression = "await lenAsync(lines), await lines.reversed().toArray(), await lines.at(1)";
  expect(inShell(`run < ${save("a\nb\n")}`, open, expression)).toBe("2 [ 'b', 'a' ] b\n");
});

test("the stream gets advice, and a device is named", async () => {
  expect(() => fileLines({ fd: 0 })).toThrow('"/dev/stdin"');
  needsUnix("/dev/null");
  expect(() => len(fileLines("/dev/null"))).toThrow("/dev/null is a pipe or a device");
  expect(() => len(fileLines("/dev/null"))).toThrow("use lenByCounting()");
  await expect(lenAsync(fileLinesAsync("/dev/null").chunks(2))).rejects.toThrow("/dev/null is a pipe or a device");
});

test("engines leaves out the versions of Node that lack zlib.crc32 or process.getBuiltinModule", () => {
  expect(JSON.parse(readFileSync(join(ROOT, "package.json"))).engines.node).toBe("^20.19 || >=22.3");
});

test.each([fileLines, fileLinesAsync])("%o starts where the shell stopped reading", (open) => {
  needsLinux("a way to read the position of standard input");
  const expression =
    "await lenAsync(lines), await lines.toArray(), await lines.reversed().toArray(), await lines.at(1)";
  const command = `{ read first; run; } < ${save("head\na\nb\n")}`;
  expect(inShell(command, open, expression)).toBe("2 [ 'a', 'b' ] [ 'b', 'a' ] b\n");
});

test.each([
  ["process.exit() during a read", "for await (const _ of lines) setTimeout(() => process.exit(0), 50);"],
  ["a break between reads", "for await (const _ of lines) break;"],
  ["a break, under an encoding", "process.stdin.setEncoding('utf8'); for await (const _ of lines) break;"],
  ["a break while a read is waiting", "for await (const _ of lines.map((line) => line, { concurrency: 2 })) break;"],
])("an idle pipe does not keep the process alive after %s", async (_, code) => {
  const fifo = join(folder, `idle-${code.length}`);
  makeNamedPipes(fifo);
  const writer = openSync(fifo, "r+");
  for (const [path, stdin] of [
    ["/dev/stdin", "pipe"],
    ["/dev/stdin", openSync(fifo, "r")],
    ...(process.platform === "linux" ? [[fifo, "ignore"]] : []),
  ]) {
    const program = `import { fileLinesAsync } from "lenkit/node"; const lines = fileLinesAsync("${path}"); ${code}`;
    const options = { cwd: ROOT, stdio: [stdin, "ignore", "inherit"], timeout: HANG_MS, killSignal: "SIGKILL" };
    const child = spawn(process.execPath, ["--input-type=module", "-e", program], options);
    if (child.stdin) child.stdin.write("a\n");
    else sh(`echo a > ${fifo}`);
    expect(await once(child, "exit")).toEqual([0, null]);
  }
  closeSync(writer);
});

test.each([fileLines, fileLinesAsync])("after %o has read a pipe, a package can be imported through a link", (open) => {
  needsUnix("sh");
  // This is how pnpm lays out a package and its dependency.
  const root = join(folder, `pnpm-${open.name}`);
  const store = "node_modules/.pnpm/outer/node_modules";
  for (const [name, code] of [
    ["outer", 'module.exports = require("inner");'],
    ["inner", "module.exports = 7;"],
  ]) {
    mkdirSync(join(root, store, name), { recursive: true });
    save(code, `pnpm-${open.name}/${store}/${name}/index.js`);
  }
  symlinkSync(join(root, store, "outer"), join(root, "node_modules/outer"));
  symlinkSync(ROOT, join(root, "node_modules/lenkit"));
  const code = `
    import { ${open.name} } from "lenkit/node";
    console.log(await ${open.name}("/dev/stdin").toArray(), (await import("outer")).default);`;
  const command = `echo a | "$0" ${save(code, `pnpm-${open.name}/main.mjs`)}`;
  const { stdout, stderr } = sh(command);
  expect(stdout + stderr).toBe("[ 'a' ] 7\n");
});
