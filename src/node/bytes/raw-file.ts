import fs from "node:fs";
import type { AbortSignalLike } from "../../support/abort.js";
import type { Later } from "../../support/later.js";
import type { Task } from "../../support/task.js";
import type { Disk, FileStats } from "./disk.js";
import { systemError } from "./file-error.js";
import { NamedPipeReader } from "./named-pipe-reader.js";
import { StdinReader } from "./stdin-reader.js";
import { TruncationCheck } from "./truncation-check.js";

/** Fills part of `into` and returns how many bytes it gave: 0 only at the end. */
export interface ByteSource {
  read(into: Uint8Array): Task<number>;
}

/** Where a file is. */
export interface FileLocation {
  /** As the user gave it, for messages. */
  readonly path: string;
  readonly absolutePath: string;
  /**
   * Whether the path names standard input, which is then read through descriptor 0. Opening it by name fails on Windows
   * and for a socket, and hangs on a named pipe whose writer has finished.
   */
  readonly isStdin: boolean;
}

/** Once it is `aborted`, a read throws its reason. */
export type StopSignal = Pick<AbortSignalLike, "aborted" | "reason">;

const STDIN: number = 0;

/** How much of standard input has been read already. Node has no `lseek`, so only Linux can say. */
function stdinOffset(): number {
  try {
    return Number(/^pos:\s*(\d+)/.exec(fs.readFileSync("/proc/self/fdinfo/0", "utf8"))?.[1] ?? 0);
  } catch {
    return 0;
  }
}

export function* statOf(disk: Disk, { absolutePath, isStdin }: FileLocation): Task<FileStats> {
  const stats = (yield isStdin ? disk.fstat(STDIN) : disk.stat(absolutePath)) as FileStats;
  if (!isStdin || stats.kind !== "file") return stats;
  const start = stdinOffset();
  return { ...stats, start, size: Math.max(0, stats.size - start) };
}

/** A reader that waits for input without holding a thread, if the input needs one and can have one. */
function streamReaderOf(fd: number, { kind }: FileStats, isStdin: boolean): StdinReader | NamedPipeReader | undefined {
  if (kind === "file" || kind === "directory") return undefined;
  // In a worker thread, `process.stdin` is not descriptor 0.
  if (isStdin) return process.stdin.fd === STDIN ? new StdinReader(process.stdin) : undefined;
  return kind === "pipe" && NamedPipeReader.isSupported() ? new NamedPipeReader(fd) : undefined;
}

/** An open file or pipe. Every error from it names the path. */
export class RawFile implements ByteSource {
  /** How far a regular file has been read. Setting it seeks. */
  position: number = 0;
  /** The position at which reading stops, even if the file has grown. Setting it also saves the read that finds the end. */
  end: number = Infinity;
  readonly isRegular: boolean;
  /** Only an async pass has this, and only over an input that may be idle. */
  readonly stream: StdinReader | NamedPipeReader | undefined;
  readonly #truncation: TruncationCheck | undefined;

  private constructor(
    readonly disk: Disk,
    readonly path: string,
    readonly stats: FileStats,
    readonly fd: number,
    private readonly isStdin: boolean,
    private readonly stop: StopSignal | undefined,
  ) {
    this.isRegular = stats.kind === "file";
    this.stream = disk.async ? streamReaderOf(fd, stats, isStdin) : undefined;
    this.#truncation = this.isRegular ? new TruncationCheck(this) : undefined;
  }

  /** `stats` are asked for unless the caller has them already. */
  static *open(disk: Disk, location: FileLocation, stop?: StopSignal, stats?: FileStats): Task<RawFile> {
    const { path, absolutePath, isStdin } = location;
    let fd: number | undefined;
    try {
      fd = isStdin ? STDIN : ((yield disk.open(absolutePath)) as number);
      stats ??= isStdin ? yield* statOf(disk, location) : ((yield disk.fstat(fd)) as FileStats);
      return new RawFile(disk, path, stats, fd, isStdin, stop);
    } catch (error) {
      if (fd !== undefined && !isStdin) yield disk.close(fd);
      throw systemError(path, error);
    }
  }

  *read(into: Uint8Array): Task<number> {
    while (this.position < this.end) {
      if (this.stop?.aborted) throw this.stop.reason;
      let length: number;
      try {
        const wanted = Math.min(into.length, this.end - this.position);
        const from = this.isRegular ? this.stats.start + this.position : null;
        const streamed = this.stream && (yield this.stream.read(into));
        length = (streamed ?? (yield this.disk.read(this.fd, into, wanted, from))) as number;
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        if (code === "EOF") break;
        if (code === "EAGAIN") yield this.disk.sleep(5);
        else if (code !== "EINTR") throw systemError(this.path, error);
        continue;
      }
      this.#truncation?.afterRead(into, length, this.position);
      this.position += length;
      return length;
    }
    return 0;
  }

  /** One blocking read of a regular file, or 0 if it fails: `read` will then try again, or say why. */
  tryRead(into: Uint8Array, length: number, position: number): number {
    try {
      return fs.readSync(this.fd, into, 0, length, this.stats.start + position);
    } catch {
      return 0;
    }
  }

  close(): Later<void> {
    if (this.stream) return this.stream.close();
    return this.isStdin ? undefined : this.disk.close(this.fd);
  }

  checkNotTruncated(): void {
    this.#truncation?.checkSize();
  }
}
