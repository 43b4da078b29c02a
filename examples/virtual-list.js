// A scrolling list that draws only the rows near the screen. tree-view.html, comments.html and table.html share it. It is an
// example to copy and change, and is not part of lenkit. A "node" is whatever stands for a row: any value that is truthy.
//
// The list's place is a row and a distance from that row, and not a number of pixels from the top. So what is on screen stays
// still when rows above it come, go or change their height.
//
// Browsers limit an element's height, so a very long list gets a shorter scrollbar. Scrolling still moves the rows by true
// pixels, and the scrollbar is corrected once the scroll has ended. Only a drag of the thumb is scaled.
import { len } from "lenkit";

const MAX_HEIGHT = 8_000_000;
/** This much at each end of the list is never scaled, so that the rows and the scrollbar reach the end together. */
const UNSCALED_END = 50_000;
/** Rows are drawn this far beyond the screen, so that a quick scroll shows no gap. */
const MARGIN = 200;
const PAUSE_MS = 150;

const clamp = (value, least, most) => Math.max(least, Math.min(value, most));

/** Converts a position between 0 and `from` to one between 0 and `to`. */
function rescale(position, from, to) {
  const end = Math.min(UNSCALED_END, from / 2, to / 2);
  if (position <= end) return position;
  if (position >= from - end) return to - (from - position);
  return end + ((position - end) * (to - 2 * end)) / (from - 2 * end);
}

/** Use this in place of a measure if the rows are equally tall. A row's offset is then its index times `height`. */
export function evenHeights(rows, height) {
  return {
    get total() {
      return len(rows) * height;
    },
    nodeAt: (offset) => rows.at(Math.floor(offset / height)),
    offsetOf: (node) => rows.indexOf(node) * height,
  };
}

export class VirtualList {
  /** The top of the screen is `past` pixels below the top of `node`. If that node has been removed, it is at `offset`. */
  place;
  #viewport;
  #spacer = document.createElement("div");
  #drawn = document.createElement("div");
  #options;
  #rows;
  #pixels;
  #elements = new Map();
  #scrollTop = 0;
  /** What is scrolling the list, if that is known: "wheel" or "thumb". It is forgotten when the scrollbar is corrected after a scroll. */
  #input;
  /** Whether a drag or an animation is unfinished. If the scrollbar were corrected then, it would end in the wrong place. */
  #isScrolling = false;
  #pauseTimer;

