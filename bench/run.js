// npm run bench -- [GROUP…] [--write] [--tiny] [--against COMMIT]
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
  "start",
  "bundles",
];
const options = { write: { type: "boolean" }, tiny: { type: "boolean" }, against: { type: "string" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });

const unknown = positionals.find((name) => !GROUPS.includes(name));
if (unknown !== undefined || (values.write && (values.tiny || values.against))) {
  console.error(
    unknown === undefined
      ? "A run with --tiny or --against has no figures to --write"
      : `No group is named ${JSON.stringify(unknown)}. There are: ${GROUPS.join(", ")}`,
  );
  process.exit(2);
}

const otherBench = values.against && (await benchAt(values.against));

for (const name of positionals.length > 0 ? positionals : GROUPS) {
  const { report } = await import(`./groups/${name}.js`);
  const size = (full) => (values.tiny ? Math.ceil(full / 1000) : full);
  const against = otherBench && new Comparison(values.against, otherBench);
  const { blocks, files } = await report({ race: racer(name, values.tiny, against), size });
  const text = against ? against.table() : blocks.join("\n\n");
  console.log(`## ${name}\n\n${text}\n`);
  if (values.write) publish(name, text, files);
}
