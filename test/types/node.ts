// What must compile with Node's types.
import { Readable } from "node:stream";
import { type AsyncLargeDataset, asyncSeq, chain, type LargeDataset, len, lenAsync } from "lenkit";
import {
  type CsvOptions,
  csvRows,
  csvRowsAsync,
  fileLines,
  type JsonLinesOptions,
  jsonLinesAsync,
  type Numbered,
} from "lenkit/node";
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

const keyed: { day: string; item: string } | undefined = csvRows("a", { header: ["day", "item"] }).at(0);
// @ts-expect-error: there is no such column.
csvRows("a", { header: ["day"] }).at(0)?.item;
const parsed: number | null | undefined = csvRows("a", {
  columns: ["id"],
  parse: (row) => Number(row.id),
  recover: (error) => (error.line > error.path.length + error.code.length ? null : 0),
}).at(0);
const joined: string | undefined = csvRows("a", { header: false, parse: (cells) => cells.join() }).at(0);
const anyColumn: number | undefined = csvRows("a", { parse: (row) => Number(row.id) }).at(0);
export const csvTypes: unknown[] = [keyed, parsed, joined, anyColumn];

type Row = Record<"id", string>;
export const numbered: Numbered<Row | null>[] = csvRows("a", {
  columns: ["id"],
  lineNumbers: true,
  recover: () => null,
}).toArray();
export const numbers: Numbered<number>[] = csvRows("a", {
  lineNumbers: true,
  parse: (row) => Number(row.id),
}).toArray();
export const arrays: Promise<Numbered<string[]>[]> = csvRowsAsync("a", { header: false, lineNumbers: true }).toArray();
export const records: Promise<Numbered<Row>[]> = jsonLinesAsync<Row>("a", { lineNumbers: true }).toArray();
export const plain: Promise<Row[]> = jsonLinesAsync<Row>("a", { lineNumbers: false }).toArray();
export const inferred: AsyncLargeDataset<{ value: number }> = jsonLinesAsync("a");
// The released types of options know nothing of line numbers, and so still give plain items.
declare const csvOptions: CsvOptions<"id">;
export const released: (Row | string[])[] = csvRows("a", csvOptions).toArray();
export const wrapped = <O extends JsonLinesOptions<Row>>(options: O): AsyncLargeDataset<Row> =>
  jsonLinesAsync<Row>("a", options);
export const untyped: Promise<Row[]> = jsonLinesAsync<Row>("a", JSON.parse("{}")).toArray();
export const untypedRows: LargeDataset<Row> = csvRows("a", JSON.parse("{}"));
export const returned: ReturnType<typeof jsonLinesAsync<Row>> = jsonLinesAsync<Row>("a");
// @ts-expect-error
csvRows("a", { lineNumbers: Math.random() > 0.5 });
