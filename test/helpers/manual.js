import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./process.js";

/** The first block of code under a heading in docs/recipes. */
export function recipe(heading) {
  const folder = join(ROOT, "docs/recipes");
  const recipes = readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));
  return recipes
    .join("")
    .split(`\n## ${heading}\n`)[1]
    .match(/^```\w+\n(.*?)^```/ms)[1];
}
