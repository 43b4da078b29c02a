// What holds for every page of prose: its links lead somewhere, and its commands can be pasted.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../helpers/process.js";

const manual = readdirSync(join(ROOT, "docs"), { recursive: true }).map((name) => join("docs", name));
const pages = ["README.md", "CHANGELOG.md", ...manual].filter((path) => path.endsWith(".md"));
const read = (path) => readFileSync(join(ROOT, path), "utf8");
const proseOf = (path) => read(path).replace(/^```.*?^```/gms, "");

/** The anchors that GitHub gives to the headings of a page. */
function anchorsOf(path) {
  const headings = Array.from(proseOf(path).matchAll(/^#+ (.*)/gm), ([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\w\- ]/g, "").replaceAll(" ", "-"));
}

test("every link leads to a file, and to a heading that it has", () => {
  const guides = pages.filter((path) => !path.startsWith(join("docs", "api")));
  const links = guides.flatMap((page) =>
    Array.from(
      proseOf(page)
        .replace(/`.*?`/g, "")
        .matchAll(/\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)/g),
      ([, path, anchor]) => ({
        page,
        target: path === "" ? page : join(dirname(page), path),
        anchor,
      }),
    ),
  );
  const works = ({ target, anchor }) =>
    existsSync(join(ROOT, target)) && (anchor === "" || anchorsOf(target).includes(anchor));
  expect(links.length).toBeGreaterThan(100);
  expect(links.filter((link) => !works(link))).toEqual([]);
});

test("no command has a comment, which an interactive zsh would take for arguments", () => {
  const blocks = pages.flatMap((path) => read(path).match(/^```sh\n.*?^```/gms) ?? []);
  expect(blocks.length).toBeGreaterThan(1);
  expect(blocks.filter((block) => /\s#/.test(block))).toEqual([]);
});
