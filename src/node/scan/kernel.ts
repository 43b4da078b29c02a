import { KERNEL_BASE64 } from "./kernel-bytes.js";

/** How many bytes are scanned at a time. It fits the kernel's memory, and a processor's cache. */
export const BLOCK_BYTES: number = 256 * 1024;

/** Where the block lies in the kernel's memory. */
const BLOCK_START: number = 64;

/** What kernel.wat exports. */
interface Simd {
  readonly memory: { readonly buffer: ArrayBuffer };
  countEndings(length: number): number;
  countTextLines(length: number, hasText: boolean): [lines: number, hasText: number];
}

/** A block to read bytes into, and the SIMD counters over it where the runtime has them. */
export interface Kernel {
  readonly block: Uint8Array;
  readonly simd: Simd | undefined;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Simd };
};

let compiled: object | undefined;
const idle: Kernel[] = [];
const MAX_IDLE: number = 4;

/** Scans that are under way together each need their own block, so kernels are lent out. */
export function borrowKernel(): Kernel {
  if (typeof WebAssembly !== "undefined") {
    try {
      compiled ??= new WebAssembly.Module(Buffer.from(KERNEL_BASE64, "base64"));
      return idle.pop() ?? instantiate(compiled);
    } catch {
      // No SIMD, or no address space for another instance: the plain scan gives the same answers.
    }
  }
  return { block: new Uint8Array(BLOCK_BYTES), simd: undefined };
}

export function returnKernel(kernel: Kernel): void {
  if (kernel.simd && idle.length < MAX_IDLE) idle.push(kernel);
}

function instantiate(module: object): Kernel {
  const simd = new WebAssembly.Instance(module).exports;
  return { block: new Uint8Array(simd.memory.buffer, BLOCK_START, BLOCK_BYTES), simd };
}
