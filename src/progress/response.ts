import { iterateWebStream, type WebStream } from "../interop/web-stream.js";
import { checkOptions, checkType } from "../support/check.js";
import { hasMethod } from "../support/shape.js";
import type { ProgressBarOptions } from "./common/types.js";
import { Display } from "./job/display.js";
import { givenTotal } from "./meter/length-totals.js";

/** The part of a `Response` that `progress.response` uses. */
export interface ResponseLike {
  readonly body: WebStream<{ readonly byteLength: number }> | null;
  readonly bodyUsed: boolean;
  readonly status: number;
  readonly statusText: string;
  readonly headers: { get(name: string): string | null };
}

/** `fetch` decodes a body but keeps the `Content-Length` of its encoded form. */
function sizeOf({ headers }: ResponseLike): number | undefined {
  const length = headers.get("content-length") ?? "";
  const isEncoded = !/^(identity)?$/i.test(headers.get("content-encoding") ?? "");
  return /^\d{1,15}$/.test(length) && !isEncoded ? Number(length) : undefined;
}

/** Copies the properties that the constructor of a `Response` cannot set, to `copy` and to its clones. */
function copyMetadata(copy: Response, original: Response): Response {
  const { url, redirected, type, status, ok, statusText } = original;
  const clone = (): Response => copyMetadata(Response.prototype.clone.call(copy), original);
  for (const [name, value] of Object.entries({ url, redirected, type, status, ok, statusText, clone })) {
    Object.defineProperty(copy, name, { value, configurable: true });
  }
  return copy;
}

/**
 * Returns a `Response` like the given one, whose body moves a bar of bytes as it is read. The total is the
 * `Content-Length`, unless the body is encoded.
 *
 * @throws `TypeError` if the body has already been read.
 * @example
 * await progress.response(new Response("hello"), { label: "download" }).text(); // => "hello"
 */
export function trackResponse<R extends ResponseLike>(original: R, options: ProgressBarOptions = {}): R {
  const call = "progress.response";
  const isResponse =
    hasMethod(original?.headers, "get") && (original.body === null || hasMethod(original.body, "getReader"));
  checkType(call, "the argument", "a Response (await it first)", original, isResponse);
  checkType(call, "the argument", "a Response whose body is unread", original, !original.bodyUsed);
  checkOptions(call, options);
  const display = new Display(call, { ...options, unit: options.unit ?? "bytes" });
  const chunks = original.body && iterateWebStream(original.body);
  const size = chunks ? sizeOf(original) : 0;
  const job = display.start(givenTotal(options.total ?? (size === undefined ? size : size + (options.initial ?? 0))));
  if (!chunks) {
    job.end("finished");
    return original;
  }
  const source = {
    async pull(controller: ReadableStreamDefaultController): Promise<void> {
      try {
        const { done, value } = await chunks.next();
        if (job.isOver) return;
        if (done) {
          await job.endAsync("finished");
          controller.close();
        } else {
          job.keepError(() => job.advance(value.byteLength));
          controller.enqueue(value);
        }
      } catch (error) {
        job.end("failed");
        throw error;
      }
    },
    async cancel(): Promise<void> {
      job.keepError(() => job.end("stopped"));
      await chunks.return?.();
    },
  };
  // With no queue, the bar follows what has been read, and not what has been fetched ahead.
  const body = new ReadableStream(source, { highWaterMark: 0 });
  const given = original as unknown as Response;
  // A server reads the status that the constructor was given, and the constructor accepts only these.
  const status = given.status >= 200 && given.status <= 599 ? given.status : 200;
  return copyMetadata(new Response(body, { headers: given.headers, status }), given) as unknown as R;
}
