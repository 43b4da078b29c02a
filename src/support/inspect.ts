import { show } from "./show.js";

/** The hook that `console.log` looks for in Node, Bun and Deno. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

export const PREVIEW_ITEMS: number = 10;

type Inspect = (value: unknown, options: object) => string;

/** Some test runners call the hook with fewer arguments than Node does. */
export type InspectArguments = [depth?: number | null, options?: object, inspect?: Inspect];

interface Runtime {
  readonly process?: { getBuiltinModule?(name: string): { inspect: Inspect } };
}

/** The runtime's own `inspect`, which a browser does not have. */
function inspectList(items: unknown[], depth: number | null): string {
  const util = (globalThis as Runtime).process?.getBuiltinModule?.("node:util");
  if (util) return util.inspect(items, { depth });
  return `[ ${items.map((item) => (item as { [INSPECT]?(depth: number): string } | null)?.[INSPECT]?.(-1) ?? show(item)).join(", ")} ]`;
}

/** Formats `RingBuffer(12) [ 1, 2, ... 2 more ]` from a title, the number of entries, and the entries. */
export function preview(
  title: string,
  total: number,
  entries: Iterable<unknown>,
  [depth = 2, options, inspect]: InspectArguments,
): string {
  if (depth !== null && depth < 0) return title;
  const first: unknown[] = [];
  for (const entry of entries) if (first.push(entry) === PREVIEW_ITEMS) break;
  const rest = total - first.length;
  if (rest > 0) first.push({ [INSPECT]: (): string => (rest === Infinity ? "..." : `... ${rest} more`) });
  return `${title} ${inspect ? inspect(first, { ...options, depth }) : inspectList(first, depth)}`;
}
