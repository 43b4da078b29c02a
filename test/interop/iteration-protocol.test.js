import { asyncSeq, LENGTH_HINT, lengthHint, seq, tryLen, zip } from "lenkit";
import { progress } from "lenkit/progress";
import { describe, expect, test } from "vitest";
import { collect, spy } from "../helpers/sources.js";

const quiet = { reporter() {} };

describe("sources are called as the language calls them", () => {
  test.each([seq, asyncSeq, (source) => progress(source, quiet)])("%o reads next once", async (wrap) => {
    const iterator = {
      get next() {
        let n = 0;
        return () => ({ value: n, done: n++ === 3 });
      },
    };
    for (const key of wrap === seq ? [Symbol.iterator] : [Symbol.iterator, Symbol.asyncIterator]) {
      expect(await collect(wrap({ [key]: () => iterator }))).toEqual([0, 1, 2]);
    }
  });

  test("zip closes its parts last to first", () => {
    const log = [];
    zip(...["a", "b", "c"].map((name) => spy([1], { log, name })))
      .take(0)
      .toArray();
    expect(log).toEqual(["c.return", "b.return", "a.return"]);
  });
});

test("an object with only a hint has no length", () => {
  const hinted = { [LENGTH_HINT]: () => 3 };
  expect([tryLen(hinted), lengthHint(hinted)]).toEqual([undefined, 3]);
});
