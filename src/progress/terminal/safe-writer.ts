import type { ProgressStream } from "../common/types.js";
import { directWrite } from "./capture.js";

interface Emitter {
  on?(event: "error", listener: () => void): unknown;
  off?(event: "error", listener: () => void): unknown;
}

/** Writes to a stream that may break. From its first error on, nothing more is written and nothing is thrown. */
export class SafeWriter {
  /** Whether to go on listening between writes. */
  held: boolean = false;
  readonly #stream: ProgressStream & Emitter;
  #broken: boolean = false;
  #listening: boolean = false;
  #unanswered: number = 0;

  constructor(stream: ProgressStream) {
    this.#stream = stream;
  }

  write(text: string): void {
    if (this.#broken) return;
    // With no listener, an `error` event would end the process.
    if (!this.#listening) this.#stream.on?.("error", this.#onError);
    this.#listening = true;
    this.#unanswered++;
    try {
      directWrite(this.#stream).call(this.#stream, text, this.#onWritten);
    } catch {
      this.#broken = true;
    }
  }

  readonly #onError = (): void => {
    this.#broken = true;
  };

  /** A failed write is told before the `error` event, so the listener stays for that. */
  readonly #onWritten = (error?: Error | null): void => {
    if (error) this.#broken = true;
    if (--this.#unanswered > 0 || this.#broken || this.held) return;
    this.#stream.off?.("error", this.#onError);
    this.#listening = false;
  };
}
