import fs, { type Stats } from "node:fs";
import type { AbortSignalLike } from "../../support/abort.js";
import type { Later } from "../../support/later.js";
import { type Task, wait } from "../../support/task.js";
import type { Disk } from "./disk.js";
import { systemError } from "./file-error.js";

/** Fills part of `into` and returns how many bytes it gave: 0 only at the end. */
export interface ByteSource {
  read(into: Uint8Array): Task<number>;
}

/** Where a file is. */
export interface FileLocation {
  /** As the user gave it, for messages. */
  readonly path: string;
  readonly absolutePath: string;
}

/** Once it is `aborted`, a read throws its reason. */
export type StopSignal = Pick<AbortSignalLike, "aborted" | "reason">;

const STDIN: number = 0;

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

/** An open file or pipe. Every error from it names the path. */
export class RawFile implements ByteSource {
  /** How far a regular file has been read. Setting it seeks. */
  position: number = 0;
  /** A position at which to take the end for granted, which spares a small file one call in four. */
  end: number = -1;
  readonly isRegular: boolean;

  private constructor(
    readonly disk: Disk,
    readonly path: string,
    readonly stats: Stats,
    readonly fd: number,
    private readonly owned: boolean,
    private readonly stop: StopSignal | undefined,
  ) {
    this.isRegular = stats.isFile();
  }

  /** `stats` are asked for unless the caller has them already. */
  static *open(disk: Disk, { path, absolutePath }: FileLocation, stop?: StopSignal, stats?: Stats): Task<RawFile> {
    let fd: number | undefined;
    try {
      fd = (yield disk.open(absolutePath)) as number;
      return new RawFile(disk, path, stats ?? ((yield disk.fstat(fd)) as Stats), fd, true, stop);
    } catch (error) {
      if (fd !== undefined) yield disk.close(fd);
      // A child process's standard input is a socket, which cannot be opened by name.
      if (codeOf(error) !== "ENXIO" || path !== "/dev/stdin") throw systemError(path, error);
      return new RawFile(disk, path, yield* wait(disk.fstat(STDIN)), STDIN, false, stop);
    }
  }

  *read(into: Uint8Array): Task<number> {
    while (this.position !== this.end) {
      if (this.stop?.aborted) throw this.stop.reason;
      try {
        const length = (yield this.disk.read(this.fd, into, this.isRegular ? this.position : null)) as number;
        this.position += length;
        return length;
      } catch (error) {
        const code = codeOf(error);
        if (code === "EOF") break;
        if (code === "EAGAIN") yield this.disk.sleep(5);
        else if (code !== "EINTR") throw systemError(this.path, error);
      }
    }
    return 0;
  }

  /** One blocking read of a regular file, or 0 if it fails: `read` will then try again, or say why. */
  tryRead(into: Uint8Array, length: number, position: number): number {
    try {
      return fs.readSync(this.fd, into, 0, length, position);
    } catch {
      return 0;
    }
  }

  close(): Later<void> {
    return this.owned ? this.disk.close(this.fd) : undefined;
  }
}
