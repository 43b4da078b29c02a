import { type OwnReporter, SHOW_COUNTING } from "../common/reporter-hooks.js";
import type { Reporter } from "../common/types.js";
import { wantsColour } from "./environment.js";
import { Layout, type Paint } from "./layout.js";
import type { Row, Screen } from "./screen.js";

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
      screen.print(layout.plain(snapshot));
    },
  };
}

function barReporter(screen: Screen, { unit, leave, capture }: BarStyle): OwnReporter {
  const layout = new Layout(unit);
  const colours = wantsColour();
  const paint: Paint = (code, text) => (colours && text ? `\x1b[${code}m${text}\x1b[0m` : text);
  const row: Row = { ended: false, leave, capture, render: () => "" };
  let isAdded = false;
  function show(render: Row["render"]): void {
    row.render = render;
    if (!isAdded) screen.add(row);
    isAdded = true;
    screen.draw();
  }
  return {
    [SHOW_COUNTING]: (label) => show((columns) => layout.counting(label, columns)),
    update(snapshot): void {
      row.ended = snapshot.status !== "running";
      show((columns) => layout.line(snapshot, columns, paint));
    },
  };
}

/** The default reporter: a bar on a terminal, and an occasional plain line anywhere else. */
export function terminalReporter(screen: Screen, style: BarStyle): OwnReporter {
  return (screen.isTerminal ? barReporter : logReporter)(screen, style);
}
