import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { progressBar } from "lenkit/progress";
import { expect, onTestFinished, test, vi } from "vitest";
import { ROOT } from "../../helpers/process.js";
import { recorder } from "../../helpers/recorder.js";
import { upTo } from "../../helpers/sources.js";

test("workers move one bar, from inside a blocking loop", async () => {
  const { last, options } = recorder({ total: 3 * 150_000 });
  const bar = progressBar(options);
  const gate = new Int32Array(new SharedArrayBuffer(4));
  const code = `
    const { root, into, gate } = require("node:worker_threads").workerData;
    const { progress } = require("node:module").createRequire(root)("lenkit/progress");
    const items = Array(100000).fill(0);
    for (const _ of progress(items, { into }));
    let first = true;
    for (const _ of progress(items, { into, weight: () => 0.5 })) if (first) first = !Atomics.wait(gate, 0, 0);`;
  const workerData = { root: `${ROOT}package.json`, into: bar.share(), gate };
  const workers = upTo(3).map(() => new Worker(code, { eval: true, execArgv: [], workerData }));
  const exits = Promise.all(workers.map((worker) => once(worker, "exit")));
  await expect.poll(last).toBe("300000/450000 running");
  Atomics.store(gate, 0, 1);
  Atomics.notify(gate, 0);
  await exits;
  bar.stop();
  expect(last()).toBe("450000/450000 finished");
});

test("share() without shared memory names the remedy", () => {
  vi.stubGlobal("SharedArrayBuffer", undefined);
  onTestFinished(() => vi.unstubAllGlobals());
  const bar = progressBar({ disabled: true });
  expect(() => bar.share()).toThrow(/^Cannot call share\(\): .*Cross-Origin-Embedder-Policy: require-corp/);
});
