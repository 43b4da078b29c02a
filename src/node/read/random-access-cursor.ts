import { type Cursor, END, type Pulled, WAIT } from "../../iter/core/cursor.js";
import type { Pass } from "../../iter/core/pass.js";
import { Waiter } from "../../iter/core/waiter.js";
import { type Bounds, exactly, plus } from "../../protocol/bounds.js";
import type { Later } from "../../support/later.js";
import { runSync } from "../../support/task.js";
import { syncDisk } from "../bytes/disk.js";
import { changedError } from "../bytes/file-error.js";
import { MORE } from "../formats/parser.js";
import { AFTER_CR, CR, isEnding } from "../scan/grammar.js";
import type { FileFacts, ItemFile } from "../seek/item-file.js";
import { type Decoder, decoderFor } from "../text/decode.js";
import { type UnitReader, unitBytes, unitReader } from "../text/encoding.js";
import { FileWindow } from "./file-window.js";

/** The most that is read ahead, or behind, while items are taken in a row. */
const RUN_BYTES: number = 64 * 1024;

/** An item that spans more than this is read by an ordinary pass, which holds only what it must. */
const LONG_BYTES: number = 1024 * 1024;

/** Reads the items of an uncompressed file in any order, each from its offsets. */
export class RandomAccessCursor<T> implements Cursor<T> {
  #position: number = 0;
  /** The position of the item last read. */
  #last: number = -2;
  readonly #window: FileWindow;
  readonly #loading: Waiter<void>;
  readonly #width: number;
  readonly #unitAt: UnitReader;
  readonly #decode: Decoder;
  /** A sequential cursor, which reads one item that is too long for the window, or that does not decode. */
  #sequential: Cursor<T> | undefined;

  constructor(
    private readonly source: ItemFile<T>,
    private readonly facts: Required<FileFacts<T>>,
    private readonly openPass: () => Cursor<T>,
    pass: Pass,
  ) {
    this.#window = new FileWindow(source.disk, source.settings, facts.fingerprint, pass);
    this.#loading = new Waiter(pass);
    this.#width = unitBytes(facts.encoding);
    this.#unitAt = unitReader(facts.encoding);
    this.#decode = decoderFor(facts.encoding, source.settings.replace);
  }

  pull(): Pulled<T> {
    const { offsets } = this.facts;
    const position = this.#position;
    if (position >= offsets.length) return END;
    if (this.#sequential) return this.#pullSequentially();
    const start = offsets.before(position);
    const end = offsets.before(position + 1);
    if (end - start > Math.min(LONG_BYTES, this.source.settings.maxLineBytes)) return this.#pullSequentially();
    const loading = this.#loading;
    if ((loading.isStarted ? loading.poll() : loading.start(this.#load(start, end))) === WAIT) return WAIT;

    const { bytes, from, to } = this.#window;
    const before = position === 0 ? undefined : this.#unitAt(bytes, start - this.#width - from);
    const isWhole = to >= end && (position === 0 || isEnding(before)) && this.#endsLine(end);
    if (!isWhole) throw changedError(this.source.settings.path);
    const text = this.#decode(bytes, start - from, end - from);
    if (text === undefined) return this.#pullSequentially();
    const afterCr = position === 0 ? (this.facts.layout.start.state & AFTER_CR) > 0 : before === CR;
    return this.#parse(text, position, afterCr);
  }

  bounds(): Bounds {
    return plus(exactly(this.facts.offsets.length), -this.#position);
  }

  seek(position: number): void {
    this.#position = position;
  }

  close(): void {
    this.#sequential?.close();
    this.#window.close();
  }

  /**
   * Loads an item, and the code unit before it, which shows whether the item still starts a line. While items are read
   * in a row, forwards or backwards, it also loads more and more of their neighbours.
   */
  #load(start: number, end: number): Later<void> {
    const window = this.#window;
    const from = Math.max(0, start - this.#width);
    const to = end;
    const step = this.#position - this.#last;
    this.#last = this.#position;
    if (from >= window.from && to <= window.to) return;
    const extra = Math.min(RUN_BYTES, (window.to - window.from) * 4);
    return window.load(step === -1 ? Math.max(0, from - extra) : from, step === 1 ? to + extra : to);
  }

  #endsLine(end: number): boolean {
    // The last item may have had no ending when the file was indexed. Whatever was appended since waits for the next pass.
    if (end === this.facts.fingerprint.size) return true;
    const { bytes, from } = this.#window;
    return isEnding(this.#unitAt(bytes, end - this.#width - from));
  }

  #parse(text: string, position: number, afterCr: boolean): T {
    const { source } = this;
    const { path } = source.settings;
    const { layout, offsets } = this.facts;
    const linesBefore = (): number => offsets.linesBefore(position) ?? scanLinesBefore(source, position);
    const parser = layout.parser({ path, afterCr, linesBefore });
    parser.feed(text);
    const item = parser.next();
    if (item === MORE) throw changedError(path);
    this.#position++;
    return item;
  }

  #pullSequentially(): Pulled<T> {
    if (!this.#sequential) {
      this.#sequential = this.openPass();
      this.#sequential.seek?.(this.#position);
    }
    const item = this.#sequential.pull();
    if (item === WAIT) return item;
    if (item === END) throw changedError(this.source.settings.path);
    this.#sequential.close();
    this.#sequential = undefined;
    this.#position++;
    return item;
  }
}

/** An error must be made at once, so even an async pass finds its line by a short blocking scan. */
function scanLinesBefore(source: ItemFile<unknown>, position: number): number {
  return runSync(source.withOpenFile(syncDisk, undefined, (file) => source.moveTo(file, position)))?.[1].endings ?? 0;
}
