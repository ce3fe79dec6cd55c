const STORAGE_PREFIX = "mq-tabs:";

/** @param {Element} tab */
const labelOf = (tab) => tab.textContent?.trim() ?? "";

class TabGroup extends HTMLElement {
  constructor() {
    super();
    this.addEventListener("click", (event) => {
      const tab = this.tabs.find((tab) => event.composedPath().includes(tab));
      if (tab) this.choose(tab);
    });
    this.addEventListener("keydown", (event) => this.moveWithKey(event));
  }

  connectedCallback() {
    try {
      this.showLabel(localStorage.getItem(STORAGE_PREFIX + this.key));
    } catch {
      // Storage can be switched off; the author's default then stays.
    }
  }

  get tabs() {
    return [...this.querySelectorAll(":scope > [role=tablist] > button")].filter(
      (tab) => tab instanceof HTMLElement,
    );
  }

  get panels() {
    return [...this.querySelectorAll(":scope > [role=tabpanel]")];
  }

  get key() {
    return this.dataset.sync ?? this.tabs.map(labelOf).sort().join("\n");
  }

  /** @param {number} selected */
  show(selected) {
    this.tabs.forEach((tab, index) => {
      tab.setAttribute("aria-selected", String(index === selected));
      tab.tabIndex = index === selected ? 0 : -1;
    });
    this.panels.forEach((panel, index) => panel.toggleAttribute("data-selected", index === selected));
  }

  /** @param {string | null} label */
  showLabel(label) {
    const index = this.tabs.findIndex((tab) => labelOf(tab) === label);
    if (index >= 0) this.show(index);
  }

  /** @param {HTMLElement} tab */
  choose(tab) {
    const { key } = this;
    const top = tab.getBoundingClientRect().top;
    this.show(this.tabs.indexOf(tab));
    for (const other of document.querySelectorAll("mq-tabs")) {
      if (other !== this && other instanceof TabGroup && other.key === key) other.showLabel(labelOf(tab));
    }
    // Groups further up may have changed height: keep this one under the pointer.
    scrollBy({ top: tab.getBoundingClientRect().top - top, behavior: "instant" });
    tab.focus();
    try {
      localStorage.setItem(STORAGE_PREFIX + key, labelOf(tab));
    } catch {
      // Without storage the choice lasts for this page only.
    }
  }

  /** @param {KeyboardEvent} event */
  moveWithKey(event) {
    const { tabs } = this;
    const current = tabs.findIndex((tab) => tab === event.target);
    if (current < 0 || event.altKey || event.ctrlKey || event.metaKey) return;
    const step = getComputedStyle(this).direction === "rtl" ? -1 : 1;
    const next = { ArrowRight: current + step, ArrowLeft: current - step, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    this.choose(tabs[(next + tabs.length) % tabs.length]);
  }
}

/** Opens the panels around the heading that a link or a search result points to. */
function revealTarget() {
  const target = document.querySelector("mq-tabs :target");
  if (!target || target.getClientRects().length > 0) return;
  for (let panel = target; panel.parentElement; panel = panel.parentElement) {
    const group = panel.parentElement;
    if (group instanceof TabGroup) group.show(group.panels.indexOf(panel));
  }
  target.scrollIntoView();
}

customElements.define("mq-tabs", TabGroup);
addEventListener("hashchange", revealTarget);
addEventListener("load", revealTarget);
