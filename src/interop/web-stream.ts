/** The part of a web `ReadableStream` that lenkit uses. */
export interface WebStream<T> {
  getReader(): {
    read(): Promise<{ done: false; value: T } | { done: true; value?: unknown }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** Iterates a web stream through its reader. A reader works in every browser, and can cancel a pending read. */
export function iterateWebStream<T>(stream: WebStream<T>): AsyncIterator<T> {
  const reader = stream.getReader();
  function release(): void {
    reader.releaseLock();
  }
  return {
    next: () =>
      reader.read().then(
        (result) => {
          if (result.done) release();
          return result as IteratorResult<T>;
        },
        (error) => {
          release();
          throw error;
        },
      ),
    return: () => reader.cancel().finally(release) as Promise<never>,
  };
}
