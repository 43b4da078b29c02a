// Runs the manual's recipes for progress bars, and checks what they show.
import { createHash, scryptSync } from "node:crypto";
import { closeSync, mkdirSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { app } from "../helpers/app.js";
import { recipe } from "../helpers/manual.js";
import { node, ROOT } from "../helpers/process.js";
import { needsUnix } from "../helpers/systems.js";

const { folder, save } = app();
const secondApp = app();
const compiled = (heading) => transformSync(recipe(heading), { loader: "ts" }).code;

test("the README's first example draws a bar in an empty project", () => {
  const [, code] = readFileSync(join(ROOT, "README.md"), "utf8").match(/```js\n(.*?)```/s);
  expect(node([save(code, "readme.mjs")], { cwd: folder })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^import 100% 400\/400/),
  });
});

test("a resumed paginate shows the API's total throughout", () => {
  const showTotals = compiled("Resume a cursor API").replace(
    'label: "orders",',
    "interval: 0, reporter: ({ total }) => totals.add(total),",
  );
  const program = `
    const server = (await import("node:http")).createServer((request, response) => {
      const after = Number(request.url.split("=")[1]);
      const next = after < 19000 ? String(after + 1000) : null;
      response.end(JSON.stringify({ orders: Array(1000).fill({}), next, total: 20000 }));
    });
    await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
    const [api, save, totals] = ["http://127.0.0.1:" + server.address().port, () => {}, new Set()];
    ${showTotals}
    console.log([...totals].filter(Boolean).join());
    process.exit();`;
  expect(node([save(program, "resume.js")], { cwd: folder }).stdout).toBe("20000\n");
});

test("the standard input recipe reads a pipe, and a redirected file", () => {
  const program = save(compiled("Standard input"), "errors.js");
  const input = "ok\nERROR one\nok\nERROR two\n";
  const file = openSync(save(input), "r");
  for (const options of [{ input }, { stdio: [file, "pipe", "pipe"] }]) {
    expect(node([program], { cwd: folder, ...options })).toMatchObject({ status: 0, stdout: "ERROR one\nERROR two\n" });
  }
  closeSync(file);
});

/** Runs a recipe between two other pieces of code, and returns what it printed. The bar's log lines go to `stderr`. */
function runRecipe(heading, before, after) {
  const program = save(`${before}\n${compiled(heading)}\n${after}; process.exit();`, "recipe.js");
  return node([program], { cwd: folder });
}

const serving = (handler) => `
  const requests = [];
  const server = (await import("node:http")).createServer(({ url }, response) => (requests.push(url), ${handler}));
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const api = "http://127.0.0.1:" + server.address().port;`;

test("the retry recipe counts each item once, and shows the one that never works", () => {
  const isUp = 'url === "/a" || (url === "/b" && requests.filter((each) => each === url).length > 2)';
  const { stdout, stderr } = runRecipe(
    "Retry failed items",
    serving(`response.writeHead(${isUp} ? 200 : 503).end()`),
    "console.log(outcomes.map(({ status }) => status).join(), requests.length)",
  );
  expect(stdout).toBe("fulfilled,fulfilled,rejected 8\n");
  expect(stderr).toMatch(/100% 3\/3 .* 1 failed\n$/);
});

test("the rate limit recipe holds the eleventh call back for a second", () => {
  const { stdout, stderr } = runRecipe(
    "A rate limit",
    "const [started, times] = [Date.now(), []]; const save = async () => times.push(Date.now() - started);",
    "console.log(times.length, times[10] > 950)",
  );
  expect([stdout, stderr]).toEqual(["15 true\n", expect.stringContaining("100% 15/15")]);
});

test("the Ctrl-C recipe lets every running call finish, and says where to resume", () => {
  needsUnix("way to send SIGINT to a process");
  const before = `
    const [started, ended] = [[], []];
    async function save(id) {
      started.push(id);
      if (id === 20) process.kill(process.pid, "SIGINT");
      await new Promise((resolve) => setTimeout(resolve, 20));
      ended.push(id);
    }`;
  const { stdout, stderr } = runRecipe(
    "A graceful stop on Ctrl-C",
    before,
    "console.log(started.length, ended.length)",
  );
  const [resumeFrom, started, ended] = stdout.match(/\d+/g).map(Number);
  expect([started, ended]).toEqual([resumeFrom, resumeFrom]);
  expect(resumeFrom).toBeLessThan(1000);
  expect(stderr).toContain(` ${resumeFrom}/1,000`);
});

