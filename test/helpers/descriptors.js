import { readdirSync } from "node:fs";
import { createSecureContext } from "node:tls";

// Node may read its CA certificates on another thread, which would add a descriptor for a moment. This waits until it has read them.
createSecureContext();

/** How many file descriptors this process has open. */
export function descriptors() {
  return readdirSync("/dev/fd").length;
}
