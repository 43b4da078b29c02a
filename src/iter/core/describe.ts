import { freeQuery } from "../../protocol/query.js";
import { ANYWHERE, freeBounds, type View } from "./plan.js";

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

/** The length, perhaps `Infinity`, of a view whose items can be read cheaply and with no effect. */
export function showableLength(view: View<unknown>): number | undefined {
  if (!view.plain || (view.depth > 0 && view.reach() !== ANYWHERE)) return undefined;
  const { min, max } = freeBounds(view);
  return min === max ? min : undefined;
}
