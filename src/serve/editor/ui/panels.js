// The parts around the two panes: the page list, the problems, notices and the divider.

import { byId, element } from "./dom.js";

/** @typedef {import("./api.js").Page} Page */
/** @typedef {import("./api.js").Problem} Problem */

/** A site can have tens of thousands of pages. The filter finds the others. */
const PAGES_SHOWN = 300;

export class PageList {
  #filter = /** @type {HTMLInputElement} */ (byId("filter"));
  #list = byId("page-list");
  /** @type {Page[]} */
  #pages = [];
  #current = "";
  /** @type {string[]} */
  #unsaved = [];
  #drawn = "";
  #onChoose;

  /** @param {(name: string) => void} onChoose */
  constructor(onChoose) {
    this.#onChoose = onChoose;
    this.#filter.addEventListener("input", () => this.#draw());
    byId("toggle-pages").addEventListener("click", () => this.#setOpen(byId("pages").hidden));
    byId("pages").addEventListener("keydown", (event) => {
      const stops = [this.#filter, ...this.#list.querySelectorAll("button")];
      const index = stops.findIndex((stop) => stop === event.target);
      if (index < 0) return;
      if (event.key === "ArrowDown") stops[index + 1]?.focus();
      else if (event.key === "ArrowUp") stops[index - 1]?.focus();
      else if (event.key === "Enter" && index === 0) stops[1]?.click();
      else return;
      event.preventDefault();
    });
    this.#setOpen(matchMedia("(min-width: 1100px)").matches);
  }

  /**
   * @param {Page[]} pages
   * @param {string} current the open page's name
   * @param {string[]} unsaved the names of the pages that have text to recover
   */
  show(pages, current, unsaved) {
    const hasMoved = current !== this.#current;
    [this.#pages, this.#current, this.#unsaved] = [pages, current, unsaved];
    this.#draw();
    if (hasMoved) this.#list.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  }

  find() {
    this.#setOpen(true);
    this.#filter.select();
  }

  /** @param {boolean} isOpen */
  #setOpen(isOpen) {
    byId("pages").hidden = !isOpen;
    byId("toggle-pages").ariaExpanded = String(isOpen);
  }

  #draw() {
    const words = this.#filter.value.toLowerCase().split(/\s+/);
    const found = this.#pages.filter(({ title, path }) =>
      words.every((word) => `${title} ${path}`.toLowerCase().includes(word)),
    );
    const alwaysShown = [this.#current, ...this.#unsaved];
    const shown = found.filter(({ name }, index) => index < PAGES_SHOWN || alwaysShown.includes(name));
    const drawn = JSON.stringify([shown, found.length, alwaysShown]);
    if (drawn === this.#drawn) return;
    this.#drawn = drawn;
    const items = shown.map(({ name, title, path }) => {
      const ariaCurrent = name === this.#current ? "page" : null;
      const button = element("button", {
        type: "button",
        title: path,
        ariaCurrent,
        onclick: () => this.#onChoose(name),
      });
      button.append(element("span", {}, title), element("small", {}, path));
      if (this.#unsaved.includes(name)) button.append(element("small", { className: "unsaved" }, "Unsaved text"));
      return element("li", {}, button);
    });
    const rest = found.length - shown.length;
    const remark = found.length === 0 ? "No page found." : rest > 0 ? `${rest} more. Type above to find them.` : "";
    this.#list.replaceChildren(...items, ...(remark ? [element("li", { className: "remark" }, remark)] : []));
  }
}

/**
 * @param {Problem[]} problems
 * @param {string} name of the open page
 * @param {(line: number, column: number) => void} onChoose
 */
export function showProblems(problems, name, onChoose) {
  const items = problems.map(({ severity, message, hint, file, line, column, ownLine }) => {
    const place = file === name ? `Line ${line}` : file ? `${file}:${line}` : "";
    const onclick = () => ownLine && onChoose(ownLine, file === name ? (column ?? 1) : 1);
    const button = element("button", { type: "button", onclick, ariaDisabled: ownLine ? null : "true" });
    const text = element("span", {}, message, element("small", {}, hint ?? ""));
    button.append(element("b", {}, severity), text, element("small", {}, place));
    return element("li", { className: severity }, button);
  });
  byId("problems").replaceChildren(...items);
}

/**
 * Shows a line above the source, or with no text hides it.
 * @param {string} text
 * @param {{label: string, run: () => void}} [action]
 */
export function notify(text, action) {
  const message = byId("notice-text");
  if (message.textContent !== text) message.textContent = text;
  Object.assign(byId("notice-action"), { textContent: action?.label, onclick: action?.run, hidden: !action });
  byId("notice").hidden = !text;
}

export function makeDividerMovable() {
  const divider = byId("divider");
  /** @param {number} percent */
  const moveTo = (percent) => {
    const width = Math.min(Math.max(percent, 20), 80);
    divider.ariaValueNow = String(Math.round(width));
    byId("writing").style.flexGrow = String(width);
    byId("preview").style.flexGrow = String(100 - width);
  };
  divider.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  });
  divider.addEventListener("pointermove", ({ pointerId, clientX }) => {
    const { left } = byId("writing").getBoundingClientRect();
    if (divider.hasPointerCapture(pointerId)) moveTo((100 * (clientX - left)) / (innerWidth - left));
  });
  divider.addEventListener("keydown", ({ key }) => {
    moveTo(Number(divider.ariaValueNow) + (key === "ArrowLeft" ? -5 : key === "ArrowRight" ? 5 : 0));
  });
}
