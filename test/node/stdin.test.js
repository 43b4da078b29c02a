import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { len, lenAsync } from "lenkit";
import { fileLines, fileLinesAsync } from "lenkit/node";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../support/process.js";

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
  const args = ["-c", `run() { "$0" --input-type=module -e "$CODE"; }; ${command}`, process.execPath];
  const { stdout, stderr } = spawnSync("sh", args, {
    cwd: ROOT,
    encoding: "utf8",
    timeout: 20_000,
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
  expect(() => len(fileLines("/dev/null"))).toThrow("/dev/null is a pipe or a device");
  await expect(lenAsync(fileLinesAsync("/dev/null").chunks(2))).rejects.toThrow("/dev/null is a pipe or a device");
});

test("engines leaves out the versions of Node that lack zlib.crc32 or process.getBuiltinModule", () => {
  expect(JSON.parse(readFileSync(join(ROOT, "package.json"))).engines.node).toBe("^20.19 || >=22.3");
});
