import widthOf from "fast-string-width";

/** Cuts `text` to at most `cells` columns with an ellipsis, never within an emoji or before an accent. */
export function truncate(text: string, cells: number, ellipsis: string): string {
  if (widthOf(text) <= cells) return text;
  let kept = "";
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    if (widthOf(kept + segment) >= cells) break;
    kept += segment;
  }
  return cells > 0 ? `${kept}${ellipsis}` : "";
}
