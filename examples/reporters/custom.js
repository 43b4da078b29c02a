// A reporter can be a function. This one writes each snapshot as a line of JSON.
import { setTimeout as sleep } from "node:timers/promises";
import { range } from "lenkit";
import { progress } from "lenkit/progress";

const reporter = ({ done, total, status }) => console.log(JSON.stringify({ done, total, status }));
for (const _ of progress(range(4000).chunks(100), { reporter, interval: 250 })) await sleep(15);
