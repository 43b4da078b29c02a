import { cheapQuery } from "../../protocol/query.js";
import { cheapBounds, type Plan, RANDOM_ACCESS } from "./plan.js";

function lengthText(value: unknown): string {
  const { min, max } = cheapQuery.ask(value);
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

/** The length, which may be `Infinity`, of a plan whose items can be previewed. `undefined` for any other plan. */
export function previewLength(plan: Plan<unknown>): number | undefined {
  if (!plan.previewable || (plan.depth > 0 && plan.seekability() !== RANDOM_ACCESS)) return undefined;
  const { min, max } = cheapBounds(plan);
  return min === max ? min : undefined;
}
