// The files that a page loads: which changes can be swapped in, and which need a reload.

const FINGERPRINT = /\.[0-9a-f]{10}(?=\.js$)/;
/** A stylesheet on a slow host must not hold up later updates. */
const PATIENCE_MILLISECONDS = 2000;

/** The path of every file that this page has loaded from the preview. */
const usedPaths = new Set();
new PerformanceObserver((entries) => {
  for (const { name } of entries.getEntries()) usedPaths.add(localPath(name));
}).observe({ type: "resource", buffered: true });

/**
 * The decoded path of a URL of the preview.
 * @param {string} url
 */
function localPath(url) {
  try {
    const { origin, pathname } = new URL(url, document.baseURI);
    return origin === location.origin ? decodeURIComponent(pathname) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Whether this is a script that runs, rather than one that holds data.
 * @param {Node} node
 */
export function isProgram(node) {
  return node instanceof HTMLScriptElement && /^(|module|importmap|.*(java|ecma)script)$/i.test(node.type);
}

/** @param {Node} node */
export function isStylesheet(node) {
  return node instanceof HTMLLinkElement && node.relList.contains("stylesheet");
}

/**
 * Ends when the element has loaded, or failed to.
 * @param {EventTarget} element
 * @returns {Promise<void>}
 */
export function loaded(element) {
  return new Promise((resolve) => {
    for (const event of ["load", "error"]) element.addEventListener(event, () => resolve(), { once: true });
    setTimeout(resolve, PATIENCE_MILLISECONDS);
  });
}

/** Remembers which scripts have run, because none can be taken back. */
export class Scripts {
  /** @type {Map<string, string>} the URL of each component's module, by its name without the fingerprint */
  #modules = new Map();
  #others = "";

  /** @param {Document} page */
  constructor(page) {
    this.reset(page);
  }

  /** @param {Document} page */
  reset(page) {
    this.#modules.clear();
    this.admit(page);
  }

  /**
   * Says whether `page` can do without a reload. A component may come or go; no script may change.
   * @param {Document} page
   */
  admit(page) {
    const others = [];
    let isSame = true;
    for (const script of [...page.scripts].filter(isProgram)) {
      const url = script.getAttribute("src") ?? "";
      if (script.type === "module" && FINGERPRINT.test(url)) {
        const name = url.replace(FINGERPRINT, "");
        isSame &&= (this.#modules.get(name) ?? url) === url;
        this.#modules.set(name, url);
      } else {
        others.push(url, script.text);
      }
    }
    isSame &&= this.#others === others.join("\0");
    this.#others = others.join("\0");
    return isSame;
  }
}

/**
 * Loads again the stylesheets and images among `urls`. Says false if the page uses any other of them.
 * @param {string[]} urls
 * @param {string} version
 */
export async function refreshFiles(urls, version) {
  /** @param {string} url */
  const renewed = (url) => {
    const address = new URL(url, document.baseURI);
    address.searchParams.set("marquetry", version);
    return address.href;
  };
  const links = [...document.querySelectorAll("link")].filter((link) => isStylesheet(link) && localPath(link.href));
  const outdated = new Set();
  for (const path of urls.map(localPath)) {
    const images = [...document.images].filter((image) => localPath(image.src) === path);
    const named = links.filter((link) => localPath(link.href) === path);
    // Resized copies have fingerprints, so they have changed with the HTML.
    for (const image of images) image.src = renewed(image.src);
    for (const link of named) outdated.add(link);
    if (images.length + named.length === 0 && usedPaths.has(path)) return false;
  }
  await Promise.all([...outdated].map((link) => swapStylesheet(link, renewed(link.href))));
  return true;
}

/**
 * A stand-in holds the new styles while the link itself loads them, so that the page is never without.
 * @param {HTMLLinkElement} link
 * @param {string} url
 */
async function swapStylesheet(link, url) {
  const standIn = Object.assign(link.cloneNode(), { href: url });
  link.after(standIn);
  await loaded(standIn);
  link.href = url;
  await loaded(link);
  standIn.parentNode?.removeChild(standIn);
}
