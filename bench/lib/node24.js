import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const path = fileURLToPath(new URL("../../.ci/tools/node_modules/node/bin/node", import.meta.url));

/** The Node 24 that `npm ci --prefix .ci/tools` installs, if it is there. */
export const node24 = existsSync(path) ? path : undefined;
