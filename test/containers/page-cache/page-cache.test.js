// @vitest-environment happy-dom
import { inspect } from "node:util";
import fc from "fast-check";
import { len, lenAsync, PageCache, range, tryLen } from "lenkit";
import { act, createElement, StrictMode, useEffect, useSyncExternalStore } from "react";
import { createRoot } from "react-dom/client";
import { describe, expect, test } from "vitest";
import { computed, effect, reactive, readonly, ref } from "vue";
import { randomFrom } from "../../helpers/random.js";
import { isCollected } from "../../helpers/sources.js";

const { seed, numRuns } = fc.readConfigureGlobal();
const nextTurn = () => new Promise((resolve) => setImmediate(resolve));
const numbers = (start, end) => range(start, end).toArray();

/** A cache of the numbers below `size`, whose server replies at once. `requests` lists the arguments of `page`. */
function instantCache(size, options) {
  const requests = [];
  function page(offset, limit, { signal }) {
    requests.push({ offset, limit, signal });
    return numbers(offset, offset + limit);
  }
  return { requests, cache: new PageCache({ count: () => size, page, pageSize: 10, ...options }) };
}

/** A cache whose requests for pages wait until the test answers them. */
function manualCache(size, options) {
  const requests = [];
  const page = (offset, limit, { signal }) =>
    new Promise((resolve, reject) => {
      requests.push({ offset, signal, reject, answer: (rows = numbers(offset, offset + limit)) => resolve(rows) });
    });
  return { requests, cache: new PageCache({ count: () => size, page, pageSize: 10, ...options }) };
}

describe("the length", () => {
  test.each([25, 25n, "25"])("is counted once, and is unknown until then (%o)", async (answer) => {
    let counts = 0;
    const { cache, requests } = instantCache(0, { count: async () => ++counts && answer });
    expect([tryLen(cache), inspect(cache), counts]).toEqual([undefined, "PageCache(?)", 0]);
    expect(() => len(cache)).toThrow("Cannot take len() of a PageCache: it has not been counted. Await lenAsync()");
    expect(await Promise.all([lenAsync(cache), lenAsync(cache), cache.load(0, 0)])).toEqual([25, 25, []]);
    expect([len(cache), inspect(cache), counts, requests]).toEqual([25, "PageCache(25)", 1, []]);
    expect(Symbol.iterator in cache).toBe(false);
  });

  test("is counted again if a listener invalidates the first count", async () => {
    let counts = 0;
    const { cache } = instantCache(0, { count: () => ++counts });
    cache.subscribe(() => tryLen(cache) === 1 && cache.invalidate());
    expect(await lenAsync(cache)).toBe(2);
  });
});

describe("load", () => {
  test("twenty neighbouring rows take one request, and a range ends at the last row", async () => {
    const { cache, requests } = instantCache(250, { pageSize: 100 });
    const rows = await Promise.all(numbers(210, 230).map((index) => cache.load(index, index + 1)));
    expect(rows.flat()).toEqual(numbers(210, 230));
    expect([await cache.load(248, 300), await cache.load(250, 260)]).toEqual([[248, 249], []]);
    expect(requests).toMatchObject([{ offset: 200, limit: 50 }]);
    expect([-1, 0, 249, 250].map((index) => cache.peek(index))).toEqual([undefined, undefined, 249, undefined]);
  });

  test("only an empty page ends it early", async () => {
    const table = numbers(0, 14);
    const { cache } = instantCache(40, { page: (offset, limit) => table.slice(offset, offset + Math.min(limit, 3)) });
    expect([await cache.load(2, 40), await cache.load(16, 40)]).toEqual([numbers(2, 14), []]);
  });

  test("count and page may be methods of the options", async () => {
    class Api {
      rows = [1, 2, 3];
      count() {
        return this.rows.length;
      }
      page(offset, limit) {
        return this.rows.slice(offset, offset + limit);
      }
    }
    expect(await new PageCache(new Api()).load(1, 9)).toEqual([2, 3]);
  });

  test("a load that is aborted at once makes no request", async () => {
    const { cache, requests } = instantCache(100);
    await lenAsync(cache);
    const stop = new AbortController();
    cache.load(0, 20, { signal: stop.signal });
    stop.abort();
    await nextTurn();
    expect(requests).toEqual([]);
  });

  test("a load that follows an abort at once takes over the request", async () => {
    const { cache, requests } = manualCache(100);
    const first = new AbortController();
    cache.load(0, 20, { signal: first.signal });
    await nextTurn();
    first.abort();
    const second = cache.load(10, 20);
    await nextTurn();
    expect(requests.map(({ signal }) => signal.aborted)).toEqual([true, false]);
    requests[1].answer();
    expect(await second).toEqual(numbers(10, 20));
  });

  test("a signal that has already aborted starts nothing", async () => {
    const { cache } = instantCache(0, { count: () => expect.unreachable() });
    await expect(cache.load(0, 5, { signal: AbortSignal.abort("early") })).rejects.toBe("early");
  });

  test("the cache shares no array with the server or the caller", async () => {
    const reply = [0, 1];
    const { cache } = instantCache(2, { page: () => reply });
    (await cache.load(0, 2)).reverse();
    reply.length = 0;
    expect(await cache.load(0, 2)).toEqual([0, 1]);
  });
});

