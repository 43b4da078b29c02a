// The parts of a bar's line, as text.

import { countText, fieldsText, rateText, timeText } from "../common/format.js";
import type { ProgressSnapshot } from "../common/types.js";
import { isClassicWindowsConsole, needsAscii } from "./environment.js";

export type Part = "label" | "percent" | "bar" | "count" | "rate" | "time" | "failed" | "fields";

export const PARTS: readonly Part[] = ["label", "percent", "bar", "count", "rate", "time", "failed", "fields"];

/** A part that is `undefined` is not shown. `briefTime` takes the place of `time` where there is little room. */
export type Texts = Record<Part | "briefTime", string | undefined>;

/** What a bar shows besides its snapshot. */
export interface Extras {
  readonly unit: string | undefined;
  /** Whether the work only waits for its running calls, so that the time left means nothing. */
  readonly isStopping: boolean;
}

export interface Glyphs {
  readonly full: string;
  readonly empty: string;
  /** For 0 to 7 eighths of a cell. */
  readonly eighths: readonly string[];
  readonly atMost: string;
  readonly ellipsis: string;
}

const UNICODE: Glyphs = { full: "█", empty: "░", eighths: ["", ..."▏▎▍▌▋▊▉"], atMost: "≤", ellipsis: "…" };
/** The font of the classic Windows console has no eighths of a block. */
const HALVES: Glyphs = { ...UNICODE, eighths: ["", "", "", "", ..."▌▌▌▌"] };
const ASCII: Glyphs = { full: "#", empty: "-", eighths: [], atMost: "<=", ellipsis: "~" };

/**
 * Matches a character that terminals may draw at another width than it measures: anything but Latin-1 and those glyphs. It
 * is written with escapes, because bundlers leave a regular expression as it is, and a page may not be served as UTF-8.
 */
export const UNCERTAIN_WIDTH: RegExp = /[^\0-\xff\u2588-\u258f\u2591\u2264\u2026]/;

export function glyphsForLocale(): Glyphs {
  if (needsAscii()) return ASCII;
  return isClassicWindowsConsole() ? HALVES : UNICODE;
}

function timeTexts(snapshot: ProgressSnapshot, isStopping: boolean): Pick<Texts, "time" | "briefTime"> {
  const { status, etaMs, elapsedMs } = snapshot;
  if (status === "running") {
    const elapsed = timeText(Math.floor(elapsedMs / 1000));
    if (isStopping) return { time: `${elapsed}, stopping`, briefTime: "stopping" };
    const left = etaMs === undefined ? undefined : `${timeText(Math.ceil(etaMs / 1000))} left`;
    return { time: left ? `${elapsed}, ${left}` : elapsed, briefTime: left ?? elapsed };
  }
  const elapsed = timeText(Math.round(elapsedMs / 1000));
  if (status === "finished") return { time: `in ${elapsed}`, briefTime: `in ${elapsed}` };
  return { time: `${status} at ${elapsed}`, briefTime: status };
}

export function textsOf(snapshot: ProgressSnapshot, { unit, isStopping }: Extras, glyphs: Glyphs): Texts {
  const { label, fraction, rate, failed } = snapshot;
  return {
    label: label || undefined,
    // The tiny addition corrects rounding: in floating point, 29 / 100 * 100 is just below 29.
    percent: fraction === undefined ? undefined : `${Math.floor(fraction * 100 + 1e-13)}%`,
    bar: fraction === undefined ? undefined : "",
    count: countText(snapshot, unit).replace(UNICODE.atMost, glyphs.atMost),
    // Until there is a rate, it has the width of a usual one.
    rate: (rate === undefined ? "" : rateText(rate, unit)).padStart(rateText(12_300, unit).length),
    ...timeTexts(snapshot, isStopping),
    failed: failed ? `${countText({ ...snapshot, done: failed, total: undefined }, undefined)} failed` : undefined,
    fields: fieldsText(snapshot.fields) || undefined,
  };
}

/** A line for a log: no bar, and no padding. */
export function logLine(snapshot: ProgressSnapshot, extras: Extras): string {
  const texts = textsOf(snapshot, extras, glyphsForLocale());
  return PARTS.flatMap((part) => texts[part === "time" ? "briefTime" : part]?.trim() || []).join(" ");
}
