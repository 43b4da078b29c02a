import type { Readable } from "node:stream";

type Chunk = Buffer | string;

const END_OF_INPUT: Buffer = Buffer.alloc(0);

/**
 * Reads standard input through `process.stdin`. A plain `fs.read` would wait on a thread that nothing can interrupt, and
 * while the input is idle, even `process.exit()` would wait for that thread.
 *
 * The rest of the program shares the stream, and may give it an encoding, pause it or destroy it. So each read uses the
 * stream only if that gives the same bytes as a plain read, and otherwise leaves the work to a plain read.
 */
export class StdinReader {
  /** Whether the stream had ended before this pass. A terminal has more input after each Ctrl-D, but the stream does not. */
  readonly #hadEnded: boolean;
  /** Whether the stream has decoded some of this pass's input, and so may be holding part of a character. */
  #isDecoding: boolean = false;
  /** The part of the last chunk that did not fit. */
  #rest: Buffer = Buffer.alloc(0);
  /** Ends the read that is waiting, if there is one. */
  #cancel: (() => void) | undefined;

  constructor(private readonly stream: Readable & { readonly isTTY?: boolean }) {
    this.#hadEnded = stream.readableEnded;
  }

  /** Resolves to the number of bytes that were read, or to `undefined` if the caller must make a plain read. */
  async read(into: Uint8Array): Promise<number | undefined> {
    if (this.#rest.length === 0) {
      const chunk = await this.#nextChunk();
      if (chunk === undefined) return undefined;
      this.#rest = this.#bytesOf(chunk);
    }
    const length = this.#rest.copy(into);
    this.#rest = this.#rest.subarray(length);
    return length;
  }

  cancelRead(): void {
    this.#cancel?.();
  }

  /** Leaves what the pass has not read for the next reader. */
  close(): void {
    if (this.#rest.length > 0 && this.stream.readable) this.stream.unshift(this.#rest);
  }

  async #nextChunk(): Promise<Chunk | undefined> {
    const { stream } = this;
    // If the stream holds some of the input, or is being read by a listener, plain reads would miss what it takes.
    const isInUse = this.#isDecoding || stream.readableLength > 0 || stream.listenerCount("data") > 0;
    const chunk = stream.readable && (isInUse || !stream.readableEncoding) ? await this.#flowOnce() : undefined;
    if (stream.errored && "syscall" in stream.errored) throw stream.errored;
    // A stream that was destroyed still has what it read ahead.
    if (chunk !== undefined || stream.readableLength > 0) return chunk ?? stream.read() ?? undefined;
    // A terminal reports its end only once. Any other end is confirmed by a plain read, because Node gives a stream that is
    // empty for a kind of descriptor that it does not know.
    return stream.isTTY && stream.readableEnded && !this.#hadEnded ? END_OF_INPUT : undefined;
  }

  /**
   * Lets the stream flow until it gives a chunk or is finished. It flows only during a read, so that it keeps the process
   * alive no longer than the pass does.
   */
  async #flowOnce(): Promise<Chunk | undefined> {
    const { stream } = this;
    const result = await new Promise<Chunk | undefined>((resolve) => {
      const resume = (): unknown => stream.resume();
      function settle(chunk?: Chunk): void {
        stream.off("data", settle).off("end", finish).off("close", finish).off("error", finish).off("pause", resume);
        stream.pause();
        resolve(chunk);
      }
      function finish(): void {
        settle();
      }
      this.#cancel = (): void => settle(END_OF_INPUT);
      stream.on("data", settle).on("end", finish).on("close", finish).on("error", finish).on("pause", resume).resume();
    });
    if (!result?.length) return result;
    // A stream that is paused by a listener for "data" goes on to fill its buffer. A second pause stops that, a tick later.
    // It must have done so before the program can read the stream itself, or it would stop that read.
    stream.resume().pause();
    await new Promise((resolve) => process.nextTick(resolve));
    return result;
  }

  /** A chunk is text only if the stream got its encoding while it was waiting for input, or was already in use. */
  #bytesOf(chunk: Chunk): Buffer {
    if (typeof chunk !== "string") return chunk;
    this.#isDecoding = true;
    if (chunk.includes("\ufffd")) throw new Error("process.stdin.setEncoding() has replaced some of its bytes");
    return Buffer.from(chunk, this.stream.readableEncoding ?? "utf8");
  }
}
