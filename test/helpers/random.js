import { xorshift } from "../../bench/lib/xorshift.js";

/** Seeded random numbers and choices. */
export function randomFrom(seed) {
  const nextInteger = xorshift(seed);
  const next = () => nextInteger() / 2 ** 32;
  const between = (min, max) => min + Math.floor(next() * (max - min + 1));
  const pick = (items) => items[between(0, items.length - 1)];
  return { next, between, pick, several: (min, max, make) => Array.from({ length: between(min, max) }, make) };
}
