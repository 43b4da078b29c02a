import assert from "node:assert/strict";
import { test } from "node:test";
import { newPage } from "./browser.js";

const shown = async (page) => [
  await page.getByLabel("Items").textContent(),
  await page.getByLabel("Total").textContent(),
  await page.getByRole("listitem").count(),
];

async function click(page, ...names) {
  for (const name of names) await page.getByRole("button", { name }).click();
}

async function openCart(context, before = () => {}) {
  const { page, examples } = await newPage(context);
  await page.addInitScript(before);
  await page.goto(`${examples}/cart.html`);
  return page;
}

test("in Chromium, the Vue cart counts, totals and survives a reload", async (context) => {
  const { page, examples } = await newPage(context);
  await page.goto(`${examples}/cart.html`);
  for (const name of ["Add Tea", "Add Jam", "Add Tea"]) await page.getByRole("button", { name }).click();
  assert.deepEqual(await shown(page), ["3", "€12.25", 2]);
  await page.reload();
  assert.deepEqual(await shown(page), ["3", "€12.25", 2]);
  await page.getByRole("button", { name: "Remove Tea" }).click();
  assert.deepEqual(await shown(page), ["1", "€3.25", 1]);

  await page.evaluate(() => localStorage.setItem("cart", localStorage.getItem("cart").replace("jam", "gone")));
  await page.reload();
  await page.getByText("We no longer sell “gone”").waitFor();
  const text = await page.evaluate(async () => JSON.stringify((await import("lenkit")).range(12)));
  assert.equal(text, '"Range(12) [ 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, ... 2 more ]"');
});

test("the keyboard raises, lowers and removes, and the focus is never lost", async (context) => {
  const page = await openCart(context);
  await page.getByRole("button", { name: "Add Honey" }).press("Enter");
  await page.getByText("€6.90 each").waitFor();
  for (const key of ["Tab", "Enter", "Tab", "Space", "Space", "Shift+Tab", "Enter"]) await page.keyboard.press(key);
  assert.deepEqual(await shown(page), ["2", "€13.80", 1]);
  for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  assert.deepEqual(await shown(page), ["0", "€0.00", 0]);
  assert.equal(await page.locator(":focus").textContent(), "Your cart (0)");
});

test("two tabs share one cart, even if one has missed the other's event", async (context) => {
  const first = await openCart(context);
  const second = await first.context().newPage();
  await second.addInitScript(() => addEventListener("storage", (event) => event.stopImmediatePropagation()));
  await second.goto(first.url());
  await click(first, "Add Tea");
  await second.waitForFunction(() => localStorage.getItem("cart"));
  await click(second, "Add Jam");
  await first.getByRole("button", { name: "Remove Jam" }).waitFor();
  for (const page of [first, second]) assert.deepEqual(await shown(page), ["2", "€7.75", 2]);
});

test("a double click on Remove removes one line", async (context) => {
  const page = await openCart(context);
  await click(page, "Add Tea", "Add Jam");
  await page.getByRole("button", { name: "Remove Tea" }).dblclick({ delay: 30 });
  assert.deepEqual(await shown(page), ["1", "€3.25", 1]);
});

test("with blocked storage, the shop works and says that the cart is not saved", async (context) => {
  const page = await openCart(context, () =>
    Object.defineProperty(globalThis, "localStorage", {
      get() {
        throw new DOMException("Access is denied", "SecurityError");
      },
    }),
  );
  await click(page, "Add Tea", "Add Jam", "Increase Tea");
  assert.deepEqual(await shown(page), ["3", "€12.25", 2]);
  await page.getByText("not letting us save").waitFor();
});

test("with full storage, nothing is lost, and the cart is saved once there is room", async (context) => {
  const page = await openCart(context);
  await click(page, "Add Tea");
  await page.evaluate(() => {
    for (let size = 2 ** 22, key = 0; size >= 1; ) {
      try {
        localStorage.setItem(key++, "x".repeat(size));
      } catch {
        size /= 2;
      }
    }
  });
  await click(page, "Add Jam", "Add Honey");
  await page.getByText("not letting us save").waitFor();
  assert.deepEqual(await shown(page), ["3", "€14.65", 3]);
  await page.evaluate(() => localStorage.removeItem(0));
  await click(page, "Add Tea");
  assert.equal(await page.getByText("not letting us save").count(), 0);
  await page.reload();
  assert.deepEqual(await shown(page), ["4", "€19.15", 3]);
});

test("a product that is gone leaves the rest of the cart, and damaged data is explained", async (context) => {
  const page = await openCart(context);
  await click(page, "Add Tea", "Add Jam");
  await page.evaluate(() => localStorage.setItem("cart", localStorage.getItem("cart").replace("jam", "<b>jam</b>")));
  await page.reload();
  await page.getByText("We no longer sell “<b>jam</b>”").waitFor();
  assert.deepEqual(await shown(page), ["1", "€4.50", 1]);
  const cartOf = (item, count) =>
    JSON.stringify({ type: "ShoppingCart", version: 1, count, items: [item], quantities: [count] });
  for (const text of ["{", cartOf({ toString: 1 }, 1), cartOf("tea", 2 ** 50)]) {
    await page.evaluate((saved) => localStorage.setItem("cart", saved), text);
    await page.reload();
    await page.getByText("We could not read your saved cart").waitFor();
  }
  await click(page, "Add Jam");
  assert.deepEqual(await shown(page), ["1", "€3.25", 1]);
});
