// The preview pane: the site's own page in a frame, patched with the HTML of the unsaved text.
//
// The frame may run a guest's scripts. What it sends can move the caret or propose another page, and no more.

import { byId } from "./dom.js";

/** @typedef {import("../../client/follow.js").Move} Move */
/**
 * @typedef {object} Listeners
 * @property {(path: string) => void} onLeave a link led the frame to another page
 * @property {(move: Move) => void} onScroll
 * @property {(target: {line: number, column: number, y: number, takesFocus: boolean}) => void} onPick
 * @property {() => void} onSaveKey
 * @property {() => number} topLine where the source is now
 */

/**
 * Browsers and the server escape different characters.
 * @param {string} a
 * @param {string} b
 */
export function isSamePath(a, b) {
  try {
    return decodeURIComponent(a) === decodeURIComponent(b);
  } catch {
    return a === b;
  }
}

export class Preview {
  #frame = /** @type {HTMLIFrameElement} */ (byId("preview"));
  #listeners;
  #origin = "";
  /** The path of the page being edited. */
  #path = "";
  /** @type {string | undefined} the path that the frame shows, or nothing while it loads */
  #shownPath;
  /** @type {{html: string, lineCount: number} | undefined} */
  #draft;

  /** @param {Listeners} listeners */
  constructor(listeners) {
    this.#listeners = listeners;
    addEventListener("message", ({ origin, source, data }) => {
      if (origin === this.#origin && source === this.#frame.contentWindow) this.#receive(data ?? {});
    });
  }

  get #isOnPage() {
    return this.#shownPath !== undefined && isSamePath(this.#shownPath, this.#path);
  }

  /**
   * @param {string} origin
   * @param {string} path
   */
  open(origin, path) {
    const isNewSite = origin !== this.#origin;
    if (isNewSite || path !== this.#path) this.#draft = undefined;
    [this.#origin, this.#path] = [origin, path];
    if (isNewSite || !this.#isOnPage) this.#load();
  }

  #load() {
    this.#shownPath = undefined;
    // Setting `src` would add to the history, and Back would then move only the frame.
    this.#frame.contentWindow?.location.replace(this.#origin + this.#path);
  }

  /**
   * @param {string} html
   * @param {number} lineCount
   * @param {number | undefined} caret the place that was typed in, which has to be in view
   */
  show(html, lineCount, caret) {
    const isNew = html !== this.#draft?.html || lineCount !== this.#draft.lineCount;
    const isFirst = !this.#draft;
    this.#draft = { html, lineCount };
    if (!isNew) return;
    // Typing moves the page no further than it must.
    const move = isFirst || caret === undefined ? { to: this.#listeners.topLine() } : undefined;
    if (this.#isOnPage) this.#tell({ type: "draft", ...this.#draft, move, caret });
    else if (this.#shownPath !== undefined) this.#load();
  }

  /** @param {Move} move */
  follow(move) {
    if (this.#isOnPage) this.#tell({ type: "scroll", move });
  }

  /** @param {object} message */
  #tell(message) {
    this.#frame.contentWindow?.postMessage(message, this.#origin);
  }

  /** @param {Record<string, unknown>} message */
  #receive({ type, path, from, to, line, column, y, takesFocus }) {
    if (type === "ready" && typeof path === "string") {
      // While a page loads, another that reports in is one that was asked for earlier.
      const wasLoading = this.#shownPath === undefined;
      this.#shownPath = path;
      if (!this.#isOnPage && !wasLoading) this.#listeners.onLeave(path);
      if (this.#isOnPage && this.#draft) {
        this.#tell({ type: "draft", ...this.#draft, move: { to: this.#listeners.topLine() } });
      }
    }
    // Only a page that has the focus can have been clicked or typed in.
    const hasFocus = document.activeElement === this.#frame;
    if (type === "save-key" && hasFocus) this.#listeners.onSaveKey();
    if (!this.#isOnPage) return;
    const move = { from: Number(from), to: Number(to) };
    if (type === "scroll" && Number.isFinite(move.from + move.to)) this.#listeners.onScroll(move);
    const place = { line: Number(line), y: Number(y) + this.#frame.getBoundingClientRect().top };
    if (type === "pick" && hasFocus && Number.isFinite(place.line + place.y)) {
      this.#listeners.onPick({ ...place, column: Number(column) || 1, takesFocus: takesFocus === true });
    }
  }
}
