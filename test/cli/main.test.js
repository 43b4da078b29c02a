import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lenkit } from "../helpers/command.js";
import { ROOT } from "../helpers/process.js";

const { version } = JSON.parse(readFileSync(join(ROOT, "package.json")));

test.each([[[]], [["count"]], [["pipe"]]])("%o has --help and --version", (command) => {
  const usage = expect.stringMatching(`^Usage: lenkit ${command[0] ?? "COMMAND"}`);
  expect(lenkit([...command, "--help"])).toMatchObject({ status: 0, stdout: usage, stderr: "" });
  expect(lenkit([...command, "--version"])).toMatchObject({ status: 0, stdout: `${version}\n` });
});

test.each([
  ["", "The command must be count or pipe."],
  ["cuont", 'not "cuont"'],
  ["count --lines", "Unknown option '--lines'"],
  ["count --format", "--format"],
  ["count --format xml", '--format must be lines, csv or jsonl, not "xml"'],
  ["count a.csv --delimiter ab", "--delimiter must be one ASCII character"],
  ["count --encoding klingon", "--encoding must be"],
  ["count --on-invalid skip", "--on-invalid must be"],
  ["count --skip-lines x", "--skip-lines must be a whole number"],
  ["count a.csv --columns a,a", "each of --columns must be"],
  ["count --header a --no-header", "cannot be combined"],
  ["count --columns a --no-header", "--columns cannot be combined with --no-header"],
  ["count --skip-lines 1", "--skip-lines is only for CSV, so it needs --format csv"],
  ["pipe --total -5", "--total"],
  ["pipe --total 1.5", "--total must be a whole number"],
  ["pipe --total 9999999999G", "--total must be a whole number"],
  ["pipe --\x1b[2J", "Unknown option '--\ufffd[2J'"],
])("wrong usage %j has the status 2, and one line", (line, message) => {
  const { status, stdout, stderr } = lenkit(line.split(" ").filter(Boolean));
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(/^lenkit: .*--help"\n$/)]);
  expect(stderr).toContain(message);
});
