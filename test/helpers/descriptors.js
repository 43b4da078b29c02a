import { fstatSync, readdirSync } from "node:fs";
import { createSecureContext } from "node:tls";
import { isWindows } from "./systems.js";

// Node may read its CA certificates on another thread, which would add a descriptor for a moment. This waits until it has read them.
createSecureContext();

function isOpen(descriptor) {
  try {
    return Boolean(fstatSync(descriptor));
  } catch {
    return false;
  }
}

/** How many file descriptors this process has open. */
export function descriptors() {
  // Windows does not list them. It gives out the lowest free number, so it is enough to try the low ones.
  if (isWindows) return Array.from({ length: 200 }, (_, descriptor) => descriptor).filter(isOpen).length;
  return readdirSync("/dev/fd").length;
}
