// The package in Chromium, and what all the example pages have in common.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { newPage, settled } from "./browser.js";

test("in Chromium, the example page fills its <progress> and the package works", async (context) => {
  const { page, examples } = await newPage(context);
  await page.addInitScript(() => {
    globalThis.values = [];
    new MutationObserver((changes) => globalThis.values.push(changes[0].target.value)).observe(document, {
      subtree: true,
      attributeFilter: ["value"],
    });
  });

  await page.goto(`${examples}/reporters/element.html`);
  await page.getByText("7998000").waitFor();
  const { values, max } = await page.evaluate(() => ({
    values: globalThis.values,
    max: document.querySelector("progress").max,
  }));
  assert.deepEqual([values[0], values.at(-1), max], [0, 40, 40]);
  assert.ok(
    values.some((value) => value > 0 && value < 40),
    "it moves while the loop runs",
  );

  await page.evaluate(async () => {
    const paths = ["/.ci/smoke.js", "lenkit", "lenkit/progress", "/dist/esm/testing/index.js"];
    const [{ smoke }, core, bars, testing] = await Promise.all(paths.map((path) => import(path)));
    await smoke({ core, bars, testing });
  });

  const shareError = await page.evaluate(async () => {
    const { progressBar } = await import("lenkit/progress");
    return Promise.resolve().then(progressBar().share).catch(String);
  });
  assert.match(shareError, /Cannot call share\(\): .* not cross-origin isolated/);

  const download = await page.evaluate(async () => {
    const { elementReporter, progress } = await import("lenkit/progress");
    const element = document.createElement("progress");
    const response = progress.response(await fetch("/LICENSE"), { reporter: elementReporter(element) });
    return [(await response.arrayBuffer()).byteLength, element.value, element.max];
  });
  assert.deepEqual(download, Array(3).fill((await readFile(new URL("../LICENSE", import.meta.url))).length));
});

for (const name of ["tree-view", "comments", "table", "cart", "reporters/element"]) {
  test(`${name}.html fits 320 px, follows dark mode, and shows the focus in forced colours`, async (context) => {
    const { page, examples } = await newPage(context, { viewport: { width: 320, height: 600 }, colorScheme: "dark" });
    await page.goto(`${examples}/${name}.html`);
    await page.getByRole("heading", { level: 1 }).waitFor();
    const tooWide = await page.$$eval("main *", (elements) =>
      elements.filter((element) => element.getBoundingClientRect().right > 320).map((element) => element.outerHTML),
    );
    assert.deepEqual(tooWide, []);
    assert.equal(await page.$eval("main", (main) => getComputedStyle(main).backgroundColor), "rgb(30, 34, 42)");
    await page.emulateMedia({ forcedColors: "active" });
    await page.keyboard.press("Tab");
    assert.equal(await page.$eval("main :focus", (focused) => getComputedStyle(focused).outlineStyle), "solid");
  });

  test(`on a phone, each control of ${name}.html is large enough to tap`, async (context) => {
    const { page, examples } = await newPage(context, {
      viewport: { width: 375, height: 667 },
      hasTouch: true,
      isMobile: true,
    });
    await page.goto(`${examples}/${name}.html`);
    if (name === "cart") await page.getByRole("button", { name: "Add Tea" }).tap();
    const sizes = await settled(() =>
      page.$$eval("button, a, input, [role=treeitem]", (controls) =>
        controls
          .filter((control) => control.checkVisibility())
          .map((control) => control.closest("label") ?? control)
          .map(({ offsetWidth, offsetHeight, outerHTML }) => [Math.min(offsetWidth, offsetHeight), outerHTML]),
      ),
    );
    assert.ok(sizes.length > 0);
    assert.deepEqual(
      sizes.filter(([size]) => size < 44),
      [],
    );
  });
}
