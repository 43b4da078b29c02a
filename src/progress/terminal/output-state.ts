import { plainText } from "../common/plain-text.js";

// biome-ignore lint/suspicious/noControlCharactersInRegex: colours are escape sequences
const STYLE: RegExp = /\x1b\[([\d;:]*)m/g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: so is this
const CUT_SHORT: RegExp = /\x1b(?:\[[\d;:]{0,40})?$/;
const MAX_STYLES: number = 32;

/** How other output has left the terminal. */
export class OutputState {
  /** Whether the cursor's line has text with no ending yet. */
  inLine: boolean = false;
  /** The colours in force, oldest first. */
  readonly #styles: Set<string> = new Set();
  /** The start of an escape sequence whose end has not been written. */
  #cut: string = "";

  get isOpen(): boolean {
    return this.inLine || this.#cut !== "";
  }

  follow(written: string): void {
    const all = this.#cut + written;
    this.#cut = CUT_SHORT.exec(all.slice(-50))?.[0] ?? "";
    const text = all.slice(0, all.length - this.#cut.length);
    for (const [style, codes] of text.matchAll(STYLE)) {
      if (/^0*$/.test(codes as string)) this.#styles.clear();
      else {
        this.#styles.delete(style);
        this.#styles.add(style);
      }
      for (const oldest of this.#styles) if (this.#styles.size > MAX_STYLES) this.#styles.delete(oldest);
    }
    const lastLine = text.lastIndexOf("\n") + 1;
    this.inLine = (this.inLine && lastLine === 0) || plainText(text.slice(lastLine).replaceAll("\r", "")) !== "";
  }

  /** `frame` in its own colours, with the others put back after it. */
  isolate(frame: string): string {
    return this.#styles.size > 0 ? `\x1b[0m${frame}${[...this.#styles].join("")}` : frame;
  }
}
