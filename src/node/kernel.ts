import { KERNEL_BASE64 } from "./kernel-bytes.js";

/** How many bytes are scanned at a time. It fits the kernel's memory, and a processor's cache. */
export const BLOCK_BYTES: number = 256 * 1024;

/** The function that kernel.wat exports. */
type SimdScan = (end: number, skipBlank: boolean, afterCr: boolean, hasText: boolean) => [number, number, number];

/** A block to read bytes into, and the SIMD scan over it where the runtime has one. */
export interface Kernel {
  readonly block: Uint8Array;
  readonly scan: SimdScan | undefined;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: { memory: { buffer: ArrayBuffer }; scan: SimdScan } };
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
  return { block: new Uint8Array(BLOCK_BYTES), scan: undefined };
}

export function returnKernel(kernel: Kernel): void {
  if (kernel.scan && idle.length < MAX_IDLE) idle.push(kernel);
}

function instantiate(module: object): Kernel {
  const { memory, scan } = new WebAssembly.Instance(module).exports;
  return { block: new Uint8Array(memory.buffer, 0, BLOCK_BYTES), scan };
}
