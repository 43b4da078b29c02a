const BELOW_PROGRESS = ["support", "protocol", "interop"];
const PROGRESS_PARTS = ["common", "meter", "terminal", "reporters", "job", "loop"].map((name) => `progress/${name}`);

/**
 * The layers, from low to high. A file may import from its own part, from an earlier part of its own folder, and from
 * any folder that its folder `uses`. The part "." holds the files that are directly in the folder.
 */
export const LAYERS = {
  support: { uses: [], parts: ["."] },
  protocol: { uses: ["support"], parts: ["."] },
  interop: { uses: ["support", "protocol"], parts: ["."] },
  iter: { uses: ["support", "protocol", "interop"], parts: ["core", "inputs", "steps", ".", "sources"] },
  containers: {
    uses: ["support", "protocol", "interop", "iter"],
    parts: ["common", "cart", "queues", "bitmask", "tree", "dataset", "page-cache"],
  },
  node: {
    uses: ["support", "protocol", "interop", "iter", "containers"],
    parts: ["bytes", "scan", "text", "formats", "seek", "read", "."],
  },
  // Only the queue and the files at the top of `progress` may use `iter`, for its pool. So each other subfolder is a layer of its own.
  ...Object.fromEntries(
    PROGRESS_PARTS.map((name, index) => [
      name,
      { uses: [...BELOW_PROGRESS, ...PROGRESS_PARTS.slice(0, index)], parts: ["."] },
    ]),
  ),
  progress: { uses: [...BELOW_PROGRESS, "iter", ...PROGRESS_PARTS], parts: ["queue", "."] },
  cli: { uses: ["support", "node", ...PROGRESS_PARTS], parts: ["common", "count", "pipe", "."] },
  testing: { uses: ["support", "protocol"], parts: ["."] },
};
