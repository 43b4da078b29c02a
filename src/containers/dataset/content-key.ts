import { hasMethod, isPlainObject, tagOf } from "../../support/shape.js";

const identities: WeakMap<object, number> = new WeakMap();
let identified: number = 0;

function identityOf(value: object): string {
  if (!identities.has(value)) identities.set(value, identified++);
  return `#${identities.get(value)}`;
}

/**
 * Returns text that is the same for two values with the same content, whatever the order of their keys. An instance of
 * a class may hide its content, so it equals only itself unless it has `toJSON`.
 */
export function contentKey(value: unknown, ancestors: readonly unknown[] = []): string {
  if (Object(value) !== value) return JSON.stringify([typeof value, String(value)]);
  const object = value as Record<string, unknown> & Iterable<unknown> & { toJSON(): unknown };
  if (ancestors.includes(value)) return `^${ancestors.indexOf(value)}`;
  const keyOf = (part: unknown): string => contentKey(part, [...ancestors, value]);
  if (hasMethod(value, "toJSON")) return keyOf(object.toJSON());
  if (/Array$|^(Map|Set|URLSearchParams)$/.test(tagOf(value))) return `[${Array.from(object, keyOf)}]`;
  if (!isPlainObject(object)) return identityOf(object);
  return `{${Object.keys(object)
    .sort()
    .map((key) => keyOf(key) + keyOf(object[key]))}}`;
}
