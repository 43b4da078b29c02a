// Measures loops on one build. It receives the build's folder, a measure and the names of loops, and replies with their costs.

import { loadBuild } from "../builds.js";
import { MEASURES } from "./measures.js";

process.once("message", async ({ build, measure, names }) => {
  const { loops, startMeter } = MEASURES[measure];
  const meter = await startMeter();
  const lenkit = loadBuild(build);
  const costs = [];
  for (const name of names) {
    costs.push(await meter((size) => loops[name](lenkit, size)).catch((error) => ({ error: error.message })));
  }
  process.send(costs, () => process.exit());
});
