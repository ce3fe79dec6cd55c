// The list of suggestions under the caret, and its keys. The focus stays in the text throughout.

import { byId, element } from "./dom.js";
import { suggest } from "./suggestions.js";
import { typingAt } from "./typing-context.js";

/** @typedef {import("./suggestions.js").Suggestion} Suggestion */

/** Only these are drawn, however many there are. The arrows move them along. */
const ROWS_SHOWN = 8;
const GAP = 4;

export class Completion {
  #popup = byId("completion");
  #source;
  #catalogue;
  /** @type {{suggestions: Suggestion[], start: number, caret: number, text: string} | undefined} */
  #offer;
  #chosen = 0;
  #firstShown = 0;
  /** Counts the requests for suggestions, so that a late answer is dropped. */
  #request = 0;
  /** @type {number | undefined} where the thing starts for which Escape has closed the list */
  #dismissedAt;

  /**
   * @param {import("./source.js").Source} source
   * @param {() => import("./suggestions.js").Catalogue} catalogue
   */
  constructor(source, catalogue) {
    this.#source = source;
    this.#catalogue = catalogue;
    const { area } = source;
    area.addEventListener("input", (event) => {
      const { inputType, isComposing } = /** @type {InputEvent} */ (event);
      const isNarrowing = this.#offer && inputType === "deleteContentBackward";
      if (!isComposing && (inputType === "insertText" || isNarrowing)) this.#update();
      else this.close();
    });
    area.addEventListener("compositionend", () => this.#update());
    // Before the keys for writing, which have other uses for Enter, Tab and Escape.
    area.addEventListener("keydown", (event) => this.#onKey(event), { capture: true });
    area.addEventListener("blur", () => this.close());
    document.addEventListener("selectionchange", () => this.#closeIfLeft());
    byId("scroller").addEventListener("scroll", () => this.#place());
    new ResizeObserver(() => this.#place()).observe(byId("scroller"));
    this.#popup.addEventListener("mousedown", (event) => event.preventDefault());
    this.#popup.addEventListener("wheel", ({ deltaY }) => this.#choose(this.#chosen + Math.sign(deltaY)), {
      passive: true,
    });
  }

  close() {
    this.#request++;
    this.#offer = undefined;
    this.#popup.hidden = true;
    byId("suggestion-count").textContent = "";
    this.#source.area.removeAttribute("aria-activedescendant");
  }

  #closeIfLeft() {
    const { selectionStart, selectionEnd } = this.#source.area;
    const isInPlace = selectionStart === this.#offer?.caret && selectionEnd === selectionStart;
    // A change on disk replaces the text without an input event.
    if (this.#offer && !(isInPlace && this.#source.text === this.#offer.text)) this.close();
  }

  async #update() {
    this.close();
    const request = this.#request;
    // An edit by the editor places the caret only after its input event.
    await Promise.resolve();
    const { text, area, isCaretInText } = this.#source;
    const caret = area.selectionStart;
    const typing = isCaretInText && caret === area.selectionEnd ? typingAt(text, caret) : undefined;
    const start = typing && caret - typing.typed.length;
    if (start !== this.#dismissedAt) this.#dismissedAt = undefined;
    if (!typing || start === undefined || start === this.#dismissedAt) return;
    const found = await suggest(typing, text.slice(0, caret), this.#catalogue());
    // A name that is whole needs no list, and Enter has to stay free after it.
    const isWhole = found[0]?.text === typing.typed && !found[0].ending;
    if (request !== this.#request || found.length === 0 || isWhole || area.selectionStart !== caret) return;
    this.#offer = { suggestions: found, start, caret, text };
    this.#firstShown = 0;
    byId("suggestion-count").textContent = found.length === 1 ? "1 suggestion" : `${found.length} suggestions`;
    this.#choose(0);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const { key, ctrlKey, metaKey, altKey, shiftKey, isComposing } = event;
    this.#closeIfLeft();
    const count = this.#offer?.suggestions.length;
    if (ctrlKey && key === " ") {
      this.#dismissedAt = undefined;
      this.#update();
    } else if (!count || isComposing || ctrlKey || metaKey || altKey || shiftKey) return;
    else if (key === "ArrowDown") this.#choose((this.#chosen + 1) % count);
    else if (key === "ArrowUp") this.#choose((this.#chosen + count - 1) % count);
    else if (key === "PageDown") this.#choose(this.#chosen + ROWS_SHOWN);
    else if (key === "PageUp") this.#choose(this.#chosen - ROWS_SHOWN);
    else if (key === "Enter" || key === "Tab") this.#accept(this.#chosen);
    else if (key === "Escape") {
      this.#dismissedAt = this.#offer?.start;
      this.close();
    } else return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  /** @param {number} index */
  #accept(index) {
    this.#closeIfLeft();
    if (!this.#offer) return;
    const { suggestions, start, caret } = this.#offer;
    const { text, rest, ending = "", stepsBack = 0 } = suggestions[index];
    const replaced = rest.exec(this.#source.text.slice(caret));
    const [inserted, back] = replaced?.groups?.goesOn ? [text, 0] : [text + ending, stepsBack];
    const after = start + inserted.length - back;
    this.#source.edits.replace(start, caret + (replaced?.[0].length ?? 0), inserted, [after, after]);
    // Only a prop leads on to another list, that of its values.
    if (back === 0) this.close();
  }

  /** @param {number} wanted */
  #choose(wanted) {
    if (!this.#offer) return;
    const { suggestions } = this.#offer;
    this.#chosen = Math.min(Math.max(wanted, 0), suggestions.length - 1);
    this.#firstShown = Math.min(Math.max(this.#firstShown, this.#chosen - ROWS_SHOWN + 1), this.#chosen);
    const rows = suggestions.slice(this.#firstShown, this.#firstShown + ROWS_SHOWN).map(({ label, detail }, row) => {
      const index = this.#firstShown + row;
      const properties = {
        id: `suggestion-${index}`,
        role: "option",
        ariaSelected: String(index === this.#chosen),
        ariaPosInSet: String(index + 1),
        ariaSetSize: String(suggestions.length),
        onclick: () => this.#accept(index),
      };
      return element("li", properties, element("span", {}, label), element("small", {}, detail));
    });
    byId("suggestions").replaceChildren(...rows);
    byId("suggestion-place").textContent = `${this.#chosen + 1} of ${suggestions.length}`;
    this.#popup.hidden = false;
    this.#source.area.setAttribute("aria-activedescendant", `suggestion-${this.#chosen}`);
    this.#place();
  }

  /** Under the caret's line, or above it where there is no room. */
  #place() {
    this.#closeIfLeft();
    if (!this.#offer) return;
    const line = this.#source.boxBefore(this.#offer.caret);
    const { right } = this.#source.boxBefore(this.#offer.start);
    const { offsetWidth, offsetHeight, style } = this.#popup;
    const fitsBelow = line.bottom + GAP + offsetHeight <= innerHeight;
    style.top = `${Math.max(0, fitsBelow ? line.bottom + GAP : line.top - GAP - offsetHeight)}px`;
    style.left = `${Math.max(GAP, Math.min(right - 3 * GAP, innerWidth - offsetWidth - GAP))}px`;
  }
}
