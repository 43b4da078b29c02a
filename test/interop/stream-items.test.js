// A stream that is an item of a sequence behaves as usual for the callback that gets it.
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";
import { Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { asyncSeq } from "lenkit";
import { expect, test } from "vitest";
import { outputOfCat, scratch } from "../helpers/process.js";
import { collect } from "../helpers/sources.js";

const { save } = scratch();
const COUNTS = [50_000, 3, 0, 2000];
const paths = COUNTS.map((count) => save("x\n".repeat(count)));
const outputs = () => paths.map((path) => outputOfCat(path));

test.each([
  [
    "pipeline",
    async (stream) => {
      const chunks = [];
      await pipeline(stream, new Writable({ write: (chunk, _, done) => done(null, chunks.push(chunk)) }));
      return Buffer.concat(chunks).length;
    },
  ],
  [
    "a data listener",
    async (stream) => {
      const chunks = [];
      if (stream.readable)
        await once(
          stream.on("data", (chunk) => chunks.push(chunk)),
          "end",
        );
      return Buffer.concat(chunks).length;
    },
  ],
  ["for await, after a wait", async (stream) => (await text(await sleep(20, stream))).length],
])("a child's output can be read with %s", async (_, bytesIn) => {
  expect(
    await asyncSeq(outputs())
      .map((stream) => bytesIn(stream))
      .toArray(),
  ).toEqual(COUNTS.map((count) => count * 2));
});

test("a child's output can be discarded with resume", async () => {
  const [stream] = outputs();
  await asyncSeq([stream]).forEach((each) => once(each.resume(), "end"));
  expect(stream.readableEnded).toBe(true);
});

const INPUTS = { files: () => paths.map((path) => createReadStream(path)), children: outputs };
const interfaces = (name) => INPUTS[name]().map((input) => createInterface({ input }));

test.each(Object.keys(INPUTS))("readline interfaces over %s keep their lines until their turn", async (name) => {
  const byLoop = async (lines) => (await collect(await sleep(10, lines))).length;
  async function byListener(lines) {
    let count = 0;
    if (!lines.closed)
      await once(
        lines.on("line", () => count++),
        "close",
      );
    return count;
  }
  for (const countOf of [byLoop, byListener])
    expect(await asyncSeq(interfaces(name)).map(countOf).toArray()).toEqual(COUNTS);
  expect(
    await asyncSeq(interfaces(name))
      .flatMap((lines) => sleep(1, lines))
      .toArray(),
  ).toHaveLength(52_003);
});

test("an interface whose file is missing fails when its turn comes", async () => {
  const all = [paths[0], "missing"].map((path) => createInterface({ input: createReadStream(path) }));
  await expect(asyncSeq(all).forEach(collect)).rejects.toThrow("ENOENT");
});
