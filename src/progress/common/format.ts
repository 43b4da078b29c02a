// Numbers and times as a person reads them, the same in every locale.

import type { ProgressFields, ProgressSnapshot } from "./types.js";

const PREFIXES: readonly string[] = ["", "k", "M", "G", "T", "P"];
const TOTAL_MARKS: Record<ProgressSnapshot["totalKind"], string> = {
  exact: "",
  atMost: "≤",
  estimate: "~",
  unknown: "",
};

/** Three significant digits and a decimal prefix. */
function scaled(value: number, gap: string): string {
  let power = 0;
  while (value / 1000 ** power >= 999.5 && power < PREFIXES.length - 1) power++;
  const short = value / 1000 ** power;
  const digits =
    power === 0 && Number.isInteger(short) ? String(short) : short.toFixed(short < 9.995 ? 2 : short < 99.95 ? 1 : 0);
  return `${digits}${gap}${PREFIXES[power]}`;
}

function amountText(value: number, unit: string | undefined): string {
  if (unit === "bytes") return `${scaled(Math.round(value), " ")}B`;
  const [whole, decimals] = String(Number(value.toFixed(2))).split(".") as [string, string?];
  return whole.replace(/\B(?=(\d{3})+$)/g, ",") + (decimals ? `.${decimals}` : "");
}

/** `3,936/9,600`, `12/≤50 rows` or `1.20 MB/~250 MB`. The first number is padded to the width that it will grow to. */
export function countText({ done, total, totalKind }: ProgressSnapshot, unit: string | undefined): string {
  const word = unit && unit !== "bytes" ? ` ${unit}` : "";
  if (total === undefined) return amountText(done, unit) + word;
  const whole = amountText(total, unit);
  const width = unit === "bytes" ? "12.3 MB".length : whole.length;
  return `${amountText(done, unit).padStart(width)}/${TOTAL_MARKS[totalKind]}${whole}${word}`;
}

export function rateText(rate: number, unit: string | undefined): string {
  if (unit === "bytes") return `${amountText(rate, unit)}/s`;
  if (rate >= 0.1 || rate === 0) return `${scaled(rate, "")}/s`;
  return `${scaled(rate * 3600, "")}/h`;
}

/** `0:27`, `1:02:03` or `3d 4h`. */
export function timeText(seconds: number): string {
  const [minutes, hours] = [Math.floor(seconds / 60), Math.floor(seconds / 3600)];
  if (hours >= 2400) return "100d+";
  if (hours >= 48) return `${Math.floor(hours / 24)}d ${hours % 24}h`;
  const two = (part: number): string => String(part % 60).padStart(2, "0");
  return hours > 0 ? `${hours}:${two(minutes)}:${two(seconds)}` : `${minutes}:${two(seconds)}`;
}

/** Four significant digits. A number of 100 or more keeps all its whole digits, and two decimals, which may be cents. */
function shortNumber(value: number): number {
  return Number(Math.abs(value) >= 100 ? value.toFixed(2) : value.toPrecision(4));
}

/** `loss=0.1235 failed=2`. */
export function fieldsText(fields: ProgressFields): string {
  return Object.entries(fields)
    .flatMap(([name, value]) =>
      value === undefined ? [] : `${name}=${typeof value === "number" ? shortNumber(value) : String(value)}`,
    )
    .join(" ");
}
