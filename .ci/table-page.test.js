// examples/table.html, and the manual's recipe for the same in React over a CSV file.
import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { build, transformSync } from "esbuild";
import { assertOnScreen, assertSettlesAt, newPage, settled } from "./browser.js";

async function openTable(context, options, prepare) {
  const { page, examples } = await newPage(context, options);
  await prepare?.(page);
  await page.goto(`${examples}/table.html`);
  const row = (number) => page.locator(`[aria-rowindex="${number + 1}"]`);
  const untilLoaded = (number) => row(number).filter({ hasText: "€" }).waitFor();
  async function jump(number) {
    await page.getByLabel("Order number").fill(String(number));
    await page.keyboard.press("Enter");
  }
  return { page, row, untilLoaded, jump, body: page.getByRole("rowgroup", { name: "Orders" }) };
}

test("the table reaches any of a million rows by keyboard, with few requests", async (context) => {
  const { page, row, untilLoaded, jump, body } = await openTable(context);
  await untilLoaded(1);
  const requests = [];
  page.on("request", (request) => requests.push(new URL(request.url()).search));
  await jump("654,321");
  await untilLoaded(654_321);
  await assertOnScreen(row(654_321), body);
  assert.deepEqual(await row(654_321).getByRole("cell").allTextContents(), ["654,321", "Honey", "€83.30"]);
  assert.deepEqual(requests, ["?offset=654300&limit=100", "?offset=654350&limit=50"]);
  assert.ok((await page.getByRole("row").count()) < 40);

  for (const [key, number] of [
    ["End", 1_000_000],
    ["Home", 1],
  ]) {
    await page.keyboard.press(key);
    await untilLoaded(number);
    await settled(() => row(number).boundingBox());
    await assertOnScreen(row(number), body);
  }
  await jump("1e3");
  await page.getByText("There is no order “1e3”").waitFor();
});

test("rows that have not arrived are placeholders, and their request is aborted when they scroll away", async (context) => {
  const { page, row, untilLoaded, jump } = await openTable(context);
  await untilLoaded(1);
  await page.route(/offset=500000&/, () => {});
  const sent = page.waitForRequest(/offset=500000&/);
  await jump(500_050);
  const request = await sent;
  assert.deepEqual(
    [await row(500_050).getAttribute("aria-busy"), await row(500_050).textContent()],
    ["true", "500,050……"],
  );
  const aborted = page.waitForEvent("requestfailed", (each) => each === request);
  await jump(700_050);
  assert.equal((await aborted).failure().errorText, "net::ERR_ABORTED");
  await untilLoaded(700_050);
  assert.equal(await page.getByRole("status").textContent(), "");
});

test("on a phone, a failure of the count or of a page can be retried, and a refresh keeps the place", async (context) => {
  const phone = { viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true };
  const failFirstCount = (page) => page.route(/orders\/count/, (route) => route.abort(), { times: 1 });
  const { page, row, untilLoaded, jump, body } = await openTable(context, phone, failFirstCount);
  const [retry, fails] = [page.getByRole("button", { name: "Retry" }), page.getByLabel("Make the server fail")];
  await retry.waitFor();
  await jump(5);
  assert.match(await page.locator("footer").textContent(), /^\s*The orders could not be loaded/);
  await retry.tap();
  await untilLoaded(1);

  await fails.tap();
  await jump(900_000);
  await page.getByText("The orders could not be loaded: the server answered 503").waitFor();
  await fails.tap();
  await retry.tap();
  await untilLoaded(900_000);
  await retry.waitFor({ state: "hidden" });

  const counted = page.waitForResponse(/orders\/count/);
  await page.getByRole("button", { name: "Refresh" }).tap();
  await counted;
  await untilLoaded(900_000);
  await assertSettlesAt(async () => (await row(900_000).boundingBox()).y, (await body.boundingBox()).y);
});

test("the React recipe scrolls a CSV file under StrictMode, retries, and keeps its place through invalidate", async (context) => {
  const recipes = readFileSync(new URL("../docs/recipes/frameworks.md", import.meta.url), "utf8");
  const [, component, backEnd] = recipes.match(/## A paged table in React.*?```tsx\n(.*?)```.*?```ts\n(.*?)```/s);
  const folder = mkdtempSync(join(tmpdir(), "lenkit-"));
  const file = join(folder, "orders.csv");
  const saveOrders = (amount) =>
    writeFileSync(file, `ID,Amount\n${Array.from({ length: 200_000 }, (_, id) => `${id},${amount}\n`).join("")}`);
  saveOrders(5);
  const code = transformSync(backEnd, { loader: "ts" })
    .code.replace('"orders.csv"', JSON.stringify(file))
    .replace(/"(lenkit.*?)"/g, (_, name) => JSON.stringify(import.meta.resolve(name)));
  const { server } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.after(() => {
    server.close().closeAllConnections();
    rmSync(folder, { recursive: true });
  });

  const app = `
    import { StrictMode } from "react";
    import { createRoot } from "react-dom/client";
    globalThis.orders = orders;
    createRoot(document.body.appendChild(document.createElement("div"))).render(<StrictMode><Orders /></StrictMode>);`;
  const stdin = { contents: component + app, loader: "tsx", resolveDir: fileURLToPath(new URL("..", import.meta.url)) };
  const { outputFiles } = await build({ stdin, bundle: true, write: false, jsx: "automatic" });
  const { page } = await newPage(context);
  await page.route("**/index.html", (route) => route.fulfill({ contentType: "text/html", body: "<body></body>" }));
  await page.route(/offset=150000&/, (route) => route.fulfill({ status: 503 }), { times: 1 });
  await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
  await page.addScriptTag({ content: outputFiles[0].text });

  await page.getByText("0: 5", { exact: true }).waitFor();
  await page.locator("[tabindex]").evaluate((list) => list.scrollTo(0, 24 * 150_050));
  await page.getByRole("button", { name: "The server answered 503. Retry" }).click();
  await page.getByText("150050: 5").waitFor();
  saveOrders(77);
  await page.evaluate(() => globalThis.orders.invalidate());
  await page.getByText("150050: 77").waitFor();
});
