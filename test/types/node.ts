// What must compile with Node's types.
import { Readable } from "node:stream";
import { asyncSeq, chain, len, lenAsync } from "lenkit";
import { csvRows, fileLines, jsonLinesAsync } from "lenkit/node";
import { progress, progressBar } from "lenkit/progress";

len(chain(fileLines("a"), fileLines(new URL("file:///b"))).chunks(2));
lenAsync(jsonLinesAsync<{ id: number }>("a").map((record) => record.id.toFixed()));
asyncSeq(new ReadableStream<string>()).map((text) => text.length);
asyncSeq(Readable.from([])).withLength(0);
progress(process.stdin, { stream: process.stdout });
progressBar()[Symbol.dispose]();

// @ts-expect-error
fileLines("a", { onInvalid: "skip" });

progress.response(new Response()).json();
lenAsync(asyncSeq([1], { signal: AbortSignal.abort() }), new AbortController());

export const ids: string[] = csvRows("a", { columns: ["id", "name"] })
  .map(({ id }) => id)
  .toArray();
export const cells: string[][] = csvRows("a", { header: false }).toArray();
export const mended: ({ id: string } | null)[] = csvRows("a", { columns: ["id"], recover: () => null }).toArray();
export const named: Record<string, string>[] = csvRows("a").toArray();
// @ts-expect-error
csvRows("a", { columns: ["id"] }).map((row) => row.name);
// @ts-expect-error
csvRows("a", { columns: ["id"], header: false }).map((row) => row.id);

len(new FormData()) + len(new Headers());
