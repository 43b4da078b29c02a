import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import os from "node:os";
import { node24 } from "./node24.js";

const ROOT = new URL("../../", import.meta.url);
const PAGE = new URL("docs/performance.md", ROOT);
const PEERS =
  "mitata iterare iter-ops immutable ix lazy.js denque mnemonist typedfastbitset tree-model symbol-tree split2 udsv papaparse csv-parse p-map p-queue progress cli-progress";

function machine() {
  const versionOf = (name) => JSON.parse(readFileSync(new URL(`node_modules/${name}/package.json`, ROOT))).version;
  const firstLine = (command) => execFileSync(command, ["--version"], { encoding: "utf8" }).split("\n")[0];
  const cpus = os.cpus();
  return [
    `- ${cpus[0].model.trim()}, ${cpus.length} cores, ${Math.round(os.totalmem() / 2 ** 30)} GiB, ${os.type()} ${os.arch()}`,
    `- Node ${process.version}${node24 ? `, and ${firstLine(node24)} where a table says so` : ""}; ${firstLine("wc")}`,
    `- ${PEERS.split(" ")
      .map((name) => `${name} ${versionOf(name)}`)
      .join(", ")}`,
  ].join("\n");
}

function replaceSection(page, name, text) {
  const section = new RegExp(`(?<=<!-- bench: ${name} -->\\n)[^]*?(?=<!-- end -->)`);
  if (!section.test(page)) throw new Error(`docs/performance.md has no section for ${name}`);
  return page.replace(section, () => `\n${text}\n\n`);
}

/** Rewrites a group's section of docs/performance.md, and any files that go beside it. */
export function publish(group, text, files = {}) {
  writeFileSync(PAGE, replaceSection(replaceSection(readFileSync(PAGE, "utf8"), group, text), "machine", machine()));
  for (const [name, content] of Object.entries(files)) writeFileSync(new URL(name, PAGE), content);
}
