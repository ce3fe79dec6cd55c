// The search dialog. It is built on first use, so that pages carry only a button.

/**
 * @typedef {object} Result
 * @property {string} url
 * @property {string} title
 * @property {string} [heading]
 * @property {{text: string, marked: boolean}[]} excerpt
 *
 * @typedef {{title: string, trail: string[], results: Result[]}} Page
 */

const RESULT_LIMIT = 15;
const BUTTON = "button.mq-search-button";
/** Names the marks on a page, and the note that carries their words there. */
const FOUND = "mq-found";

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
 * A page's passages. The first link also names the page, and says where it is.
 * @param {Page} page
 * @param {number} number
 */
function pageGroup({ title, trail, results }, number) {
  const links = results.map(({ url, heading, excerpt }, at) => {
    const link = element("a", { href: url, id: `mq-search-result-${number}-${at}`, role: "option", tabindex: "-1" });
    if (at === 0) {
      const place = trail.length > 0 ? [" ", element("small", {}, trail.join(" › "))] : [];
      link.append(element("strong", {}, element("bdi", {}, title), ...place));
    }
    const words = excerpt.map(({ text, marked }) => (marked ? element("mark", {}, text) : text));
    const name = heading && heading !== title ? [element("b", { dir: "auto" }, heading)] : [];
    link.append(element("div", {}, ...name, element("span", { dir: "auto" }, ...words)));
    return link;
  });
  return element("div", { role: "group", "aria-label": title }, ...links);
}

/**
 * Highlights change no node, so components that are running keep theirs.
 * @param {string[]} words
 */
async function markWords(words) {
  const main = document.querySelector("main");
  if (!main || !CSS.highlights) return;
  const { locate } = await import(setting("engine"));
  const [texts, marks] = [document.createTreeWalker(main, NodeFilter.SHOW_TEXT), new Highlight()];
  for (let node = texts.nextNode(); node; node = texts.nextNode()) {
    if (node.parentElement?.closest("nav, script, style")) continue;
    for (const { start, end } of locate(node.textContent, words)) {
      marks.add(new StaticRange({ startContainer: node, startOffset: start, endContainer: node, endOffset: end }));
    }
  }
  CSS.highlights.set(FOUND, marks);
}

/**
 * The words travel outside the address, which so stays fit to share.
 * @param {HTMLAnchorElement} link
 * @param {string[]} words
 */
function markAtTarget(link, words) {
  if (link.pathname === location.pathname) return markWords(words).catch(console.error);
  try {
    sessionStorage.setItem(FOUND, JSON.stringify({ path: link.pathname, words }));
  } catch {
    // Without storage the page opens unmarked.
  }
}

function markOnArrival() {
  try {
    const { path, words } = JSON.parse(sessionStorage.getItem(FOUND) ?? "{}");
    sessionStorage.removeItem(FOUND);
    if (path === location.pathname) markWords(words).catch(console.error);
  } catch {
    // As above.
  }
}

class SearchDialog {
  selected = 0;
  /** @type {string[]} The words that the results have matched. */
  words = [];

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
      if (leaves instanceof HTMLAnchorElement) markAtTarget(leaves, this.words);
      if (leaves || target === this.dialog) this.dialog.close();
    });
  }

  open() {
    if (!this.dialog.isConnected) document.body.append(this.dialog);
    if (!this.dialog.open) this.dialog.showModal();
    this.input.select();
  }

  async search() {
    // A space at the end says that the last word is whole.
    const query = this.input.value;
    /** @type {{pages: Page[], words: string[]}} */
    let answer = { pages: [], words: [] };
    let message = "";
    try {
      if (query.trim()) {
        const engine = await import(setting("engine"));
        answer = await engine.searchPages(setting("index"), query, RESULT_LIMIT);
        const { length } = answer.pages.flatMap((page) => page.results);
        const count = `${length}${length === RESULT_LIMIT ? "+" : ""}`;
        message = length > 0 ? setting("count").replace("{n}", count) : setting("empty");
      }
    } catch (error) {
      console.error(error);
      message = setting("failed");
    }
    // Answers can arrive out of order.
    if (query !== this.input.value) return;
    this.words = answer.words;
    this.status.textContent = message;
    this.list.replaceChildren(...answer.pages.map(pageGroup));
    this.list.hidden = answer.pages.length === 0;
    this.input.setAttribute("aria-expanded", String(answer.pages.length > 0));
    this.select(0);
  }

  /** @param {number} index Wraps around at both ends. */
  select(index) {
    const options = [...this.list.querySelectorAll("a")];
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
  if (event.key === "Escape") CSS.highlights?.delete(FOUND);
  const [target] = event.composedPath();
  const isTyping =
    target instanceof HTMLElement && (target.isContentEditable || target.matches("input, textarea, select"));
  const hasModifier = event.ctrlKey || event.metaKey;
  if (hasModifier ? event.key === "k" : event.key === "/" && !isTyping) {
    event.preventDefault();
    openSearch();
  }
});

markOnArrival();
