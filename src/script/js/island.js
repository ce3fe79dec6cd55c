// Loads a component's script when its tag asks for it, and hands it the HTML that the build wrote.

/** @typedef {{redraw(): void, unmount(): void}} Mounted */

/**
 * The elements that have a box, which an island and a slot have not.
 * @param {Element} element
 * @returns {Element[]}
 */
function boxesIn(element) {
  return [...element.children].flatMap((child) => (child.matches("mq-island, mq-slot, template") ? boxesIn(child) : child));
}

/**
 * @param {HTMLElement} island
 * @param {(reason?: unknown) => void} wake
 */
function waitForTurn(island, wake) {
  const { when } = island.dataset;
  if (when === "idle") return (globalThis.requestIdleCallback ?? setTimeout)(wake);
  const boxes = when === "visible" ? boxesIn(island) : [];
  if (boxes.length === 0) return wake();
  const observer = new IntersectionObserver((entries) => {
    if (!entries.some((entry) => entry.isIntersecting)) return;
    observer.disconnect();
    wake();
  });
  for (const box of boxes) observer.observe(box);
}

class Island extends HTMLElement {
  static observedAttributes = ["data-text"];
  #hasStarted = false;
  /** @type {Mounted | undefined} */
  #mounted;

  async connectedCallback() {
    if (this.#hasStarted) return;
    this.#hasStarted = true;
    await new Promise((resolve) => waitForTurn(this, resolve));
    const { mount } = await import(this.dataset.src ?? "");
    this.#mounted = mount(this.dataset.export ?? "default", this);
    this.toggleAttribute("data-live", true);
  }

  attributeChangedCallback() {
    this.#mounted?.redraw();
  }

  /** One that is being moved, or that another component has put aside with its children, comes back. */
  disconnectedCallback() {
    queueMicrotask(() => {
      if (!this.isConnected && !this.closest("mq-slot")) this.#mounted?.unmount();
    });
  }
}

customElements.define("mq-island", Island);
