import { expect, test } from "vitest";
import { mustReplace } from "../../scripts/must-replace.js";

test("a rewrite of the build's output fails if it matches nothing", () => {
  expect(mustReplace("a _B _B", /_(B)/g, "$1")).toBe("a B B");
  expect(() => mustReplace("a B", /_(B)/g, "$1")).toThrow("matches /_(B)/g");
});
