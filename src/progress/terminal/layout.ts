// Fitting the lines of a stack of bars to the terminal's width, in shared columns.

import widthOf from "fast-string-width";
import type { ProgressSnapshot } from "../common/types.js";
import { wantsColour } from "./environment.js";
import {
  type Extras,
  type Glyphs,
  glyphsForLocale,
  PARTS,
  type Part,
  type Texts,
  textsOf,
  UNCERTAIN_WIDTH,
} from "./line-parts.js";
import { truncate } from "./truncate.js";

/** As the terminal narrows, the bar, a long label and long fields shrink, and then these go, in this order. */
const LEAST_USEFUL_FIRST: readonly (Part | "elapsed")[] = [
  "rate",
  "bar",
  "fields",
  "elapsed",
  "time",
  "label",
  "failed",
  "count",
];
const BAR_CELLS: { readonly least: number; readonly most: number } = { least: 10, most: 40 };
/** A label shrinks to `usual` before other parts go, and to `least` before it goes itself. */
const LABEL_CELLS: { readonly least: number; readonly usual: number } = { least: 6, usual: 12 };
/** The fields keep up to this many cells before other parts go. */
const LEAST_FIELDS_CELLS: number = 24;
/** The time keeps this much room where it can, so that the bar does not shrink when the time gains a digit. */
const USUAL_TIME_CELLS: number = "12:34, 12:34 left".length;

const COLOURS: Record<ProgressSnapshot["status"], number> = { running: 36, finished: 32, stopped: 33, failed: 31 };
const DIM: number = 2;

/** What one bar shows. It has no snapshot during a blocking count. */
export interface Content extends Extras {
  readonly label: string | undefined;
  readonly snapshot: ProgressSnapshot | undefined;
}

/** The parts that fit, and the width of each. */
interface Columns {
  readonly parts: readonly Part[];
  readonly cells: Record<Part, number>;
  readonly showsElapsed: boolean;
}

/** Lays out one stack of bars. Each column keeps the greatest width that it has needed, so that the lines do not jitter. */
export class Layout {
  readonly #widest: Partial<Record<keyof Texts, number>> = {};
  readonly #glyphs: Glyphs = glyphsForLocale();
  readonly #hasColour: boolean = wantsColour();

  lines(contents: readonly Content[], width: number): string[] {
    const texts = contents.map((content) => content.snapshot && textsOf(content.snapshot, content, this.#glyphs));
    const columns = this.#fit(
      texts.flatMap((each) => each ?? []),
      width,
    );
    return contents.map(({ label, snapshot }, row) =>
      snapshot ? this.#line(texts[row] as Texts, snapshot, columns, width) : this.#countingLine(label, width),
    );
  }

  #fit(rows: readonly Texts[], width: number): Columns {
    const widest = this.#widest;
    for (const texts of rows) {
      for (const [part, text] of Object.entries(texts) as [keyof Texts, string | undefined][]) {
        if (text !== undefined) widest[part] = Math.max(widest[part] ?? 0, widthOf(text));
      }
    }
    const { label = 0, count = 0, rate = 0, time = 0, briefTime = 0, failed = 0, fields = 0 } = widest;
    const cells = {
      label: Math.min(label, LABEL_CELLS.usual),
      percent: "100%".length,
      bar: BAR_CELLS.least,
      count,
      rate,
      time: Math.max(time, "0:00, 0:00 left".length),
      failed,
      fields: Math.min(fields, LEAST_FIELDS_CELLS),
    };
    let parts = PARTS.filter((part) =>
      part === "fields" ? fields > 0 : rows.some((texts) => texts[part] !== undefined),
    );
    // Some East Asian terminals draw "≤" and "…" two cells wide, so each one that a line may have gets a spare cell.
    const mayBeWide = [rows.some(({ count }) => count?.includes("≤")), label > LABEL_CELLS.usual, fields > 0];
    const spare = (): number =>
      parts.reduce((left, part) => left - cells[part] - 1, width + 1 - mayBeWide.filter(Boolean).length);
    const grow = (part: Part, wanted: number): void => {
      if (parts.includes(part)) cells[part] += Math.max(0, Math.min(wanted - cells[part], spare()));
    };

    let showsElapsed = true;
    for (const part of LEAST_USEFUL_FIRST) {
      if (spare() >= 0) break;
      if (part === "elapsed") {
        showsElapsed = false;
        cells.time = Math.max(briefTime, "0:00 left".length);
      } else if (part === "label" && cells.label + spare() >= LABEL_CELLS.least) cells.label += spare();
      else if (parts.length > 1) parts = parts.filter((other) => other !== part);
    }
    if (showsElapsed) grow("time", USUAL_TIME_CELLS);
    grow("label", label);
    grow("fields", fields);
    // Some East Asian terminals draw the bar twice as wide, until the next part overwrites the excess. Even at that
    // width, the bar must not reach the edge.
    const beforeBar = (parts.includes("label") ? cells.label + 2 : 0) + cells.percent + 1;
    grow("bar", Math.min(BAR_CELLS.most, (width - beforeBar) >> 1));
    return { parts, cells, showsElapsed };
  }

