// The search dialog. It is built on first use, so that pages carry only a button.

/**
 * @typedef {object} Result
 * @property {string} url
 * @property {string} title
 * @property {string} [heading]
 * @property {{text: string, marked: boolean}[]} excerpt
 */

const RESULT_LIMIT = 15;
const BUTTON = "button.mq-search-button";

/**
 * Read from a script element only: content could imitate any other, and so choose the code to import.
 * @param {string} name
 */
const setting = (name) => document.querySelector("script#mq-search")?.getAttribute(`data-${name}`) ?? "";

/**
 * Strings become text nodes, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

/**
 * @param {Result} result
 * @param {number} index
 */
function resultLink({ url, title, heading, excerpt }, index) {
  const place = heading && heading !== title ? [element("small", {}, title), " ", heading] : [title];
  const words = excerpt.map(({ text, marked }) => (marked ? element("mark", {}, text) : text));
  return element(
    "a",
    { href: url, id: `mq-search-result-${index}`, role: "option", tabindex: "-1" },
    element("strong", { dir: "auto" }, ...place),
    element("span", { dir: "auto" }, ...words),
  );
}

class SearchDialog {
  selected = 0;

  constructor() {
    const label = document.querySelector(`${BUTTON} > span`)?.textContent ?? "";
    this.input = element("input", {
      type: "text",
      role: "combobox",
      placeholder: label,
      autocomplete: "off",
      autocapitalize: "off",
      spellcheck: "false",
      enterkeyhint: "go",
      "aria-label": label,
      "aria-autocomplete": "list",
      "aria-controls": "mq-search-results",
      "aria-expanded": "false",
    });
    this.list = element("div", { id: "mq-search-results", role: "listbox", "aria-label": label, hidden: "" });
    this.status = element("p", { role: "status" });
    const close = element("button", { class: "mq-tool", "aria-label": setting("close") });
    const field = element("div", { class: "mq-search-field" }, this.input, close);
    this.dialog = element("dialog", { class: "mq-search", "aria-label": label }, field, this.list, this.status);

    this.input.addEventListener("input", () => this.search());
    this.input.addEventListener("keydown", (event) => this.moveWithKey(event));
    this.dialog.addEventListener("click", ({ target }) => {
      // A click on the backdrop has the dialog itself as its target.
      const leaves = target instanceof Element && target.closest("a, button");
      if (leaves || target === this.dialog) this.dialog.close();
    });
  }

  open() {
    if (!this.dialog.isConnected) document.body.append(this.dialog);
    if (!this.dialog.open) this.dialog.showModal();
    this.input.select();
  }

  async search() {
    const query = this.input.value.trim();
    /** @type {Result[]} */
    let results = [];
    let message = "";
    try {
      if (query) {
        const engine = await import(setting("engine"));
        results = await engine.search(setting("index"), query, RESULT_LIMIT);
        const count = `${results.length}${results.length === RESULT_LIMIT ? "+" : ""}`;
        message = results.length > 0 ? setting("count").replace("{n}", count) : setting("empty");
      }
    } catch (error) {
      console.error(error);
      message = setting("failed");
    }
    // Answers can arrive out of order.
    if (query !== this.input.value.trim()) return;
    this.status.textContent = message;
    this.list.replaceChildren(...results.map(resultLink));
    this.list.hidden = results.length === 0;
    this.input.setAttribute("aria-expanded", String(results.length > 0));
    this.select(0);
  }

  /** @param {number} index Wraps around at both ends. */
  select(index) {
    const options = [...this.list.children];
    this.selected = (index + options.length) % options.length;
    options.forEach((option, at) => option.setAttribute("aria-selected", String(at === this.selected)));
    const option = options[this.selected];
    this.input.setAttribute("aria-activedescendant", option?.id ?? "");
    option?.scrollIntoView({ block: "nearest" });
  }

  /** @param {KeyboardEvent} event */
  moveWithKey(event) {
    // While an input method composes Chinese or Japanese, these keys are its own.
    if (event.isComposing) return;
    if (event.key === "ArrowDown") this.select(this.selected + 1);
    else if (event.key === "ArrowUp") this.select(this.selected - 1);
    else if (event.key === "Enter") this.list.querySelectorAll("a")[this.selected]?.click();
    else return;
    event.preventDefault();
  }
}

/** @type {SearchDialog | undefined} */
let searchDialog;
const openSearch = () => (searchDialog ??= new SearchDialog()).open();

document.addEventListener("click", ({ target }) => {
  if (target instanceof Element && target.closest(BUTTON)) openSearch();
});

document.addEventListener("keydown", (event) => {
  const [target] = event.composedPath();
  const isTyping =
    target instanceof HTMLElement && (target.isContentEditable || target.matches("input, textarea, select"));
  const hasModifier = event.ctrlKey || event.metaKey;
  if (hasModifier ? event.key === "k" : event.key === "/" && !isTyping) {
    event.preventDefault();
    openSearch();
  }
});
