// How often a bar asks its source for a length.
import { range } from "lenkit";
import { progress } from "lenkit/progress";
import { beforeEach, expect, test } from "vitest";
import { recorder } from "../../helpers/recorder.js";
import { upTo } from "../../helpers/sources.js";
import { fakeClock, setEnvironment, terminal } from "../../helpers/terminal.js";

let pass;
beforeEach(() => {
  setEnvironment({ TERM: "xterm", LC_ALL: "C.UTF-8" });
  pass = fakeClock();
});

/** A collection of `items` that counts the calls of its `Symbol.len`, each of which takes `msOf(call)`. */
function counted(items, msOf = () => 0) {
  return {
    calls: 0,
    [Symbol.iterator]: () => items.values(),
    [Symbol.len]() {
      pass(msOf(this.calls++));
      return items.length;
    },
  };
}

test.each([
  ["its own total", {}],
  ["weights", { weight: () => 2, total: 4000 }],
])("the frames of inner bars ask an outer bar with %s about once an interval", (_, options) => {
  const { stream } = terminal();
  const source = counted(upTo(2000));
  for (const _ of progress(source, { stream, ...options })) {
    progress(range(2), { stream }).run();
    pass(1);
  }
  expect(source.calls).toBeGreaterThanOrEqual(20);
  expect(source.calls).toBeLessThan(45);
});

test("a frame of an inner bar does not show an outer total that the work has reached and that has since grown", async () => {
  const { stream, screen } = terminal();
  const items = [0];
  for (const item of progress(items, { stream })) {
    if (item === 0) items.push(1, 2);
    progress(range(2), { stream }).run();
    if (item === 1) expect((await screen())[0]).toContain("1/3");
  }
  expect.assertions(1);
});

test("a slow length takes a small share of the time, and the bar still ends on the true total", () => {
  const items = upTo(5000);
  const source = counted(items, () => 200);
  const { seen, last, options } = recorder({ interval: 100 });
  for (const item of progress(source, options)) {
    if (item === 4990) items.push(-1);
    pass(10);
  }
  expect(source.calls * 200).toBeLessThan(performance.now() / 10);
  expect([seen.length > 400, last()]).toEqual([true, "5001/5001 finished"]);
});

test("one slow answer does not delay the next", () => {
  const items = upTo(100);
  const { seen, options } = recorder({ interval: 100 });
  for (const item of progress(
    counted(items, (call) => (call === 0 ? 5000 : 0)),
    options,
  )) {
    if (item === 0) items.push(-1);
    pass(100);
  }
  expect(seen[1].total).toBe(101);
});
