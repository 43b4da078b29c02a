import { checkFunction } from "../../support/check.js";
import type { Reporter } from "../common/types.js";
import { onceKnown, type SnapshotWithTotal } from "./once-known.js";

/** The part of a bar of the `progress` package that `nodeProgressReporter` uses. */
export interface NodeProgressBar {
  curr: number;
  total: number;
  tick(count: number): void;
  render(tokens?: object, force?: boolean): void;
  terminate(): void;
}

/**
 * Returns a reporter that drives a bar of the `progress` package. The format may use `:label`. That package throws on a
 * total of 0, so an empty source gets no bar.
 *
 * @param create - Makes the bar. It is called once there is a total.
 */
export function nodeProgressReporter(create: (total: number) => NodeProgressBar): Reporter {
  checkFunction("nodeProgressReporter", create, "the argument");
  return onceKnown((first) => {
    if (first.total === 0) return undefined;
    // The total is also the bar's default width, which must be whole.
    const bar: NodeProgressBar & { fmt?: string; lastDraw?: string } = Object.assign(create(Math.ceil(first.total)), {
      start: new Date(),
    });
    // The package computes these tokens as if all work was done since its start, and cannot show a total of 0. So they
    // are renamed, and lenkit supplies their values.
    bar.fmt &&= bar.fmt.replace(/:(current|total|rate|eta)/g, ":our$1");
    // `tick` would end the bar each time that it met or passed a total, which may yet grow.
    function draw({ done, total, label = "", rate = 0, etaMs = 0 }: SnapshotWithTotal, force: boolean): void {
      Object.assign(bar, total === 0 ? { curr: bar.total } : { curr: done, total });
      const figures = {
        ourcurrent: done,
        ourtotal: total,
        ourrate: Math.round(rate),
        oureta: (etaMs / 1000).toFixed(1),
      };
      bar.render({ ...figures, label: label.replaceAll("$", "$$$$") }, force);
    }
    return {
      update: (snapshot) => draw(snapshot, snapshot.status !== "running"),
      hide: (snapshot) => () => {
        bar.lastDraw = "";
        draw(snapshot, true);
      },
      stop: () => (bar.curr >= bar.total ? bar.tick(0) : bar.terminate()),
    };
  });
}
