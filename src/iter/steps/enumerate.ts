import { checkIndex } from "../../support/check.js";
import { stepView, type View } from "../core/plan.js";
import { MapCursor } from "./map.js";

export function enumerate<T>(source: View<T>, start: number = 0): View<[number, T]> {
  checkIndex("enumerate", start, "the start");
  const pair = (item: T, index: number): [number, T] => [start + index, item];
  return stepView(source, (input) => new MapCursor(input, pair), { reach: source.reach });
}
