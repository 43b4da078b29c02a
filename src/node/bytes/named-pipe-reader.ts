import type { Socket, SocketConstructorOpts } from "node:net";

/** A pipe holds this much on Linux, unless its writer has enlarged it. */
const BUFFER_BYTES: number = 65_536;

/**
 * Reads a named pipe through a socket, which waits in the event loop. A plain `fs.read` would wait on one of Node's few
 * threads. Nothing can interrupt that thread, and while the pipe is idle, even `process.exit()` would wait for it.
 *
 * The socket runs only during a read. So it takes no input that the pass has not asked for, and it keeps the process alive no
 * longer than the pass does.
 */
export class NamedPipeReader {
  readonly #socket: Socket;
  /** The part of the last chunk that has not been read. */
  #rest: Buffer = Buffer.alloc(0);
  /** Ends the wait for input, if there is one. */
  #wake: (() => void) | undefined;

  /**
   * Only Node can make a socket of a pipe's descriptor, and only Linux reliably tells the event loop that the writer has
   * finished. A worker would close the descriptor a second time as it exits, when another file may have that number.
   */
  static isSupported(): boolean {
    const isNode = !process.versions.bun && !process.versions.deno;
    return isNode && process.platform === "linux" && process.getBuiltinModule("node:worker_threads").isMainThread;
  }

  /** The reader takes over the descriptor, and closes it. */
  constructor(fd: number) {
    const buffer = Buffer.allocUnsafe(BUFFER_BYTES);
    const wake = (): void => this.#wake?.();
    const callback = (length: number): boolean => {
      this.#rest = buffer.subarray(0, length);
      wake();
      // This pauses the socket.
      return false;
    };
    const options = { fd, writable: false, onread: { buffer, callback } } as SocketConstructorOpts;
    this.#socket = new (process.getBuiltinModule("node:net").Socket)(options).pause();
    this.#socket.on("error", wake).on("close", wake);
  }

  /** Resolves to the number of bytes that were read, which is 0 at the end. */
  async read(into: Uint8Array): Promise<number> {
    const socket = this.#socket;
    if (this.#rest.length === 0 && !socket.destroyed) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        socket.resume();
      });
    }
    if (socket.errored) throw socket.errored;
    const length = this.#rest.copy(into);
    this.#rest = this.#rest.subarray(length);
    return length;
  }

  cancelRead(): void {
    this.close();
  }

  close(): void {
    this.#socket.destroy();
  }
}
