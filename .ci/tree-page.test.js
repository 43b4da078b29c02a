import assert from "node:assert/strict";
import { test } from "node:test";
import { assertOnScreen, assertSettlesAt, newPage, settled } from "./browser.js";

const ROW_HEIGHT = 28;

async function openTree(context, options) {
  const { page, examples } = await newPage(context, options);
  await page.goto(`${examples}/tree-view.html`);
  const tree = page.getByRole("tree");
  const selected = page.getByRole("treeitem", { selected: true });
  // Each name holds its node's id, and from that the row number in the expanded tree can be worked out with no help from the page.
  const offset = () =>
    tree.evaluate((element, rowHeight) => {
      const row = element.querySelector("[role=treeitem]");
      function sizeOf(id) {
        let size = 0;
        for (let [from, to] = [id, id]; from < 1e6; [from, to] = [6 * from + 1, 6 * to + 6])
          size += Math.min(to, 1e6 - 1) - from + 1;
        return size;
      }
      let index = 0;
      for (
        let id = Number(row.querySelector("span").textContent.match(/\d+/) ?? 0);
        id > 0;
        id = Math.floor((id - 1) / 6)
      ) {
        index++;
        for (let sibling = id - ((id - 1) % 6); sibling < id; sibling++) index += sizeOf(sibling);
      }
      return index * rowHeight - (row.getBoundingClientRect().top - element.getBoundingClientRect().top);
    }, ROW_HEIGHT);
  const expandAll = () => page.getByRole("button", { name: "Expand all" }).click();
  const selectedName = () => selected.locator("span").textContent();
  return { page, tree, selected, selectedName, offset, expandAll, filter: page.getByLabel("Find a name") };
}

test("in Chromium, the tree view opens, finds and scrolls through a million rows", async (context) => {
  const { page, examples } = await newPage(context);
  await page.goto(`${examples}/tree-view.html`);
  const tree = page.getByRole("tree");
  const rows = page.getByRole("treeitem");
  const selected = page.getByRole("treeitem", { selected: true });
  const selectedName = () => selected.locator("span").textContent();
  const untilRowCount = (count) => page.getByText(`${count} of 1,000,000 rows`, { exact: true }).waitFor();

  await untilRowCount(7);
  await page.getByText("assets-2", { exact: true }).click();
  await untilRowCount(13);
  const attributes = ["aria-expanded", "aria-level", "aria-posinset", "aria-setsize"];
  assert.deepEqual(await Promise.all(attributes.map((name) => selected.getAttribute(name))), ["true", "2", "2", "6"]);
  for (const [key, name, count] of [
    ["ArrowRight", "reports-13", 13],
    ["ArrowRight", "reports-13", 19],
    ["Enter", "reports-13", 13],
    ["ArrowDown", "src-14", 13],
    ["ArrowLeft", "assets-2", 13],
    ["ArrowLeft", "assets-2", 7],
    ["ArrowUp", "docs-1", 7],
  ]) {
    await page.keyboard.press(key);
    await untilRowCount(count);
    assert.equal(await selectedName(), name);
  }

  await page.getByRole("button", { name: "Expand all" }).click();
  await untilRowCount("1,000,000");
  await tree.evaluate((element) => element.scrollTo(0, element.scrollHeight));
  const lastRow = rows.filter({ hasText: "-335922." });
  await assertOnScreen(lastRow, tree);
  assert.ok((await rows.count()) < 40, "only the rows on screen are drawn");
  await tree.press("Home");
  assert.equal(await selectedName(), "home");
  await tree.press("End");
  await page.getByText("Row 1,000,000").waitFor();
  assert.equal(await selected.textContent(), await lastRow.textContent());
  await assertOnScreen(selected, tree);

  await page.getByRole("button", { name: "Collapse all" }).click();
  await page.getByLabel("Find a name").fill("654321");
  await page.keyboard.press("Enter");
  assert.equal(await selectedName(), "notes-654321.md");
  await assertOnScreen(selected, tree);
  await page.getByLabel("Find a name").fill("<b>absent");
  await page.keyboard.press("Enter");
  await page.getByText("No name contains “<b>absent”").waitFor();
});

