// The kinds of file that are detected by their first bytes. Each signature is too long to start any real text.

import { GZIP_START } from "../bytes/gunzip.js";
import type { Signature } from "../bytes/peekable.js";

export interface FileKind extends Signature {
  /** For a byte-order mark, the encoding of the text that follows. */
  readonly encoding?: string;
  /** Why this kind of file cannot be read. */
  readonly problem?: string;
}

function notText(name: string, advice: string, ...starts: string[]): FileKind[] {
  return starts.map((start) => ({ start, problem: `it is ${name}, not text. ${advice}` }));
}

const DECOMPRESS: string = "Decompress it, or use gzip";
const EXPORT: string = "Export it as CSV";
const UTF_32: string = "it is UTF-32, which is not supported. Save it as UTF-8";

export const GZIP: FileKind = { start: GZIP_START, problem: "it is gzip inside gzip. Decompress it once" };

export const FILE_KINDS: readonly FileKind[] = [
  GZIP,
  { start: "\xef\xbb\xbf", encoding: "utf-8" },
  { start: "\xff\xfe\0\0", problem: UTF_32 },
  { start: "\0\0\xfe\xff", problem: UTF_32 },
  { start: "\xff\xfe", encoding: "utf-16le" },
  { start: "\xfe\xff", encoding: "utf-16be" },
  ...notText("an xz file", DECOMPRESS, "\xfd7zXZ\0"),
  ...notText("a bzip2 file", DECOMPRESS, "BZh?1AY&SY", "BZh?\x17rE8P\x90"),
  ...notText("a zstd file", DECOMPRESS, "\x28\xb5\x2f\xfd", "P*M\x18"),
  ...notText("an lz4 file", DECOMPRESS, '\x04"M\x18'),
  ...notText("a 7z archive", "Extract it", "7z\xbc\xaf'\x1c"),
  ...notText(
    "a zip archive, such as an .xlsx workbook",
    "Extract it, or export it as CSV",
    "PK\x03\x04",
    "PK\x05\x06",
    "PK\x07\b",
  ),
  ...notText("an .xls workbook or another old Office file", EXPORT, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"),
  ...notText("a Parquet file", EXPORT, "PAR1\x15", "PAR1\x19", "PAR1\0"),
  ...notText("an SQLite database", EXPORT, "SQLite format 3\0"),
];
