// What must compile with Node's types.
import { Readable } from "node:stream";
import { asyncSeq, chain, len, lenAsync } from "lenkit";
import { fileLines, jsonLinesAsync } from "lenkit/node";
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
