import { LargeDataset, range } from "lenkit";
import { progress, progressBar } from "lenkit/progress";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { errorsOf, jobsFrom, recordedJobs, shareWithin } from "../../../bench/lib/jobs.js";
import { script } from "../../helpers/process.js";
import { recorder } from "../../helpers/recorder.js";
import { upTo } from "../../helpers/sources.js";
import { fakeClock } from "../../helpers/terminal.js";

/** Puts the clock and the bar's timer under a test's control. Spies would be too slow for so many calls. */
function virtualTime(clock) {
  const time = { tick: undefined };
  performance.now = () => clock.now;
  vi.stubGlobal("setInterval", (tick) => Object.assign(time, { tick }));
  onTestFinished(() => {
    delete performance.now;
    vi.unstubAllGlobals();
  });
  return time;
}

const DRIVERS = {
  alone(total, options) {
    const bar = progressBar({ total, ...options });
    return { advance: () => bar.advance(), stop: () => bar.stop() };
  },
  "behind a filter"(total, options) {
    const loop = progress(
      range(total * 3).filter((n) => n % 3 === 0),
      options,
    )[Symbol.iterator]();
    loop.next();
    return { advance: () => loop.next(), stop: () => loop.return() };
  },
};

describe.each(Object.keys(DRIVERS))("%s, the time left is within 1.5× for nine readings in ten", (driver) => {
  const seeds = upTo(5).map((seed) => jobsFrom(seed));
  test.each(Object.keys(seeds[0]))("%s", (name) => {
    function start(total, clock) {
      const time = virtualTime(clock);
      let etaMs;
      const bar = DRIVERS[driver](total, { reporter: (snapshot) => ({ etaMs } = snapshot) });
      return { ...bar, tick: () => time.tick(), etaMs: () => etaMs };
    }
    const errors = seeds.flatMap((jobs) => errorsOf(jobs[name], start));
    expect(shareWithin(1.5, errors)).toBeGreaterThanOrEqual(0.9);
  });
});

test("given only the number of files, it is as good as the plain estimate on the recorded jobs", () => {
  function ours(total, clock) {
    const time = virtualTime(clock);
    let etaMs;
    const bar = DRIVERS.alone(total, { reporter: (snapshot) => ({ etaMs } = snapshot) });
    return { ...bar, tick: () => time.tick(), etaMs: () => etaMs };
  }
  function plain(total, clock) {
    let done = 0;
    return { advance: () => done++, tick() {}, stop() {}, etaMs: () => (clock.now * (total - done)) / done };
  }
  const jobs = Object.values(recordedJobs()).map((job) => ({ ...job, weights: undefined }));
  const scoreOf = (start) => jobs.reduce((sum, job) => sum + shareWithin(1.5, errorsOf(job, start)), 0);
  expect(scoreOf(ours)).toBeGreaterThanOrEqual(scoreOf(plain));
});

test("the time that a count takes before the loop is left out of the rate", () => {
  const pass = fakeClock();
  const { seen, options } = recorder();
  for (const _ of progress(new LargeDataset(() => range(4), { count: () => pass(60_000) ?? 4 }), options)) pass(500);
  expect([seen[2].rate, seen.at(-1).rate]).toEqual([expect.closeTo(2), expect.closeTo(2)]);
});