test("the wheel, a touch, Space and the track move true pixels, and only the thumb is scaled", async (context) => {
  const { page, tree, offset, expandAll } = await openTree(context, { hasTouch: true });
  await expandAll();
  const { x, y, width, height } = await tree.boundingBox();
  const scrollbarX = x + width - 7;
  await page.mouse.move(scrollbarX, y + 24);
  await page.mouse.down();
  await page.mouse.move(scrollbarX, y + height / 2 - 1, { steps: 5 });
  // Moves that come faster than frames may be lost, so the last one is made alone.
  await settled(offset);
  await page.mouse.move(scrollbarX, y + height / 2);
  await settled(offset);
  await page.mouse.up();
  let expected = await settled(offset);
  assert.ok(Math.abs(expected / (1e6 * ROW_HEIGHT) - 0.5) < 0.05, `the thumb led to ${expected}`);

  await page.mouse.move(x + 100, y + 100);
  for (const pixels of [120, 120, -500, 20_000]) {
    await page.mouse.wheel(0, pixels);
    expected += pixels;
    await assertSettlesAt(offset, expected);
  }

  const session = await page.context().newCDPSession(page);
  async function swipe() {
    const touch = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
    await touch("touchStart", { x: x + 100, y: y + 400 });
    for (let step = 1; step <= 10; step++) await touch("touchMove", { x: x + 100, y: y + 400 - 30 * step });
    // A finger that rests before it lifts does not fling the list.
    await settled(offset);
    await touch("touchEnd");
  }
  const moves = [
    [swipe, 250, 320],
    [() => tree.press("Space"), height / 2, height],
    [() => page.mouse.click(scrollbarX, y + height - 60), height / 2, height],
  ];
  for (const [move, least, most] of moves) {
    const before = await settled(offset);
    await move();
    let moved = 0;
    for (let tries = 0; tries < 20 && moved < least; tries++) moved = (await settled(offset)) - before;
    assert.ok(moved >= least && moved <= most, `${move} moved ${moved}`);
  }
});

test("the wheel reaches both ends of a scaled list", async (context) => {
  const { page, tree, offset, expandAll } = await openTree(context);
  await expandAll();
  await tree.evaluate((element) => element.scrollTo(0, 60_000));
  await tree.hover();
  for (let turns = 0; turns < 20 && (await settled(offset)) > 0; turns++) await page.mouse.wheel(0, -30_000);
  await assertSettlesAt(offset, 0);
  await tree.evaluate((element) => element.scrollTo(0, element.scrollHeight - 60_000));
  const end = 1e6 * ROW_HEIGHT - (await tree.evaluate((element) => element.clientHeight));
  for (let turns = 0; turns < 20 && (await settled(offset)) < end - 1; turns++) await page.mouse.wheel(0, 30_000);
  await assertSettlesAt(offset, end);
});

test("a resize keeps the place and the message, and Tab brings the focus back into view", async (context) => {
  const { page, tree, selected, offset, expandAll } = await openTree(context);
  await expandAll();
  await tree.press("ArrowDown");
  await tree.evaluate((element) => element.scrollTo(0, 3_000_000));
  const before = await settled(offset);
  for (const [width, height] of [
    [320, 500],
    [1000, 900],
  ]) {
    await page.setViewportSize({ width, height });
    await assertSettlesAt(offset, before);
    assert.equal(await page.getByRole("status").textContent(), "Row 2");
  }
  assert.equal(await tree.getAttribute("aria-activedescendant"), null);
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("Tab");
  await assertOnScreen(selected, tree);
  assert.equal(await tree.getAttribute("aria-activedescendant"), await selected.getAttribute("id"));
});

