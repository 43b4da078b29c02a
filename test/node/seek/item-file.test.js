import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { len } from "lenkit";
import { fileLines } from "lenkit/node";
import { expect, test } from "vitest";
import { scratch, script } from "../../helpers/process.js";

const { folder, save } = scratch();
const PRELUDE = 'import * as kit from "lenkit"; import { fileLines, fileLinesAsync } from "lenkit/node";';

test("a relative path is resolved when the dataset is made", () => {
  save("a\nb\n", "here.txt");
  const code = `process.chdir(${JSON.stringify(folder)}); const lines = fileLines("here.txt"); process.chdir("/");`;
  expect(script(`${PRELUDE} ${code} console.log(kit.len(lines), lines.at(1))`).stdout).toBe("2 b\n");
});

test("a file that has long been unchanged is still seen to change", async () => {
  const path = save("aa\nbb\n");
  const dataset = fileLines(path);
  await sleep(80);
  expect([len(dataset), dataset.at(1)]).toEqual([2, "bb"]);
  fs.writeFileSync(path, "a\nb\nc\n");
  expect([dataset.at(1), len(dataset)]).toEqual(["b", 3]);
});
