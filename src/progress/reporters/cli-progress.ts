import { checkType } from "../../support/check.js";
import { hasMethod } from "../../support/shape.js";
import { HIDE_BAR, type OwnReporter } from "../common/reporter-hooks.js";
import type { Reporter } from "../common/types.js";
import { onceKnown } from "./once-known.js";

/** The part of a `SingleBar` of `cli-progress` that `cliProgressReporter` uses. */
export interface CliSingleBar {
  start(total: number, value: number, payload?: object): void;
  update(value: number, payload?: object): void;
  setTotal(total: number): void;
  stop(): void;
}

/** The part of a `MultiBar` of `cli-progress` that `cliProgressReporter` uses. */
export interface CliMultiBar {
  readonly isActive?: boolean;
  create(total: number, value: number, payload?: object): CliSingleBar;
  update(): void;
}

/**
 * Returns a reporter that drives a `SingleBar` of `cli-progress`, or adds a bar to a `MultiBar`. You must `stop()` a
 * `MultiBar` yourself. The format may use `{label}`, and the name of any field.
 */
export function cliProgressReporter(bar: CliSingleBar | CliMultiBar): Reporter {
  const multi = hasMethod(bar, "create") ? (bar as CliMultiBar) : undefined;
  checkType("cliProgressReporter", "the bar", "a SingleBar or a MultiBar", bar, !!multi || hasMethod(bar, "setTotal"));
  const reporter = onceKnown((first) => {
    const payload = { label: first.label ?? "" };
    const single = multi?.create(first.total, first.done, payload) ?? (bar as CliSingleBar);
    if (!multi) single.start(first.total, first.done, payload);
    return {
      update({ done, total, label = "", fields }): void {
        single.setTotal(total);
        single.update(done, { ...fields, label });
        // A MultiBar draws only from a timer, which a blocking loop holds up.
        if (multi?.isActive && drawsInPlace(multi)) multi.update();
      },
      stop: () => single.stop(),
    };
  });
  return { ...reporter, [HIDE_BAR]: () => hideBar(bar as Internals) } as OwnReporter;
}

/** The undeclared members of `cli-progress` that lenkit uses. */
interface Internals {
  readonly terminal?: Record<"cursorSave" | "cursorRelativeReset" | "clearBottom" | "isTTY", () => unknown> & {
    lineWrapping(enabled: boolean): void;
  };
  readonly options?: { readonly linewrap?: boolean | null };
  readonly bars?: Internals[];
  readonly timer?: ReturnType<typeof setTimeout> | null;
  lastDrawnString?: string | null;
  render?(): void;
  update(): void;
}

/** `cli-progress` has no public way to hide a bar. Its `log` exists only on a MultiBar, and truncates long lines. */
function hideBar(bar: Internals): (() => void) | undefined {
  const { terminal, bars } = bar;
  if (!terminal?.isTTY() || !bar.timer) return undefined;
  // Drawing the bar again restarts this timer.
  clearTimeout(bar.timer);
  terminal.cursorRelativeReset();
  terminal.clearBottom();
  const clips = bar.options?.linewrap === false;
  if (clips) terminal.lineWrapping(true);
  return () => {
    if (!bar.timer) return;
    if (clips) terminal.lineWrapping(false);
    for (const each of bars ?? [bar]) each.lastDrawnString = null;
    if (bars) bar.update();
    else {
      // When a SingleBar stops, it restores the cursor to where the bar began.
      terminal.cursorSave();
      bar.render?.();
    }
  };
}

/** Off a terminal each drawing is a new line, so there the MultiBar keeps to its own schedule. */
function drawsInPlace(multi: CliMultiBar): boolean {
  return (multi as Internals).terminal?.isTTY() === true;
}
