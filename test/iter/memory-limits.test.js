import { asyncSeq, count, GeneratorLen, range } from "lenkit";
import { expect, test } from "vitest";
import { script } from "../helpers/process.js";

test.each([
  "Chain.from(Array(10_000_001).fill([]))",
  "for (const _ of new GeneratorLen(range(1e8 + 1), 1e8 + 1).cycle());",
  "range(2e8).chunks(1e8 + 1).at(0)",
  "range(2e8).windows(1e8 + 1).at(0)",
  "range(3e8).withLength(3e8).slice(-2e8).at(0)",
])("%s is a RangeError at once, within a 512 MB heap", (code) => {
  const program = `import { Chain, GeneratorLen, range } from "lenkit"; try { ${code} } catch ({ name }) { console.log(name) }`;
  expect(script(program, { flags: ["--max-old-space-size=512"] }).stdout).toBe("RangeError\n");
});

test.each([{ concurrency: Infinity, backpressure: 100 }, { concurrency: 0 }])(
  "the error for %o says Infinity",
  (options) => {
    expect(() => asyncSeq([]).map(String, options)).toThrow(/must be \D*\d?\D*Infinity/);
  },
);

test("cycle may read the start of a one-shot source that is too long to store", () => {
  for (const source of [count(), new GeneratorLen(range(1e9), 1e9)])
    expect(source.cycle().take(2).toArray()).toEqual([0, 1]);
});

test("a chain that is asked for its length as it grows keeps memory in proportion to its parts", () => {
  const program = `
    import { len, seq } from "lenkit";
    let all = seq([]);
    for (let part = 0; part < 5000; part++) len((all = all.concat([part])));
    console.log(len(all));`;
  expect(script(program, { flags: ["--max-old-space-size=48"] }).stdout).toBe("5000\n");
});
