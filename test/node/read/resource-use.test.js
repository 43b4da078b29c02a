import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { ROOT, scratch, script } from "../../helpers/process.js";
import { sh } from "../../helpers/systems.js";

const { save } = scratch();
const PRELUDE = 'import * as kit from "lenkit"; import { fileLines, fileLinesAsync } from "lenkit/node";';

function limited(limit, code) {
  const line = `ulimit ${limit}; exec "$0" --input-type=module -e "$1"`;
  const { stdout, stderr } = sh(line, [PRELUDE + code], { cwd: ROOT });
  return stdout + stderr;
}

test("5,000 files are counted with few descriptors, together or apart", () => {
  const code = `
    const parts = () => Array.from({ length: 5000 }, () => fileLinesAsync(${JSON.stringify(save("a\nb\n"))}));
    console.log(await kit.lenAsync(kit.asyncSeq([]).concat(...parts())), (await Promise.all(parts().map(kit.lenAsync))).length);`;
  expect(limited("-n 128", code)).toBe("10000 5000\n");
});

test("many counts of a gzip file in one blocking loop hold nothing", () => {
  const code = `
    for (let n = 0; n < 5000; n++) kit.len(fileLines(${JSON.stringify(save(gzipSync("a\n")))}));
    gc(); gc(); console.log(process.memoryUsage().arrayBuffers + process.memoryUsage().heapUsed);`;
  expect(Number(script(PRELUDE + code, { flags: ["--expose-gc"] }).stdout || NaN)).toBeLessThan(30e6);
});

test("where WebAssembly cannot start, it is tried once", () => {
  const code = `
    let tries = 0;
    WebAssembly.Instance = function () { tries++; throw new RangeError("Out of memory"); };
    console.log([1, 2, 3].map(() => kit.len(fileLines(${JSON.stringify(save("a\n".repeat(99)))}))).join(), tries);`;
  expect(script(PRELUDE + code).stdout).toBe("99,99,99 1\n");
});
