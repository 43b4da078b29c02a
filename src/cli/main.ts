#!/usr/bin/env node
// The `lenkit` command. A command's code is loaded only when it runs, because starting is most of the time of a small job.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { show } from "../support/show.js";
import { UsageError } from "./common/flags.js";
import { isClosedPipe, printError, printLine } from "./common/output.js";

const HELP: string = `Usage: lenkit COMMAND [OPTION...] [FILE...]

Commands:
  count    Count the lines, CSV rows or JSON Lines records of files, plain or gzip
  pipe     Copy files to standard output, and show a progress bar

Options:
  -h, --help    Show this help, or after a command, the help of that command
  --version     Show the version`;

function version(): string {
  return JSON.parse(readFileSync(join(__dirname, "../../package.json"), "utf8")).version;
}

interface Commands {
  readonly count: typeof import("./count/count.js");
  readonly pipe: typeof import("./pipe/pipe.js");
}

/** Each command is built into a file of its own. `import()` would also have to start Node's loader of ES modules. */
function load<Name extends keyof Commands>(name: Name): Commands[Name] {
  return createRequire(__filename)(`./${name}.cjs`);
}

/** Resolves to whether everything succeeded. */
async function run(args: readonly string[]): Promise<boolean> {
  const [command, ...rest] = args;
  if (command === "count") return load("count").count(rest, version);
  if (command === "pipe") return load("pipe").pipe(rest, version);
  if (command === "--help" || command === "-h") printLine(HELP);
  else if (command === "--version") printLine(version());
  else
    throw new UsageError(`The command must be count or pipe${command === undefined ? "" : `, not ${show(command)}`}`);
  return true;
}

function exitStatusAfter(error: unknown): number {
  if (isClosedPipe(error)) return 0;
  const { message } = error as Error;
  if (!(error instanceof UsageError)) {
    printError(message);
    return 1;
  }
  printError(`${message}. See "lenkit ${error.command ? `${error.command} ` : ""}--help"`);
  return 2;
}

run(process.argv.slice(2))
  .then((hasSucceeded) => (hasSucceeded ? 0 : 1), exitStatusAfter)
  .then((status) => {
    process.exitCode = status;
  });
