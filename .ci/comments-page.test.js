// examples/comments.html, and the manual's recipe for the same in React.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { assertOnScreen, assertSettlesAt, newPage, settled } from "./browser.js";

const topOf = (row) => async () => (await row.boundingBox()).y;
const commentIn = (page, number) =>
  page.getByRole("button", { name: new RegExp(`^Comment ${number}\\b`) }).locator("..");

async function openThread(context) {
  const { page, examples } = await newPage(context);
  await page.goto(`${examples}/comments.html`);
  async function jump(number) {
    await page.getByLabel("Comment number").fill(String(number));
    await page.keyboard.press("Enter");
    return commentIn(page, number);
  }
  async function jumpToLink() {
    const links = page.getByRole("button", { name: /^Load \d+ more/ });
    for (let number = 500; (await links.count()) === 0 || number === 500; number += 5) await jump(number);
  }
  return { page, thread: page.getByRole("region", { name: "Comments" }), jump, jumpToLink };
}

/** Scrolls up over rows that have never been measured. The row must move by just as much as the wheel has. */
async function assertWheelIsTrue(page, row) {
  await row.hover();
  let top = await settled(topOf(row));
  for (const pixels of [100, 100, 150]) {
    await page.mouse.wheel(0, -pixels);
    top += pixels;
    await assertSettlesAt(topOf(row), top);
  }
}

test("the thread jumps to a comment, and scrolls by true pixels to both ends", async (context) => {
  const { page, thread, jump } = await openThread(context);
  await page.getByText(/^100,000 comments/).waitFor();
  const target = await jump(54_321);
  await assertSettlesAt(topOf(target), await topOf(thread)());
  assert.match(await page.locator(":focus").textContent(), /^Comment 54321/);
  const heights = await page.$$eval("article", (rows) => rows.map((row) => row.offsetHeight));
  assert.ok(heights.length < 40 && new Set(heights).size > 1, `${heights}`);
  await assertWheelIsTrue(page, target);

  await thread.evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await assertOnScreen(commentIn(page, 100_000), thread);
  await thread.press("Home");
  await assertSettlesAt(topOf(commentIn(page, 1)), await topOf(thread)());
  await jump("<b>0");
  await page.getByText("There is no comment “<b>0”").waitFor();
});

/** Makes each frame of a scroll take longer than the pause after which the list corrects its scrollbar. */
function slowDownScrolling(thread) {
  thread.addEventListener("scroll", () => {
    for (const end = performance.now() + 200; performance.now() < end; );
  });
}

for (const isSlow of [false, true]) {
  test(`End, Home and a drag of the thumb reach the ends, on a ${isSlow ? "slow" : "fast"} machine`, async (context) => {
    const { page, thread } = await openThread(context);
    await page.setViewportSize({ width: 320, height: 640 });
    const { x, y, width, height } = await settled(() => thread.boundingBox());
    if (isSlow) await thread.evaluate(slowDownScrolling);
    /** The thumb is held still half way. */
    async function drag(from, to) {
      await page.mouse.move(x + width - 7, from);
      await page.mouse.down();
      await page.mouse.move(x + width - 7, (from + to) / 2, { steps: 15 });
      await settled(() => thread.evaluate((element) => element.scrollTop));
      await page.mouse.move(x + width - 7, to, { steps: 15 });
      await page.mouse.up();
    }
    const lastBottom = () =>
      page
        .locator("article")
        .last()
        .evaluate((row) => row.getBoundingClientRect().bottom);
    const moves = [
      [() => thread.press("End"), () => thread.press("Home")],
      [() => drag(y + 24, y + height - 5), () => drag(y + height - 24, y + 5)],
    ];
    for (const [toEnd, toStart] of moves) {
      await toEnd();
      await commentIn(page, 100_000).waitFor();
      await assertSettlesAt(lastBottom, y + height);
      await toStart();
      await assertSettlesAt(topOf(commentIn(page, 1)), y);
    }
  });
}

