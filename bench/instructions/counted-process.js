// The process that Valgrind watches. It warms one side of one operation up, runs it between two marks, and prints its result.
import os from "node:os";
import { OPERATIONS } from "./operations.js";

const WARM_UP_ROUNDS = 30;

const [name, side, callCount] = process.argv.slice(2);
const calls = Number(callCount);
const work = OPERATIONS[name][side]();

function repeat(times) {
  let result;
  for (let call = 0; call < times; call++) result = work(call);
  return result;
}

async function repeatAsync(times) {
  let result;
  for (let call = 0; call < times; call++) result = await work(call);
  return result;
}

const run = OPERATIONS[name].isAsync ? repeatAsync : repeat;
// The warm-up has many rounds, so that V8 optimises `repeat` as a whole, and not only the loop that it is in.
for (let round = 0; round < WARM_UP_ROUNDS; round++) await run(Math.ceil(calls / WARM_UP_ROUNDS));
// Nothing else calls `os.uptime`, so it serves as the mark. See report.js.
os.uptime();
const result = await run(calls);
os.uptime();
console.log(result);
