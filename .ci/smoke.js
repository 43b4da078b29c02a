// A short tour of all four entry points, for every runtime. It throws on a wrong answer.
function same(actual, expected) {
  if (JSON.stringify(actual) !== JSON.stringify(expected))
    throw new Error(`Got ${JSON.stringify(actual)}, not ${JSON.stringify(expected)}`);
}

/** The modules may come from different copies of the package. A browser has no `files`. */
export async function smoke({ core, bars, testing, files }) {
  const { len, lenAsync, range, seq, chain, asyncSeq, Bitmask, RingBuffer, TreeNode, AsyncLargeDataset } = core;
  same([len("a😀"), len(range(0, 1e15, 7).map(String).chunks(100))], [2, 1428571428572]);
  same([...Bitmask.fromJSON(JSON.parse(JSON.stringify(Bitmask.from([3, 40]))))], [3, 40]);
  same(len(TreeNode.from(1, (n) => (n < 4 ? [2 * n, 2 * n + 1] : []))), 7);
  same([Bitmask.name, AsyncLargeDataset.name, chain().constructor.name], ["Bitmask", "AsyncLargeDataset", "Chain"]);
  testing.checkLengthLaws(() => seq(RingBuffer.from([1, 2, 3, 4], 3)).windows(2));

  const disposed = range(3)[Symbol.iterator]();
  disposed[Symbol.dispose ?? Symbol.for("Symbol.dispose")]();
  same(disposed.next().done, true);

  const stream = new ReadableStream({ pull: (controller) => controller.enqueue(1) });
  same(
    await asyncSeq(stream)
      .map(async (n, index) => n + index, { concurrency: 2 })
      .take(3)
      .toArray(),
    [1, 2, 3],
  );
  await testing.checkLengthLawsAsync(() => new AsyncLargeDataset(() => [1, 2, 3]).chunks(2));

  const totals = [];
  same([...bars.progress(range(5).chunks(2), { reporter: ({ total }) => totals.push(total) })].length, totals[0]);
  same([...bars.progress([1, 2])], [1, 2]);
  const queue = bars.progressQueue((n, _, bar) => [n, bar.signal.aborted], { disabled: true });
  same([await queue.add(1), await queue.close()], [[1, false], undefined]);
  if (!files) return;

  const frames = [];
  const terminal = { isTTY: true, columns: 40, write: (text) => frames.push(text) };
  Array.from(bars.progress([1], { label: "日本語".repeat(9), stream: terminal }));
  same(frames.at(-1).includes("100%"), true);

  const lines = chain(files.fileLines("lines.txt"), files.fileLines("lines.txt.gz"));
  same([len(lines), lines.at(999), lines.slice(-1).toArray()], [2000, "é€ 999", ["é€ 999"]]);
  const awaited = files.fileLinesAsync("lines.txt.gz");
  same([await lenAsync(awaited), await awaited.at(5)], [1000, "é€ 5"]);
  same(
    await files
      .fileLinesAsync("cut.gz")
      .toArray()
      .catch((error) => error.message.includes("gzip")),
    true,
  );
}
