/** The hook that `console.log` looks for in Node, Bun and Deno. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

export const PREVIEW_ITEMS: number = 10;

export type InspectArguments = [
  depth: number | null,
  options: object,
  inspect: (value: unknown, options: object) => string,
];

/** Formats `RingBuffer(12) [ 1, 2, ... 2 more ]` from a title, the number of entries, and the entries. */
export function preview(
  title: string,
  total: number,
  entries: Iterable<unknown>,
  [depth, options, inspect]: InspectArguments,
): string {
  if (depth !== null && depth < 0) return title;
  const first: unknown[] = [];
  for (const entry of entries) if (first.push(entry) === PREVIEW_ITEMS) break;
  const rest = total - first.length;
  if (rest > 0) first.push({ [INSPECT]: (): string => (rest === Infinity ? "..." : `... ${rest} more`) });
  return `${title} ${inspect(first, { ...options, depth })}`;
}