describe("eviction", () => {
  test("the page that was used longest ago goes, and a peek is a use", async () => {
    const { cache } = instantCache(100, { maxPages: 3 });
    await cache.load(0, 30);
    cache.peek(0);
    await cache.load(10, 11);
    await cache.load(30, 31);
    expect([0, 10, 20, 30].map((index) => cache.peek(index))).toEqual([0, 10, undefined, 30]);
  });

  test("an evicted row can be collected, though one signal serves every load", async () => {
    const { signal } = new AbortController();
    const { cache } = instantCache(100, { maxPages: 2, page: (_, limit) => Array.from({ length: limit }, () => ({})) });
    await cache.load(0, 10, { signal });
    const row = new WeakRef(cache.peek(0));
    await cache.load(10, 30, { signal });
    expect([await isCollected(row), len(cache), signal.aborted]).toEqual([true, 100, false]);
  });
});

describe("bad input", () => {
  const good = { count: () => 1, page: () => [0] };
  test.each([
    [undefined, "the options must be an object, not undefined"],
    [{ page: good.page }, "count must be a function, not undefined"],
    [{ ...good, page: [] }, "page must be a function, not an Array"],
    [{ ...good, pageSize: 0 }, "pageSize must be an integer from 1 to 9007199254740991, not 0"],
    [{ ...good, maxPages: Infinity }, "maxPages must be an integer from 1 to 16777216, not Infinity"],
  ])("the options %o", (options, problem) => {
    expect(() => new PageCache(options)).toThrow(`Cannot call new PageCache(): ${problem}`);
  });

  test.each([
    [[-1, 5], "start must be an integer from 0"],
    [[200, 50], "end must be an integer from 200"],
    [[0, 10_001], "the range from 0 to 10001 is wider than the cache, which holds 10000 rows"],
    [[0, 1, { signal: true }], "signal must be an AbortSignal, not true"],
  ])("the arguments %o", (args, problem) => {
    expect(() => new PageCache(good).load(...args)).toThrow(`Cannot call PageCache.load(): ${problem}`);
  });

  test.each([
    [{ count: () => ({ count: 1 }) }, "what count() returns must be an integer"],
    [{ page: () => ({ rows: [] }) }, "what page() returns must be an array, not an Object"],
    [{ page: () => [0, 1] }, "page(0, 1) returned 2 rows, which exceeds its limit"],
  ])("a bad reply (%#)", async (options, problem) => {
    await expect(new PageCache({ ...good, ...options }).load(0, 1)).rejects.toThrow(problem);
  });

  test("peek needs a whole index", () => {
    expect(() => new PageCache(good).peek(0.5)).toThrow(
      "Cannot call PageCache.peek(): the index must be a safe integer",
    );
  });
});

/**
 * A cache and its server, under random calls and replies. Each row and each count belongs to an edition, which `invalidate` ends.
 * A reply has the edition of its request, so a stale one can be recognised.
 */
function worldOf({ between, pick }) {
  const [pageSize, maxPages, cap] = [between(1, 6), between(1, 5), pick([1, 2, 99, 99])];
  const world = {
    edition: 0,
    size: between(0, 40),
    pending: [],
    justFailed: [],
    loads: [],
    changes: 0,
    pageSize,
    maxPages,
  };
  world.rows = (start, end) => numbers(start, Math.min(end, world.size)).map((index) => `${world.edition}:${index}`);
  const request = (reply, details) =>
    new Promise((resolve, reject) =>
      world.pending.push({ ...details, edition: world.edition, reject, answer: () => resolve(reply) }),
    );
  world.cache = new PageCache({
    count: () => request(world.size),
    page: (offset, limit, { signal }) =>
      request(world.rows(offset, offset + Math.min(limit, cap)), { signal, page: Math.floor(offset / pageSize) }),
    pageSize,
    maxPages,
  });
  world.cache.subscribe(() => world.changes++);
  world.needs = ({ start, end }, page) =>
    page === undefined || Math.max(start, page * pageSize) < Math.min(end, world.size, (page + 1) * pageSize);
  return world;
}

const isLive = (world, request) => request.edition === world.edition && !request.signal?.aborted;

function actionsOf(world, { between, pick }) {
  const takeRequest = () => world.pending.splice(between(0, world.pending.length - 1), 1)[0];
  return {
    load() {
      const start = between(0, 42);
      const load = {
        start,
        end: start + between(0, world.pageSize * world.maxPages),
        controller: new AbortController(),
      };
      world.loads.push(load);
      world.cache.load(load.start, load.end, { signal: load.controller.signal }).then(
        (rows) => Object.assign(load, { isOver: true, rows, expected: world.rows(load.start, load.end) }),
        (error) => Object.assign(load, { isOver: true, error }),
      );
    },
    answer: () => takeRequest()?.answer(),
    fail(request = takeRequest()) {
      if (request && isLive(world, request)) world.justFailed.push(request);
      request?.reject("failed");
    },
    abort: () => pick(world.loads)?.controller.abort("aborted"),
    invalidate() {
      Object.assign(world, { edition: world.edition + 1, size: between(0, 40) });
      world.cache.invalidate();
    },
  };
}