test("typing filters, and clearing the filter brings back the rows, the selection and the place", async (context) => {
  const { page, tree, selectedName, offset, expandAll, filter } = await openTree(context, {
    viewport: { width: 320, height: 600 },
  });
  await expandAll();
  await tree.evaluate((element) => element.scrollTo(0, 3_000_000));
  await settled(offset);
  await tree.click({ position: { x: 150, y: 100 } });
  const state = async () => [await settled(offset), await selectedName(), await page.locator("#count").textContent()];
  const before = await state();
  await filter.press("Enter");
  assert.deepEqual(await state(), before);

  await filter.pressSequentially("REPORT-654326");
  await page.getByText("9 of 1,000,000 rows", { exact: true }).waitFor();
  assert.equal(await selectedName(), "report-654326.pdf");
  assert.ok(
    await page.$$eval("[role=treeitem]", (rows) => rows.every((row) => row.scrollWidth <= row.clientWidth)),
    "no name is cut",
  );
  await filter.fill("no such name, and long enough to wrap the footer");
  await page.getByText("0 of 1,000,000 rows", { exact: true }).waitFor();
  assert.match(await settled(() => page.getByRole("status").textContent()), /^No name contains/);
  await filter.fill("");
  await page.getByText(before[2], { exact: true }).waitFor();
  assert.deepEqual(await state(), before);
});

test("deleting a file lowers the bytes of its folders, under a filter too", async (context) => {
  const { page, selectedName, filter } = await openTree(context);
  const sizeOf = (name) => page.getByRole("treeitem", { name }).locator("small").textContent();
  await filter.fill("-654326.");
  await filter.press("Enter");
  const ids = [654325, 654326, 654327, 654328, 654329, 654330];
  const kilobytes = (some) =>
    `${Number((some.reduce((sum, id) => sum + ((id * 7919) % 90_000), 0) / 1000).toPrecision(3))} kB`;
  assert.equal(await sizeOf("-109054"), kilobytes(ids));
  await page.keyboard.press("Delete");
  await page.getByText("0 of 999,999 rows").waitFor();
  await filter.fill("-654327.");
  await filter.press("Enter");
  assert.equal(await sizeOf("-109054"), kilobytes(ids.filter((id) => id !== 654326)));
  await page.getByRole("button", { name: "Delete file" }).click();
  await filter.fill("");
  await page.getByText("7 of 999,998 rows").waitFor();
  assert.equal(await selectedName(), "home");
  assert.ok(await page.getByRole("button", { name: "Delete file" }).isDisabled());
});

test("a double click deletes one file, and Tab straight after typing keeps the focus", async (context) => {
  const { page, filter } = await openTree(context);
  await filter.focus();
  await page.keyboard.type("1.md");
  await page.keyboard.press("Tab");
  assert.equal(await settled(() => page.locator(":focus").textContent()), "Delete file");
  await page.getByRole("button", { name: "Delete file" }).dblclick();
  await page.getByText(/ of 999,999 rows/).waitFor();
});

test("type-ahead selects by name, and the selection shows in forced colours", async (context) => {
  const { page, tree, selected, selectedName } = await openTree(context, { forcedColors: "active" });
  await tree.press("v");
  assert.equal(await selectedName(), "vendor-4");
  const background = (row) => row.evaluate((element) => getComputedStyle(element).backgroundColor);
  assert.notEqual(await background(selected), await background(page.getByRole("treeitem").first()));
});

test("a folder that was found by its name opens, and stays in view when the filter is cleared", async (context) => {
  const { page, tree, selected, selectedName, filter } = await openTree(context);
  await filter.fill("-109054");
  await page.getByText("14 of 1,000,000 rows", { exact: true }).waitFor();
  for (const count of [8, 14]) {
    await selected.click();
    await page.getByText(`${count} of 1,000,000 rows`, { exact: true }).waitFor();
  }
  await filter.fill("");
  await page.locator("mark").waitFor({ state: "detached" });
  assert.deepEqual([await selectedName(), await selected.getAttribute("aria-expanded")], ["docs-109054", "true"]);
  await assertOnScreen(selected, tree);
});

