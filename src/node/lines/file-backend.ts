import { Backend, UNCOUNTABLE } from "../../containers/dataset/backend.js";
import type { Cursor } from "../../iter/core/cursor.js";
import type { Pass } from "../../iter/core/pass.js";
import { FORWARD, sourceView, type View } from "../../iter/core/view.js";
import { type Bounds, between } from "../../protocol/bounds.js";
import { runSync, type Task, wait } from "../../support/task.js";
import { type Disk, syncDisk } from "../bytes/disk.js";
import type { Mark } from "../scan/scan.js";
import type { Settings } from "../text/options.js";
import { type TextFile, withTextFile } from "../text/text-file.js";
import { LineCursor, type LineSource } from "./line-cursor.js";
import { LineIndex } from "./line-index.js";
import { type Parser, RecordCursor } from "./record-cursor.js";
import { skipLines } from "./skip-lines.js";

/** How much of a file an estimate looks at. */
const SAMPLE_BYTES: number = 64 * 1024;

/** A file as the source of a dataset. */
export class FileBackend<T> extends Backend<T> implements LineSource {
  readonly items: View<T>;
  #index: LineIndex | undefined;
  #version: unknown;
  #estimate: { version: unknown; lines: number | undefined } | undefined;

  constructor(
    readonly disk: Disk,
    readonly settings: Settings,
    parse: Parser<T>,
  ) {
    super();
    const open = (pass: Pass): Cursor<T> => {
      const lines = new LineCursor(this, pass);
      return settings.skipBlank ? new RecordCursor(lines, parse) : (lines as Cursor<unknown> as Cursor<T>);
    };
    this.items = sourceView(open, { async: disk.async, reach: () => FORWARD });
  }

  *count(): Task<number> {
    return (yield* withTextFile(this.disk, this.settings.path, (file) => this.locate(file, Infinity))).items;
  }

  *version(): Task<unknown> {
    this.#version = yield* versionOf(this.disk, this.settings.path);
    return this.#version;
  }

  /** `lengthHint` cannot wait, so even an async dataset reads its small sample at once. */
  hint(): Bounds {
    if (!this.#estimate || this.#estimate.version !== this.#version) {
      this.#estimate = { version: this.#version, lines: runSync(estimateLines(this.settings)) };
    }
    return between(0, Infinity, this.#estimate.lines);
  }

  *locate(file: TextFile, position: number): Task<Mark> {
    const start = yield* file.identify(this.settings.encoding);
    if (position === 0) return start;
    const index = file.seekable ? this.#indexFor(yield* file.raw.stamp()) : undefined;
    // A count starts from the top, so that `invalidate()` is believed even if the file looks the same.
    const noted = position === Infinity ? undefined : index?.before(position);
    if (noted) file.seek(noted.offset);
    const mark = { ...(noted ?? start) };
    yield* skipLines(file, mark, { skipBlank: this.settings.skipBlank, position, onBlock: (at) => index?.note(at) });
    return mark;
  }

  #indexFor(stamp: string): LineIndex {
    if (this.#index?.stamp !== stamp) this.#index = new LineIndex(stamp);
    return this.#index;
  }
}

/** A pipe is never opened by asking. A path that cannot be read has no version: counting or reading will say why. */
function* versionOf(disk: Disk, path: string): Task<unknown> {
  try {
    const stats = yield* wait(disk.stat(path));
    if (!stats.isFile()) return stats.isDirectory() ? undefined : UNCOUNTABLE;
    return yield* withTextFile(disk, path, (file) => file.raw.stamp());
  } catch {
    return undefined;
  }
}

/** Scales the lines in the first block up to the size of the file. */
function* estimateLines({ path, encoding, skipBlank }: Settings): Task<number | undefined> {
  try {
    if (!(yield* wait(syncDisk.stat(path))).isFile()) return undefined;
    return yield* withTextFile(syncDisk, path, function* (file): Task<number> {
      const mark = yield* file.identify(encoding);
      yield* skipLines(file, mark, { skipBlank, position: Infinity, onBlock: (at) => at.offset >= SAMPLE_BYTES });
      return mark.offset < SAMPLE_BYTES ? mark.items : (Math.max(mark.items, 1) * file.size) / mark.offset;
    });
  } catch {
    return undefined;
  }
}
