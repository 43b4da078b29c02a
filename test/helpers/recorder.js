/** Options for a bar that reports after every item, into `seen`. `last()` sums up the latest snapshot. */
export function recorder(options) {
  const seen = [];
  const last = () => `${seen.at(-1).done}/${seen.at(-1).total} ${seen.at(-1).status}`;
  return { seen, last, options: { interval: 0, reporter: (snapshot) => seen.push(snapshot), ...options } };
}
