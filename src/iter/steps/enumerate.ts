import { checkIndex } from "../../support/check.js";
import { type Plan, stepPlan } from "../core/plan.js";
import { MapCursor } from "./map.js";

export function enumerate<T>(source: Plan<T>, start: number = 0): Plan<[number, T]> {
  checkIndex("enumerate", start, "the start");
  const pair = (item: T, index: number): [number, T] => [start + index, item];
  return stepPlan(source, (input) => new MapCursor(input, pair), source.seekability);
}
