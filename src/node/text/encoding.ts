// How line endings are found in each encoding, before the text is decoded.

import { isEnding } from "../scan/grammar.js";

/** The bytes in a code unit. In every encoding of `TextDecoder` except UTF-16, LF and CR are single bytes. */
export function unitBytes(encoding: string): 1 | 2 {
  return encoding.startsWith("utf-16") ? 2 : 1;
}

/** The code unit that starts at byte `at`. */
export type UnitReader = (bytes: Uint8Array, at: number) => number;

export function unitReader(encoding: string): UnitReader {
  if (unitBytes(encoding) === 1) return (bytes, at) => bytes[at] as number;
  const high = encoding === "utf-16le" ? 1 : 0;
  return (bytes, at) => ((bytes[at + high] as number) << 8) | (bytes[at + 1 - high] as number);
}

/** Rewrites UTF-16 in place as one byte a unit, keeping ASCII as it is, so that one scanner serves every encoding. */
export function narrowUtf16(bytes: Uint8Array, units: number, unitAt: UnitReader): void {
  for (let unit = 0; unit < units; unit++) bytes[unit] = Math.min(unitAt(bytes, unit * 2), 0xff);
}

/**
 * Returns the UTF-16 byte order that `head` seems to have, if any. Without a byte-order mark, UTF-16 is often valid
 * UTF-8 full of NULs. The evidence is that most code units are alphabetic, or that most line endings are whole code
 * units. The result is only used to give a helpful error.
 */
export function guessUnmarkedUtf16(head: Uint8Array): string | undefined {
  if (!head.includes(0)) return undefined;
  const units = head.length >>> 1;
  const endingBytes = head.filter(isEnding).length;
  function evidence(encoding: string): number {
    const unitAt = unitReader(encoding);
    const all = Array.from({ length: units }, (_, unit) => unitAt(head, unit * 2));
    const letters = all.filter((unit) => unit > 0 && unit < 0x900).length / units;
    const endings = endingBytes === 0 ? 0 : all.filter(isEnding).length / endingBytes;
    return Math.max(letters, endings) > 0.75 ? letters + endings : 0;
  }
  const [little, big] = [evidence("utf-16le"), evidence("utf-16be")];
  if (!(little > 0 || big > 0)) return undefined;
  return little >= big ? "utf-16le" : "utf-16be";
}

/** For an encoding whose second bytes overlap ASCII, returns a test for the first byte of a two-byte character. */
export function leadByteTest(encoding: string): ((byte: number) => boolean) | undefined {
  if (encoding === "shift_jis") return (byte) => (byte >= 0x81 && byte <= 0x9f) || (byte >= 0xe0 && byte <= 0xfc);
  return /^(gbk|gb18030|big5|euc-kr)$/.test(encoding) ? (byte): boolean => byte >= 0x81 && byte <= 0xfe : undefined;
}

/** The bytes that `text` took in the file. For a legacy encoding it is a lower bound. */
export function encodedLength(text: string, encoding: string): number {
  return encoding === "utf-8" ? Buffer.byteLength(text) : text.length * unitBytes(encoding);
}
