// Measures one contender. Given an input, it returns the function to time, or `{ once }` for work that is not timed.
import { do_not_optimize, measure } from "mitata";

const { group, name, contender, inputs, ms } = JSON.parse(process.argv[2]);
const { races } = await import(`../groups/${group}.js`);
const outcomes = [];

for (const input of inputs) {
  const work = await races[name][contender](input);
  if (work.once) {
    outcomes.push(await work.once());
    continue;
  }
  const started = performance.now();
  const answer = work();
  const result = await answer;
  const firstMs = performance.now() - started;
  const consumed =
    answer instanceof Promise ? async () => do_not_optimize(await work()) : () => do_not_optimize(work());
  // The first call may have compiled or counted, so the warm-up starts after it.
  for (const warm = performance.now() + ms / 2; firstMs < 300 && performance.now() < warm; ) await consumed();
  const samples = ms === 0 || firstMs > 500 ? 1 : firstMs > 50 ? 3 : 7;
  // A forced collection would shrink the heap, and the samples would then time its growing back.
  const { p50 } = await measure(consumed, {
    min_cpu_time: ms * 1e6,
    min_samples: samples,
    batch_samples: 16,
    warmup_samples: ms === 0 ? 0 : 2,
    gc: false,
  });
  outcomes.push({ ns: p50, result });
}

console.log(JSON.stringify(outcomes));
