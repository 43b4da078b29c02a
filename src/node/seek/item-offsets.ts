import type { Mark } from "../scan/scanner.js";

const PAGE_ITEMS: number = 65_536;

/** A rising number for each item of a file. It takes 4 bytes per item, or 8 in a file above 4 GiB. */
class ItemNumbers {
  length: number = 0;
  /** Pages are never copied to grow, and none is larger than the rest of the file could fill. */
  readonly #pages: (Uint32Array | Float64Array)[] = [];

  constructor(
    private readonly atStart: number,
    private readonly fileBytes: number,
  ) {}

  /** Adds the number at the end of an item, which is at the byte `offset`. */
  add(value: number, offset: number): void {
    const slot = this.length++ % PAGE_ITEMS;
    const pages = this.#pages;
    if (slot === 0) {
      const Page = this.fileBytes < 2 ** 32 ? Uint32Array : Float64Array;
      pages.push(new Page(Math.min(PAGE_ITEMS, this.fileBytes - offset + 1)));
    }
    (pages[pages.length - 1] as Uint32Array)[slot] = value;
  }

  trim(): void {
    const last = this.#pages.pop();
    if (last) this.#pages.push(last.slice(0, ((this.length - 1) % PAGE_ITEMS) + 1));
  }

  before(position: number): number {
    if (position === 0) return this.atStart;
    return this.#pages[Math.floor((position - 1) / PAGE_ITEMS)]?.[(position - 1) % PAGE_ITEMS] as number;
  }
}

/** Where each item of a file ends. */
export class ItemOffsets {
  readonly #offsets: ItemNumbers;
  /** The line endings up to there. They double the memory, and so are recorded only if every item needs its line. */
  readonly #endings: ItemNumbers | undefined;

  constructor(start: Mark, fileBytes: number, recordsLines: boolean) {
    this.#offsets = new ItemNumbers(start.offset, fileBytes);
    this.#endings = recordsLines ? new ItemNumbers(start.endings, fileBytes) : undefined;
  }

  get length(): number {
    return this.#offsets.length;
  }

  add({ offset, endings }: Mark): void {
    this.#offsets.add(offset, offset);
    this.#endings?.add(endings, offset);
  }

  /** Frees the unused part of the last page. */
  trim(): void {
    this.#offsets.trim();
    this.#endings?.trim();
  }

  /** Where the item before `position` ended. Any blank lines, and the LF of a CRLF, lie between that and this one. */
  before(position: number): number {
    return this.#offsets.before(position);
  }

  /** The number of lines before that place, if they were recorded. */
  linesBefore(position: number): number | undefined {
    return this.#endings?.before(position);
  }
}
