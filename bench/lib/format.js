export function number(value) {
  return value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
}

export function time(ns) {
  const power = Math.min(3, Math.max(0, Math.floor(Math.log10(ns / 0.9995) / 3)));
  return `${number(ns / 1000 ** power)} ${["ns", "µs", "ms", "s"][power]}`;
}

export function times(ratio) {
  return `${number(Number(ratio.toFixed(2)))}×`;
}

/** How many times as fast we are. A difference of up to 15% can be noise in the timing, so it is marked as a tie. */
export function lead(ours, theirs) {
  const ratio = Number((theirs / ours).toFixed(2));
  return ratio >= 0.85 && ratio <= 1.15 ? `${times(ratio)} (tie)` : times(ratio);
}

export function table(header, rows) {
  const all = [header, ...rows].map((row) => row.map(String));
  const widths = header.map((_, column) => Math.max(3, ...all.map((row) => row[column].length)));
  all.splice(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  return all.map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`).join("\n");
}