test("a drag of the thumb straight after a turn of the wheel reaches the last row", async (context) => {
  const { page, tree, offset, expandAll } = await openTree(context);
  await expandAll();
  const { x, y, width, height } = await tree.boundingBox();
  // With the page's timers stopped, the list sees no pause between the two, however slow the machine is.
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  await page.mouse.move(x + 100, y + 100);
  await page.mouse.wheel(0, 120);
  await assertSettlesAt(offset, 120);
  await page.mouse.move(x + width - 7, y + 24);
  await page.mouse.down();
  await page.mouse.move(x + width - 7, y + height - 5, { steps: 10 });
  await settled(offset);
  await page.mouse.up();
  await page.clock.resume();
  await assertSettlesAt(offset, 1e6 * ROW_HEIGHT - height);
});

test("Delete removes one file, which was chosen and is in view", async (context) => {
  const { page, tree, selected, filter } = await openTree(context);
  const nodeCount = async () => (await page.locator("#count").textContent()).match(/of ([\d,]+)/)[1];
  await filter.fill("1.md");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  assert.match(await page.getByRole("status").textContent(), /^Press Delete again to delete notes-/);
  assert.equal(await nodeCount(), "1,000,000");

  for (let repeats = 0; repeats < 5; repeats++) await page.keyboard.down("Delete");
  await page.keyboard.up("Delete");
  assert.equal(await nodeCount(), "999,999");

  await page.getByRole("treeitem", { name: /\.md/ }).first().click();
  await tree.evaluate((element) => element.scrollBy(0, 5000));
  await selected.waitFor({ state: "detached" });
  await page.keyboard.press("Delete");
  assert.equal(await nodeCount(), "999,999");
  await assertOnScreen(selected, tree);
  await page.keyboard.press("Delete");
  assert.equal(await nodeCount(), "999,998");
});

test("on a short screen a match is in view and highlighted, and the list says if there is none", async (context) => {
  const { page, tree, selected, filter } = await openTree(context, { viewport: { width: 640, height: 300 } });
  await filter.fill("654321");
  assert.equal(await selected.locator("mark").textContent(), "654321");
  await assertOnScreen(selected, tree);
  await filter.fill("absent");
  const message = page.getByText("Nothing matches");
  await message.waitFor();
  await assertOnScreen(message, tree);
});

test("drawing the rows of a filtered folder does not scan its children each time", async (context) => {
  const { page, tree, selected, filter } = await openTree(context);
  await page.evaluate(async () => {
    const { TreeNode } = await import("lenkit");
    const { outline } = TreeNode.prototype;
    globalThis.lookups = 0;
    // The page's tree is private, so it is reached through its next outline.
    TreeNode.prototype.outline = function (options) {
      for (let id = 0; id < 50_000; id++)
        this.addChild(new TreeNode({ name: `${id % 2 ? "wide" : "other"}-${id}`, bytes: 1 }));
      const rows = outline.call(this, options);
      const indexOf = rows.indexOf.bind(rows);
      return Object.assign(rows, { indexOf: (node) => ++globalThis.lookups && indexOf(node) });
    };
  });
  await filter.fill("wide");
  await filter.press("Enter");
  await page.evaluate(() => (globalThis.lookups = 0));
  await tree.press("ArrowDown");
  assert.deepEqual(
    [await selected.getAttribute("aria-posinset"), await selected.getAttribute("aria-setsize")],
    ["2", "25000"],
  );
  const lookups = await page.evaluate(() => globalThis.lookups);
  assert.ok(lookups > 0 && lookups < 1000, `${lookups} lookups`);
});

test("a row that was chosen under a filter stays in view while the filter is erased letter by letter", async (context) => {
  const { page, tree, selected, selectedName, filter } = await openTree(context);
  await filter.fill("654321");
  await filter.press("Enter");
  await filter.fill("6543");
  await page
    .locator("mark", { hasText: /^6543$/ })
    .first()
    .waitFor();
  await filter.fill("");
  await page.locator("mark").first().waitFor({ state: "detached" });
  assert.equal(await selectedName(), "notes-654321.md");
  await assertOnScreen(selected, tree);
});
