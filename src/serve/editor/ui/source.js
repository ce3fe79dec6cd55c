// The source pane: a transparent textarea over a coloured copy of its text.
//
// The textarea keeps what browsers do best: undo, input methods, selection and screen readers. It is
// as tall as its text and scrolls together with the copy, so the two cannot drift apart.

import { contextsOf, tokensOf } from "./highlight.js";
import { byId, element } from "./panels.js";

/** @typedef {import("../../client/frame.js").Place} Place */

export class Source {
  area = /** @type {HTMLTextAreaElement} */ (byId("text"));
  #mirror = byId("mirror");
  #scroller = byId("scroller");
  /** @type {string[]} each row's context and text */
  #keys = [];
  /** @type {HTMLElement[]} */
  #rows = [];
  /** @type {HTMLElement | undefined} */
  #activeRow;
  /** Where the preview last put this pane. A scroll to there is not the writer's. */
  #steeredTo = 0;

  /** @param {{onInput: () => void, onScroll: () => void}} listeners */
  constructor({ onInput, onScroll }) {
    this.area.addEventListener("input", () => {
      this.#paint();
      onInput();
    });
    // A long paste scrolls the textarea itself, in the moment before it grows.
    this.area.addEventListener("scroll", () => this.area.scrollTo(0, 0));
    for (const target of [document, this.area]) target.addEventListener("selectionchange", () => this.#markCaret());
    this.#scroller.addEventListener("scroll", () => {
      if (Math.abs(this.#scroller.scrollTop - this.#steeredTo) < 1) return;
      this.#steeredTo = -1;
      onScroll();
    });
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
    if (!keepsPlace) this.scrollTo({ line: 0, share: 0 });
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
    this.#keys = keys;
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

  /**
   * The place that the preview should match. It slides down as the pane scrolls, so that both reach their ends together.
   * @returns {Place}
   */
  get place() {
    const { scrollTop, scrollHeight, clientHeight } = this.#scroller;
    const share = scrollTop / Math.max(1, scrollHeight - clientHeight);
    const y = scrollTop + share * clientHeight;
    let [low, high] = [0, this.lineCount + 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#topOf(middle) <= y) low = middle;
      else high = middle - 1;
    }
    const top = this.#topOf(low);
    return { line: low + (y - top) / Math.max(1, this.#topOf(low + 1) - top), share };
  }

  /** @param {Place} place */
  scrollTo({ line, share }) {
    const whole = Math.floor(line);
    const y = this.#topOf(whole) + (line - whole) * (this.#topOf(whole + 1) - this.#topOf(whole));
    this.#scroller.scrollTop = y - share * this.#scroller.clientHeight;
    this.#steeredTo = this.#scroller.scrollTop;
  }

  /**
   * Puts the caret at a line and a column in characters, and brings it into view.
   * @param {Place & {column: number, takesFocus: boolean}} target
   */
  jumpTo({ line, column, share, takesFocus }) {
    const lines = this.text.split("\n", Math.max(1, line));
    const inLine = [...(lines.pop() ?? "")].slice(0, Math.max(0, column - 1)).join("");
    const offset = lines.reduce((sum, before) => sum + before.length + 1, inLine.length);
    this.area.setSelectionRange(offset, offset);
    if (takesFocus) this.area.focus({ preventScroll: true });
    this.#markCaret();
    this.scrollTo({ line, share: Math.min(Math.max(share, 0.05), 0.85) });
  }
}
