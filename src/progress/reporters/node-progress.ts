import { checkFunction } from "../../support/check.js";
import type { Reporter } from "../types.js";
import { onceKnown } from "./once-known.js";

export interface NodeProgressBar {
  curr: number;
  total: number;
  tick(count: number): void;
  render(tokens?: object, force?: boolean): void;
  terminate(): void;
}

/**
 * Drives a bar of the `progress` package, which `create` makes once there is a total. The format may use `:label`.
 * That package throws on a total of 0, so an empty source gets no bar.
 */
export function nodeProgressReporter(create: (total: number) => NodeProgressBar): Reporter {
  checkFunction("nodeProgressReporter", create, "the argument");
  return onceKnown((first) => {
    if (first.total === 0) return undefined;
    // The total is also the bar's default width, which must be whole.
    const bar = Object.assign(create(Math.ceil(first.total)), { start: new Date() });
    return {
      // `tick` would end the bar each time that it met or passed a total, which may yet grow.
      update({ done, total, label = "", status }): void {
        Object.assign(bar, { curr: done, total: total || bar.total });
        bar.render({ label: label.replaceAll("$", "$$$$") }, status !== "running");
      },
      stop: () => (bar.curr >= bar.total ? bar.tick(0) : bar.terminate()),
    };
  });
}
