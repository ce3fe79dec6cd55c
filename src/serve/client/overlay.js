// Shows the build's errors over the last good page, and says when the server is gone.

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/**
 * An error as the terminal prints it: a headline, then places with their source lines.
 * @param {string} text
 */
function describe(text) {
  const [headline, ...rest] = text.split("\n");
  const [, code = "", message = headline] = /^error\[(.*?)\]: (.*)/.exec(headline) ?? [];
  const lines = rest.map((line) => {
    const role = /^\s*\d+ \|/.test(line) ? "source" : /^\s*\|\s*\^/.test(line) ? "caret" : "remark";
    return element("span", role, `${line}\n`);
  });
  const title = element("h2", "", message, " ", element("small", "", code));
  return element("article", "", title, Object.assign(element("pre", "", ...lines), { tabIndex: 0 }));
}

export class Overlay {
  /** Outside the body and in a shadow tree, so that it and the site's styles leave each other alone. */
  #host = document.createElement("marquetry-preview");
  #content = element("div", "");
  #shown = "";

  constructor() {
    const href = new URL("overlay.css", import.meta.url).href;
    const styles = Object.assign(document.createElement("link"), { rel: "stylesheet", href });
    this.#host.attachShadow({ mode: "open" }).append(styles, this.#content);
    this.#host.style.display = "contents";
    document.documentElement.append(this.#host);
    addEventListener(
      "keydown",
      ({ key }) => key === "Escape" && this.#content.firstElementChild?.removeAttribute("open"),
    );
  }

  /**
   * @param {string[]} errors the first few
   * @param {number} count how many there are
   * @param {string} version of the site that the page now shows
   */
  show(errors, count, version) {
    this.#host.dataset.version = version;
    // Errors that the reader has folded away stay so until they change.
    if (!this.#changesTo(JSON.stringify(errors))) return;
    if (errors.length === 0) return this.#content.replaceChildren();
    const summary = element("summary", "", `${count} ${count === 1 ? "error" : "errors"}`);
    summary.append(element("span", "", "The page updates again once the site builds."));
    const more = count > errors.length ? [element("p", "", `The terminal lists ${count - errors.length} more.`)] : [];
    const list = element("div", "errors", ...errors.map(describe), ...more);
    list.role = "alert";
    this.#content.replaceChildren(Object.assign(element("details", "", summary, list), { open: true }));
  }

  showLostConnection() {
    delete this.#host.dataset.version;
    if (!this.#changesTo("lost")) return;
    const notice = element("p", "lost", "The preview has stopped. Waiting for it…");
    notice.role = "status";
    this.#content.replaceChildren(notice);
  }

  /** @param {string} state */
  #changesTo(state) {
    const isNew = state !== this.#shown;
    this.#shown = state;
    return isNew;
  }
}