  #line(texts: Texts, snapshot: ProgressSnapshot, { parts, cells, showsElapsed }: Columns, width: number): string {
    const { ellipsis } = this.#glyphs;
    const [only] = parts;
    if (only && cells[only] > width) return truncate((texts[only] ?? "").trim(), width, ellipsis);
    const { status, fraction } = snapshot;
    let column = 0;
    const drawn = parts.map((part) => {
      const start = column;
      column += cells[part] + 1;
      if (part === "bar" && fraction !== undefined) return this.#bar(fraction, start, cells.bar, COLOURS[status]);
      const text = truncate(texts[part === "time" && !showsElapsed ? "briefTime" : part] ?? "", cells[part], ellipsis);
      const padding = " ".repeat(cells[part] - widthOf(text));
      if (part === "percent" && parts.includes("bar")) return this.#afterLabel(texts.label, start) + padding + text;
      if (part === "percent" || part === "count") return padding + text;
      if (part === "rate") return padding + this.#paint(DIM, text);
      if (part === "time")
        return this.#paint(status === "stopped" || status === "failed" ? COLOURS[status] : DIM, text) + padding;
      return (part === "failed" ? this.#paint(COLOURS.failed, text) : text) + padding;
    });
    return drawn.join(" ").trimEnd();
  }

  /**
   * The terminal may have drawn the label narrower than it measures. The jumps within the bar would then skip cells of the last
   * frame. So the cursor jumps to its proper column first, and erases what it jumps over.
   */
  #afterLabel(label: string | undefined, column: number): string {
    return column > 0 && UNCERTAIN_WIDTH.test(label ?? "") ? `\x1b[K\x1b[${column + 1}G` : "";
  }

  /**
   * After each run of blocks, the cursor is moved to the column where that run should end. That changes nothing on most
   * terminals. On one that draws the blocks two cells wide, the next text overwrites the excess, and the line still fits.
   */
  #bar(fraction: number, start: number, cells: number, colour: number): string {
    const { full, empty, eighths } = this.#glyphs;
    const filledEighths = Math.floor(fraction * cells * 8);
    const filled = full.repeat(filledEighths >> 3) + (eighths[filledEighths & 7] ?? "");
    const moveTo = (offset: number): string => (eighths.length > 0 ? `\x1b[${start + offset + 1}G` : "");
    return (
      this.#paint(colour, filled) +
      moveTo(filled.length) +
      this.#paint(DIM, empty.repeat(cells - filled.length)) +
      moveTo(cells)
    );
  }

  #countingLine(label: string | undefined, width: number): string {
    const { ellipsis } = this.#glyphs;
    const start = label ? `${truncate(label, width - "counting".length - 2, ellipsis)} ` : "";
    return truncate(`${start.trimStart()}counting${ellipsis === "…" ? ellipsis : ""}`, width, ellipsis);
  }

  #paint(code: number, text: string): string {
    return this.#hasColour && text.trim() ? `\x1b[${code}m${text}\x1b[0m` : text;
  }
}
