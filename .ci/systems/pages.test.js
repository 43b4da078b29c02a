// The package and the main uses of each example page, in Firefox and WebKit. `.ci/run` tests the pages in detail, in Chromium.
import assert from "node:assert/strict";
import { after, afterEach, before, describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { examples } from "../example-server.js";
import { BROWSERS } from "./browsers.js";

/** Waits until `check` no longer throws. The limit only guards against a hang. */
async function eventually(check) {
  for (let tries = 0; tries < 300; tries++) {
    try {
      return await check();
    } catch {
      await sleep(100);
    }
  }
  return check();
}

for (const [name, start] of Object.entries(BROWSERS)) {
  describe(name, () => {
    let browser;
    before(async () => {
      browser = await start();
      console.log(browser.version);
    });
    after(() => browser.close());
    afterEach(async () => assert.deepEqual(await browser.evaluate(() => globalThis.errors), []));

    /** WebDriver cannot listen while a page loads. An error at that time shows only in that the page does not work. */
    async function open(page) {
      await browser.open(`${examples}/${page}.html`);
      await browser.evaluate(() => {
        globalThis.errors = [];
        addEventListener("error", ({ message }) => globalThis.errors.push(message));
        addEventListener("unhandledrejection", ({ reason }) => globalThis.errors.push(String(reason)));
      });
    }

    function untilText(selector, pattern) {
      const text = () => browser.evaluate((wanted) => document.querySelector(wanted).textContent, selector);
      return eventually(async () => assert.match(await text(), pattern));
    }

    /** How far below the top of `list` is the row whose text matches `pattern`. That row must be on screen. */
    async function topOfRow(list, rows, pattern) {
      function measure(listSelector, rowSelector, source) {
        const outer = document.querySelector(listSelector).getBoundingClientRect();
        const row = [...document.querySelectorAll(rowSelector)].find((each) =>
          new RegExp(source).test(each.textContent),
        );
        const inner = row.getBoundingClientRect();
        return { top: inner.top - outer.top, roomBelow: outer.bottom - inner.bottom };
      }
      const { top, roomBelow } = await browser.evaluate(measure, list, rows, pattern.source);
      assert.ok(
        top >= -1 && roomBelow >= -1,
        `${pattern} is ${top} px from the top, and ${roomBelow} px from the bottom`,
      );
      return top;
    }

    /** Checks that a row is at the top of its list, and that the wheel then moves it by true pixels. */
    async function assertJumpAndWheel(list, rows, pattern) {
      const isAt = (expected) => async () => {
        const top = await topOfRow(list, rows, pattern);
        assert.ok(Math.abs(top - expected) <= 1, `expected ${expected}, and got ${top}`);
      };
      await eventually(isAt(0));
      await browser.turnWheel(list, -120);
      await eventually(isAt(120));
      // The list corrects its scrollbar after a pause, which must not move the row.
      await sleep(500);
      await isAt(120)();
    }

    async function submit(selector, text) {
      await browser.click(selector);
      await browser.type(text);
      await browser.press("Enter");
    }

    test("a bar fills a <progress>, and the package works", async () => {
      await open("reporters/element");
      await untilText("main", /7998000/);
      assert.equal(await browser.evaluate(() => document.querySelector("progress").position), 1);
      await browser.evaluate(async () => {
        const paths = [
          "/.ci/smoke.js",
          "/dist/esm/index.js",
          "/dist/esm/progress/index.js",
          "/dist/esm/testing/index.js",
        ];
        const [{ smoke }, core, bars, testing] = await Promise.all(paths.map((path) => import(location.origin + path)));
        await smoke({ core, bars, testing });
      });
    });

    test("the tree view opens a folder, reaches the last of a million rows, and finds a name", async () => {
      const untilOnScreen = (pattern) => eventually(() => topOfRow("#tree", "[role=treeitem]", pattern));
      await open("tree-view");
      await untilText("#count", /^7 of 1,000,000/);
      await browser.click("[role=treeitem][aria-posinset='2']");
      await untilText("#count", /^13 of/);
      await browser.press("ArrowLeft");
      await untilText("#count", /^7 of/);

      await browser.click("#expand");
      await untilText("#count", /^1,000,000 of/);
      await browser.evaluate(() => document.getElementById("tree").focus());
      await browser.press("End");
      await untilOnScreen(/-335922\./);
      await submit("#name", "654321");
      await untilText("[aria-selected=true]", /notes-654321\.md/);
      await untilOnScreen(/notes-654321/);
    });

    test("the thread jumps to a comment, scrolls, reaches its end, and takes a post", async () => {
      await open("comments");
      await untilText("#count", /^100,000 comments/);
      await submit("#number", "54321");
      await assertJumpAndWheel("#thread", "article", /Comment 54321\D/);
      await browser.press("End");
      await eventually(() => topOfRow("#thread", "article", /Comment 100000/));
      await submit("#text", "<b>Hello</b>");
      await untilText("#count", /^100,001 comments/);
    });

    test("the table jumps to a row, scrolls, and loads its last row after a failure", async () => {
      await open("table");
      await untilText("#count", /^1,000,000 orders/);
      await submit("#number", "654321");
      await assertJumpAndWheel("#body", "[role=row]", /654,321Honey/);
      await browser.click("#fails");
      await browser.evaluate(() => document.getElementById("body").focus());
      await browser.press("End");
      await untilText("#message", /answered 503/);
      await browser.click("#fails");
      await browser.click("#retry");
      await eventually(() => topOfRow("#body", "[role=row]", /1,000,000[^€]+€/));
    });

    test("the shop adds up its cart, and keeps it across a reload", async () => {
      await open("cart");
      await untilText("#shop", /Add Tea/);
      for (const product of [1, 2, 1]) await browser.click(`.products > :nth-child(${product}) button`);
      await untilText("#shop", /€12\.25/);
      await open("cart");
      await untilText("#shop", /€12\.25/);
    });
  });
}
