// Runs the code of the manual's recipes with the real compilers and libraries, each in a process of its own.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import babel from "@babel/core";
import { transformSync } from "esbuild";
import { compile } from "svelte/compiler";
import { expect, test } from "vitest";
import { app, compile as typeCheck } from "../helpers/app.js";
import { recipe } from "../helpers/manual.js";
import { node, ROOT } from "../helpers/process.js";

const { folder, save } = app();

const BROWSER = `
  const window = new (await import("happy-dom")).Window({ url: "http://127.0.0.1/" });
  for (const name of ["document", "localStorage", "navigator", "Node", "Element", "Text", "Comment", "HTMLMediaElement"]) {
    Object.defineProperty(globalThis, name, { value: window[name], configurable: true });
  }
  Object.assign(globalThis, { window, IS_REACT_ACT_ENVIRONMENT: true });
  const page = document.body.appendChild(document.createElement("div"));
  const shown = () => [...page.querySelectorAll("p, li")].map((element) => element.textContent);
  const seen = [];`;

function runInBrowser(code, flags = []) {
  const program = save(`${BROWSER}\n${code}\nconsole.log(JSON.stringify(seen)); process.exit();`, "main.js");
  const { stdout, stderr } = node([...flags, program], { cwd: folder });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

function saveComponent(code, name, plugins) {
  const jsx = transformSync(code, { loader: "tsx", jsx: "preserve" }).code;
  const compiled = babel.transformSync(jsx, {
    cwd: ROOT,
    filename: name,
    plugins,
    parserOpts: { plugins: ["jsx"] },
  }).code;
  save(transformSync(compiled, { loader: "jsx", jsx: "automatic" }).code, name);
  return compiled;
}

test.each([
  ["with", ["babel-plugin-react-compiler"]],
  ["without", []],
])("the React recipe renders on a server, hydrates and follows the cart, %s React Compiler", (_, plugins) => {
  const compiled = saveComponent(recipe("A cart in React"), "checkout.js", plugins);
  expect(compiled.includes("react/compiler-runtime")).toBe(plugins.length > 0);
  const seen = runInBrowser(`
    const { act, createElement } = await import("react");
    const { renderToString } = await import("react-dom/server");
    const { hydrateRoot } = await import("react-dom/client");
    const { cart, Checkout } = await import("./checkout.js");
    page.innerHTML = renderToString(createElement(Checkout));
    seen.push(shown());
    cart.addItem("jam");
    await act(() => void hydrateRoot(page, createElement(Checkout), { onRecoverableError: console.error }));
    seen.push(shown());
    await act(() => page.querySelector("button").click());
    await act(() => page.querySelector("button").click());
    seen.push(shown());`);
  expect(seen).toEqual([["0 for 0"], ["1 for 450", "1 jam"], ["3 for 1350", "1 jam", "2 tea"]]);
});

test("the React tree recipe renders nested lists", () => {
  saveComponent(recipe("A tree in React"), "outline.js", ["babel-plugin-react-compiler"]);
  const seen = runInBrowser(`
    const { TreeNode } = await import("lenkit");
    const { createElement } = await import("react");
    const { renderToStaticMarkup } = await import("react-dom/server");
    const { Outline } = await import("./outline.js");
    const root = TreeNode.from("/", (name) => (name === "/" ? ["a", "b"] : []));
    seen.push(renderToStaticMarkup(createElement(Outline, { node: root })));`);
  expect(seen).toEqual(["<li>/<ul><li>a<ul></ul></li><li>b<ul></ul></li></ul></li>"]);
});

test.each([
  ["with", ["babel-plugin-react-compiler"]],
  ["without", []],
])("the large tree recipe draws only the rows on screen, %s React Compiler", (_, plugins) => {
  saveComponent(recipe("A large tree in React"), "explorer.js", plugins);
  const seen = runInBrowser(`
    // happy-dom lays nothing out, so the list is given the size that its style asks for.
    Object.defineProperty(window.HTMLElement.prototype, "clientHeight", { get: () => 480 });
    const { range, TreeNode } = await import("lenkit");
    const { act, createElement } = await import("react");
    const { createRoot } = await import("react-dom/client");
    const { Explorer } = await import("./explorer.js");
    const root = TreeNode.from("/", (name) => (name === "/" ? range(100_000).map(String) : []));
    const look = () => seen.push(Array.from(page.querySelectorAll("button"), (row) => row.textContent));
    await act(() => createRoot(page).render(createElement(Explorer, { root })));
    look();
    await act(() => page.querySelector("button").click());
    look();
    page.firstChild.scrollTop = 24 * 50_000;
    await act(() => page.firstChild.dispatchEvent(new window.Event("scroll")));
    look();`);
  expect(seen[0]).toEqual(["/"]);
  expect(seen[1].slice(0, 3)).toEqual(["/", "0", "1"]);
  expect(seen[2]).toContain("50000");
  expect(Math.max(...seen.map((rows) => rows.length))).toBeLessThan(30);
});

test("every recipe for React compiles under the strictest settings", () => {
  const blocks = readFileSync(join(ROOT, "docs/recipes/frameworks.md"), "utf8").matchAll(/^```tsx\n(.*?)^```/gms);
  const paths = Array.from(blocks, ([, code], index) => save(code, `recipe-${index}.tsx`));
  const { errorsIn } = typeCheck(paths, { jsx: "react-jsx", exactOptionalPropertyTypes: true });
  expect(paths.length).toBeGreaterThan(4);
  expect(paths.flatMap(errorsIn)).toEqual([]);
});

test("the Zustand recipe has a cart again after a reload", () => {
  save(transformSync(recipe("A cart in Zustand, saved across reloads"), { loader: "ts" }).code, "shop.js");
  const seen = runInBrowser(`
    const { len } = await import("lenkit");
    for (const load of [1, 2, 3]) {
      const { useShop } = await import("./shop.js?load=" + load);
      seen.push([len(useShop.getState().cart), useShop.getState().cart.totalPrice]);
      useShop.getState().add("tea");
    }`);
  expect(seen).toEqual([0, 1, 2].map((units) => [units, units * 450]));
});

test("the Svelte recipe follows the cart", () => {
  const { js, warnings } = compile(recipe("A cart in Svelte 5"), { runes: true });
  expect(warnings).toEqual([]);
  save(js.code, "cart.js");
  const code = `
    const { flushSync, mount } = await import("svelte");
    mount((await import("./cart.js")).default, { target: page });
    for (let clicks = 0; clicks < 3; clicks++) {
      flushSync();
      seen.push(shown());
      page.querySelector("button").click();
    }`;
  expect(runInBrowser(code, ["--conditions=browser"])).toEqual([
    ["0 for 0"],
    ["1 for 450", "1 tea"],
    ["2 for 900", "2 tea"],
  ]);
});
