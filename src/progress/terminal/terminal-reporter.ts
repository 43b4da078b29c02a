import type { ProgressSnapshot, ProgressStream, Reporter } from "../common/types.js";
import { wantsColour } from "./environment.js";
import { Layout, type Paint } from "./layout.js";
import { type Row, type Screen, screenOf } from "./screen.js";

const LOG_INTERVAL_MS: number = 10_000;

interface BarStyle {
  readonly unit: string | undefined;
  readonly leave: boolean;
  readonly capture: boolean;
}

function logReporter(screen: Screen, { unit, leave }: BarStyle): Reporter {
  const layout = new Layout(unit);
  let writtenAt = 0;
  return {
    update(snapshot): void {
      if (snapshot.status === "running" ? snapshot.elapsedMs - writtenAt < LOG_INTERVAL_MS : !leave) return;
      writtenAt = snapshot.elapsedMs;
      screen.print(layout.plain(snapshot), false);
    },
  };
}

function barReporter(screen: Screen, { unit, leave, capture }: BarStyle): Reporter {
  const layout = new Layout(unit);
  const colours = wantsColour();
  const paint: Paint = (code, text) => (colours && text ? `\x1b[${code}m${text}\x1b[0m` : text);
  let latest: ProgressSnapshot;
  const row: Row = { ended: false, leave, capture, render: (columns) => layout.line(latest, columns, paint) };
  return {
    start: () => screen.add(row),
    update(snapshot): void {
      latest = snapshot;
      row.ended = snapshot.status !== "running";
      screen.draw();
    },
  };
}

/** The default reporter: a bar on a terminal, and an occasional plain line anywhere else. */
export function terminalReporter(stream: ProgressStream, reportIfDue: BarStyle): Reporter {
  const screen = screenOf(stream);
  return (screen.isTerminal ? barReporter : logReporter)(screen, reportIfDue);
}
