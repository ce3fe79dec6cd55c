// The source pane: a transparent textarea over a coloured copy of its text.
//
// The textarea keeps what browsers do best: undo, input methods, selection and screen readers. It is
// as tall as its text and scrolls together with the copy, so the two cannot drift apart.

import { scrollAfter } from "../../client/follow.js";
import { byId, element } from "./dom.js";
import { Edits } from "./edits.js";
import { contextsOf, tokensOf } from "./highlight.js";

/** @typedef {import("../../client/follow.js").Move} Move */

export class Source {
  area = /** @type {HTMLTextAreaElement} */ (byId("text"));
  edits = new Edits(this.area);
  #mirror = byId("mirror");
  #scroller = byId("scroller");
  /** @type {string[]} each row's context and text */
  #keys = [];
  /** @type {import("./highlight.js").Context[]} */
  #contexts = [];
  /** @type {HTMLElement[]} */
  #rows = [];
  /** @type {HTMLElement | undefined} */
  #activeRow;
  /** Where this pane last came to rest. A scroll to there is not the writer's. */
  #rest = { scrollTop: 0, line: 0 };
  #box = new DOMRect();

  /** @param {{onInput: () => void, onScroll: (move: Move) => void}} listeners */
  constructor({ onInput, onScroll }) {
    this.area.addEventListener("input", () => {
      this.#paint();
      onInput();
    });
    // A long paste scrolls the textarea itself, in the moment before it grows.
    this.area.addEventListener("scroll", () => this.area.scrollTo(0, 0));
    for (const target of [document, this.area]) target.addEventListener("selectionchange", () => this.#markCaret());
    this.#scroller.addEventListener("scroll", () => {
      const { scrollTop } = this.#scroller;
      if (scrollTop === this.#rest.scrollTop) return;
      const from = this.#rest.line;
      this.#rest = { scrollTop, line: this.topLine };
      onScroll({ from, to: this.#rest.line });
    });
    new ResizeObserver(() => this.#onResize()).observe(this.#scroller);
  }

  #onResize() {
    const [before, box] = [this.#box, this.#scroller.getBoundingClientRect()];
    this.#box = box;
    // At another width the lines wrap anew, and the one at the top has to stay there.
    if (box.width !== before.width) return this.follow({ to: this.#rest.line });
    if (document.activeElement !== this.area) return;
    // A problem or a notice that appears must not push the line being typed out of view.
    const depth = this.boxBefore(this.area.selectionEnd).bottom - box.top;
    if (depth > box.height && depth <= before.height) this.#scroller.scrollTop += before.height - box.height;
  }

  get text() {
    return this.area.value;
  }

  get lineCount() {
    return this.#rows.length;
  }

  /** The caret's line and column, counted from 1. */
  get caret() {
    const { selectionStart, selectionEnd, selectionDirection } = this.area;
    const lines = this.text.slice(0, selectionDirection === "backward" ? selectionStart : selectionEnd).split("\n");
    return { line: lines.length, column: [...lines[lines.length - 1]].length + 1 };
  }

  /** The caret's line, with the share of it that lies before the caret. */
  get caretPlace() {
    const { line, column } = this.caret;
    return line + (column - 1) / ((this.#rows[line - 1]?.textContent?.length ?? 0) + 1);
  }

  /** Whether the caret is in markdown, rather than in code, a formula, a comment or the front matter. */
  get isCaretInText() {
    return this.#contexts[this.caret.line - 1] === "text";
  }

  /**
   * Where the character before an offset stands in the window.
   * @param {number} offset
   */
  boxBefore(offset) {
    const lines = this.text.slice(0, offset).split("\n");
    const row = this.#rows[lines.length - 1];
    const pieces = document.createTreeWalker(row, NodeFilter.SHOW_TEXT);
    let rest = lines[lines.length - 1].length;
    for (let piece = pieces.nextNode(); piece instanceof Text && rest > 0; piece = pieces.nextNode()) {
      if (rest <= piece.length) {
        const range = new Range();
        range.setStart(piece, rest - 1);
        range.setEnd(piece, rest);
        return range.getBoundingClientRect();
      }
      rest -= piece.length;
    }
    const { left, top, height } = row.getBoundingClientRect();
    return new DOMRect(left + parseFloat(getComputedStyle(row).paddingLeft), top, 0, height);
  }

  /**
   * @param {string} text
   * @param {{keepsPlace: boolean}} options
   */
  load(text, { keepsPlace }) {
    const caret = keepsPlace ? this.area.selectionStart : 0;
    this.area.value = text;
    this.area.disabled = false;
    this.area.setSelectionRange(caret, caret);
    this.#paint();
    if (!keepsPlace) this.#scrollTo(0);
  }

  /** Redraws only the rows that differ. */
  #paint() {
    const lines = this.text.split("\n");
    const contexts = contextsOf(lines);
    const [old, keys] = [this.#keys, lines.map((line, index) => `${contexts[index]} ${line}`)];
    const shorter = Math.min(old.length, keys.length);
    let [head, tail] = [0, 0];
    while (head < shorter && old[head] === keys[head]) head++;
    while (head + tail < shorter && old.at(-1 - tail) === keys.at(-1 - tail)) tail++;

    const fragment = document.createDocumentFragment();
    const rows = lines.slice(head, lines.length - tail).map((line, index) => {
      const context = contexts[head + index];
      const tokens = tokensOf(line, context).filter(([, text]) => text);
      const pieces = tokens.map(([role, text]) => (role ? element("span", { className: role }, text) : text));
      return fragment.appendChild(element("div", { className: `row in-${context}` }, ...pieces));
    });
    for (const row of this.#rows.slice(head, old.length - tail)) row.remove();
    this.#mirror.insertBefore(fragment, this.#rows[old.length - tail] ?? null);
    this.#rows = this.#rows.slice(0, head).concat(rows, this.#rows.slice(old.length - tail));
    [this.#keys, this.#contexts] = [keys, contexts];
    this.#markCaret();
  }

  #markCaret() {
    const { line, column } = this.caret;
    this.#activeRow?.classList.remove("active");
    this.#activeRow = this.#rows[line - 1];
    this.#activeRow?.classList.add("active");
    byId("caret").textContent = `Line ${line}, column ${column}`;
  }

  /** @param {import("./api.js").Problem[]} problems */
  markProblems(problems) {
    for (const row of this.#mirror.querySelectorAll("[data-severity]")) row.removeAttribute("data-severity");
    for (const { ownLine, severity } of problems) {
      const row = this.#rows[(ownLine ?? 0) - 1];
      if (row && row.dataset.severity !== "error") row.dataset.severity = severity;
    }
  }

  /**
   * Line 0 is the pane's top, and the line after the last is the space below it.
   * @param {number} line a whole one
   */
  #topOf(line) {
    if (line < 1) return 0;
    if (line > this.lineCount + 1) return this.#scroller.scrollHeight;
    const row = this.#rows[Math.min(line, this.lineCount) - 1];
    return row ? row.offsetTop + (line > this.lineCount ? row.offsetHeight : 0) : 0;
  }

  /** @param {number} line with a fraction */
  #heightOf(line) {
    const whole = Math.floor(line);
    return this.#topOf(whole) + (line - whole) * (this.#topOf(whole + 1) - this.#topOf(whole));
  }

  /** The line at the pane's top edge, with a fraction. */
  get topLine() {
    const y = this.#scroller.scrollTop;
    let [low, high] = [0, this.lineCount + 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#topOf(middle) <= y) low = middle;
      else high = middle - 1;
    }
    const top = this.#topOf(low);
    return low + (y - top) / Math.max(1, this.#topOf(low + 1) - top);
  }

  /** @param {Move} move */
  follow(move) {
    const { scrollTop, scrollHeight, clientHeight } = this.#scroller;
    const scrollFor = (/** @type {number} */ line) => Math.min(this.#heightOf(line), scrollHeight - clientHeight);
    this.#scrollTo(scrollAfter(move, scrollTop, scrollFor));
  }

  /** @param {number} top */
  #scrollTo(top) {
    this.#scroller.scrollTop = top;
    this.#rest = { scrollTop: this.#scroller.scrollTop, line: this.topLine };
  }

  /**
   * Puts the caret at a line and a column in characters, and brings that to the height `y` in the window.
   * @param {{line: number, column: number, y: number, takesFocus: boolean}} target
   */
  jumpTo({ line, column, y, takesFocus }) {
    const lines = this.text.split("\n", Math.max(1, line));
    const inLine = [...(lines.pop() ?? "")].slice(0, Math.max(0, column - 1)).join("");
    const offset = lines.reduce((sum, before) => sum + before.length + 1, inLine.length);
    this.area.setSelectionRange(offset, offset);
    if (takesFocus) this.area.focus({ preventScroll: true });
    this.#markCaret();
    const { top, height } = this.#scroller.getBoundingClientRect();
    this.#scrollTo(this.#heightOf(line) - Math.min(Math.max(y - top, 0.05 * height), 0.85 * height));
  }
}
