import { gzipSync } from "node:zlib";
import { progress } from "lenkit/progress";
import { describe, expect, test } from "vitest";
import { recorder } from "../helpers/recorder.js";
import { serve } from "../helpers/server.js";
import { upTo } from "../helpers/sources.js";

describe("a download", () => {
  const body = Buffer.from(upTo(50_000).join());
  const HANDLERS = {
    plain: (response) => response.end(body),
    gzip: (response) => response.setHeader("content-encoding", "gzip").end(gzipSync(body)),
    chunked: (response) => response.write(body, () => response.end()),
    empty: (response) => response.writeHead(204).end(),
    moved: (response) => response.writeHead(302, { location: "/plain" }).end(),
    dropped: (response) => response.writeHead(200, { "content-length": 99 }).write("a", () => response.destroy()),
    endless: (response) => response.write("a"),
  };
  async function download(name) {
    const url = await serve((request, response) => HANDLERS[request.url.slice(1)](response));
    const recorded = recorder();
    return { ...recorded, url, response: progress.response(await fetch(`${url}/${name}`), recorded.options) };
  }

  test.each([
    ["plain", body.length],
    ["gzip", undefined],
    ["chunked", undefined],
  ])("that is %s has the total %s throughout", async (name, total) => {
    const { response, seen, last } = await download(name);
    expect([await response.text(), last()]).toEqual([`${body}`, `${body.length}/${total} finished`]);
    expect([...new Set(seen.map((snapshot) => snapshot.total))]).toEqual([total]);
  });

  test("is like the response that was given, and so is its clone", async () => {
    const { response, url } = await download("moved");
    for (const each of [response.clone(), response]) {
      expect(each).toBeInstanceOf(Response);
      expect(each).toMatchObject({ url: `${url}/plain`, redirected: true, status: 200, ok: true, type: "basic" });
      expect([each.headers.get("content-length"), await each.text()]).toEqual([`${body.length}`, `${body}`]);
    }
  });

  test("with no body is finished, one that drops has failed, and one that is cancelled has stopped", async () => {
    const [empty, dropped, endless] = await Promise.all(["empty", "dropped", "endless"].map(download));
    await expect(dropped.response.text()).rejects.toThrow();
    const reader = endless.response.body.getReader();
    await reader.read();
    await Promise.all([reader.read(), reader.cancel()]);
    expect([empty.last(), dropped.seen.at(-1).status, endless.last()]).toEqual([
      "0/0 finished",
      "failed",
      "1/undefined stopped",
    ]);
  });
});
