import type { Stats } from "node:fs";

const HEAD_BYTES: number = 1024;

type StatFields = Pick<Stats, "dev" | "ino" | "size" | "mtimeMs" | "ctimeMs">;

/** How long a file system's clock may stand still. One that keeps whole seconds may keep only every other. */
function tickMs({ ctimeMs }: StatFields): number {
  return ctimeMs % 1000 === 0 ? 2000 : 50;
}

/** What a regular file looked like, for telling whether it has changed. */
export class FileFingerprint {
  readonly stats: StatFields;
  /** Its size says nothing of its contents, as under `/proc` and `/sys`, so it never counts as unchanged. */
  readonly #isVolatile: boolean;
  /** Its first bytes, for as long as it could be rewritten within the same tick of the file system's clock. */
  #head: string | undefined;

  constructor(stats: Stats, head: Buffer) {
    const { dev, ino, size, mtimeMs, ctimeMs } = stats;
    this.stats = { dev, ino, size, mtimeMs, ctimeMs };
    this.#isVolatile =
      head.length > stats.size || (stats.blocks === 0 && head.length < Math.min(stats.size, HEAD_BYTES));
    this.#keepHeadIfRecent(head);
  }

  /** Whether `agrees` is enough to tell. Otherwise `agreesWithHead` must hold too. */
  get isStatEnough(): boolean {
    return this.#head === undefined;
  }

  matches({ dev, ino, size, mtimeMs, ctimeMs }: Stats): boolean {
    const then = this.stats;
    const sameTimes = mtimeMs === then.mtimeMs && ctimeMs === then.ctimeMs;
    return sameTimes && size === then.size && ino === then.ino && dev === then.dev && !this.#isVolatile;
  }

  /** Whether it is the same file, unchanged or longer. */
  isSameOrAppended(now: Stats): boolean {
    const then = this.stats;
    return this.matches(now) || (now.size > then.size && now.ino === then.ino && now.dev === then.dev);
  }

  matchesHead(head: Buffer): boolean {
    if (this.#head === undefined) return true;
    const length = Math.min(head.length, this.#head.length);
    if (!this.#head.startsWith(head.toString("latin1", 0, length))) return false;
    this.#keepHeadIfRecent(head);
    return true;
  }

  #keepHeadIfRecent(head: Buffer): void {
    const isRecent = Date.now() - this.stats.ctimeMs <= tickMs(this.stats);
    this.#head = isRecent ? head.toString("latin1", 0, HEAD_BYTES) : undefined;
  }
}