  /**
   * `createRow(node)` makes a row's element, and `updateRow(element, node)` makes it show the node's present state.
   * For rows of uneven height, `onHeight(node, height)` must store the height, and return whether it has changed.
   * `onDraw(nodes)` is called after those rows have been drawn.
   */
  constructor(viewport, options) {
    this.#viewport = viewport;
    this.#options = options;
    this.#spacer.role = this.#drawn.role = "none";
    viewport.style.cssText += "overflow: hidden scroll; overflow-anchor: none";
    this.#spacer.style.cssText = "position: relative; overflow: clip";
    this.#drawn.style.cssText = "position: absolute; width: 100%";
    viewport.appendChild(this.#spacer).append(this.#drawn);

    const followAndDraw = () => {
      if (this.#followScrollbar()) this.#draw();
    };
    const updateAtNextPause = () => {
      clearTimeout(this.#pauseTimer);
      this.#pauseTimer = setTimeout(() => {
        followAndDraw();
        if (this.#isScrolling) return;
        this.update();
        this.#input = undefined;
      }, PAUSE_MS);
    };
    const onWheel = () => {
      this.#input = "wheel";
      updateAtNextPause();
    };
    viewport.addEventListener("wheel", onWheel, { passive: true });
    // A press of the scrollbar or of a key ends a turn of the wheel, even if there was no pause.
    const forgetWheel = () => {
      followAndDraw();
      if (this.#input === "wheel") this.#input = undefined;
    };
    viewport.addEventListener("pointerdown", forgetWheel);
    viewport.addEventListener("keydown", forgetWheel);
    viewport.addEventListener("scroll", () => {
      followAndDraw();
      updateAtNextPause();
    });
    viewport.addEventListener("scrollend", () => {
      // This event may come before the last `scroll` event, which must not look like the start of another scroll.
      followAndDraw();
      this.#isScrolling = false;
      updateAtNextPause();
    });
    new ResizeObserver(() => requestAnimationFrame(() => this.update())).observe(viewport);
    const onRowsResized = () => {
      this.redraw();
      updateAtNextPause();
    };
    new ResizeObserver(() => requestAnimationFrame(onRowsResized)).observe(this.#drawn);
  }

  /** Shows an outline or a range. `pixels` is a measure of its rows' heights, or anything else with `total`, `nodeAt` and `offsetOf`. */
  show(rows, pixels, place = { offset: 0 }) {
    this.#rows = rows;
    this.#pixels = pixels;
    this.#moveTo(place);
  }

  /** Draws the rows again. Call it after a change to the tree or the outline. */
  update() {
    this.#followScrollbar();
    this.#moveTo(this.place);
  }

  /** Works like `update`, but leaves the scrollbar alone. Moving it during a scroll would cut a drag or an animation short. */
  redraw() {
    this.#followScrollbar();
    this.#draw();
  }

  /** Whether a row's middle is on screen. */
  isOnScreen(node) {
    const middle = (this.#pixels.offsetOf(node) + this.#bottomOf(node)) / 2 - this.#offset();
    return middle >= 0 && middle <= this.#viewport.clientHeight;
  }

  /** Makes the next `update` keep this row still, and not the first row on screen. */
  hold(node) {
    const offset = this.#offset();
    this.place = { node, past: offset - this.#pixels.offsetOf(node), offset };
  }

  /** Puts a row at the top of the screen. */
  scrollTo(node) {
    this.#moveTo({ node, past: 0 });
  }

  /** Scrolls as little as is needed to show the whole of a row. */
  scrollIntoView(node) {
    const top = this.#pixels.offsetOf(node);
    const bottom = this.#bottomOf(node);
    this.#moveTo({ node, past: Math.min(0, Math.max(this.#offset(), bottom - this.#viewport.clientHeight) - top) });
  }

  /** The element of a row, if it is drawn. */
  elementOf(node) {
    return this.#elements.get(node);
  }

  #bottomOf(node) {
    const next = this.#rows.at(this.#rows.indexOf(node) + 1);
    return next ? this.#pixels.offsetOf(next) : this.#pixels.total;
  }

  #maxOffset() {
    return Math.max(0, this.#pixels.total - this.#viewport.clientHeight);
  }

  #maxScrollTop() {
    return this.#viewport.scrollHeight - this.#viewport.clientHeight;
  }

  /** How many pixels of rows are above the screen. */
  #offset() {
    const { node, past, offset } = this.place;
    const top = node ? this.#pixels.offsetOf(node) : -1;
    return clamp(top < 0 ? offset : top + past, 0, this.#maxOffset());
  }

  /** The place of the first row that starts on screen. At the very top there is none, so that new first rows come into view. */
  #placeAt(offset) {
    if (offset <= 0) return { offset: 0 };
    const cut = this.#pixels.nodeAt(offset);
    const next = this.#pixels.offsetOf(cut) < offset && this.#rows.at(this.#rows.indexOf(cut) + 1);
    const node = next && this.#pixels.offsetOf(next) < offset + this.#viewport.clientHeight ? next : cut;
    return { node, past: offset - this.#pixels.offsetOf(node), offset };
  }

  /** Moves the place by as much as the user has scrolled, and returns whether that is anything. */
  #followScrollbar() {
    const { scrollHeight, clientHeight } = this.#viewport;
    const scrollTop = clamp(this.#viewport.scrollTop, 0, this.#maxScrollTop());
    // When the window grows, the browser may pull the scrollbar back. That is not the user's doing.
    const moved = scrollTop - Math.min(this.#scrollTop, this.#maxScrollTop());
    this.#scrollTop = scrollTop;
    if (moved === 0) return false;
    // In a browser that does not announce the end of a scroll, any pause counts as the end.
    this.#isScrolling = "onscrollend" in this.#viewport;
    // No event says that the thumb is being dragged. But one pixel of the thumb is more than any key, touch or click moves.
    // Home and End start with such a leap too, and are treated alike.
    if (Math.abs(moved) > Math.max(clientHeight, scrollHeight / clientHeight / 2)) this.#input ??= "thumb";
    const { node, past, offset } = this.place;
    if (this.#input !== "thumb") this.place = { node, past: past + moved, offset: offset + moved };
    else if (this.#maxScrollTop() - scrollTop < 1) this.place = { offset: Infinity };
    else this.place = this.#placeAt(rescale(scrollTop, this.#maxScrollTop(), this.#maxOffset()));
    return true;
  }

  #moveTo(place) {
    this.place = place;
    this.#draw({ movesScrollbar: true });
  }

  #draw({ movesScrollbar = false } = {}) {
    // Rows may prove shorter than was assumed, and then more of them are needed.
    let nodes;
    do nodes = this.#drawRows();
    while (this.#measureRows());

    const offset = this.#offset();
    this.place = this.#placeAt(offset);
    if (movesScrollbar) {
      this.#spacer.style.height = `${Math.min(this.#pixels.total, MAX_HEIGHT)}px`;
      const scrollTop = rescale(offset, this.#maxOffset(), this.#maxScrollTop());
      if (Math.abs(scrollTop - this.#viewport.scrollTop) >= 1) this.#viewport.scrollTop = scrollTop;
      this.#scrollTop = this.#viewport.scrollTop;
    }
    this.#drawn.style.top = `${this.#scrollTop - offset + (nodes[0] ? this.#pixels.offsetOf(nodes[0]) : 0)}px`;
    this.#options.onDraw?.(nodes);
  }

  /** A row that stays keeps its element, and so keeps the focus and any selected text. */
  #drawRows() {
    const offset = this.#offset();
    const first = this.#pixels.nodeAt(Math.max(0, offset - MARGIN));
    const last = this.#pixels.nodeAt(offset + this.#viewport.clientHeight + MARGIN);
    const end = last ? this.#rows.indexOf(last) + 1 : len(this.#rows);
    const nodes = first ? [...this.#rows.slice(this.#rows.indexOf(first), end)] : [];

    for (const [node, element] of this.#elements) {
      if (nodes.includes(node)) continue;
      if (element.contains(document.activeElement)) this.#viewport.focus({ preventScroll: true });
      element.remove();
      this.#elements.delete(node);
    }
    for (const [index, node] of nodes.entries()) {
      const element = this.#elements.get(node) ?? this.#options.createRow(node);
      this.#elements.set(node, element);
      this.#options.updateRow(element, node);
      const present = this.#drawn.children[index] ?? null;
      if (present !== element) this.#drawn.insertBefore(element, present);
    }
    return nodes;
  }

  /** Returns whether any height has changed. In a hidden list, every row would measure 0. */
  #measureRows() {
    const { onHeight } = this.#options;
    if (!onHeight || this.#viewport.clientHeight === 0) return false;
    // `getBoundingClientRect` is not exact millions of pixels down a page, but a computed style is.
    const heightOf = (element) => Number.parseFloat(getComputedStyle(element).height);
    return Array.from(this.#elements, ([node, element]) => onHeight(node, heightOf(element))).includes(true);
  }
}
