import { askProcess } from "../builds.js";
import { MEASURES } from "./measures.js";

const METER = new URL("meter-process.js", import.meta.url);
/** Optimised code, and bytecode that V8 discards, would change the size of the heap by more than a small leak does. */
const FLAGS = ["--expose-gc", "--no-opt", "--no-maglev", "--no-flush-bytecode", "--single-threaded"];

/** A loop may end with this error, which the comparison of results judges. Any other error means that it measured nothing. */
const WALK_ERROR = /^Cannot go on with a walk/;

async function costsOn(build, measure, names) {
  const costs = await askProcess(METER, { build, measure, names }, { execArgv: FLAGS });
  return new Map(names.map((name, index) => [name, costs[index]]));
}

/**
 * Measures every loop on `build`. A costly loop is a difference if it was not costly in some release that gave the same result.
 *
 * @param measure - A key of `MEASURES`.
 */
export async function compareCost(measure, build, releases) {
  const { loops, limit, dependsOnEarlierLoops, costly, describe } = MEASURES[measure];
  const current = await costsOn(build, measure, Object.keys(loops));
  for (const [name, { error, cost }] of current) {
    if (error !== undefined && !WALK_ERROR.test(error)) throw new Error(`The loop "${name}" failed: ${error}`);
    if (cost > limit && dependsOnEarlierLoops) current.set(name, (await costsOn(build, measure, [name])).get(name));
  }
  const open = new Set([...current.keys()].filter((name) => current.get(name).cost > limit));
  const summary = `${current.size} loops, of which ${open.size} ${costly}`;
  const differences = [];
  for (const release of releases) {
    for (const [name, before] of await costsOn(release.build, measure, [...open])) {
      const now = current.get(name);
      if (!(before.cost <= limit) || before.result !== now.result) continue;
      open.delete(name);
      const { version } = release;
      differences.push([{ suite: measure, code: name, version, before: describe(before), now: describe(now) }]);
    }
  }
  return { summary, differences };
}
