import type { BigIntStats } from "node:fs";
import { type Task, wait } from "../../support/task.js";
import type { Disk } from "./disk.js";
import { systemError } from "./file-error.js";

/** Fills part of `into` and returns how many bytes it gave: 0 only at the end. */
export interface ByteSource {
  read(into: Uint8Array): Task<number>;
}

const STDIN: number = 0;
const STAMPED_BYTES: number = 1024;

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

/** An open file or pipe. Every error from it names the path. */
export class RawFile implements ByteSource {
  /** How far a regular file has been read. Setting it seeks. */
  position: number = 0;

  private constructor(
    readonly disk: Disk,
    readonly path: string,
    readonly stats: BigIntStats,
    private readonly fd: number,
    private readonly owned: boolean,
  ) {}

  static *open(disk: Disk, path: string): Task<RawFile> {
    let fd: number | undefined;
    try {
      fd = yield* wait(disk.open(path));
      return new RawFile(disk, path, yield* wait(disk.fstat(fd)), fd, true);
    } catch (error) {
      if (fd !== undefined) yield disk.close(fd);
      // A child process's standard input is a socket, which cannot be opened by name.
      if (codeOf(error) !== "ENXIO" || path !== "/dev/stdin") throw systemError(path, error);
      return new RawFile(disk, path, yield* wait(disk.fstat(STDIN)), STDIN, false);
    }
  }

  *read(into: Uint8Array): Task<number> {
    const length = yield* this.#readAt(into, this.stats.isFile() ? this.position : null);
    this.position += length;
    return length;
  }

  /**
   * A value that changes when a regular file does. It includes the first bytes, because a small file can be rewritten
   * at the same size within one tick of the file system's clock.
   */
  *stamp(): Task<string> {
    const { dev, ino, size, mtimeNs, ctimeNs } = this.stats;
    const head = Buffer.allocUnsafe(STAMPED_BYTES);
    const length = yield* this.#readAt(head, 0);
    return `${dev} ${ino} ${size} ${mtimeNs} ${ctimeNs} ${head.toString("latin1", 0, length)}`;
  }

  *close(): Task<void> {
    if (this.owned) yield this.disk.close(this.fd);
  }

  *#readAt(into: Uint8Array, position: number | null): Task<number> {
    for (;;) {
      try {
        return yield* wait(this.disk.read(this.fd, into, position));
      } catch (error) {
        if (codeOf(error) === "EOF") return 0;
        if (codeOf(error) !== "EAGAIN") throw systemError(this.path, error);
      }
      yield this.disk.sleep(5);
    }
  }
}