test("what is on screen stays still through a new comment, a resize and replies that load above it", async (context) => {
  const { page, thread, jump, jumpToLink } = await openThread(context);
  await page.clock.install();
  await jumpToLink();
  await page.clock.pauseAt(Date.now() + 60_000);
  await page
    .getByRole("button", { name: /^Load \d+ more/ })
    .first()
    .evaluate((button) => button.click());
  const target = await jump(70_000);
  await page.clock.resume();
  await page.getByText(/^100,00[1-5] comments/).waitFor();
  const stays = async () => assertSettlesAt(async () => (await topOf(target)()) - (await topOf(thread)()), 0);
  await stays();

  await page.getByLabel("Your comment").fill("<img src=x> first!");
  await page.keyboard.press("Enter");
  await stays();
  for (const width of [320, 900]) {
    await page.setViewportSize({ width, height: 640 });
    await stays();
  }
  await thread.press("Home");
  await page.getByText("<img src=x> first!").waitFor();
});

test("collapsing keeps the comment still, and a jump opens what hides its target", async (context) => {
  const { page, jump } = await openThread(context);
  await jump(2000);
  const labels = await page.$$eval("article[aria-label]", (rows) =>
    rows.map((row) => row.ariaLabel.match(/\d+/g).map(Number)),
  );
  const [number] = labels.find(([each, level], index) => each > 2000 && labels[index + 1]?.[1] > level);
  const parent = commentIn(page, number);
  const top = await settled(topOf(parent));
  await parent.getByRole("button").press("Enter");
  await assertSettlesAt(topOf(parent), top);
  assert.match(await page.locator(":focus").textContent(), /and \d+ repl/);
  assert.equal(await commentIn(page, number + 1).count(), 0);
  await (await jump(number + 1)).waitFor();
});

test("nothing on screen moves when a key collapses a comment whose title is above the screen", async (context) => {
  const { page, thread, jump } = await openThread(context);
  await jump(2000);
  const levels = await page.$$eval("article[aria-label]", (rows) =>
    rows.map((row) => row.ariaLabel.match(/\d+/g).map(Number)),
  );
  const [number] = levels.find(([each, level], index) => each >= 2000 && levels[index + 1]?.[1] <= level);
  const { height } = await (await jump(number)).boundingBox();
  await thread.evaluate((element, pixels) => element.scrollBy(0, pixels), height - 10);
  const below = commentIn(page, number + 2);
  const top = await settled(topOf(below));
  await page.keyboard.press("Enter");
  assert.equal(await commentIn(page, number).getByRole("button").getAttribute("aria-expanded"), "false");
  await assertSettlesAt(topOf(below), top);
});

