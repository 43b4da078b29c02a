import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const path = fileURLToPath(new URL("../../.ci/tools/node24/bin/node", import.meta.url));

/** The Node 24 that `.ci/install-node 24` installs, if it is there. */
export const node24 = existsSync(path) ? path : undefined;
