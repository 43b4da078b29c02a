// The first page of docs/api, which lists every export by topic.

/** An export belongs to the first topic whose pattern matches the path of its source file. */
const TOPICS = [
  ["Lengths", "lenkit", /^src\/protocol\//],
  ["Sequences", "lenkit", /^src\/(iter|interop|support)\//],
  ["Containers", "lenkit", /^src\/containers\/(?!dataset|page-cache)/],
  ["Datasets", "lenkit", /^src\/containers\//],
  ["Files", "lenkit/node", /^src\/node\//],
  ["Progress", "lenkit/progress", /^src\/progress\/(?!reporters)/],
  ["Reporters for other bars", "lenkit/progress", /^src\/progress\//],
  ["Testing", "lenkit/testing", /^src\/testing\//],
];

/** `entries` has a `{ name, page, path, summary, isValue }` for each export. */
export function indexPage(entries) {
  const topicOf = ({ path }) => TOPICS.find(([, , pattern]) => pattern.test(path));
  const stray = entries.find((entry) => !topicOf(entry));
  if (stray) throw new Error(`No topic covers ${stray.name}, from ${stray.path}`);
  const link = ({ name, page }) => `[\`${name}\`](${page})`;

  const sections = TOPICS.map((topic) => {
    const [title, entryPoint] = topic;
    const members = entries
      .filter((entry) => topicOf(entry) === topic)
      .sort((a, b) => a.name.localeCompare(b.name, "en"));
    const rows = members.filter(({ isValue }) => isValue).map((entry) => `| ${link(entry)} | ${entry.summary} |`);
    const types = members.filter(({ isValue }) => !isValue).map(link);
    const table = [`| From \`${entryPoint}\` | What it does |`, "| --- | --- |", ...rows].join("\n");
    return [`## ${title}`, table, ...(types.length > 0 ? [`Types: ${types.join(", ")}`] : [])].join("\n\n");
  });
  const introduction =
    "Each export has a page of its own. For an explanation of a topic, see [the manual](../../README.md#manual).";
  return `${["# API reference", introduction, ...sections].join("\n\n")}\n`;
}
