import { checkType } from "../../support/check.js";
import { hasMethod } from "../../support/shape.js";
import type { Reporter } from "../types.js";
import { onceKnown } from "./once-known.js";

export interface CliSingleBar {
  start(total: number, value: number, payload?: object): void;
  update(value: number, payload?: object): void;
  setTotal(total: number): void;
  stop(): void;
}

export interface CliMultiBar {
  readonly isActive?: boolean;
  create(total: number, value: number, payload?: object): CliSingleBar;
  update(): void;
}

/**
 * Drives a `SingleBar` of `cli-progress`, or adds a bar to a `MultiBar`, which is then yours to `stop()`.
 * The format may use `{label}`.
 */
export function cliProgressReporter(bar: CliSingleBar | CliMultiBar): Reporter {
  const multi = hasMethod(bar, "create") ? (bar as CliMultiBar) : undefined;
  checkType("cliProgressReporter", "the bar", "a SingleBar or a MultiBar", bar, !!multi || hasMethod(bar, "setTotal"));
  return onceKnown((first) => {
    const payload = { label: first.label ?? "" };
    const single = multi?.create(first.total, first.done, payload) ?? (bar as CliSingleBar);
    if (!multi) single.start(first.total, first.done, payload);
    return {
      update({ done, total, label = "" }): void {
        single.setTotal(total);
        single.update(done, { label });
        // A MultiBar draws only from a timer, which a blocking loop holds up.
        if (multi?.isActive && drawsInPlace(multi)) multi.update();
      },
      stop: () => single.stop(),
    };
  });
}

/** Off a terminal each drawing is a new line, so there the MultiBar keeps to its own schedule. */
function drawsInPlace(multi: CliMultiBar): boolean {
  return (multi as { terminal?: { isTTY(): boolean } }).terminal?.isTTY() === true;
}
