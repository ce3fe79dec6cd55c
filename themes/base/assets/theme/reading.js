// What a page's text needs of a script: images that enlarge, pictures that follow the toggle, and a whole print.

const words = /** @type {HTMLElement | null} */ (document.head.querySelector("script[data-enlarge]"))?.dataset ?? {};
/** An image is worth enlarging if it has this many times the pixels that it shows. */
const LEAST_GAIN = 1.15;

/** @param {HTMLImageElement} small */
function enlarge(small) {
  const dialog = Object.assign(document.createElement("dialog"), { className: "mq-zoom", ariaLabel: small.alt || null });
  const large = Object.assign(new Image(), { alt: small.alt, sizes: "max(100vw, 50rem)", srcset: small.srcset, src: small.src });
  // The small one is there already, and stands in while the large one loads.
  large.style.backgroundImage = `url("${small.currentSrc}")`;
  large.style.setProperty("--width", `${fullWidth(small)}px`);
  large.style.setProperty("--ratio", String(small.clientWidth / small.clientHeight));
  large.addEventListener("load", () => large.style.removeProperty("background-image"));
  const close = Object.assign(document.createElement("button"), { ariaLabel: words.close, textContent: "×" });
  dialog.append(close, large);
  dialog.addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
}

/** @param {HTMLImageElement} image */
const fullWidth = (image) => Number(/(\d+)w$/.exec(image.srcset)?.[1]) || Math.max(image.naturalWidth, Number(image.getAttribute("width")) || 0);

/** @param {Element} element */
function offerToKeyboard(element) {
  if (!(element instanceof HTMLImageElement)) {
    if (element.scrollWidth > element.clientWidth) element.setAttribute("tabindex", "0");
  } else if (element.clientWidth > 64 && fullWidth(element) > element.clientWidth * LEAST_GAIN) {
    element.dataset.zoom = "";
    if (element.alt) Object.assign(element, { tabIndex: 0, ariaDescription: words.enlarge });
  }
}

const watcher = new ResizeObserver((entries) => entries.forEach(({ target }) => offerToKeyboard(target)));
const STILL = "a, button, summary, picture, .mq-hero, .mq-features, mq-island";
for (const element of document.querySelectorAll(`.mq-prose img:not(:is(${STILL}) *), .mq-prose div.math`)) watcher.observe(element);

document.addEventListener("click", ({ target }) => {
  if (target instanceof HTMLImageElement && "zoom" in target.dataset) enlarge(target);
});
document.addEventListener("keydown", (event) => {
  if (!(event.target instanceof HTMLImageElement && "zoom" in event.target.dataset) || !["Enter", " "].includes(event.key)) return;
  event.preventDefault();
  enlarge(event.target);
});

const SCHEME = /\(\s*prefers-color-scheme\s*:\s*(light|dark)\s*\)/g;
const byScheme = [...document.querySelectorAll("source")].filter(({ media }) => media.match(SCHEME)).map((source) => ({ source, typed: source.media }));

function followToggle() {
  const { theme } = document.documentElement.dataset;
  for (const { source, typed } of byScheme) {
    source.media = theme ? typed.replace(SCHEME, (_, scheme) => (scheme === theme ? "(width >= 0)" : "(width < 0)")) : typed;
  }
}
new MutationObserver(followToggle).observe(document.documentElement, { attributeFilter: ["data-theme"] });
followToggle();

addEventListener("beforeprint", () => {
  const closed = [...document.querySelectorAll(".mq-prose details:not([open])")];
  for (const details of closed) details.setAttribute("open", "");
  for (const image of document.querySelectorAll('img[loading="lazy"]')) image.removeAttribute("loading");
  addEventListener("afterprint", () => closed.forEach((details) => details.removeAttribute("open")), { once: true });
});
