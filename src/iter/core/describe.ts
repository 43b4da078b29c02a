import { freeQuery } from "../../protocol/query.js";

function lengthText(value: unknown): string {
  const { min, max } = freeQuery(value);
  if (min === max) return String(min);
  return min === 0 && max === Infinity ? "unknown" : `${min}..${max}`;
}

/** `Seq(5)`, `Seq(0..5)`, `Seq(Infinity)` or `Seq(unknown)`, for `console.log`, which should never throw. */
export function title(name: string, value: unknown): string {
  try {
    return `${name}(${lengthText(value)})`;
  } catch {
    return `${name}(unknown)`;
  }
}
