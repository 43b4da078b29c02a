import { setTimeout as sleep } from "node:timers/promises";
import cliProgress from "cli-progress";
import { range } from "lenkit";
import { cliProgressReporter, progress } from "lenkit/progress";

const options = { format: "{label} {bar} {value}/{total}" };

async function work(label, bar, ms) {
  for (const _ of progress(range(4000).chunks(100), { label, reporter: cliProgressReporter(bar) })) await sleep(ms);
}

await work("single", new cliProgress.SingleBar(options, cliProgress.Presets.shades_classic), 15);

const multi = new cliProgress.MultiBar(options, cliProgress.Presets.shades_classic);
await Promise.all([work("fast  ", multi, 10), work("slow  ", multi, 20)]);
multi.stop();
