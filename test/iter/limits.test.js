import { asyncSeq } from "lenkit";
import { expect, test } from "vitest";
import { script } from "../support/process.js";

test.each([
  "Chain.from(Array(10_000_001).fill([]))",
  "range(2e8).chunks(1e8 + 1).at(0)",
  "range(2e8).windows(1e8 + 1).at(0)",
  "range(3e8).withLength(3e8).slice(-2e8).at(0)",
])("%s is a RangeError at once, within a 512 MB heap", (code) => {
  const program = `import { Chain, range } from "lenkit"; try { ${code} } catch ({ name }) { console.log(name) }`;
  expect(script(program, { flags: ["--max-old-space-size=512"] }).stdout).toBe("RangeError\n");
});

test.each([{ concurrency: Infinity, backpressure: 100 }, { concurrency: 0 }])(
  "the error for %o says Infinity",
  (options) => {
    expect(() => asyncSeq([]).map(String, options)).toThrow(/must be \D*\d?\D*Infinity/);
  },
);
