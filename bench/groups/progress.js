import { Writable } from "node:stream";
import { WriteStream } from "node:tty";
import cliProgress from "cli-progress";
import { progress, progressBar } from "lenkit/progress";
import ProgressBar from "progress";
import { lead, table, time } from "../lib/format.js";

/** It passes for a terminal, and throws away what it is sent. */
function terminal() {
  const { cursorTo, clearLine, moveCursor } = WriteStream.prototype;
  const stream = new Writable({ write: (_, __, done) => done() });
  return Object.assign(stream, { isTTY: true, columns: 80, rows: 24, cursorTo, clearLine, moveCursor });
}

const over = (loop) => (n) => {
  // On a dumb terminal lenkit would write log lines, and so do less than the others.
  process.env.TERM = "xterm";
  return loop.bind(
    null,
    Array.from({ length: n }, (_, index) => index & 255),
    terminal(),
  );
};

function sumUnder(items, options) {
  let sum = 0;
  for (const item of progress(items, options)) sum += item;
  return sum;
}

export const races = {
  loop: {
    lenkit: over((items, stream) => sumUnder(items, { stream })),
    disabled: over((items, stream) => sumUnder(items, { stream, disabled: true })),
    // A worker does just this. The bar that it moves is in another thread, and costs it nothing.
    into: over((items, stream) => {
      const bar = progressBar({ total: items.length, stream });
      const sum = sumUnder(items, { into: bar.share() });
      bar.stop();
      return sum;
    }),
    progress: over((items, stream) => {
      const bar = new ProgressBar(":bar :percent :current/:total :rate/s :etas", {
        total: items.length,
        width: 20,
        stream,
        renderThrottle: 100,
      });
      let sum = 0;
      for (const item of items) {
        sum += item;
        bar.tick();
      }
      return sum;
    }),
    "cli-progress": over((items, stream) => {
      const bar = new cliProgress.SingleBar({ stream });
      let sum = 0;
      bar.start(items.length, 0);
      for (const item of items) {
        sum += item;
        bar.increment();
      }
      bar.stop();
      return sum;
    }),
    bare: over((items) => {
      let sum = 0;
      for (const item of items) sum += item;
      return sum;
    }),
  },
};

export async function report({ race, size }) {
  const n = size(1e6);
  const [ours, disabled, into, tick, increment, bare] = Object.values(await race("loop", [n], { budgetMs: 3000 })).map(
    ([{ ns }]) => ns / n,
  );
  const rows = [
    ["the bare loop", time(bare), ""],
    ["lenkit's `progress(array)`", time(ours), ""],
    ["the same, `disabled`", time(disabled), ""],
    ["the same, `into` a shared bar", time(into), ""],
    ["progress's `tick()`", time(tick), lead(ours, tick)],
    ["cli-progress's `increment()`", time(increment), lead(ours, increment)],
  ];
  return { blocks: [table(["Over 1e6 items", "An item", "Our lead"], rows)] };
}
