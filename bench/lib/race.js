import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const CONTENDER = fileURLToPath(new URL("contender.js", import.meta.url));

/**
 * `race(name, inputs)` runs each contender of the group's race `name` in a process of its own, and checks that they
 * agree. It gives `{ [contender]: [{ ns, result, … }, …] }`, one entry for each input.
 * The contenders take turns for several rounds and each keeps its best median, since noise only ever adds time.
 */
export function racer(group, tiny) {
  return async function race(
    name,
    inputs,
    { rounds = 3, ms = 200, node = process.execPath, only, unchecked = [] } = {},
  ) {
    const { races } = await import(`../groups/${group}.js`);
    const runs = new Map((only ?? Object.keys(races[name])).map((contender) => [contender, []]));
    for (let round = 0; round < (tiny ? 1 : rounds); round++) {
      for (const [contender, outcomes] of runs) {
        const job = JSON.stringify({ group, name, contender, inputs, ms: tiny ? 0 : ms });
        outcomes.push(
          JSON.parse(execFileSync(node, ["--expose-gc", CONTENDER, job], { stdio: ["ignore", "pipe", "inherit"] })),
        );
      }
    }
    let expected;
    const summary = {};
    for (const [contender, outcomes] of runs) {
      const results = outcomes[0].map(({ result }) => result);
      if (!unchecked.includes(contender)) {
        expected ??= results;
        assert.deepEqual(results, expected, `${contender} disagrees with the others in ${group}: ${name}`);
      }
      summary[contender] = inputs.map(
        (_, input) => outcomes.map((round) => round[input]).sort((a, b) => a.ns - b.ns)[0],
      );
    }
    return summary;
  };
}
