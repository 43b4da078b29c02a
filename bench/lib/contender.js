// One contender's process. Given an input, a contender returns the function to time, or `{ once }` for untimed work.
// It reports its results, and then measures an input whenever it is asked to.
import { do_not_optimize, measure } from "mitata";

const { group, name, contender, inputs, warmMs } = JSON.parse(process.argv[2]);
const { races } = await import(`../groups/${group}.js`);
const timed = [];
const outcomes = [];

for (const input of inputs) {
  const work = await races[name][contender](input);
  if (work.once) {
    outcomes.push(await work.once());
    continue;
  }
  const warm = performance.now() + warmMs;
  const answer = work();
  const consumed =
    answer instanceof Promise ? async () => do_not_optimize(await work()) : () => do_not_optimize(work());
  outcomes.push({ result: await answer, ns: Number.MAX_VALUE });
  while (performance.now() < warm) await consumed();
  timed.push(consumed);
}

process.on("message", async ({ input, ms }) => {
  // A forced collection would shrink the heap, and the samples would then time its growing back.
  const { p50 } = await measure(timed[input], { min_cpu_time: ms * 1e6, min_samples: 1, batch_samples: 16, gc: false });
  process.send(p50);
});
process.send(outcomes);