describe("a job with two lengths", () => {
  const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
  function shareOf(job, sourceOf = (weights) => weights) {
    function start(_, clock, weights) {
      const time = virtualTime(clock);
      let etaMs;
      const options = { total: sum(weights), weight: (bytes) => bytes, reporter: (snapshot) => ({ etaMs } = snapshot) };
      const loop = progress(sourceOf(weights), options)[Symbol.iterator]();
      loop.next();
      return { advance: () => loop.next(), stop: () => loop.return(), tick: () => time.tick(), etaMs: () => etaMs };
    }
    return shareWithin(1.5, errorsOf(job, start));
  }
  function jobOf(weights, msFor) {
    const waits = weights.map(msFor);
    return { weights, waits, fromMs: sum(waits) / 5 };
  }
  const mixedThenTiny = [...upTo(400).map((n) => (n % 80 < 40 ? 200 : 5)), ...Array(5000).fill(1)];

  test("is within 1.5× for three readings in four of the recorded jobs", () => {
    const shares = Object.values(recordedJobs()).map((job) => shareOf(job));
    expect(sum(shares) / shares.length).toBeGreaterThanOrEqual(0.75);
  });

  test.each([
    ["each item and each byte", mixedThenTiny, (bytes) => 20 + bytes],
    ["each byte", mixedThenTiny, (bytes, index) => bytes * (1 + Math.sin(index) / 2)],
    ["each item", mixedThenTiny, () => 20],
    ["each item, and the last ones are empty", [...mixedThenTiny.slice(0, 400), ...Array(2000).fill(0)], () => 20],
    [
      "each byte, and the first items are all alike",
      [...Array(500).fill(50), ...Array(10).fill(2000)],
      (bytes) => bytes,
    ],
  ])("is right if the time goes to %s", (_, weights, msFor) => {
    expect(shareOf(jobOf(weights, msFor))).toBeGreaterThanOrEqual(0.8);
  });

  test.each([1.05, 1.3])(
    "takes no cost for each item from a job that gets %f times slower as its items shrink",
    (slowdown) => {
      const weights = [...upTo(100).map((n) => 1500 - 10 * n), ...Array(20_000).fill(0.01)];
      expect(shareOf(jobOf(weights, (bytes, index) => bytes * (index < 20 ? 1 : slowdown)))).toBeGreaterThanOrEqual(
        0.9,
      );
    },
  );

  test("uses the weight alone if the source has no length", () => {
    const job = jobOf(mixedThenTiny, (bytes) => 20 + bytes);
    const share = shareOf(job, (weights) => weights.values());
    expect([share > 0.5, share < shareOf(job)]).toEqual([true, true]);
  });

  test("shows the weight in its count, fraction and rate", async () => {
    const pass = fakeClock();
    const { seen, options } = recorder({ total: 1000, weight: (bytes) => bytes });
    await progress.forEach([100, 300, 100, 500], (bytes) => pass(500 + bytes), options);
    expect(seen[3]).toMatchObject({ done: 500, total: 1000, fraction: 0.5, rate: expect.closeTo(250) });
  });
});

test("a wait that recurs counts, and the time left does not leap after it", () => {
  const pass = fakeClock();
  const { seen, options } = recorder();
  for (const n of progress(range(1000), options)) pass(n % 100 === 99 ? 50_100 : 100);
  const ratios = seen.slice(300, 700).map(({ etaMs, elapsedMs }) => etaMs / (600_000 - elapsedMs));
  expect([Math.min(...ratios) > 1 / 1.5, Math.max(...ratios) < 1.5]).toEqual([true, true]);
});

test.each(upTo(8))("a blocking loop that skips 10,000 + %i items at once is right 12 seconds in", (extra) => {
  const pass = fakeClock();
  const { seen, options } = recorder({ interval: 100 });
  for (const item of progress(range(-10_000 - extra, 120), options)) pass(item < 0 ? 0.001 : 1000);
  const { etaMs, rate } = seen.find(({ elapsedMs }) => elapsedMs >= 12_000);
  for (const ratio of [etaMs / 108_000, rate]) expect(Math.max(ratio, 1 / ratio)).toBeLessThan(1.5);
});

test("between items the time left counts down, and rises only after the longest wait so far", () => {
  const clock = { now: 0 };
  const time = virtualTime(clock);
  const { seen, options } = recorder({ total: 10 });
  const bar = progressBar(options);
  for (clock.now = 60_000; clock.now <= 180_000; clock.now += 60_000) bar.advance();
  const etaAfter = (seconds) => {
    clock.now = 180_000 + seconds * 1000;
    time.tick();
    return Math.round(seen.at(-1).etaMs / 1000);
  };
  expect([1, 30, 60].map(etaAfter)).toEqual([419, 390, 360]);
  expect(etaAfter(61)).toBeGreaterThan(360);
  expect(etaAfter(600)).toBeGreaterThan(1000);
  bar.stop();
});

test("behind a filter, the rate counts only the items that reach the loop", () => {
  const pass = fakeClock();
  const { seen, options } = recorder();
  for (const _ of progress(
    range(400).filter((n) => n % 4 === 3),
    options,
  ))
    pass(500);
  expect(seen.find(({ done }) => done === 50)).toMatchObject({
    rate: expect.closeTo(2),
    etaMs: expect.closeTo(25_000, -3),
  });
});

test("a job of a year keeps little memory", () => {
  const program = `
    import { progressBar } from "lenkit/progress";
    let now = 0;
    performance.now = () => now;
    const bar = progressBar({ reporter() {} });
    const heapAfter = (items) => {
      for (let item = 0; item < items; item++) bar.advance(1, (now += 300_000));
      return gc() ?? process.memoryUsage().heapUsed;
    };
    console.log(-heapAfter(5000) + heapAfter(100_000) < 500_000);`;
  expect(script(program, { flags: ["--expose-gc"] }).stdout).toBe("true\n");
});
