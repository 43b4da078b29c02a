import { expect, test } from "vitest";
import { LineIndex } from "../../../src/node/seek/line-index.js";

test("an index that has thinned out its marks still finds one shortly before every item", () => {
  const index = new LineIndex();
  const [bytesPerItem, items] = [1000, 1_000_000];
  const firstSpacing = index.spacing;
  for (let item = 0; item < items; item++) index.add({ items: item, offset: item * bytesPerItem });
  expect(index.spacing).toBeGreaterThan(firstSpacing * 2);
  for (let position = 1000; position < items; position += 997) {
    const mark = index.markBefore(position);
    expect(mark.offset).toBe(mark.items * bytesPerItem);
    expect(mark.items).toBeLessThan(position);
    expect((position - mark.items) * bytesPerItem).toBeLessThan(index.spacing * 2);
  }
});
