// Simulated and recorded jobs for judging a bar's time left. The benchmark and the tests share them.
//
// A job has `waits`, the milliseconds before each of its items is done, and `fromMs`, the time from which its readings are
// scored. A job over files also has `weights`, the bytes of each item.

import { readdirSync, readFileSync } from "node:fs";
import { xorshift } from "./xorshift.js";

/** A seeded source of uniform, exponential and log-normal numbers. The last two have a mean of 1. */
function randomFrom(seed) {
  const nextInteger = xorshift(seed);
  const uniform = () => (nextInteger() + 0.5) / 2 ** 32;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return {
    uniform,
    exponential: () => -Math.log(uniform()),
    logNormal: (sigma) => Math.exp(sigma * normal() - sigma ** 2 / 2),
  };
}

const times = (count, cost) => Array.from({ length: count }, (_, index) => cost(index));

/** The waits between the completions of items that run `concurrency` at a time. */
function pooled(concurrency, costs) {
  const freeAt = Array(concurrency).fill(0);
  const ends = costs.map((cost) => {
    const worker = freeAt.indexOf(Math.min(...freeAt));
    freeAt[worker] += cost;
    return freeAt[worker];
  });
  return ends.sort((a, b) => a - b).map((end, index) => end - (ends[index - 1] ?? 0));
}

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

/** Each job is a list of phases, and a phase lists the waits of its items. */
function phasesFrom(seed) {
  const { uniform, exponential, logNormal } = randomFrom(seed);
  return {
    "200,000 items of 50 µs": [times(200_000, () => 0.05)],
    "3,000 items of about 20 ms, exponential": [times(3000, () => 20 * exponential())],
    "40 items of 5 s": [times(40, () => 5000)],
    "15 items of 60 s": [times(15, () => 60_000)],
    "30 items of 2 to 4 minutes": [times(30, () => 120_000 * (1 + uniform()))],
    "120 items of about 8 s, log-normal": [times(120, () => 8000 * logNormal(0.6))],
    "10,000 items, one in 50 a hundred times slower": [times(10_000, () => (uniform() < 0.02 ? 3000 : 30))],
    "pages of 100 items every 7 s": [times(3000, (index) => (index % 100 === 0 ? 7000 : 0.1))],
    "a limit of 100 items a minute": [times(1500, (index) => (index % 100 === 0 && index > 0 ? 50_000 : 100))],
    "a pool of 8, items of 30 s": [
      pooled(
        8,
        times(160, () => 30_000),
      ),
    ],
    "a pool of 8, items of about 10 s, log-normal": [
      pooled(
        8,
        times(600, () => 10_000 * logNormal(0.6)),
      ),
    ],
    "a start of 30 s, then items of 100 ms": [[30_000], times(1500, () => 100)],
    "10,000 items skipped, then 120 of 1 s": [times(10_000, () => 0.001), times(120, () => 1000)],
    "5,000 items skipped, then 20 of 60 s": [times(5000, () => 0.1), times(20, () => 60_000)],
    "five times slower after a minute": [
      times(600, () => 100 * logNormal(0.5)),
      times(600, () => 500 * logNormal(0.5)),
    ],
    "four times faster after five minutes": [
      times(150, () => 2000 * logNormal(0.5)),
      times(1200, () => 500 * logNormal(0.5)),
    ],
  };
}

/** A steady job is scored from a fifth of the way through. One whose pace changes gets the time that the manual allows. */
function jobOf(phases) {
  const waits = phases.flat();
  const changeMs = sum(phases[0]);
  return { waits, fromMs: phases.length > 1 ? Math.max(changeMs * 1.5, changeMs + 10_000) : sum(waits) / 5 };
}

/** No bar can foresee a pause, so this job is scored from three seconds after it resumes. */
function pausedJob(waits, pauseMs) {
  const half = waits.length / 2;
  waits[half] += pauseMs;
  return { waits, fromMs: sum(waits.slice(0, half + 1)) + 3000 };
}

export function jobsFrom(seed) {
  const { logNormal } = randomFrom(seed);
  return {
    ...Object.fromEntries(Object.entries(phasesFrom(seed)).map(([name, phases]) => [name, jobOf(phases)])),
    "300 items of 100 ms, paused for 20 s": pausedJob(
      times(300, () => 100),
      20_000,
    ),
    "1,200 items of about 500 ms, paused for an hour": pausedJob(
      times(1200, () => 500 * logNormal(0.5)),
      3_600_000,
    ),
  };
}

/** A trace has a row about every 100 ms. The files between two rows share that row's time and bytes equally. */
function jobOfTrace(text) {
  const rows = text
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));
  const [waits, weights] = [[], []];
  for (const [index, row] of rows.entries()) {
    const [ms, files, bytes] = row.map((value, column) => value - (rows[index - 1]?.[column] ?? 0));
    for (let file = 0; file < files; file++) {
      waits.push(ms / files);
      weights.push(bytes / files);
    }
  }
  return { waits, weights, fromMs: sum(waits) / 5 };
}

/** The jobs in `bench/traces` or a folder within it, which `bench/record-trace.js` records. */
export function recordedJobs(subfolder = ".") {
  const folder = new URL(`../traces/${subfolder}/`, import.meta.url);
  const names = readdirSync(folder)
    .filter((name) => name.endsWith(".csv"))
    .sort();
  return Object.fromEntries(
    names.map((name) => [name.slice(0, -4), jobOfTrace(readFileSync(new URL(name, folder), "utf8"))]),
  );
}

const READINGS = 160;
const wholeSeconds = (ms) => Math.ceil(ms / 1000);

/**
 * Runs a job on a virtual clock, and reads the time left at even moments from `fromMs` to the end. It returns the error of each
 * reading as a factor of 1 or more. Both the reading and the truth are rounded up to whole seconds, as bars show them.
 *
 * @param start - Receives the number of items, a clock and any weights. It returns a bar with `advance(weight)`, `tick()`,
 *   `etaMs()` and `stop()`.
 */
export function errorsOf({ waits, weights, fromMs }, start) {
  const totalMs = sum(waits);
  const timeOf = (reading) => fromMs + ((reading + 0.5) * (totalMs - fromMs)) / READINGS;
  const clock = { now: 0 };
  const bar = start(waits.length, clock, weights);
  const errors = [];
  let doneAt = 0;
  for (const [item, wait] of waits.entries()) {
    // A real timer would also tick soon after each item.
    clock.now = wait > 100 ? doneAt + 100 : doneAt;
    if (wait > 100) bar.tick();
    doneAt += wait;
    while (timeOf(errors.length) < doneAt) {
      clock.now = Math.max(clock.now, timeOf(errors.length));
      bar.tick();
      const ratio = wholeSeconds(bar.etaMs() ?? 0) / Math.max(1, wholeSeconds(totalMs - clock.now));
      errors.push(Math.max(ratio, 1 / ratio));
    }
    clock.now = doneAt;
    bar.advance(weights?.[item] ?? 1);
  }
  bar.stop();
  return errors;
}

export function shareWithin(factor, errors) {
  return errors.filter((error) => error <= factor).length / errors.length;
}
