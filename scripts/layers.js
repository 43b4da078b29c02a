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
    parts: ["common", "cart", "queues", "bitmask", "tree", "dataset"],
  },
  node: {
    uses: ["support", "protocol", "interop", "iter", "containers"],
    parts: ["bytes", "scan", "text", "formats", "seek", "read", "."],
  },
  progress: {
    uses: ["support", "protocol", "interop"],
    parts: ["common", "meter", "terminal", "reporters", "job", "loop", "."],
  },
  testing: { uses: ["support", "protocol"], parts: ["."] },
};
