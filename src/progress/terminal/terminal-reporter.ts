import type { ProgressSnapshot, Reporter } from "../types.js";
import { wantsColour } from "./environment.js";
import { Layout, type Paint } from "./layout.js";
import type { Row, Screen } from "./screen.js";

const LOG_INTERVAL_MS: number = 10_000;

function logReporter(screen: Screen, layout: Layout): Reporter {
  let writtenAt = 0;
  return {
    update(snapshot): void {
      if (snapshot.status === "running" && snapshot.elapsedMs - writtenAt < LOG_INTERVAL_MS) return;
      writtenAt = snapshot.elapsedMs;
      screen.print(layout.plain(snapshot), false);
    },
  };
}

function barReporter(screen: Screen, layout: Layout): Reporter {
  const colours = wantsColour();
  const paint: Paint = (code, text) => (colours && text ? `\x1b[${code}m${text}\x1b[0m` : text);
  let latest: ProgressSnapshot;
  const row: Row = { ended: false, render: (columns) => layout.line(latest, columns, paint) };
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
export function terminalReporter(screen: Screen, unit: string | undefined): Reporter {
  return (screen.isTerminal ? barReporter : logReporter)(screen, new Layout(unit));
}
