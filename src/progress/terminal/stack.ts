import type { ProgressSnapshot } from "../common/types.js";
import { type Content, Layout } from "./layout.js";

/** One bar's place in the stack. */
export interface Row {
  content: Content;
  ended: boolean;
  /** A bar with a lower number was made earlier, and is drawn higher up. */
  order: number;
  /** The label that the bar was made with, which `setLabel` may have replaced since. */
  readonly firstLabel: string | undefined;
  /** Whether the bar's last line stays on screen. */
  readonly leave: boolean;
  /** Whether other output is intercepted while the bar is shown. */
  readonly capture: boolean;
  /** Gives the bar's state now, which may be newer than its last report. An ended bar has none, and so keeps no job alive. */
  peek: (() => ProgressSnapshot | undefined) | undefined;
}

function isUnfinished({ ended, content }: Row): boolean {
  return !ended && content.snapshot?.fraction !== 1;
}

function isReplacedBy({ content, firstLabel }: Row, next: Row): boolean {
  if (content.snapshot?.status !== "finished") return false;
  return content.label === next.content.label || (firstLabel !== undefined && firstLabel === next.firstLabel);
}

/**
 * The order of the bars on one terminal, and which of them are kept.
 *
 * An ended bar stays in the stack while an earlier bar is running. During that time, a bar that finished is replaced by the
 * next bar with the same label, so an inner loop keeps one line. Afterwards its line is final, and scrolls away with other output.
 */
export class Stack {
  /** From top to bottom. */
  rows: Row[] = [];
  /** The same rows in the order in which they started, which differs for the stages of a pipeline. */
  readonly #started: Set<Row> = new Set();
  #layout: Layout | undefined;
  #isRefreshing: boolean = false;

  add(row: Row): void {
    const { rows } = this;
    this.#started.add(row);
    const replaced = rows.some(({ ended }) => !ended) && rows.find((other) => isReplacedBy(other, row));
    if (replaced) {
      row.order = replaced.order;
      rows[rows.indexOf(replaced)] = row;
      this.#started.delete(replaced);
      return;
    }
    let place = rows.length;
    while (place > 0 && (rows[place - 1] as Row).order > row.order) place--;
    rows.splice(place, 0, row);
  }

  end(row: Row): void {
    row.ended = true;
    row.peek = undefined;
  }

  /** Brings up to date each bar that the next frame may show, except `reported`, which already is. */
  refresh(height: number, reported: Row | undefined): void {
    // Asking for a length runs the user's code, which may cause a frame of its own.
    if (this.#isRefreshing) return;
    this.#isRefreshing = true;
    let [unfinished, full] = [0, 0];
    for (const row of this.rows) {
      if (unfinished === height) break;
      if (row.ended || (!isUnfinished(row) && full++ >= height)) continue;
      // A bar that has no snapshot is in the middle of a blocking count.
      const snapshot = row !== reported && row.content.snapshot && row.peek?.();
      if (snapshot && !row.ended) row.content = { ...row.content, label: snapshot.label, snapshot };
      if (isUnfinished(row)) unfinished++;
    }
    this.#isRefreshing = false;
  }

  /**
   * Lays out a frame. The final lines are those of ended bars that now leave the stack: the ones that no running bar
   * precedes, and as many others as must go to make room for the running bars.
   */
  frame(width: number, height: number, isExiting: boolean): { finalLines: string[]; liveLines: string[] } {
    const all = this.rows;
    const isKept = (row: Row): boolean => row.leave || !(row.ended || isExiting);
    let excess = all.filter(isKept).length - height;
    const settled = this.#endedBeforeAnyRunning();
    const final: Row[] = [];
    this.rows = [];
    for (const row of all) {
      const isFinal = row.ended && row.leave && (excess > 0 || (this.rows.length === 0 && settled.has(row)));
      if (isFinal) {
        final.push(row);
        excess--;
      }
      if (isFinal || !isKept(row)) this.#started.delete(row);
      else this.rows.push(row);
    }
    this.#layout ??= new Layout();
    const lines = this.#layout.lines(
      [...final, ...this.#visible(height)].map((row) => row.content),
      width,
    );
    if (this.rows.length === 0) this.#layout = undefined;
    return { finalLines: lines.slice(0, final.length), liveLines: lines.slice(final.length) };
  }

  /** The ended bars that started before every bar that is still running. */
  #endedBeforeAnyRunning(): Set<Row> {
    const ended = new Set<Row>();
    for (const row of this.#started) {
      if (!row.ended) break;
      ended.add(row);
    }
    return ended;
  }

  /** The rows that fit, in their order. Unfinished bars get a line first, and full ones get the lines that are left. */
  #visible(height: number): Row[] {
    if (this.rows.length <= height) return this.rows;
    const unfinished = this.rows.filter(isUnfinished);
    let spareLines = height - unfinished.length;
    return spareLines <= 0
      ? unfinished.slice(0, height)
      : this.rows.filter((row) => isUnfinished(row) || spareLines-- > 0);
  }
}
