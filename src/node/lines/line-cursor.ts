import type { Pass } from "../../iter/core/pass.js";
import { BatchCursor } from "../../iter/inputs/batches.js";
import { run, runAsync, runSync, type Task } from "../../support/task.js";
import type { Disk } from "../bytes/disk.js";
import { RawFile } from "../bytes/raw-file.js";
import type { Mark } from "../scan/scan.js";
import type { Settings } from "../text/options.js";
import { TextFile } from "../text/text-file.js";
import { LineReader } from "./line-reader.js";

export interface LineSource {
  readonly disk: Disk;
  readonly settings: Settings;
  /** Moves a newly opened file to the start of item `position`. */
  locate(file: TextFile, position: number): Task<Mark>;
}

/** One pass over a file's physical lines. The file is opened at the first pull. */
export class LineCursor extends BatchCursor<string> {
  /** The number of the line before the first that this pass reads. */
  linesBefore: number = 0;
  #position: number = 0;
  #file: TextFile | undefined;
  #reader: LineReader | undefined;
  #reading: unknown;

  constructor(
    private readonly source: LineSource,
    pass: Pass,
  ) {
    super(pass);
  }

  seek(position: number): void {
    this.#position = position;
  }

  close(): void {
    if (!this.source.disk.async) runSync(this.#release());
    // A descriptor that is closed under a read could be reused by another file before the read starts.
    else this.pass.defer(this, () => Promise.allSettled([this.#reading]).then(() => runAsync(this.#release())));
  }

  protected fetch(): string[] | undefined | Promise<string[] | undefined> {
    const batch = run(this.#read(), this.source.disk.async);
    this.#reading = batch;
    return batch;
  }

  *#read(): Task<string[] | undefined> {
    const { disk, settings } = this.source;
    if (!this.#reader) {
      this.#file = new TextFile(yield* RawFile.open(disk, settings.path));
      const mark = yield* this.source.locate(this.#file, this.#position);
      this.linesBefore = mark.endings;
      this.#reader = new LineReader(this.#file, mark, settings);
    }
    const lines = yield* this.#reader.next();
    if (!lines) yield* this.#release();
    return lines;
  }

  *#release(): Task<void> {
    const file = this.#file;
    this.#file = undefined;
    if (file) yield* file.close();
  }
}
