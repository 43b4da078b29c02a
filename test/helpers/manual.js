import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./process.js";

/** The first block of code under a heading of docs/recipes.md. */
export function recipe(heading) {
  const recipes = readFileSync(join(ROOT, "docs/recipes.md"), "utf8");
  return recipes.split(`\n## ${heading}\n`)[1].match(/^```\w+\n(.*?)^```/ms)[1];
}
