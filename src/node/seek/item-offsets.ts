const PAGE_ITEMS: number = 65_536;

/** The byte offset at which each item of a file ends. It takes 4 bytes per item, or 8 in a file above 4 GiB. */
export class ItemOffsets {
  length: number = 0;
  /** Pages are never copied to grow, and none is larger than the rest of the file could fill. */
  readonly #pages: (Uint32Array | Float64Array)[] = [];

  constructor(
    private readonly start: number,
    private readonly fileBytes: number,
  ) {}

  add(end: number): void {
    const slot = this.length++ % PAGE_ITEMS;
    const pages = this.#pages;
    if (slot === 0) {
      const Page = this.fileBytes < 2 ** 32 ? Uint32Array : Float64Array;
      pages.push(new Page(Math.min(PAGE_ITEMS, this.fileBytes - end + 1)));
    }
    (pages[pages.length - 1] as Uint32Array)[slot] = end;
  }

  /** Frees the unused part of the last page. */
  trim(): void {
    const last = this.#pages.pop();
    if (last) this.#pages.push(last.slice(0, ((this.length - 1) % PAGE_ITEMS) + 1));
  }

  /** Where the item before `position` ended. Any blank lines, and the LF of a CRLF, lie between that and this one. */
  before(position: number): number {
    if (position === 0) return this.start;
    return this.#pages[Math.floor((position - 1) / PAGE_ITEMS)]?.[(position - 1) % PAGE_ITEMS] as number;
  }
}
