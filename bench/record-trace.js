// node bench/record-trace.js hash|gzip FOLDER > bench/traces/NAME.csv
//
// Hashes or compresses each file in a folder, one at a time, and prints the time, the files and the bytes so far about every
// 100 ms. It changes no file, and the trace holds no names. The benchmark of the time left replays every trace in bench/traces.
import { createHash } from "node:crypto";
import { createReadStream, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";

const ROW_MS = 100;
const TRANSFORMS = { hash: () => createHash("sha256"), gzip: () => createGzip() };

function* filesIn(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) yield* filesIn(path);
    else if (entry.isFile()) yield { path, size: statSync(path).size };
  }
}

const [kind, folder] = process.argv.slice(2);
if (!Object.hasOwn(TRANSFORMS, kind) || folder === undefined) {
  console.error("Usage: node bench/record-trace.js hash|gzip FOLDER");
  process.exit(2);
}

const files = [...filesIn(folder)];
const startedAt = performance.now();
let [bytes, rowAt] = [0, 0];
console.log("ms,files,bytes");
for (const [index, { path, size }] of files.entries()) {
  await pipeline(createReadStream(path), TRANSFORMS[kind](), new Writable({ write: (_, __, done) => done() }));
  bytes += size;
  const ms = Math.round(performance.now() - startedAt);
  if (ms - rowAt < ROW_MS && index < files.length - 1) continue;
  rowAt = ms;
  console.log(`${ms},${index + 1},${bytes}`);
}
