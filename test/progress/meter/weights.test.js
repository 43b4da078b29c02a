// What a chunk of text weighs under a bar of bytes.
import { createReadStream } from "node:fs";
import { progress } from "lenkit/progress";
import { expect, test } from "vitest";
import { scratch, script } from "../../helpers/process.js";
import { recorder } from "../../helpers/recorder.js";

const { save } = scratch();
const TEXT = "\ufeffplain, é, € and 😀\n".repeat(501);

test.each(["utf8", "utf16le", "latin1", "hex", "base64"])("a stream of %s text ends at its size", async (encoding) => {
  const bytes = Buffer.from(TEXT, encoding === "utf16le" ? encoding : "utf8");
  const open = () => createReadStream(save(bytes), { encoding, highWaterMark: 1001 });
  const { last, options } = recorder({ unit: "bytes", total: bytes.length });
  await progress(open(), options).run();
  expect(last()).toBe(`${bytes.length}/${bytes.length} finished`);
  await progress.forEach(open(), Number, options);
  expect(last()).toBe(`${bytes.length}/${bytes.length} finished`);
});

test("other text counts as UTF-8, even where there is no Buffer", () => {
  const { stdout } = script(`
    import { progress } from "lenkit/progress";
    const options = { unit: "bytes", total: 7, reporter: { update() {}, stop: ({ done }) => console.log(done) } };
    progress(["€", "😀"], options).run();
    globalThis.Buffer = undefined;
    progress(["€", "😀"], options).run();`);
  expect(stdout).toBe("7\n7\n");
});

test("without a total, or in another unit, a string counts as one item", () => {
  for (const extra of [{ unit: "bytes" }, { unit: "files", total: 2 }]) {
    const { last, options } = recorder(extra);
    progress(["a.txt", "b.txt"], options).run();
    expect(last()).toBe("2/2 finished");
  }
});
