// Assembles the counting kernel into a module that the source imports, so that bundlers need no asset.
import { readFileSync, writeFileSync } from "node:fs";
import loadWabt from "wabt";

const folder = new URL("../src/node/scan/", import.meta.url);
const wabt = await loadWabt();
const kernel = wabt.parseWat("kernel.wat", readFileSync(new URL("kernel.wat", folder), "utf8"), { simd: true });
kernel.validate();
const base64 = Buffer.from(kernel.toBinary({}).buffer).toString("base64");
writeFileSync(
  new URL("kernel-bytes.ts", folder),
  `// Built from kernel.wat by scripts/prebuild.js.\nexport const KERNEL_BASE64: string = "${base64}";\n`,
);
