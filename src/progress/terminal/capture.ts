// While a bar is on the terminal, the process's other output is intercepted, so that the bar can get out of its way:
//
//   console.log() -> our wrapper of stream.write -> 1. erase the bars
//                                                   2. call the real write
//                                                   3. note where its text left the cursor
//                                                   4. draw the bars again, if the cursor is on a fresh line
//
// Steps 1, 3 and 4 belong to the screen. The bar's own frames bypass the wrapper, through `directWrite`. A corked stream
// sends nothing until it is uncorked, so its text is collected and step 3 happens then.

import type { ProgressStream } from "../common/types.js";

/** Runs another writer's `write`. `text` returns what that wrote, or a substitute that leaves the cursor in the same place. */
export type Interceptor = <R>(write: () => R, text: () => string) => R;

type Method = (...args: unknown[]) => unknown;

/** The `write` method that each stream had before it was wrapped. */
const originalWrites: WeakMap<object, Method> = new WeakMap();

/** The `write` method that bypasses our wrapper, and any wrapper that was added after ours. */
export function directWrite(stream: ProgressStream): ProgressStream["write"] {
  return originalWrites.get(stream) ?? stream.write;
}

/**
 * Wraps a method, and returns a function that unwraps it. If another library has wrapped the method since, our wrapper
 * cannot be removed, so it stays and only forwards calls.
 */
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

/** Bun's console does not write through the streams, so its methods are wrapped too. */
function wrapBunConsole(stream: NodeJS.WriteStream, intercept: Interceptor): (() => void)[] {
  const isStdout = (stream as { fd?: number }).fd === 1;
  const names = isStdout ? "log info debug dir table trace group count write" : "warn error assert timeLog timeEnd";
  return names.split(" ").map((name) =>
    wrap(console, name, (call, args) => {
      if (name === "assert" && args[0]) return call();
      const strings = args.filter((arg) => typeof arg === "string");
      return intercept(call, () => (name === "write" ? args.map(textOf).join("") : `${strings.join(" ")}\n`));
    }),
  );
}

/** Intercepts everything that the process writes to `streams`, until `release` is called. */
export class Capture {
  /** For each stream, the text that is waiting behind its cork. */
  readonly #corkedText: Map<object, string> = new Map();
  readonly #undoings: (() => unknown)[];

  constructor(
    private readonly streams: readonly NodeJS.WriteStream[],
    intercept: Interceptor,
    onExit: () => void,
  ) {
    this.#undoings = streams.flatMap((stream) => this.#wrapStream(stream, intercept));
    // An uncaught error is printed after this event, and not through the streams.
    process.on("exit", onExit);
    this.#undoings.push(() => process.off("exit", onExit));
  }

  get isCorked(): boolean {
    return this.streams.some((stream) => stream.writableCorked > 0);
  }

  takeCorkedText(stream: object): string {
    const text = this.#corkedText.get(stream) ?? "";
    this.#corkedText.delete(stream);
    return text;
  }

  release(): void {
    for (const undo of this.#undoings) undo();
  }

  #wrapStream(stream: NodeJS.WriteStream, intercept: Interceptor): (() => unknown)[] {
    originalWrites.set(stream, stream.write as Method);
    // Text that was corked before the bar started is unknown, so it is taken to be part of a line.
    if (stream.writableCorked > 0 && stream.writableLength > 0) this.#corkedText.set(stream, "?");
    const releasedText = (): string => (stream.writableCorked > 0 ? "" : this.takeCorkedText(stream));
    return [
      (): unknown => originalWrites.delete(stream),
      wrap(stream, "write", (call, [chunk, encoding]) => {
        if (!stream.writableCorked) return intercept(call, () => textOf(chunk, encoding));
        this.#corkedText.set(stream, this.takeCorkedText(stream) + textOf(chunk, encoding));
        return call();
      }),
      wrap(stream, "cork", (call) => intercept(call, releasedText)),
      wrap(stream, "uncork", (call) => intercept(call, releasedText)),
      ...(process.versions.bun ? wrapBunConsole(stream, intercept) : []),
    ];
  }
}
