// The layers together: random pipelines over files, under a progress bar.
import fc from "fast-check";
import { lenAsync } from "lenkit";
import { jsonLines, jsonLinesAsync } from "lenkit/node";
import { progress } from "lenkit/progress";
import { expect, test } from "vitest";
import { descriptors } from "../helpers/descriptors.js";
import { scratch } from "../helpers/process.js";
import { collect, upTo } from "../helpers/sources.js";
import { apply, sizes, stepLists } from "../iter/model.js";

const { save } = scratch();
const fileOf = (records) => save(records.map((record) => `${record}\n\n`).join(""));
const halves = upTo(15).map((n) => [upTo(n >> 1), upTo(n).slice(n >> 1)].map(fileOf));

test.each([jsonLines, jsonLinesAsync])(
  "a pipeline over %o matches the model, and its bar is never wrong",
  async (open) => {
    const property = fc.asyncProperty(sizes, stepLists, fc.boolean(), async (n, steps, countsFirst) => {
      const [first, second] = halves[n].map((path) => open(path));
      const { sequence, items, sized } = apply(first.concat(second), n, steps, true);
      if (sized && countsFirst) expect(await lenAsync(sequence)).toBe(items.length);
      const seen = [];
      expect(await collect(progress(sequence, { interval: 0, reporter: (snapshot) => seen.push(snapshot) }))).toEqual(
        items,
      );
      for (const { total, totalKind } of seen) {
        if (totalKind === "exact") expect(total).toBe(items.length);
        if (totalKind === "atMost") expect(total).toBeGreaterThanOrEqual(items.length);
      }
      expect(await sequence.at(-2)).toEqual(items.at(-2));
    });
    const before = descriptors();
    await fc.assert(property);
    // A bar's count may outlive its loop by a moment.
    await expect.poll(descriptors).toBe(before);
  },
);
