// Keeps the previewed page at the same line as the editor's source, and reports where the reader takes it.

import { scrollAfter } from "./follow.js";
import { convert, measure } from "./positions.js";

/** @typedef {import("./follow.js").Move} Move */

/** How near to the window's edges the line being edited may come, as a share of its height. */
const MARGIN = 0.15;

export class Scrolling {
  #lineCount = 0;
  /** How many drafts wait to be shown. Until they are, heights mean nothing. */
  #pending = 0;
  /** @type {{move?: Move, caret?: number}} what the editor has asked for, and has not got yet */
  #wanted = {};
  /** Where the page last came to rest. A scroll to there is not the reader's. */
  #rest = { scrollY, line: 0 };
  /** Whether that line has to stay at the top when the page's layout changes. */
  #holdsLine = false;
  /** @type {{size: string, marks: import("./positions.js").Mark[]} | undefined} */
  #measured;

  /** @param {(move: Move) => void} onScroll */
  constructor(onScroll) {
    addEventListener("scroll", () => {
      if (!this.#isReady || scrollY === this.#rest.scrollY) return;
      const from = this.#lineAt(this.#rest.scrollY);
      this.#settle();
      onScroll({ from, to: this.#rest.line });
    });
    // A click may open a tab or details, and what was clicked should stay under the pointer.
    addEventListener("click", () => ([this.#measured, this.#holdsLine] = [undefined, false]), { capture: true });
    // Images and fonts arrive late, and the divider changes the width.
    new ResizeObserver(() => {
      this.#measured = undefined;
      if (!this.#isReady) return;
      if (this.#holdsLine) this.steer({ to: this.#rest.line });
      else this.#rest = { scrollY, line: this.#lineAt(scrollY) };
    }).observe(document.body);
  }

  get #isReady() {
    return this.#lineCount > 0 && this.#pending === 0;
  }

  /** The first is at the lower edge of a header that stays in view. */
  get #marks() {
    const size = `${innerWidth} ${document.documentElement.scrollHeight}`;
    if (this.#measured?.size !== size) this.#measured = { size, marks: measure(this.#lineCount, coveredHeight()) };
    return this.#measured.marks;
  }

  /** @param {number} scroll */
  #lineAt(scroll) {
    return convert(this.#marks, "y", scroll + this.#marks[0].y);
  }

  /**
   * Gives the function to call once the draft is shown.
   * @param {number} lineCount
   */
  awaitDraft(lineCount) {
    this.#pending++;
    return () => {
      this.#pending--;
      [this.#lineCount, this.#measured] = [lineCount, undefined];
      this.steer();
    };
  }

  /**
   * @param {Move} [newMove]
   * @param {number} [newCaret] a place in the source that has to be in view
   */
  steer(newMove, newCaret) {
    const waiting = this.#wanted.move;
    const move = waiting && newMove?.from !== undefined ? { ...waiting, to: newMove.to } : (newMove ?? waiting);
    const caret = newCaret ?? this.#wanted.caret;
    this.#wanted = this.#isReady ? {} : { move, caret };
    if (!this.#isReady) return;

    const marks = this.#marks;
    const farthest = Math.max(0, document.documentElement.scrollHeight - innerHeight);
    const scrollFor = (/** @type {number} */ line) => Math.min(convert(marks, "line", line) - marks[0].y, farthest);
    let top = move ? scrollAfter(move, scrollY, scrollFor) : scrollY;
    if (caret !== undefined) {
      const y = convert(marks, "line", caret);
      top = Math.min(Math.max(top, y - (1 - MARGIN) * innerHeight), y - MARGIN * innerHeight);
    }
    scrollTo({ top, behavior: "instant" });
    this.#settle();
    // The page may be too short for that line until its images have come.
    if (move && top === scrollFor(move.to)) this.#rest.line = move.to;
  }

  #settle() {
    [this.#rest, this.#holdsLine] = [{ scrollY, line: this.#lineAt(scrollY) }, true];
  }
}

/**
 * How much of the window's top lies under bars that do not scroll away. A theme may stack several.
 * @param {number} known the lower edge of those that have been found
 * @returns {number}
 */
function coveredHeight(known = 0) {
  const bars = document
    .elementsFromPoint(innerWidth / 2, known + 2)
    .filter((element) => ["fixed", "sticky"].includes(getComputedStyle(element).position));
  const bottoms = bars.map((bar) => bar.getBoundingClientRect().bottom);
  const lowest = Math.max(known, ...bottoms.filter((bottom) => bottom < innerHeight / 2));
  return lowest > known ? coveredHeight(lowest) : known;
}
