// The built-in bar: nested loops, with a log line above them.
import { setTimeout as sleep } from "node:timers/promises";
import { range } from "lenkit";
import { progress } from "lenkit/progress";

const epochs = progress(range(1, 4), { label: "epoch" });
for (const epoch of epochs) {
  for (const _ of progress(range(4000).chunks(100), { label: "batch" })) await sleep(15);
  epochs.log(`Epoch ${epoch} is done`);
}
