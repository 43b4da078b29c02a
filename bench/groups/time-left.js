import cliProgress from "cli-progress";
import { progress, progressBar } from "lenkit/progress";
import ProgressBar from "progress";
import { table } from "../lib/format.js";
import { errorsOf, jobsFrom, recordedJobs, shareWithin } from "../lib/jobs.js";

const SEEDS = 20;
/** The folder of the jobs that the estimator was not tuned on. */
const HELD_OUT = "held-out";

/** Replaces every clock and timer that the libraries use, in this contender's own process. */
function useClock(clock) {
  const timer = { tick() {} };
  performance.now = () => clock.now;
  globalThis.Date = class extends RealDate {
    constructor() {
      super(clock.now);
    }
    static now = () => clock.now;
  };
  globalThis.setInterval = (tick) => Object.assign(timer, { tick });
  globalThis.setTimeout = () => ({});
  return timer;
}
const RealDate = Date;
const discarding = { isTTY: true, columns: 80, write() {}, cursorTo() {}, clearLine() {} };

const totalOf = (count, weights) => weights?.reduce((sum, weight) => sum + weight, 0) ?? count;

/** On a job over files, every bar but lenkit's knows one length, which is the bytes. */
const BARS = {
  lenkit(count, clock, weights) {
    const timer = useClock(clock);
    let etaMs;
    const options = { total: totalOf(count, weights), reporter: (snapshot) => ({ etaMs } = snapshot) };
    const reading = { tick: () => timer.tick(), etaMs: () => etaMs };
    if (!weights) {
      const bar = progressBar(options);
      return { ...reading, advance: () => bar.advance(), stop: () => bar.stop() };
    }
    const loop = progress(weights, { ...options, weight: (bytes) => bytes })[Symbol.iterator]();
    loop.next();
    return { ...reading, advance: () => loop.next(), stop: () => loop.return() };
  },
  "plain estimate"(count, clock, weights) {
    const total = totalOf(count, weights);
    let done = 0;
    return {
      advance: (weight) => (done += weight),
      tick() {},
      etaMs: () => (done > 0 ? (clock.now * (total - done)) / done : undefined),
      stop() {},
    };
  },
  "cli-progress"(count, clock, weights) {
    useClock(clock);
    const bar = new cliProgress.SingleBar({ stream: discarding, format: () => "" });
    bar.start(totalOf(count, weights), 0);
    return {
      advance: (weight) => bar.increment(weight),
      tick() {},
      etaMs: () => Number(bar.eta.getTime()) * 1000 || 0,
      stop: () => bar.stop(),
    };
  },
  progress(count, clock, weights) {
    useClock(clock);
    const bar = new ProgressBar(":eta", { total: totalOf(count, weights), stream: discarding });
    return {
      advance: (weight) => bar.tick(weight),
      tick() {},
      etaMs: () => Number(bar.lastDraw) * 1000 || 0,
      stop() {},
    };
  },
};

/** For each job, the share of its readings that are within 1.5×, over all the runs. */
function sharesOf(start, runs) {
  return Object.keys(runs[0]).map((name) =>
    shareWithin(
      1.5,
      runs.flatMap((jobs) => errorsOf(jobs[name], start)),
    ),
  );
}

/** The same jobs, for a bar that counts their files and is not told their bytes. */
function byFiles(jobs) {
  return Object.fromEntries(Object.entries(jobs).map(([name, job]) => [name, { ...job, weights: undefined }]));
}

function scoresOf(start, seeds) {
  return {
    simulated: sharesOf(
      start,
      Array.from({ length: seeds }, (_, seed) => jobsFrom(seed)),
    ),
    recorded: sharesOf(start, [recordedJobs()]),
    recordedByFiles: sharesOf(start, [byFiles(recordedJobs())]),
    heldOut: sharesOf(start, [recordedJobs(HELD_OUT)]),
    heldOutByFiles: sharesOf(start, [byFiles(recordedJobs(HELD_OUT))]),
  };
}

export const races = {
  error: Object.fromEntries(
    Object.entries(BARS).map(([name, start]) => [name, (seeds) => ({ once: () => scoresOf(start, seeds) })]),
  ),
};

const percent = (share) => `${Math.floor(share * 100)}%`;
const meanOf = (shares) => shares.reduce((sum, share) => sum + share, 0) / shares.length;

export async function report({ race, size }) {
  const scores = Object.values(await race("error", [size(SEEDS)])).map(([score]) => score);
  const rowsOf = (kind, jobs) =>
    Object.keys(jobs).map((name, job) => [name, ...scores.map((score) => percent(score[kind][job]))]);
  const meanRow = (name, kind) => [name, ...scores.map((score) => percent(meanOf(score[kind])))];
  const recordedRows = (kind, jobs) => [
    ...rowsOf(kind, jobs),
    meanRow("**Mean**", kind),
    meanRow("Mean, if a bar counts only the files", `${kind}ByFiles`),
  ];
  return {
    blocks: [
      table(["Recorded: readings within 1.5×", ...Object.keys(BARS)], recordedRows("recorded", recordedJobs())),
      table(["Held out: readings within 1.5×", ...Object.keys(BARS)], recordedRows("heldOut", recordedJobs(HELD_OUT))),
      table(["Simulated: readings within 1.5×", ...Object.keys(BARS)], rowsOf("simulated", jobsFrom(0))),
    ],
  };
}
