import { isAscii, isUtf8, transcode } from "node:buffer";
import { TextDecoder } from "node:util";

/** Decodes whole lines. It returns `undefined` for bytes that are not valid, unless they are to be replaced. */
export type Decoder = (bytes: Buffer, from?: number, to?: number) => string | undefined;

/** For fewer bytes than this, the calls that validate and transcode cost more than V8's own decoder. */
const FEW_BYTES: number = 256;

export function decoderFor(encoding: string, replace: boolean): Decoder {
  if (encoding === "utf-8") {
    return (all, from = 0, to = all.length) => {
      const text = to - from < FEW_BYTES ? all.toString("utf8", from, to) : undefined;
      if (text?.includes("\ufffd") === false) return text;
      const bytes = to - from === all.length ? all : all.subarray(from, to);
      // Copying ASCII, and going by way of UTF-16, are each faster than V8's own UTF-8 decoder.
      if (isAscii(bytes)) return bytes.toString("latin1");
      if (isUtf8(bytes)) return transcode(bytes, "utf8", "utf16le").toString("utf16le");
      return replace ? bytes.toString("utf8") : undefined;
    };
  }
  return (bytes, from, to) => {
    const decoder = new TextDecoder(encoding, { fatal: !replace, ignoreBOM: true });
    try {
      // Without `stream`, Node 20 reads windows-1252 as Latin-1, and so loses the euro sign.
      return decoder.decode(bytes.subarray(from, to), { stream: true }) + decoder.decode();
    } catch {
      return undefined;
    }
  };
}
