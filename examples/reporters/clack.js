import { setTimeout as sleep } from "node:timers/promises";
import * as clack from "@clack/prompts";
import { range } from "lenkit";
import { clackReporter, progress } from "lenkit/progress";

const reporter = clackReporter((max) => clack.progress({ max }));
for (const _ of progress(range(4000).chunks(100), { label: "Installing", reporter })) await sleep(15);
