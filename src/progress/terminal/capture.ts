// Standing between a process and its terminal, for as long as a bar is there.

import type { ProgressStream } from "../common/types.js";

/** Runs someone's `write` to the terminal. `text` is what it writes, or a stand-in that ends as that does. */
export type Around = <R>(write: () => R, text: () => string) => R;

type Method = (...args: unknown[]) => unknown;

/** The `write` of each stream from before it was wrapped. */
const originals: WeakMap<object, Method> = new WeakMap();

/** The `write` that goes round us, and round anyone who wrapped the stream after us. */
export function directWrite(stream: ProgressStream): ProgressStream["write"] {
  return originals.get(stream) ?? stream.write;
}

/** Wraps a method, and returns its undoing. If someone has wrapped it since, ours stays and only passes calls on. */
function wrap(owner: object, name: string, wrapper: (call: () => unknown, args: unknown[]) => unknown): () => void {
  const methods = owner as Record<string, Method>;
  const original = methods[name] as Method;
  const wasOwn = Object.hasOwn(owner, name);
  let active = true;
  function wrapped(this: unknown, ...args: unknown[]): unknown {
    const call = (): unknown => original.apply(this, args);
    return active ? wrapper(call, args) : call();
  }
  Reflect.set(owner, name, wrapped);
  return () => {
    active = false;
    if (methods[name] !== wrapped) return;
    if (wasOwn) methods[name] = original;
    else delete methods[name];
  };
}

function textOf(chunk: unknown, encoding?: unknown): string {
  if (encoding === "hex" || encoding === "base64") return Buffer.from(chunk as string, encoding).toString();
  return ArrayBuffer.isView(chunk) ? new TextDecoder().decode(chunk as Uint8Array) : String(chunk);
}

/** Bun's console does not write through the streams. */
function wrapConsole(names: string, around: Around): (() => void)[] {
  return names.split(" ").map((name) =>
    wrap(console, name, (call, args) => {
      if (name === "assert" && args[0]) return call();
      return around(call, () => (name === "write" ? args.map(textOf).join("") : "\n"));
    }),
  );
}

/** Whether `stream` is the terminal that the process itself writes to. */
export function isOwnTerminal(stream: ProgressStream): boolean {
  const { stdout, stderr } = globalThis.process ?? {};
  return stream === stdout || stream === stderr || (stdout !== undefined && "fd" in stream);
}

/** Sends all that the process writes to its terminal through `around`. It returns its undoing. */
export function capture(around: Around, onExit: () => void): () => void {
  const undoings = [process.stdout, process.stderr]
    .filter((stream) => stream.isTTY)
    .flatMap((stream) => {
      originals.set(stream, stream.write as Method);
      const names =
        stream === process.stdout
          ? "log info debug dir table trace group count write"
          : "warn error assert timeLog timeEnd";
      return [
        (): unknown => originals.delete(stream),
        wrap(stream, "write", (call, [chunk, encoding]) => around(call, () => textOf(chunk, encoding))),
        ...(process.versions.bun ? wrapConsole(names, around) : []),
      ];
    });
  // An uncaught error is printed after this, and not through the streams.
  process.on("exit", onExit);
  return () => {
    process.off("exit", onExit);
    for (const undo of undoings) undo();
  };
}
