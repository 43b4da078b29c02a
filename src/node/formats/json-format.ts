import { checkOptions } from "../../support/check.js";
import { reasonOf } from "../../support/show.js";
import type { Task } from "../../support/task.js";
import { type FileError, fileError } from "../bytes/file-error.js";
import { decoderFor } from "../text/decode.js";
import type { TextFileOptions } from "../text/options.js";
import type { TextFile } from "../text/text-file.js";
import type { Format, Layout } from "./format.js";
import { LineParser, TEXT_LINES } from "./line-format.js";
import { type MORE, type Origin, type Parser, withoutMarks } from "./parser.js";

/** The options of `jsonLines` and `jsonLinesAsync`. */
export interface JsonLinesOptions<T = never> extends TextFileOptions {
  /**
   * Turns the text of a line into an item. Use it to validate records, or to keep integers above 2^53 from being
   * rounded. Default: `JSON.parse`.
   */
  readonly parse?: ((text: string) => T) | undefined;
  /**
   * Called for a line that does not parse. Its result takes the record's place, so the length stays right. Default: the
   * error is thrown.
   */
  readonly recover?: ((error: FileError, text: string) => NoInfer<T>) | undefined;
}

class JsonParser<T> extends LineParser<T> {
  constructor(
    origin: Origin,
    private readonly options: JsonLinesOptions<T>,
  ) {
    super(origin, true);
  }

  override next(): T | typeof MORE {
    const next = super.next() as string | typeof MORE;
    if (typeof next !== "string") return next;
    const line = withoutMarks(next);
    const { parse, recover } = this.options;
    try {
      return parse ? parse(line) : JSON.parse(line);
    } catch (cause) {
      const failure = parse ? "parse() threw an error for it" : "it is not valid JSON";
      const problem = `${failure} (${line === "" ? "it holds only a byte-order mark" : reasonOf(cause)})`;
      const code = parse ? "PARSE_FAILED" : "INVALID_JSON";
      return this.reject({ problem, code, line: this.lines, text: line, cause }, recover);
    }
  }
}

/**
 * Patterns for the start of one JSON document that is spread over several lines. They do not match a truncated first
 * record that is followed by another record.
 */
const DOCUMENT_STARTS: readonly RegExp[] = [
  // An array whose first line is only brackets, or ends in a comma.
  /^\[(?:[ \t[{]*|.*,[ \t]*)[\r\n]/,
  // An array with its commas in front.
  /^\[.*[\r\n]\s*,/,
  // A first line that is left open, and a second that is indented, is a key or a bracket, or ends in a comma.
  /^[[{](?:.*[[{,])?[ \t]*[\r\n]+(?:[ \t]+\S|["}\]]|.*,[ \t]*[\r\n])/,
];

function* unlessDocument<T>(file: TextFile, layout: Layout<T>): Task<Layout<T>> {
  if (file.bytes.head.length === 0) yield* file.bytes.peek();
  const head = (decoderFor(file.encoding, true)(file.bytes.head) ?? "").trimStart();
  if (!DOCUMENT_STARTS.some((start) => start.test(head))) return layout;
  const problem = "it is one JSON document, not JSON Lines, which has a value on each line. Read it with JSON.parse()";
  throw fileError(file.raw.path, problem, 1, new SyntaxError("A value is spread over several lines"));
}

export function jsonFormat<T>(call: string, options: JsonLinesOptions<T>): Format<T> {
  checkOptions(call, options, "parse", "recover");
  const callbacks = { parse: options.parse, recover: options.recover };
  const parser = (origin: Origin): Parser<T> => new JsonParser(origin, callbacks) as Parser<T>;
  return (file, start) => unlessDocument(file, { start, scanner: TEXT_LINES, parser });
}
