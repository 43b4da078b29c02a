// npm run compare -- [SUITE…] [--seed N] [--scale N] [--commit COMMIT]
//
// Runs the same generated programs on the working tree and on each release. Wherever a release was right, the working tree
// must give the same result, and wherever a release was cheap, it must be cheap. docs/contributing.md explains how to use it.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual, parseArgs } from "node:util";
import { randomFrom } from "../test/helpers/random.js";
import { askProcess } from "./builds.js";
import { compareCost } from "./cost/compare-cost.js";
import { MEASURES } from "./cost/measures.js";
import { ACCEPTED, KNOWN_FAULTS } from "./differences.js";
import { publicNames } from "./names.js";
import { buildCommit, RELEASES, ROOT } from "./releases.js";

const SUITES = ["names", "pipelines", "crawlers", "trees", "queues", "files", ...Object.keys(MEASURES)];
const SHOWN_PROGRAMS = 4;

const options = {
  seed: { type: "string", default: "1" },
  scale: { type: "string", default: "1" },
  commit: { type: "string" },
};
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const [seed, scale] = [Number(values.seed), Number(values.scale)];
if (!Number.isInteger(seed) || !Number.isInteger(scale) || scale < 1 || positionals.some((s) => !SUITES.includes(s))) {
  const flags = "[--seed INTEGER] [--scale INTEGER] [--commit COMMIT]";
  console.error(`Usage: npm run compare -- [${SUITES.join(" | ")}]… ${flags}`);
  process.exit(2);
}

/** The build that is compared with the releases. */
const subject = values.commit === undefined ? ROOT : await buildCommit(values.commit);

/** Runs the programs of `cases` on a build, in a new process. Resolves to an array of results for each case. */
async function resultsOn(build, cases) {
  const codes = cases.flat().map(({ code }) => code);
  const results = await askProcess(new URL("evaluator-process.js", import.meta.url), { build, codes }, { scale });
  const next = results.values();
  return cases.map((programs) => programs.map(() => next.next().value));
}

/**
 * A suite generates cases. A case is one or more programs, and a release is right about it only if it is right about
 * them all. A program has its `code`, an `isRight(result)`, and perhaps the version `since` which it makes sense. Each case is compared with the newest release that was right about it.
 */
async function compareResults(suite, releases) {
  const cases = (await import(`./programs/${suite}.js`)).generate(randomFrom(seed), scale);
  const current = resultsOn(subject, cases);
  const expected = new Map();
  for (const { version, build } of releases) {
    const isSupported = ({ since = "0" }) => since.localeCompare(version, "en", { numeric: true }) <= 0;
    const open = cases.filter((programs) => !expected.has(programs) && programs.every(isSupported));
    for (const [index, results] of (await resultsOn(build, open)).entries()) {
      if (open[index].every(({ isRight }, at) => isRight(results[at]))) expected.set(open[index], { version, results });
    }
  }
  const differences = (await current).flatMap((results, index) => {
    const { version, results: before } = expected.get(cases[index]) ?? {};
    if (!version) return [];
    const all = results.map((now, at) => ({ suite, code: cases[index][at].code, version, before: before[at], now }));
    const differing = all.filter(({ before, now }) => !isDeepStrictEqual(before, now));
    return differing.length > 0 ? [differing] : [];
  });
  if (expected.size === 0) throw new Error(`No release is right about any case of ${suite}, so nothing was compared`);
  return { summary: `${cases.length} cases, of which a release was right about ${expected.size}`, differences };
}

function compareNames(releases) {
  const current = new Set(publicNames(subject));
  const versionOf = new Map();
  for (const { version, build } of releases.toReversed())
    for (const name of publicNames(build)) versionOf.set(name, version);
  const differences = [...versionOf]
    .filter(([name]) => !current.has(name))
    .map(([code, version]) => [{ suite: "names", code, version, before: "present", now: "gone" }]);
  return { summary: `${versionOf.size} public names and members`, differences };
}

function compareSuite(suite, releases) {
  if (suite === "names") return compareNames(releases);
  return suite in MEASURES ? compareCost(suite, subject, releases) : compareResults(suite, releases);
}

function shortened(text) {
  return text.length > 1200 ? `${text.slice(0, 1200)}…` : text;
}

const byLength = (a, b) => a.code.length - b.code.length;

/** Prints the shortest program of each of the shortest cases. */
function printShortest(cases) {
  const shortest = cases.map((differences) => differences.toSorted(byLength)[0]).sort(byLength);
  for (const { code, version, before, now } of shortest.slice(0, SHOWN_PROGRAMS)) {
    const results = [`// ${version}: ${JSON.stringify(before)}`, `// now: ${JSON.stringify(now)}`];
    console.log(`\n${[code, ...results].map(shortened).join("\n").replace(/^/gm, "    ")}`);
  }
  if (shortest.length > 0) console.log();
}

/** What is wrong with the lists in differences.js. */
function problemsOfLists(used, isStandardRun) {
  const changelog = readFileSync(join(ROOT, "CHANGELOG.md"), "utf8").replace(/\s+/g, " ");
  const unlisted = ACCEPTED.filter((entry) => !changelog.includes(entry.changelog));
  const unused = isStandardRun ? [...ACCEPTED, ...KNOWN_FAULTS].filter((entry) => !used.has(entry)) : [];
  return [
    ...unlisted.map((entry) => `CHANGELOG.md does not say: ${entry.changelog}`),
    ...unused.map((entry) => `No program differs in this way, so remove it from differences.js: ${entry.reason}`),
  ];
}

const releases = await Promise.all(
  RELEASES.map(async ({ version, commit }) => ({ version, build: await buildCommit(commit) })),
);
const used = new Set();
let failureCount = 0;

for (const suite of positionals.length > 0 ? positionals : SUITES) {
  const { summary, differences } = await compareSuite(suite, releases);
  function isUnexplained(difference) {
    const entry = [...ACCEPTED, ...KNOWN_FAULTS].find(({ matches }) => matches(difference));
    if (entry) used.add(entry);
    return !entry;
  }
  const failures = differences.map((each) => each.filter(isUnexplained)).filter((each) => each.length > 0);
  console.log(`${suite}: ${summary}. ${failures.length} differ without a reason.`);
  printShortest(failures);
  failureCount += failures.length;
}

for (const entry of used) console.log(`${ACCEPTED.includes(entry) ? "Accepted" : "Known fault"}: ${entry.reason}`);
const problems = problemsOfLists(used, positionals.length === 0 && subject === ROOT && seed === 1 && scale === 1);
for (const problem of problems) console.log(problem);
process.exitCode = failureCount + problems.length > 0 ? 1 : 0;
