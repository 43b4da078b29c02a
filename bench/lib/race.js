import assert from "node:assert/strict";
import { fork } from "node:child_process";

const ROUNDS = 16;
const TURN_MS = 20;
const WARM_MS = 150;

/** Starts a contender's process. `reply()` is its next message. */
function start(job, execPath) {
  const child = fork(new URL("contender.js", import.meta.url), [JSON.stringify(job)], {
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
 */
export function racer(group, tiny) {
  return async function race(name, inputs, { budgetMs = 1000, node = process.execPath, only, unchecked = [] } = {}) {
    const { races } = await import(`../groups/${group}.js`);
    const runners = [];
    try {
      for (const contender of only ?? Object.keys(races[name])) {
        const runner = start({ group, name, contender, inputs, warmMs: tiny ? 0 : WARM_MS }, node);
        runners.push(runner);
        Object.assign(runner, { contender, outcomes: await runner.reply(), spent: inputs.map(() => 0) });
      }
      const checked = runners.filter(({ contender }) => !unchecked.includes(contender));
      const resultsOf = ({ outcomes }) => outcomes.map(({ result }) => result);
      for (const runner of checked)
        assert.deepEqual(
          resultsOf(runner),
          resultsOf(checked[0]),
          `${runner.contender} disagrees in ${group}: ${name}`,
        );
      for (let round = 0; round < (tiny ? 1 : ROUNDS); round++) {
        for (const runner of runners) await takeTurn(runner, tiny ? 0 : TURN_MS, (budgetMs * round) / ROUNDS);
      }
      return Object.fromEntries(runners.map(({ contender, outcomes }) => [contender, outcomes]));
    } finally {
      for (const { child } of runners) child.kill();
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
