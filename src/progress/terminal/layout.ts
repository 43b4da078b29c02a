// One line of the terminal bar, fitted to a width.

import widthOf from "fast-string-width";
import { countText, fieldsText, rateText, timeText } from "../common/format.js";
import type { ProgressSnapshot } from "../common/types.js";
import { needsAscii } from "./environment.js";
import { truncate } from "./truncate.js";

type Part = "label" | "percent" | "bar" | "count" | "rate" | "time" | "fields";

const ORDER: readonly Part[] = ["label", "percent", "bar", "count", "rate", "time", "fields"];
/** As the terminal narrows, the bar, a long label and long fields shrink, and then parts go in this order. */
const LEAST_USEFUL_FIRST: readonly Part[] = ["rate", "bar", "fields", "time", "label", "count"];
const BAR_CELLS: { readonly least: number; readonly most: number } = { least: 10, most: 20 };
const LEAST_LABEL_CELLS: number = 12;
const LEAST_FIELDS_CELLS: number = 24;

interface Glyphs {
  readonly full: string;
  readonly empty: string;
  /** For 0 to 7 eighths of a cell. */
  readonly eighths: readonly string[];
  readonly atMost: string;
  readonly ellipsis: string;
}

const UNICODE: Glyphs = { full: "█", empty: "░", eighths: ["", ..."▏▎▍▌▋▊▉"], atMost: "≤", ellipsis: "…" };
const ASCII: Glyphs = { full: "#", empty: "-", eighths: [], atMost: "<=", ellipsis: "~" };

const COLOURS: Record<ProgressSnapshot["status"], number> = { running: 36, finished: 32, stopped: 33, failed: 31 };
const DIM: number = 2;

export type Paint = (code: number, text: string) => string;

function barText(fraction: number, cells: number, colour: number, paint: Paint, glyphs: Glyphs): string {
  const eighths = Math.floor(fraction * cells * 8);
  const filled = glyphs.full.repeat(eighths >> 3) + (glyphs.eighths[eighths & 7] ?? "");
  return paint(colour, filled) + paint(DIM, glyphs.empty.repeat(cells - filled.length));
}

function endText({ status, etaMs, elapsedMs, total }: ProgressSnapshot): string | undefined {
  if (status === "finished") return `in ${timeText(Math.round(elapsedMs / 1000))}`;
  if (status !== "running") return status;
  if (total === undefined) return undefined;
  return etaMs === undefined ? "" : `${timeText(Math.ceil(etaMs / 1000))} left`;
}

/**
 * Lays out one bar's lines. Each part keeps the greatest width that it has needed, so that the line does not jitter.
 */
export class Layout {
  readonly #room: Record<"count" | "rate" | "time", number>;
  readonly #glyphs: Glyphs = needsAscii() ? ASCII : UNICODE;

  constructor(private readonly unit: string | undefined) {
    this.#room = { count: 0, rate: rateText(12_300, unit).length, time: "12:34 left".length };
  }

  /** A line for a log: no bar, and no padding. */
  plain(snapshot: ProgressSnapshot): string {
    const texts = this.#texts(snapshot);
    return ORDER.flatMap((part) => texts[part]?.trim() || []).join(" ");
  }

  /** The line that is shown during a blocking count. */
  counting(label: string | undefined, columns: number): string {
    const { ellipsis } = this.#glyphs;
    const start = label ? `${truncate(label, columns - "counting".length - 2, ellipsis)} ` : "";
    return truncate(`${start.trimStart()}counting${ellipsis === "…" ? ellipsis : ""}`, columns, ellipsis);
  }

  line(snapshot: ProgressSnapshot, columns: number, paint: Paint): string {
    const texts = this.#texts(snapshot);
    const [labelCells, fieldsCells] = [widthOf(texts.label ?? ""), widthOf(texts.fields ?? "")];
    for (const part of ["count", "rate", "time"] as const) {
      this.#room[part] = Math.max(this.#room[part], widthOf(texts[part] ?? ""));
    }
    const cells = {
      ...this.#room,
      label: Math.min(labelCells, LEAST_LABEL_CELLS),
      fields: Math.min(fieldsCells, LEAST_FIELDS_CELLS),
      percent: 4,
      bar: BAR_CELLS.least,
    };
    let parts = ORDER.filter((part) => texts[part] !== undefined);
    const spare = (): number => parts.reduce((left, part) => left - cells[part] - 1, columns + 1);
    for (const drop of LEAST_USEFUL_FIRST) {
      if (spare() < 0 && parts.length > 1) parts = parts.filter((part) => part !== drop);
    }
    if (spare() < 0) return truncate((texts[parts[0] as Part] as string).trim(), columns, this.#glyphs.ellipsis);
    cells.fields = Math.min(fieldsCells, cells.fields + spare());
    cells.label = Math.min(labelCells, cells.label + spare());
    cells.bar = Math.min(BAR_CELLS.most, cells.bar + spare());
    const drawn = parts.map((part) => draw(part, texts[part] as string, cells[part], snapshot, paint, this.#glyphs));
    return drawn.join(" ").trimEnd();
  }

  #texts(snapshot: ProgressSnapshot): Record<Part, string | undefined> {
    const { label, fraction, rate } = snapshot;
    return {
      label: label || undefined,
      // The tiny addition corrects rounding: in floating point, 29 / 100 * 100 is just below 29.
      percent: fraction === undefined ? undefined : `${Math.floor(fraction * 100 + 1e-13)}%`,
      bar: fraction === undefined ? undefined : "",
      count: countText(snapshot, this.unit).replace(UNICODE.atMost, this.#glyphs.atMost),
      rate: rate === undefined ? "" : rateText(rate, this.unit),
      time: endText(snapshot),
      fields: fieldsText(snapshot.fields) || undefined,
    };
  }
}

function draw(
  part: Part,
  text: string,
  cells: number,
  { fraction = 0, status }: ProgressSnapshot,
  paint: Paint,
  glyphs: Glyphs,
): string {
  if (part === "bar") return barText(fraction, cells, COLOURS[status], paint, glyphs);
  if (part === "label" || part === "fields") return truncate(text, cells, glyphs.ellipsis);
  if (part === "time")
    return (
      paint(status === "stopped" || status === "failed" ? COLOURS[status] : DIM, text) + " ".repeat(cells - text.length)
    );
  return " ".repeat(cells - widthOf(text)) + (part === "rate" ? paint(DIM, text) : text);
}
