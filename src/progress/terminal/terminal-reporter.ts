import { DISCARD, type OwnReporter, SHOW_COUNTING, SHOW_STOPPING } from "../common/reporter-hooks.js";
import type { ProgressSnapshot } from "../common/types.js";
import { logLine } from "./line-parts.js";
import type { Screen } from "./screen.js";
import type { Row } from "./stack.js";

const LOG_INTERVAL_MS: number = 10_000;

interface BarStyle extends Pick<Row, "leave" | "capture" | "order" | "firstLabel"> {
  readonly unit: string | undefined;
}

function logReporter(screen: Screen, { unit, leave }: BarStyle): OwnReporter {
  let writtenAt = 0;
  let isStopping = false;
  return {
    [SHOW_STOPPING](): void {
      isStopping = true;
    },
    update(snapshot): void {
      if (snapshot.status === "running" ? snapshot.elapsedMs - writtenAt < LOG_INTERVAL_MS : !leave) return;
      writtenAt = snapshot.elapsedMs;
      screen.print(logLine(snapshot, { unit, isStopping }));
    },
  };
}

function barReporter(screen: Screen, { unit, ...style }: BarStyle, peek: Row["peek"]): OwnReporter {
  let row: Row | undefined;
  let isStopping = false;
  function show(label: string | undefined, snapshot: ProgressSnapshot | undefined): void {
    const content = { label, unit, isStopping, snapshot };
    if (row) row.content = content;
    else {
      row = { ...style, content, peek, ended: false };
      screen.add(row);
    }
    if (snapshot && snapshot.status !== "running") screen.stack.end(row);
    screen.draw(row);
  }
  return {
    [SHOW_COUNTING]: (label) => show(label, undefined),
    [SHOW_STOPPING](): void {
      isStopping = true;
    },
    [DISCARD](): void {
      if (!row) return;
      screen.stack.end(row);
      screen.draw();
    },
    update: (snapshot) => show(snapshot.label, snapshot),
  };
}

/** The default reporter: a bar on a terminal, and an occasional plain line anywhere else. */
export function terminalReporter(screen: Screen, style: BarStyle, peek: Row["peek"]): OwnReporter {
  return screen.isTerminal ? barReporter(screen, style, peek) : logReporter(screen, style);
}
