import { KERNEL_BASE64 } from "./kernel-bytes.js";

/** How many bytes are scanned at a time. It fits the kernel's memory, and a processor's cache. */
export const BLOCK_BYTES: number = 256 * 1024;

/** Where the block lies in the kernel's memory. */
const BLOCK_START: number = 64;

/** What kernel.wat exports. */
export interface Simd {
  readonly memory: { readonly buffer: ArrayBuffer };
  countEndings(from: number, to: number): number;
  countTextLines(from: number, to: number, hasText: number): [lines: number, hasText: number];
  listPlaces(end: number, byte: number, list: number): number;
  countRows(
    from: number,
    to: number,
    state: number,
    delimiter: number,
    spaced: boolean | undefined,
    escapeByte: number,
    skipBlank: boolean,
  ): [endings: number, rows: number, state: number, quoteLine: number];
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
/**
 * Whether WebAssembly failed to start, for lack of SIMD or of address space. Trying again would be slow and fail too.
 */
let hasFailed: boolean = false;
const idle: Kernel[] = [];
const MAX_IDLE: number = 8;

/** Takes a kernel from the pool. Concurrent scans each need their own block. Give it back with `returnKernel`. */
export function borrowKernel(): Kernel {
  const spare = idle.pop();
  const hasWebAssembly = typeof WebAssembly !== "undefined";
  if (hasWebAssembly && spare?.simd) return spare;
  if (hasWebAssembly && !hasFailed) {
    try {
      compiled ??= new WebAssembly.Module(Buffer.from(KERNEL_BASE64, "base64"));
      return instantiate(compiled);
    } catch {
      hasFailed = true;
    }
  }
  return { block: spare?.block ?? new Uint8Array(BLOCK_BYTES), simd: undefined };
}

export function returnKernel(kernel: Kernel): void {
  if (idle.length < MAX_IDLE) idle.push(kernel);
}

function instantiate(module: object): Kernel {
  const simd = new WebAssembly.Instance(module).exports;
  return { block: new Uint8Array(simd.memory.buffer, BLOCK_START, BLOCK_BYTES), simd };
}
