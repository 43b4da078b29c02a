import type { ProgressStream } from "../common/types.js";
import { directWrite } from "./capture.js";

interface Emitter {
  on?(event: "error", listener: () => void): unknown;
  off?(event: "error", listener: () => void): unknown;
}

/**
 * Writes to a stream that may fail, such as a closed pipe. After the first error it writes nothing, and it never
 * throws.
 */
export class SafeWriter {
  /** Whether to keep the error listener between writes, because more writes are coming. */
  keepsListening: boolean = false;
  readonly #stream: ProgressStream & Emitter;
  #broken: boolean = false;
  #listening: boolean = false;
  #pendingWrites: number = 0;

  constructor(stream: ProgressStream) {
    this.#stream = stream;
  }

  write(text: string): void {
    if (this.#broken) return;
    // With no listener, an `error` event would end the process.
    if (!this.#listening) this.#stream.on?.("error", this.#onError);
    this.#listening = true;
    this.#pendingWrites++;
    try {
      directWrite(this.#stream).call(this.#stream, text, this.#onWritten);
    } catch {
      this.#broken = true;
    }
  }

  readonly #onError = (): void => {
    this.#broken = true;
  };

  /** The write callback. A failure arrives here before the `error` event, so the listener must stay for that event. */
  readonly #onWritten = (error?: Error | null): void => {
    if (error) this.#broken = true;
    if (--this.#pendingWrites > 0 || this.#broken || this.keepsListening) return;
    this.#stream.off?.("error", this.#onError);
    this.#listening = false;
  };
}
