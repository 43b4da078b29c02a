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
import { errorLine, isClosedPipe, STDOUT } from "../common/output.js";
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

/** If the bytes go to a terminal too, a bar would overwrite them. A stream that is no terminal gets only plain lines. */
function barStream(): ProgressStream {
  const { stderr } = process;
  return isatty(STDOUT) && stderr.isTTY ? { write: (text, done) => stderr.write(text, done) } : stderr;
}

/** On Ctrl-C, ends the bar and then the process. The process dies by the signal, so that a shell script stops too. */
function stopOnInterrupt(job: Job): void {
  process.once("SIGINT", () => {
    job.end("stopped");
    process.kill(process.pid, "SIGINT");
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
  const job = display.start(givenTotal(givenAmount ?? (files && !countsLines ? bytesOf(files) : undefined)));
  const counter = new SharedCounter();
  job.meter.shared = counter;
  stopOnInterrupt(job);

  let hasSucceeded = true;
  const copying = copy({ inputs, countsLines, share: counter.share }, (message) => {
    hasSucceeded = false;
    display.controls.log(errorLine(message));
  });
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
