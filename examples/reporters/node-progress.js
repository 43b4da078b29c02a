import { setTimeout as sleep } from "node:timers/promises";
import { range } from "lenkit";
import { nodeProgressReporter, progress } from "lenkit/progress";
import ProgressBar from "progress";

const reporter = nodeProgressReporter(
  (total) => new ProgressBar(":label [:bar] :current/:total", { total, width: 20 }),
);
for (const _ of progress(range(4000).chunks(100), { label: "upload", reporter })) await sleep(15);
