import { progress, progressBar } from "lenkit/progress";
import { expect, test } from "vitest";
import { recorder } from "../../helpers/recorder.js";
import { generate } from "../../helpers/sources.js";

test.each([
  ["leave", 0],
  ["delay", -1],
  ["disabled", "yes"],
  ["capture", null],
  ["into", {}],
  ["total", generate([])],
  ["total", null],
])("a bad %s is refused by name", (name, value) => {
  expect(() => progress([], { [name]: value })).toThrow(`Cannot call progress(): ${name} must be`);
});

test("other bad arguments are refused by name", async () => {
  const bar = progressBar(recorder().options);
  expect(() => bar.setFields({ a: {} })).toThrow('Cannot call setFields(): "a" must be');
  expect(() => bar.update(-1)).toThrow("Cannot call update()");
  expect(() => progress.response(Promise.resolve())).toThrow("await it first");
  await expect(progress.all(5)).rejects.toThrow("Cannot call progress.all()");
  bar.stop();
});
