import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROUNDS = 16;
const TURN_MS = 20;
const WARM_MS = 150;

const resultsOf = ({ outcomes }) => outcomes.map(({ result }) => result);

/** Starts a contender's process. `reply()` is its next message. */
function start(job, execPath, bench = fileURLToPath(new URL("..", import.meta.url))) {
  const child = fork(join(bench, "lib/contender.js"), [JSON.stringify(job)], {
    execPath,
    execArgv: ["--expose-gc"],
  });
  const died = new Promise((_, reject) =>
    child.on("exit", (code) => reject(new Error(`${job.contender} exited with ${code}`))),
  );
  died.catch(() => {});
  return { child, reply: () => Promise.race([died, new Promise((resolve) => child.once("message", resolve))]) };
}

/**
 * `race(name, inputs)` runs each contender of the group's race `name` in a process of its own, and checks that they
 * agree. It gives `{ [contender]: [{ ns, result }, …] }`, one entry for each input.
 *
 * The contenders take short turns, so that a noisy spell falls on all alike, and each keeps its best median, since
 * noise only ever adds time. A slow one sits out some rounds, to keep near `budgetMs` for an input.
 *
 * With `against`, each of lenkit's contenders has a twin that runs on another commit, and takes turns with the rest.
 */
export function racer(group, tiny, against) {
  return async function race(name, inputs, { budgetMs = 1000, node = process.execPath, only, unchecked = [] } = {}) {
    const { races } = await import(`../groups/${group}.js`);
    const runners = [];
    const twins = [];
    async function enter(list, contender, bench) {
      const runner = start({ group, name, contender, inputs, warmMs: tiny ? 0 : WARM_MS }, node, bench);
      list.push(runner);
      Object.assign(runner, { contender, outcomes: await runner.reply(), spent: inputs.map(() => 0) });
    }
    try {
      for (const contender of only ?? Object.keys(races[name])) {
        await enter(runners, contender);
        if (!against?.includes(contender)) continue;
        // An earlier commit may lack what the contender uses. Its twin then fails, or ignores an option and disagrees.
        await enter(twins, contender, against.bench)
          .then(() => assert.deepEqual(resultsOf(twins.at(-1)), resultsOf(runners.at(-1))))
          .catch(() => twins.pop().child.kill());
      }
      const checked = runners.filter(({ contender }) => !unchecked.includes(contender));
      for (const runner of checked)
        assert.deepEqual(
          resultsOf(runner),
          resultsOf(checked[0]),
          `${runner.contender} disagrees in ${group}: ${name}`,
        );
      // Only lenkit's times are reported in a comparison, so the peers take no turns.
      const timed = against ? [...runners.filter(({ contender }) => against.includes(contender)), ...twins] : runners;
      for (let round = 0; round < (tiny ? 1 : ROUNDS); round++) {
        for (const runner of timed) await takeTurn(runner, tiny ? 0 : TURN_MS, (budgetMs * round) / ROUNDS);
      }
      against?.record(name, inputs, runners, twins);
      return Object.fromEntries(runners.map(({ contender, outcomes }) => [contender, outcomes]));
    } finally {
      for (const { child } of [...runners, ...twins]) child.kill();
    }
  };
}

async function takeTurn({ child, reply, outcomes, spent }, ms, budgetMs) {
  for (const [input, outcome] of outcomes.entries()) {
    if (outcome.ns === undefined || spent[input] > budgetMs) continue;
    const started = performance.now();
    child.send({ input, ms });
    outcome.ns = Math.min(outcome.ns, await reply());
    spent[input] += performance.now() - started;
  }
}
