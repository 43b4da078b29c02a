import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { node, ROOT, scratch } from "../helpers/process.js";
import { upTo } from "../helpers/sources.js";
import { terminal } from "../helpers/terminal.js";

const { folder, save } = scratch();
const run = (name, ...args) => node([`examples/${name}.js`, ...args]);
const text = upTo(50_001)
  .map((n) => `line ${n}\n`)
  .join("");
const big = save(text);

test("count-lines reads the project's source, or the files given", () => {
  const names = readdirSync(join(ROOT, "src"), { recursive: true }).filter((name) => name.endsWith(".ts"));
  const lines =
    names
      .map((name) => readFileSync(join(ROOT, "src", name), "utf8"))
      .join("")
      .split("\n").length - 1;
  expect(run("count-lines").stdout).toContain(`Read ${lines} lines`);
  expect(run("count-lines", save("a b\nc"), big)).toMatchObject({
    stdout: "Read 50003 lines and 100005 words from 2 files\n",
    stderr: expect.stringContaining("100% 50,003/50,003 lines"),
  });
});

test("count-lines gives one clear line for a missing file", () => {
  const stderr = "Cannot read nowhere.txt: no such file or directory (ENOENT)\n";
  expect(run("count-lines", big, "nowhere.txt")).toMatchObject({ status: 1, stdout: "", stderr });
});

test("export-database writes every row", () => {
  const { stdout, stderr } = run("export-database");
  expect(
    stdout
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line).id - 1),
  ).toEqual(upTo(20_000));
  expect(stderr).toContain("20,000/20,000 rows");
});

test("import-csv counts records, not lines", () => {
  expect(run("import-csv").stdout).toMatch(/^Found 3 records\nImported 3; .*"big\\" one\.\\nHolds/);
  expect(run("import-csv", "nowhere.csv")).toMatchObject({ status: 1, stderr: expect.stringContaining("ENOENT") });
});

test("import-csv warns with the line of each bad row, and imports the others", () => {
  const { stdout, stderr } = run("import-csv", save('id,price,note\n1,2.50,"a\nb"\n2,free,\n,3,\n4,5,ok'));
  expect(stdout).toContain("Found 4 records\nImported 2;");
  expect(stderr).toContain('Line 4 was not imported: the price is "free"\nLine 5 was not imported: the id is missing');
});

test("import-csv gives the reason for an extra cell, and the line of a row that the table rejects", () => {
  const { stdout, stderr } = run("import-csv", save("id,note\n1,a\n2,b\n3,c\n4,d,extra\n\n1,again\n"));
  expect(stdout).toContain("Imported 3;");
  expect(stderr).toContain('Line 5 was not imported: it has "extra" in cell 3');
  expect(stderr).toContain('Line 7 was not imported: the table already has the id "1"');
});

test("import-csv goes on from where its table ends", () => {
  const rows = upTo(250).map((id) => ({ id: `${id}`, note: "a\nb" }));
  const saved = (some) => some.map((row) => `${JSON.stringify(row)}\n`).join("");
  const file = save(`sep=;\r\nid;note\r\n${rows.map(({ id }) => `${id};"a\nb"\r\n`).join("")}`);
  const table = save(saved(rows.slice(0, 100)));
  expect(run("import-csv", file, table)).toMatchObject({
    stdout: expect.stringContaining("Found 250 records\nImported 150;"),
    stderr: expect.stringContaining("100% 250/250 records"),
  });
  expect(run("import-csv", file, table).stdout).toContain("Nothing was left");
  expect(readFileSync(table, "utf8")).toBe(saved(rows));
});

test("count-lines counts a table by its rows", () => {
  const tables = [save('a,b\n1,"x\ny"\n', "one.csv"), save("a\tb\n1\t2\n3\t4", "two.TSV")];
  expect(run("count-lines", ...tables)).toMatchObject({
    stdout: "Read 3 rows and 7 words from 2 files\n",
    stderr: expect.stringContaining("100% 3/3 rows"),
  });
  expect(run("count-lines", save("a"), tables[0]).stdout).toBe("Read 1 lines, 1 rows and 4 words from 2 files\n");
});

test("shard-workers reads each line once", () => {
  const rows = [...run("shard-workers", big).stdout.matchAll(/(\d+) lines, (\d+)/g)];
  expect(rows.map((row) => Number(row[1]))).toEqual([12_501, 12_500, 12_500, 12_500]);
  expect(rows.reduce((sum, row) => sum + Number(row[2]), 0)).toBe(text.length - 50_001);
});

test("shard-workers moves one bar", () => {
  expect(run("shard-workers", big).stderr).toMatch(/^reading 100% 50,001\/50,001 lines .*\n$/);
});

test("resume goes on from where it was killed", async () => {
  const checkpoint = join(folder, "checkpoint");
  // Nobody reads its output, so it stalls part-way.
  const child = spawn(process.execPath, ["examples/resume.js", big, checkpoint], { cwd: ROOT });
  await expect.poll(() => Number(readFileSync(checkpoint, "utf8"))).toBeGreaterThan(1);
  child.kill("SIGKILL");
  await once(child, "exit");
  const done = Number(readFileSync(checkpoint, "utf8"));
  const { stdout, stderr } = run("resume", big, checkpoint);
  expect(done).toBeLessThan(51);
  expect(stdout).toBe(text.slice(text.indexOf(`line ${done}000\n`)).toUpperCase());
  expect(stderr).toContain("51/51 batches");
});

test.each([
  ["terminal", /Epoch 3 is done\nepoch 100% █+ +3\/3 .*\nbatch 100% █+ 40\/40 /],
  ["custom", /\{"done":40,"total":40,"status":"finished"\}\n$/],
  ["cli-progress", /single █+ 40\/40\nfast +█+ 40\/40\nslow +█+ 40\/40/],
  ["node-progress", /^upload \[=+\] 40\/40\n$/],
  ["clack", /Installing 40\/40/],
])("the %s reporter's example ends full", async (name, shown) => {
  const asTerminal = `
    const { cursorTo, clearLine, moveCursor } = (await import("node:tty")).WriteStream.prototype;
    for (const stream of [process.stdout, process.stderr]) Object.assign(stream, { isTTY: true, columns: 80, cursorTo, clearLine, moveCursor });`;
  const env = { ...process.env, TERM: "xterm" };
  const { stdout, stderr } = node(
    [`--import=data:text/javascript,${encodeURIComponent(asTerminal)}`, `examples/reporters/${name}.js`],
    { env },
  );
  const { stream, screen } = terminal();
  stream.write(stdout + stderr);
  expect((await screen()).join("\n")).toMatch(shown);
});
