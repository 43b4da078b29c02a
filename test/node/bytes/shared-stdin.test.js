// An async pass over standard input gets the same bytes, whatever the rest of the program does to `process.stdin`.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { app } from "../../helpers/app.js";
import { HANG_MS, ROOT, script } from "../../helpers/process.js";
import { upTo } from "../../helpers/sources.js";
import { needsLinux, needsPseudoTerminal } from "../../helpers/systems.js";

const { folder, save } = app();
const PRELUDE = `
  import { fileLinesAsync } from "lenkit/node";
  const linesOf = (options) => fileLinesAsync("/dev/stdin", options);`;

/** Starts a process, and gives it the next of `inputs` each time that it prints "ready". Resolves to the rest of its output. */
async function converse(command, args, inputs) {
  const child = spawn(command, args, { cwd: ROOT, timeout: HANG_MS });
  let output = "";
  let given = 0;
  function onOutput(text) {
    output += text;
    while (given < output.split("ready").length - 1) {
      if (given < inputs.length) child.stdin.write(inputs[given]);
      else child.stdin.end();
      given++;
    }
  }
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", onOutput);
  await once(child, "close");
  return output.replace(/ready\r?\n/g, "").trim();
}

test.each([
  ["gzip", gzipSync("café\nb\n"), "{}"],
  ["Latin-1", Buffer.from("café\nb\n", "latin1"), '{ encoding: "latin1" }'],
  ["UTF-16", Buffer.from("\ufeffcafé\nb\n", "utf16le"), "{}"],
])("%s is read correctly after setEncoding", (_, input, options) => {
  const code = `${PRELUDE} process.stdin.setEncoding("utf8"); console.log(await linesOf(${options}).toArray());`;
  const { stdout, stderr } = script(code, { input, encoding: undefined });
  expect(`${stdout}${stderr}`).toBe("[ 'café', 'b' ]\n");
});

const MEDDLING = ["pause()", "destroy()", 'setEncoding("utf8")'];

test.each(MEDDLING)("process.stdin.%s while a read is waiting loses no line", async (call) => {
  const code = `${PRELUDE}
    const seen = [];
    const meddle = () => { if (seen.length === 1) process.stdin.${call}; console.log("ready"); };
    console.log("ready");
    for await (const line of linesOf()) { seen.push(line); setTimeout(meddle, 20); }
    console.log(seen);`;
  const output = await converse(process.execPath, ["--input-type=module", "-e", code], ["a\n", "é\n", "c\n"]);
  expect(output).toBe("[ 'a', 'é', 'c' ]");
});

test.each(MEDDLING)("process.stdin.%s in the loop loses no line of a fast writer", (call) => {
  const code = `${PRELUDE}
    let count = 0;
    for await (const line of linesOf()) {
      if (line !== "é" + count) throw new Error(line);
      if (++count % 9000 > 0) continue;
      await new Promise((resolve) => setTimeout(resolve, 5));
      process.stdin.${call};
    }
    console.log(count);`;
  const { stdout, stderr } = script(code, {
    input: upTo(1e5)
      .map((n) => `é${n}\n`)
      .join(""),
  });
  expect(stdout + stderr).toBe("100000\n");
});

test("bytes that an encoding has already replaced are an error", async () => {
  const code = `${PRELUDE}
    process.stdin.once("resume", () => process.stdin.setEncoding("utf8") && console.log("ready"));
    const lines = linesOf({ encoding: "latin1" }).toArray();
    console.log(await lines.catch((error) => error.message));
    process.exit();`;
  const output = await converse(process.execPath, ["--input-type=module", "-e", code], [Buffer.from("é\n", "latin1")]);
  expect(output).toBe("Cannot read /dev/stdin: process.stdin.setEncoding() has replaced some of its bytes");
});

test("each pass over a terminal reads up to the next Ctrl-D", async () => {
  needsPseudoTerminal();
  const code = `${PRELUDE}
    const passes = [];
    while (passes.length < 3) { console.log("ready"); passes.push(await linesOf().toArray()); }
    console.log(JSON.stringify(passes));`;
  const command = `stty -echo; ${process.execPath} ${save(code, "passes.js")}`;
  const output = await converse("script", ["-qec", command, "/dev/null"], ["a\n\x04", "b\nc\n\x04", "d\n\x04"]);
  expect(output).toBe('[["a"],["b","c"],["d"]]');
});

// Node cannot make such a socket, so Perl does.
test("a socket that Node makes no stream of is read", () => {
  needsLinux("local sockets of the type SOCK_SEQPACKET");
  const perl = `
    use Socket;
    socketpair(my $reader, my $writer, AF_UNIX, SOCK_SEQPACKET, 0) or die;
    syswrite($writer, "a\\nb\\n");
    close($writer);
    open(STDIN, "<&", $reader);
    exec(@ARGV);`;
  const program = save(`${PRELUDE} console.log(await linesOf().toArray());`, "socket.js");
  const { stdout, stderr } = spawnSync("perl", ["-e", perl, process.execPath, program], { cwd: folder });
  expect(`${stdout}${stderr}`).toBe("[ 'a', 'b' ]\n");
});

test("the program can read the rest of standard input straight after a pass", async () => {
  const code = `${PRELUDE}
    console.log("ready");
    const first = await linesOf().at(0);
    const rest = process.stdin.toArray();
    console.log("ready");
    process.stdin.once("data", () => console.log("ready"));
    console.log(first, String(await rest));`;
  expect(await converse(process.execPath, ["--input-type=module", "-e", code], ["head\n", "body"])).toBe("head body");
});

test("a pass that stops early leaves what it has not read in the stream", () => {
  const code = `${PRELUDE} await linesOf().at(0); console.log(Buffer.concat(await process.stdin.toArray()).length);`;
  expect(Number(script(code, { input: "a\n".repeat(1e5) }).stdout)).toBeGreaterThanOrEqual(2e5 - 4096);
});

test("a pass gets every line beside a listener that reads text", () => {
  const code = `${PRELUDE}
    let heard = 0;
    process.stdin.setEncoding("utf8").on("data", (text) => { heard += text.length; }).pause();
    console.log((await linesOf().toArray()).length, heard);`;
  expect(script(code, { input: "é\n".repeat(1e5) }).stdout).toBe("100000 200000\n");
});
