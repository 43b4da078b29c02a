// npm run bench -- [GROUP…] [--write] [--tiny] [--against COMMIT]
// npm run bench -- --instructions [OPERATION…] [--against COMMIT]
import { parseArgs } from "node:util";
import { benchAt, Comparison } from "./lib/against.js";
import { publish } from "./lib/publish.js";
import { racer } from "./lib/race.js";

const GROUPS = [
  "len",
  "short",
  "pipelines",
  "tasks",
  "queues",
  "bitmask",
  "tree",
  "positions",
  "files",
  "csv",
  "small",
  "shuffle",
  "progress",
  "time-left",
  "command",
  "start",
  "bundles",
];
const options = {
  write: { type: "boolean" },
  tiny: { type: "boolean" },
  against: { type: "string" },
  instructions: { type: "boolean" },
};
const { values, positionals } = parseArgs({ options, allowPositionals: true });

function exitWith(message, status) {
  console.error(message);
  process.exit(status);
}

/** The names that the command gave, or else all of them. */
function chosenFrom(names, kind) {
  const unknown = positionals.find((name) => !names.includes(name));
  if (unknown !== undefined)
    exitWith(`No ${kind} is named ${JSON.stringify(unknown)}. There are: ${names.join(", ")}`, 2);
  return positionals.length > 0 ? positionals : names;
}

async function countInstructions() {
  const { OPERATIONS } = await import("./instructions/operations.js");
  const { hasValgrind, instructionTable, MISSING_VALGRIND } = await import("./instructions/report.js");
  if (values.write || values.tiny) exitWith("--instructions cannot be combined with --write or --tiny", 2);
  const names = chosenFrom(Object.keys(OPERATIONS), "operation");
  if (!hasValgrind()) exitWith(MISSING_VALGRIND, 1);
  const against = values.against && { commit: values.against, bench: await benchAt(values.against) };
  console.log(`## instructions, on Node ${process.version}\n\n${await instructionTable(names, against)}\n`);
}

async function timeGroups() {
  const names = chosenFrom(GROUPS, "group");
  if (values.write && (values.tiny || values.against))
    exitWith("A run with --tiny or --against has no figures to --write", 2);
  const otherBench = values.against && (await benchAt(values.against));
  for (const name of names) {
    const { report } = await import(`./groups/${name}.js`);
    const size = (full) => (values.tiny ? Math.ceil(full / 1000) : full);
    const against = otherBench && new Comparison(values.against, otherBench);
    const { blocks, files } = await report({ race: racer(name, values.tiny, against), size });
    const text = against ? against.table() : blocks.join("\n\n");
    console.log(`## ${name}\n\n${text}\n`);
    if (values.write) publish(name, text, files);
  }
}

await (values.instructions ? countInstructions() : timeGroups());
