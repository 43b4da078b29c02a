import { isatty } from "node:tty";
import { settingsOf } from "../../node/text/options.js";
import type { ProgressStream } from "../../progress/common/types.js";
import { Display } from "../../progress/job/display.js";
import type { Job } from "../../progress/job/job.js";
import { givenTotal } from "../../progress/meter/length-totals.js";
import { SharedCounter } from "../../progress/meter/shared-counter.js";
import { ignore } from "../../support/later.js";
import { runAsync } from "../../support/task.js";
import { amountOf, argumentsOf, pathOf } from "../common/flags.js";
import { errorLine, isClosedPipe, STDERR, STDOUT, writeErrorOutput } from "../common/output.js";
import { copy } from "./copy.js";
import { bytesOf, linesOf, regularFilesOf } from "./totals.js";

const HELP: string = `Usage: lenkit pipe [OPTION...] [FILE...]

Copies the files unchanged to standard output, and shows a progress bar on
standard error. With no FILE, or with -, it reads standard input.

Options:
  --lines       Count lines, and not bytes
  --total N     The number of bytes or lines, such as 1500, 1.5k, 2M or 3G.
                Default: that of the files
  --label TEXT  Text to show before the bar`;

const FLAGS = { lines: "boolean", total: "string", label: "string" } as const;

/**
 * A bar is drawn only on a terminal that does not receive the bytes too. Anything else gets plain lines, and not through
 * `process.stderr`, because merely reading that property makes a pipe non-blocking for every program that shares it.
 */
function barStream(): ProgressStream {
  if (isatty(STDERR) && !isatty(STDOUT)) return process.stderr;
  return {
    write(text: string, done?: () => void): boolean {
      writeErrorOutput(text);
      done?.();
      return true;
    },
  };
}

/** Ends the bar and then the process. The process dies by the signal, so that a shell script stops too. */
function stopOn(signal: NodeJS.Signals, job: Job): void {
  process.once(signal, () => {
    job.end("stopped");
    process.kill(process.pid, signal);
  });
}

/** Resolves to whether every file was copied. */
export async function pipe(args: readonly string[], version: () => string): Promise<boolean> {
  const given = argumentsOf({ name: "pipe", help: HELP, flags: FLAGS }, args, version);
  if (!given) return true;
  const { lines: countsLines = false, label } = given.flags;
  const givenAmount = amountOf("pipe", "total", given.flags.total);
  const inputs = given.files.map((name) => settingsOf("pipe", pathOf(name), {}));
  const files = regularFilesOf(inputs);

  const display = new Display("pipe", { label, unit: countsLines ? "lines" : "bytes", stream: barStream() });
  const counter = new SharedCounter();
  let hasSucceeded = true;
  // The copy starts first, because drawing the bar blocks while a terminal is paused.
  const copying = copy({ inputs, countsLines, share: counter.share }, (message) => {
    hasSucceeded = false;
    display.controls.log(errorLine(message));
  });
  const job = display.start(givenTotal(givenAmount ?? (files && !countsLines ? bytesOf(files) : undefined)));
  job.meter.shared = counter;
  // A handler cannot run while a write to a full pipe blocks, so only a terminal gets one.
  if (isatty(STDERR)) for (const signal of ["SIGINT", "SIGTERM"] as const) stopOn(signal, job);

  const counting = new AbortController();
  if (files && countsLines && givenAmount === undefined && job.isSeen) {
    // If counting fails, the bar has no total, and the copy goes on.
    runAsync(linesOf(files, counting.signal)).then((lines) => job.setTotal(givenTotal(lines)), ignore);
  }
  try {
    await copying;
  } catch (error) {
    job.end(isClosedPipe(error) ? "stopped" : "failed");
    if (isClosedPipe(error)) return hasSucceeded;
    throw error;
  } finally {
    counting.abort();
  }
  // A file may have grown or shrunk, or its count may still be running.
  if (files && hasSucceeded) job.setTotal(givenTotal(job.meter.done));
  job.end(hasSucceeded ? "finished" : "failed");
  return hasSucceeded;
}