test("a comment has an address, and Back returns to the reader's place", async (context) => {
  const { page, thread, jump } = await openThread(context);
  const assertAtTop = async (number) => assertSettlesAt(topOf(commentIn(page, number)), await topOf(thread)());
  await jump(500);
  await thread.evaluate((element) => element.scrollBy(0, 30));
  const top = await settled(topOf(commentIn(page, 502)));
  await page.getByRole("link", { name: "Link to comment 502" }).click();
  await assertAtTop(502);
  await page.goBack();
  await assertSettlesAt(topOf(commentIn(page, 502)), top);
  await page.goBack();
  await assertAtTop(1);
  await jump(70_000);
  assert.match(page.url(), /#comment-70000$/);
  await page.reload();
  await assertAtTop(70_000);
});

test("the thread refuses a blank post and an odd number, and says that it keeps nothing", async (context) => {
  const { page, jump } = await openThread(context);
  await page.getByText("This page keeps nothing").waitFor();
  await page.getByLabel("Your comment").fill("   ");
  await page.keyboard.press("Enter");
  await page.getByText("Write something first").waitFor();
  await page.getByText(/^100,000 comments/).waitFor();
  await jump("1e3");
  await page.getByText("There is no comment “1e3”").waitFor();
});

test("no click asks for the height of more than a few rows", async (context) => {
  const { page, jump, jumpToLink } = await openThread(context);
  await page.evaluate(async () => {
    const { TreeNode } = await import("lenkit");
    const { markChanged } = TreeNode.prototype;
    globalThis.reads = 0;
    // The page's tree is private, so it is reached through the first node that is measured.
    TreeNode.prototype.markChanged = function () {
      TreeNode.prototype.markChanged = markChanged;
      for (const { value } of this.root) {
        let { height } = value;
        Object.defineProperty(value, "height", {
          get() {
            globalThis.reads++;
            return height;
          },
          set: (next) => (height = next),
        });
      }
      return this.markChanged();
    };
  });
  await (await jump(30_000)).getByRole("button").click();
  await jumpToLink();
  await page
    .getByRole("button", { name: /^Load \d+ more/ })
    .first()
    .click();
  await page.getByText(/^100,00[1-5] comments/).waitFor();
  const reads = await page.evaluate(() => globalThis.reads);
  assert.ok(reads > 0 && reads < 20_000, `${reads} reads`);
});

test("the React recipe jumps, collapses, loads replies and keeps its place", async (context) => {
  const recipes = readFileSync(new URL("../docs/recipes/frameworks.md", import.meta.url), "utf8");
  const [, recipe] = recipes.match(/## A comment thread in React.*?```tsx\n(.*?)```/s);
  const app = `
    import { StrictMode } from "react";
    import { createRoot } from "react-dom/client";
    const commentOf = (id) => ({ id, text: "some words ".repeat(1 + (id % 7) * 9), height: 50, hasMore: id === 10 });
    const root = new TreeNode(commentOf(0));
    const nodes = [root];
    for (let id = 1; id <= 100_000; id++) nodes.push((id % 5 === 0 ? root : nodes[id - 1]).addChild(new TreeNode(commentOf(id))));
    const loadReplies = () => new Promise((resolve) => (globalThis.reply = () => resolve([200_001, 200_002].map(commentOf))));
    const app = createRoot(document.body.appendChild(document.createElement("div")));
    globalThis.jump = (id) => app.render(<StrictMode><Thread root={root} jumpTo={{ node: nodes[id] }} loadReplies={loadReplies} /></StrictMode>);`;
  const stdin = { contents: recipe + app, loader: "tsx", resolveDir: fileURLToPath(new URL("..", import.meta.url)) };
  const { outputFiles } = await build({ stdin, bundle: true, write: false, jsx: "automatic" });
  const { page } = await newPage(context);
  await page.setContent('<body style="margin: 0"></body>');
  await page.addScriptTag({ content: outputFiles[0].text });
  async function jump(id) {
    await page.evaluate((each) => globalThis.jump(each), id);
    await assertSettlesAt(topOf(commentIn(page, id)), 0);
  }

  await jump(10);
  await page.getByRole("button", { name: "Load replies" }).click();
  await page.getByRole("button", { name: "Comment 11", exact: true }).click();
  await commentIn(page, 12).waitFor({ state: "detached" });
  await jump(60_000);
  await page.evaluate(() => globalThis.reply());
  await page.setViewportSize({ width: 500, height: 720 });
  await assertSettlesAt(topOf(commentIn(page, 60_000)), 0);
  await assertWheelIsTrue(page, commentIn(page, 60_000));
  await jump(13);
  await commentIn(page, 200_001).waitFor();
  await commentIn(page, 13).getByRole("button").press("End");
  const bottom = async () => await commentIn(page, 100_000).evaluate((row) => row.getBoundingClientRect().bottom);
  await assertSettlesAt(bottom, 480);
  await page.keyboard.press("Home");
  await assertSettlesAt(topOf(commentIn(page, 1)), 0);
  await jump(13);
});
