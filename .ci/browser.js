// Opens the example pages in Chromium, from the server that `npm run examples` starts.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { createRequire } from "node:module";
import { after } from "node:test";
import { examples } from "./example-server.js";

const { chromium } = createRequire(new URL("tools/", import.meta.url))("playwright-core");

const browser = await chromium.launch({
  executablePath: execSync("command -v chromium").toString().trim(),
  args: ["--disable-gpu", "--disable-quic"],
  ignoreDefaultArgs: ["--hide-scrollbars"],
});
after(() => browser.close());

/** Opens an empty tab in a new profile. The test fails if any tab of that profile has an error or a warning. */
export async function newPage(context, options) {
  const profile = await browser.newContext(options);
  const errors = [];
  profile.on("weberror", (error) => errors.push(error.error()));
  profile.on("console", (message) => message.type() === "warning" && errors.push(message.text()));
  context.after(async () => {
    await profile.close();
    assert.deepEqual(errors, []);
  });
  return { page: await profile.newPage(), examples };
}

/** Resolves to what `read` gives once it has stayed the same for longer than a list takes to correct its scrollbar. */
export async function settled(read) {
  for (let before, now = await read(); ; ) {
    await new Promise((resolve) => setTimeout(resolve, 250));
    [before, now] = [now, await read()];
    if (JSON.stringify(now) === JSON.stringify(before)) return now;
  }
}

/** Waits until `read` gives a number within a pixel of `expected`, and then checks that it stays there. */
export async function assertSettlesAt(read, expected) {
  const isNear = (value) => Math.abs(value - expected) <= 1;
  for (let tries = 0; tries < 100 && !isNear(await read()); tries++)
    await new Promise((resolve) => setTimeout(resolve, 50));
  const value = await settled(read);
  assert.ok(isNear(value), `expected ${expected}, and got ${value}`);
}

export async function assertOnScreen(row, list) {
  const [inner, outer] = [await row.boundingBox(), await list.boundingBox()];
  assert.ok(inner.y >= outer.y - 1 && inner.y + inner.height <= outer.y + outer.height + 1, `at ${inner.y}`);
}
