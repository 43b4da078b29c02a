import { runSync, type Task } from "../../support/task.js";
import { syncDisk } from "../bytes/disk.js";
import { RawFile } from "../bytes/raw-file.js";
import type { Mark } from "../scan/scanner.js";
import type { ItemFile } from "../seek/item-file.js";
import { TextFile } from "../text/text-file.js";

function* scanPipe(source: ItemFile<unknown>): Task<[start: Mark, end: Mark]> {
  const file = new TextFile(yield* RawFile.open(syncDisk, source.settings), { isPatient: true });
  try {
    return yield* source.scan(file, Infinity);
  } finally {
    yield file.close();
  }
}

/** Counts as `len` does, but also counts a pipe, which it consumes. The same bytes give the same count either way. */
export function countItems(source: ItemFile<unknown>): number {
  const marks = runSync(source.withOpenFile(syncDisk, undefined, (file) => source.scan(file, Infinity)));
  const [, end] = marks ?? runSync(scanPipe(source));
  return end.items;
}
