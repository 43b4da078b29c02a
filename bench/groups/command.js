import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { lead, number, table, time, times } from "../lib/format.js";
import { inFolder, SHAPES, words, writeLines } from "../lib/text-files.js";

const EXECUTABLE = fileURLToPath(new URL("../../dist/cli/lenkit.cjs", import.meta.url));
const LENKIT = `'${process.execPath}' '${EXECUTABLE}'`;
/** Some variables, such as NODE_EXTRA_CA_CERTS, slow the start of every Node process, which would hide lenkit's share. */
const BARE_ENV = { PATH: process.env.PATH };

const isInstalled = (line) => spawnSync("sh", ["-c", `command -v ${line.split(" ")[0]}`]).status === 0;
const versionOf = (name) => execFileSync(name, ["--version"], { encoding: "utf8" }).match(/\d+(\.\d+)+/)[0];

/** The lines of shell take turns. Returns the best time of each, and checks that they all print `expected`. */
function bestTimes(lines, turns, expected) {
  const best = lines.map(() => Infinity);
  for (let turn = 0; turn < turns; turn++) {
    for (const [index, line] of lines.entries()) {
      const start = performance.now();
      const output = execFileSync("sh", ["-c", line], {
        env: BARE_ENV,
        encoding: "utf8",
        stdio: ["ignore", "pipe", "ignore"],
      });
      best[index] = Math.min(best[index], (performance.now() - start) * 1e6);
      if (expected !== undefined) assert.equal(Number(output), expected, line);
    }
  }
  return best;
}

/** `wrap` puts a command into its line of shell. */
function rowsBeside(work, ours, peers, wrap, turns, expected) {
  const present = peers.filter(isInstalled);
  const [ourNs, ...peerNs] = bestTimes([`${LENKIT} ${ours}`, ...present].map(wrap), turns, expected);
  const nameOf = (line) => `\`${line}\`, ${versionOf(line.split(" ")[0])}`;
  return present.map((peer, index) => [
    work,
    time(ourNs),
    nameOf(peer),
    time(peerNs[index]),
    lead(ourNs, peerNs[index]),
  ]);
}

/** The peak memory of `lenkit pipe --lines`, once so many bytes have passed through it. */
async function peakAfter(bytes) {
  const child = spawn(process.execPath, [EXECUTABLE, "pipe", "--lines"], { stdio: ["pipe", "ignore", "ignore"] });
  const block = Buffer.alloc(1e6, "a line of text\n");
  for (let sent = 0; sent < bytes; sent += block.length)
    if (!child.stdin.write(block)) await once(child.stdin, "drain");
  const [, kilobytes] = readFileSync(`/proc/${child.pid}/status`, "utf8").match(/^VmHWM:\s*(\d+) kB/m);
  child.stdin.end();
  await once(child, "close");
  return kilobytes * 1024;
}

export function report({ size }) {
  return inFolder(async (pathOf) => {
    const turns = size(7);
    const text = writeLines(pathOf("lines.txt"), SHAPES.ASCII, size(2e9));
    const betweenPipes = (command) => `cat '${text.path}' | ${command} | cat >/dev/null`;
    const row = (line) => `${line},${words(line, 2)},"${words(line, 2)},\n${words(line + 2, 2)}",${line % 997}.50\n`;
    const csv = writeLines(pathOf("rows.csv"), row, size(500e6), "id,name,note,amount\n");
    const csvPeers = ["xsv count", "qsv count", "mlr --icsv --onidx count"];
    const rows = [
      ...rowsBeside("`pipe`, 2 GB", "pipe", ["pv -f"], betweenPipes, turns),
      ...rowsBeside("`pipe --lines`, 2 GB", "pipe --lines", ["pv -f -l"], betweenPipes, turns),
      ...rowsBeside(
        "`count`, 500 MB of CSV",
        "count",
        csvPeers,
        (command) => `${command} '${csv.path}'`,
        size(3),
        csv.lines,
      ),
    ];

    const [smallText, smallCsv] = [pathOf("small.txt"), pathOf("small.csv")];
    for (const path of [smallText, smallCsv]) writeFileSync(path, `id,name\n${"1,a\n".repeat(100)}`);
    const starts = [`'${process.execPath}' -e 0`, `${LENKIT} count '${smallText}'`, `${LENKIT} count '${smallCsv}'`];
    const [bareNs, ...startNs] = bestTimes(starts, size(41));
    const startRows = ["text", "CSV"].map((kind, at) => [
      kind,
      time(startNs[at]),
      time(bareNs),
      times(startNs[at] / bareNs),
    ]);

    const memory = [];
    for (const bytes of existsSync("/proc/self/status") ? [size(1e9), size(1e10)] : []) {
      memory.push([`${number(bytes / 1e9)} GB`, `${number((await peakAfter(bytes)) / 1e6)} MB`]);
    }
    return {
      blocks: [
        table(["Work", "lenkit", "Beside", "Its time", "Lead"], rows),
        table(["`count` of 100 lines of", "lenkit", "`node -e 0`", "Cost"], startRows),
        table(["Through `pipe --lines`", "Peak RSS"], memory),
      ],
    };
  });
}