function checkWorld(world) {
  const { cache, loads, pageSize } = world;
  // A load that needs a requested page may have got an earlier copy of it, so it is allowed to fail but need not.
  for (const { page } of world.justFailed.splice(0)) for (const load of loads) load.mayFail ||= world.needs(load, page);
  for (const { isOver, rows, expected, error, mayFail, controller } of loads) {
    if (rows) expect(rows).toEqual(expected);
    else if (error) expect(error === "failed" ? mayFail : controller.signal.aborted).toBe(true);
    expect(isOver || !controller.signal.aborted).toBe(true);
  }
  const running = loads.filter((load) => !load.isOver);
  const live = world.pending.filter((request) => isLive(world, request));
  const pages = live.map(({ page }) => page);
  expect({
    duplicates: pages.length - new Set(pages).size,
    unneeded: pages.filter((page) => page !== undefined && !running.some((load) => world.needs(load, page))),
    stuck: running.filter((load) => !pages.some((page) => world.needs(load, page))),
    staleButNotAborted: world.pending.filter(
      ({ edition, signal }) => edition < world.edition && signal?.aborted === false,
    ),
    revision: cache.revision,
  }).toEqual({ duplicates: 0, unneeded: [], stuck: [], staleButNotAborted: [], revision: world.changes });

  const cached = numbers(0, 45).filter((index) => cache.peek(index) !== undefined);
  expect(cached.map((index) => cache.peek(index))).toEqual(cached.flatMap((index) => world.rows(index, index + 1)));
  expect(new Set(cached.map((index) => Math.floor(index / pageSize))).size).toBeLessThanOrEqual(world.maxPages);
  expect([undefined, world.size]).toContain(tryLen(cache));
}

test("it matches a plain model, whenever replies come, fail or are dropped", async () => {
  const random = randomFrom(seed);
  const NAMES = [
    "load",
    "load",
    "load",
    "answer",
    "answer",
    "answer",
    "answer",
    "answer",
    "answer",
    "fail",
    "abort",
    "invalidate",
  ];
  let rowsLoaded = 0;
  for (let run = 0; run < numRuns / 2; run++) {
    const world = worldOf(random);
    const actions = actionsOf(world, random);
    for (let step = 0; step < 30 || world.pending.length > 0; step++) {
      for (let count = random.pick([1, 1, 3]); count > 0; count--) actions[step < 30 ? random.pick(NAMES) : "answer"]();
      await nextTurn();
      checkWorld(world);
    }
    expect(world.loads.filter((load) => !load.isOver)).toEqual([]);
    rowsLoaded += world.loads.flatMap(({ rows = [] }) => rows).length;
  }
  expect(rowsLoaded).toBeGreaterThan(numRuns);
});

describe("frameworks", () => {
  test.each([
    ["reactive", reactive],
    ["ref", (cache) => ref(cache).value],
    ["readonly", (cache) => readonly(reactive(cache))],
  ])("Vue follows a cache in %s, even if the plain cache is loaded", async (_, wrap) => {
    const { cache } = instantCache(25);
    const wrapped = wrap(cache);
    const shown = computed(() => [tryLen(wrapped), wrapped.peek(3)]);
    expect(shown.value).toEqual([undefined, undefined]);
    await lenAsync(wrapped);
    expect(shown.value).toEqual([25, undefined]);
    await cache.load(0, 5);
    expect(shown.value).toEqual([25, 3]);
    cache.invalidate();
    expect(shown.value).toEqual([undefined, undefined]);
  });

  test("an effect that only loads does not depend on the cache, and readonly does not invalidate", async () => {
    const cache = reactive(instantCache(25).cache);
    const loads = [];
    effect(() => loads.push(cache.load(0, 5)));
    effect(() => cache.revision);
    await loads[0];
    readonly(cache).invalidate();
    expect([loads.length, cache.peek(3)]).toEqual([1, 3]);
  });

  test("React follows it under StrictMode, with one request", async () => {
    const { cache, requests } = manualCache(25);
    function Row() {
      useSyncExternalStore(cache.subscribe, () => cache.revision);
      useEffect(() => {
        const controller = new AbortController();
        cache.load(3, 4, { signal: controller.signal });
        return () => controller.abort();
      }, []);
      return `${cache.peek(3) ?? "…"} of ${tryLen(cache)}`;
    }
    globalThis.IS_REACT_ACT_ENVIRONMENT = true;
    const page = document.createElement("div");
    await act(async () => createRoot(page).render(createElement(StrictMode, null, createElement(Row))));
    await act(nextTurn);
    expect(page.textContent).toBe("… of 25");
    await act(async () => requests[0].answer());
    expect([page.textContent, requests.length]).toEqual(["3 of 25", 1]);
  });
});