test("the crawler recipe visits each page of a site once", () => {
  const links = "[1, 2].map((step) => '<a href=\"/' + ((2 * url.slice(1) + step) % 50 || '') + '\">').join()";
  const after = "console.log(requests.length, new Set(requests).size)";
  const { stdout, stderr } = runRecipe("A crawler", serving(`response.end(${links})`), after);
  expect([stdout, stderr]).toEqual(["50 50\n", expect.stringContaining("crawl 100% 50/50")]);
});

test("the recipe for many files has one exact total", () => {
  save("ok\nERROR one\n", "january.log");
  save("ok\nok\nERROR two", "february.log");
  const { stdout, stderr } = runRecipe("One total over many files", "", "");
  expect([stdout, stderr]).toEqual(["ERROR one\nERROR two\n", expect.stringContaining("100% 5/5 lines")]);
});

/** Time passes only when the program has nothing else to do, and then jumps to the next timer. */
const VIRTUAL_CLOCK = `
  let now = 1e6;
  const timers = [];
  Date.now = () => now;
  globalThis.setTimeout = (run, ms = 0) => timers.push({ run, at: now + ms });
  process.on("beforeExit", () => {
    const timer = timers.sort((first, second) => first.at - second.at).shift();
    if (timer) setImmediate(() => timer.run((now = timer.at)));
  });`;

test("the rate limit recipe starts at most ten calls in any second, and none after a failure", () => {
  const before = `
    const times = [];
    async function save(id) {
      times.push(Date.now());
      if (id === 3) await new Promise((resolve) => setTimeout(resolve, 900));
      if (id === 29) throw new Error("enough");
    }
    process.on("uncaughtException", () => {});
    process.on("exit", () => console.log(times.length, times.every((time, index) => !(time - times[index - 10] < 1000))));`;
  const program = save(VIRTUAL_CLOCK + before + compiled("A rate limit").replace("range(15)", "range(50)"), "limit.js");
  expect(node([program], { cwd: folder }).stdout).toBe("30 true\n");
});

test("the Ctrl-C recipe drains although the signal comes twice, and ends as stopped", () => {
  needsUnix("way to send SIGINT to a process");
  const before = `
    const interrupt = () => new Promise((resolve) => process.once("SIGINT", resolve).kill(process.pid, "SIGINT"));
    const keepAlive = setInterval(() => {}, 1000);
    // The second signal comes before any timer has run.
    globalThis.setTimeout = () => ({ unref() {} });
    async function save(id) {
      if (id !== 20) return;
      await interrupt();
      if (process.listenerCount("SIGINT") > 0) await interrupt();
      else console.log("the second signal would have killed the process");
    }`;
  const { stdout, stderr } = runRecipe("A graceful stop on Ctrl-C", before, "");
  const [, resumeFrom] = stdout.match(/^Resume from (\d+)\n$/);
  expect(stderr).toMatch(new RegExp(`^\\d\\d?% ${resumeFrom}/1,000 .*stopped\n$`));
});

