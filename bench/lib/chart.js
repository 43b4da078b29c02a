import { number, time } from "./format.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [680, 340, 64, 540, 44, 296];

/** A log-log chart of time against size. Each family is `{ label, colour, lines }`, with one time for each size. */
export function chart(title, sizes, families) {
  const top = Math.ceil(Math.log10(Math.max(...families.flatMap(({ lines }) => lines.flat()))));
  const x = (index) => (LEFT + ((RIGHT - LEFT) * index) / (sizes.length - 1)).toFixed(1);
  const y = (ns) => (BOTTOM - ((BOTTOM - TOP) * (Math.log10(ns) + 1)) / (top + 1)).toFixed(1);
  const text = (left, base, words, more = "") => `<text x="${left}" y="${base}" dy="4" ${more}>${words}</text>`;
  const decades = Array.from({ length: top + 1 }, (_, power) => 10 ** power);
  const parts = [
    `<rect width="${WIDTH}" height="${HEIGHT}" rx="6" fill="#fff"/>`,
    text(LEFT, 20, title, 'font-size="15" font-weight="600"'),
    ...decades.map(
      (ns) =>
        `<path d="M${LEFT} ${y(ns)}H${RIGHT}" stroke="#e4e7eb"/>${text(LEFT - 8, y(ns), time(ns), 'text-anchor="end"')}`,
    ),
    ...sizes.map((size, index) => text(x(index), BOTTOM + 18, `${number(size)} items`, 'text-anchor="middle"')),
    ...families.flatMap(({ label, colour, lines }) => {
      const middle = Math.exp(lines.reduce((sum, line) => sum + Math.log(line.at(-1)), 0) / lines.length);
      return [
        ...lines.map(
          (line) =>
            `<polyline points="${line.map((ns, index) => `${x(index)},${y(ns)}`).join(" ")}" fill="none" stroke="${colour}" stroke-width="1.5" opacity=".7"/>`,
        ),
        text(RIGHT + 10, y(middle), label, `fill="${colour}" font-size="14" font-weight="600"`),
      ];
    }),
  ];
  const frame = `viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" font-family="system-ui, sans-serif" font-size="12" fill="#333"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${frame}>\n${parts.join("\n")}\n</svg>\n`;
}
