// Starts the server of `npm run examples` for the tests of one file.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { after } from "node:test";
import { fileURLToPath } from "node:url";

const server = spawn(process.execPath, [fileURLToPath(new URL("../scripts/serve-examples.js", import.meta.url))], {
  env: { ...process.env, PORT: "0" },
  stdio: ["ignore", "pipe", "inherit"],
});
after(() => server.kill());
const [addresses] = await once(server.stdout, "data");

/** The address of the folder of examples. */
export const [examples] = String(addresses).match(/^http:.*?\/examples/);
