import { helpersFor } from "./helpers.js";

const AsyncFunction = (async () => {}).constructor;

/** How many turns of the event loop may go by with nothing happening, before a program counts as stuck. */
const IDLE_TURNS = 200;

/**
 * Resolves once the program has ended or is stuck. It counts turns of the event loop and not time, so a busy machine
 * changes nothing.
 */
async function untilIdle(state) {
  let pausesSeen = 0;
  for (let idleTurns = 0; idleTurns < IDLE_TURNS && !state.hasEnded; idleTurns++) {
    // One of the turns waits for a timer, so that any earlier timer with no delay has run.
    await new Promise(idleTurns === IDLE_TURNS / 2 ? setTimeout : setImmediate);
    const isUsingFiles = process.getActiveResourcesInfo().some((name) => name.startsWith("FSReq"));
    if (isUsingFiles || state.pauses > pausesSeen) idleTurns = 0;
    pausesSeen = state.pauses;
  }
}

/**
 * Runs a program, which is the body of an async function. It resolves to what the program returned as plain data, or to
 * `{ error }` if the program threw or never settled.
 *
 * @param lenkit - The exports of every entry point.
 * @param folder - Where the program may write files.
 */
export async function evaluate(code, lenkit, folder) {
  const state = { openGenerators: 0, pauses: 0, hasEnded: false };
  const scope = { ...lenkit, ...helpersFor(lenkit, state, folder) };
  const program = new AsyncFunction(...Object.keys(scope), code);
  try {
    const stuck = untilIdle(state).then(() => ({ error: "It never settles" }));
    const result = await Promise.race([program(...Object.values(scope)), stuck]);
    return JSON.parse(JSON.stringify(result, (_, value) => (typeof value === "symbol" ? String(value) : value)));
  } catch (error) {
    return { error: String(error?.message).replaceAll(folder, "") };
  } finally {
    state.hasEnded = true;
  }
}
