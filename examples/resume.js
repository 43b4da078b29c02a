// Copies a file to standard output in capitals. Stop it, run it again, and it goes on from its last whole batch.
//   node examples/resume.js FILE CHECKPOINT
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { fileLines } from "lenkit/node";
import { progress } from "lenkit/progress";

const BATCH = 1000;
const [path, checkpoint] = process.argv.slice(2);
if (!checkpoint) {
  console.error("Usage: node examples/resume.js FILE CHECKPOINT");
  process.exit(2);
}

let done = existsSync(checkpoint) ? Number(readFileSync(checkpoint, "utf8")) : 0;
const rest = fileLines(path).chunks(BATCH).slice(done);

for (const batch of progress(rest, { label: "copy", unit: "batches", initial: done })) {
  const text = `${batch.join("\n").toUpperCase()}\n`;
  await new Promise((resolve) => process.stdout.write(text, resolve));
  // Renaming is atomic, so a crash cannot leave half a checkpoint.
  writeFileSync(`${checkpoint}.new`, String(++done));
  renameSync(`${checkpoint}.new`, checkpoint);
}
