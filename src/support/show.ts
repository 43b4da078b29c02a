/** Names a value in an error message: short, escaped, and without calling its `toString`. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "bigint") return `${value}n`;
  if (Object(value) !== value) return String(value);
  const name = (value as object).constructor?.name || (value as Map<never, never>)[Symbol.toStringTag] || "Object";
  return `${/^[AEIO]/i.test(name) ? "an" : "a"} ${name}`;
}

/** The message of what a user's callback threw, for quoting in an error. */
export function reasonOf(thrown: unknown): string {
  return (thrown as Error | undefined)?.message ?? show(thrown);
}