test("the flaky API recipe retries, times out, stops on Ctrl-C and resumes, with every answer once and in order", () => {
  needsUnix("way to send SIGINT to a process");
  const questions = Array.from({ length: 400 }, (_, index) => `q${index}`);
  save(`${questions.join("\n")}\n`, "questions.txt");
  const serve = (stopAt) => `
    const attempts = new Map();
    // A request times out when the server says so, and not after some time.
    const timeouts = new Map();
    const realFetch = fetch;
    AbortSignal.timeout = () => new AbortController();
    globalThis.fetch = (url, init) => {
      // The recipe passes on what AbortSignal.timeout gave it, which is now a controller.
      const controller = init.signal;
      timeouts.set(init.body, controller);
      return realFetch(url, { ...init, signal: controller.signal });
    };
    const server = (await import("node:http")).createServer(async (request, response) => {
      const question = (await request.toArray()).join("");
      const isFirst = !attempts.has(question);
      attempts.set(question, true);
      if (question === "${stopAt}") await new Promise((resolve) => process.once("SIGINT", resolve).kill(process.pid, "SIGINT"));
      if (isFirst && question === "q3") return timeouts.get(question).abort();
      response.writeHead(isFirst && question.endsWith("7") ? 503 : 200).end(JSON.stringify(question));
    });
    await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
    const api = "http://127.0.0.1:" + server.address().port;`;
  const code = compiled("A flaky API for each line of a file");
  const run = (stopAt) =>
    node([save(`${serve(stopAt)}${code}; console.log(attempts.size); process.exit()`, "ask.js")], { cwd: folder });
  const written = () => readFileSync(join(folder, "answers.jsonl"), "utf8").trim().split("\n").map(JSON.parse);

  const stopped = run("q50");
  const done = written().length;
  expect([stopped.stdout, stopped.stderr]).toEqual([
    `Stopped. Run this again to resume.\n${done}\n`,
    expect.stringMatching(` ${done}/400 .*stopped`),
  ]);
  const resumed = run("none");
  expect([resumed.stdout, resumed.stderr]).toEqual([`${400 - done}\n`, expect.stringContaining("100% 400/400")]);
  expect(written()).toEqual(questions);
});

test("the three stages each show the whole total, and a failure ends them all", () => {
  const run = (body) =>
    runRecipe("Three stages", `${serving(`response.end(${body})`)} const save = async () => {};`, "").stderr;
  expect(run("'{}'").match(/^\w+ 100% 100\/100/gm)).toHaveLength(3);
  const failed = run("url.endsWith('/20') ? 'oops' : '{}'");
  for (const line of [
    /^download .*\/100 .*stopped$/m,
    /^parse 20% 20\/100 .*failed$/m,
    /^save 20% 20\/100 .*failed$/m,
  ]) {
    expect(failed).toMatch(line);
  }
});

test("the directory recipe prints each file's checksum, under a bar of bytes", () => {
  mkdirSync(join(folder, "photos/old"), { recursive: true });
  const files = { "photos/a.jpg": "x".repeat(3000), "photos/old/b.jpg": "" };
  for (const [path, content] of Object.entries(files)) save(content, path);
  const { stdout, stderr } = runRecipe("Hash a directory", "", "");
  const lines = Object.entries(files).map(
    ([path, content]) => `${createHash("sha256").update(content).digest("hex")}  ${join(path)}\n`,
  );
  expect([stdout, stderr]).toEqual([lines.join(""), expect.stringMatching(/100% 3\.0+ kB\/3\.0+ kB/)]);
});

test("the directory recipe moves within a large file", () => {
  const { folder: album, save: saveInAlbum } = secondApp;
  mkdirSync(join(album, "photos"));
  saveInAlbum("x".repeat(200_000), "photos/large.jpg");
  const program = compiled("Hash a directory").replace(
    'unit: "bytes",',
    "interval: 0, reporter: ({ done }) => console.error(done),",
  );
  const { stderr } = node([saveInAlbum(program, "hash.js")], { cwd: album });
  expect([...new Set(stderr.trim().split("\n").map(Number))]).toEqual([0, 65_536, 131_072, 196_608, 200_000]);
});

test("the worker pool recipe gives the results in order", () => {
  const lines = Array.from({ length: 45 }, (_, index) => `line ${index}`);
  save(lines.join("\n"), "questions.txt");
  const program = `const save = async (keys) => console.log(keys.join("\\n"));\n${compiled("CPU work on a worker pool")}`;
  const { stdout, stderr } = node([save(program, "threads.js")], { cwd: folder });
  const keys = lines.map((line) => `${scryptSync(line, "salt", 16, { cost: 1024 }).toString("hex")}\n`);
  expect([stdout, stderr]).toEqual([keys.join(""), expect.stringContaining("100% 45/45")]);
});
