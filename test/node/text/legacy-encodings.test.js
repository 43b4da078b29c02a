import { len } from "lenkit";
import { fileLines } from "lenkit/node";
import { expect, test } from "vitest";
import { scratch } from "../../helpers/process.js";

const { save } = scratch();

test("a bad byte in ISO-2022-JP is an error at its line, or is replaced", () => {
  const path = save(Buffer.from("one\nt\xffo\nthree\n", "latin1"));
  const encoding = "iso-2022-jp";
  expect(len(fileLines(path, { encoding }))).toBe(3);
  expect(() => fileLines(path, { encoding }).toArray()).toThrow(/line 2/);
  expect(fileLines(path, { encoding, onInvalid: "replace" }).toArray()).toEqual(["one", "t\ufffdo", "three"]);
});
