class ClickCounter extends HTMLElement {
  constructor() {
    super();
    this.addEventListener("click", ({ target }) => {
      if (!(target instanceof HTMLButtonElement)) return;
      if (target.name === "reset") localStorage.removeItem(this.key);
      else localStorage.setItem(this.key, String(this.count + Number(target.value)));
      this.show();
    });
  }

  connectedCallback(): void {
    this.show();
  }

  get key(): string {
    return `counter:${this.dataset.key}`;
  }

  get count(): number {
    return Number(localStorage.getItem(this.key) ?? this.dataset.start);
  }

  show(): void {
    this.querySelector("output")?.replaceChildren(String(this.count));
  }
}

customElements.define("click-counter", ClickCounter);
