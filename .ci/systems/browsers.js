// Firefox and WebKit, behind the same few methods. Each needs a driver of its own.
import { execSync, spawn } from "node:child_process";
import puppeteer from "puppeteer-core";
import { Builder, By, Key } from "selenium-webdriver";
import { waitForServer } from "selenium-webdriver/http/util.js";
import { freePort } from "../free-port.js";

const SIZE = { width: 1000, height: 800 };

async function startFirefox() {
  const executablePath = execSync("command -v firefox-esr").toString().trim();
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, defaultViewport: SIZE });
  const page = await browser.newPage();
  return {
    version: await browser.version(),
    open: (url) => page.goto(url),
    evaluate: (fn, ...args) => page.evaluate(fn, ...args),
    click: (selector) => page.click(selector),
    type: (text) => page.keyboard.type(text),
    press: (key) => page.keyboard.press(key),
    async turnWheel(selector, deltaY) {
      await page.hover(selector);
      await page.mouse.wheel({ deltaY });
    },
    close: () => browser.close(),
  };
}

async function startWebKit() {
  const port = await freePort();
  const server = spawn("WebKitWebDriver", [`--port=${port}`], { stdio: "ignore" });
  // If no session can be started, the driver must not keep this process alive, or outlive it.
  server.unref();
  process.once("exit", () => server.kill());
  const url = `http://127.0.0.1:${port}`;
  await waitForServer(url, 60_000);
  const driver = await new Builder().usingServer(url).withCapabilities({ browserName: "MiniBrowser" }).build();
  await driver.manage().window().setRect(SIZE);
  const find = (selector) => driver.findElement(By.css(selector));
  const type = (text) => driver.actions().sendKeys(text).perform();
  return {
    version: `WebKitGTK ${(await driver.getCapabilities()).getBrowserVersion()}`,
    open: (address) => driver.get(address),
    evaluate: (fn, ...args) => driver.executeScript(fn, ...args),
    click: (selector) => find(selector).click(),
    type,
    // Selenium calls "ArrowDown" ARROW_DOWN.
    press: (key) => type(Key[key.replace(/\B[A-Z]/g, "_$&").toUpperCase()]),
    async turnWheel(selector, deltaY) {
      const element = await find(selector);
      await driver.actions().scroll(0, 0, 0, deltaY, element).perform();
      // Until its actions are released, this driver sends no event for another turn of the same size.
      await driver.actions().clear();
    },
    close: () => driver.quit(),
  };
}

export const BROWSERS = { Firefox: startFirefox, WebKit: startWebKit };
