// Keeps an open page in step with the site: listens for builds, and patches the page or reloads it.

import { joinEditor } from "./frame.js";
import { Mirror } from "./morph.js";
import { Overlay } from "./overlay.js";
import { Scripts, refreshFiles } from "./resources.js";

/**
 * What the server says after each build. `touched` lists changed files whose names stay the same.
 * @typedef {{version: string, hasRestarted: boolean, touched: string[], errors: string[], errorCount: number}} News
 */

const OWN_TAG = "script[data-marquetry]";
const RETRY_MILLISECONDS = 400;
const NEWS_EVENT = "marquetry:news";

const ownTag = /** @type {HTMLElement} */ (document.querySelector(OWN_TAG));
ownTag.remove();
let { marquetry: version = "", digest } = ownTag.dataset;

const mirror = new Mirror();
const scripts = new Scripts(document);
const overlay = new Overlay();
/** Whether the editor supplies this page's HTML, in the place of the server. */
let showsDraft = false;
/** Updates run one after the other. */
let queue = Promise.resolve();
/** @type {EventSource | undefined} */
let events;

/**
 * The outermost page of the site around this one. It alone listens to the server, for all its frames.
 * @type {Window & {marquetryNews?: string}}
 */
let host = window;
// A frame of another origin has no `frameElement`.
while (host.frameElement && host.parent.location.href.startsWith(location.origin)) host = host.parent;

/** @param {() => Promise<void>} update */
function enqueue(update) {
  queue = queue.then(update).catch((error) => console.warn("Marquetry could not update this page:", error));
}

/** @param {string} html */
function parse(html) {
  const page = new DOMParser().parseFromString(html, "text/html");
  const tag = /** @type {HTMLElement | null} */ (page.querySelector(OWN_TAG));
  // A parser without scripts makes elements of a noscript's text, and they would take effect here.
  for (const unwanted of [tag, ...page.querySelectorAll("noscript")]) unwanted?.remove();
  return { page, digest: tag?.dataset.digest };
}

async function fetchPage() {
  return parse(await (await fetch(location.href, { cache: "no-store" })).text());
}

/** Never ends, so that no update follows. */
function reload() {
  events?.close();
  location.reload();
  return new Promise(() => {});
}

/** @param {News} news */
async function follow(news) {
  if (news.hasRestarted) return reload();
  if (news.version !== version && !showsDraft) {
    const next = await fetchPage();
    if (next.digest !== digest) {
      const isPatched = next.digest && scripts.admit(next.page) && (await mirror.patch(next.page));
      if (!isPatched) return reload();
      digest = next.digest;
    }
  }
  if (!(await refreshFiles(news.touched, news.version))) return reload();
  version = news.version;
  overlay.show(showsDraft ? [] : news.errors, news.errorCount, version);
}

/** @param {string} html */
async function showDraft(html) {
  const { page } = parse(html);
  // A reload brings back the saved page, so it cannot help with the first draft after one.
  if (!scripts.admit(page) && showsDraft) return reload();
  showsDraft = true;
  overlay.show([], 0, version);
  await mirror.patch(page, { insist: true });
}

/** A browser has six connections for a host, so a hidden tab gives its own back, and catches up later. */
function connect() {
  events?.close();
  if (document.hidden) return;
  const source = new EventSource(new URL(`events?since=${version}`, import.meta.url));
  source.onmessage = ({ data }) => {
    host.marquetryNews = data;
    host.dispatchEvent(new Event(NEWS_EVENT));
  };
  source.onerror = () => {
    source.close();
    setTimeout(() => {
      if (events !== source) return;
      overlay.showLostConnection();
      connect();
    }, RETRY_MILLISECONDS);
  };
  events = source;
}

// Inline scripts have run already. The page as it was served tells their work from the site's.
enqueue(async () => {
  const served = await fetchPage();
  if (served.digest !== digest) return;
  mirror.adopt(served.page);
  scripts.reset(served.page);
});
if (ownTag.dataset.editor && parent !== window) {
  let newest = "";
  joinEditor(ownTag.dataset.editor, (html, done) => {
    newest = html;
    enqueue(async () => {
      // Typing can outrun the patching of a long page. Drafts that are waiting arrive now, and only the last is shown.
      await new Promise((resolve) => setTimeout(resolve));
      await (html === newest ? showDraft(html) : Promise.resolve()).finally(done);
    });
  });
}

function hearNews() {
  const news = host.marquetryNews;
  if (news) enqueue(() => follow(JSON.parse(news)));
}

host.addEventListener(NEWS_EVENT, hearNews);
if (host === window) {
  document.addEventListener("visibilitychange", connect);
  connect();
} else {
  addEventListener("pagehide", () => host.removeEventListener(NEWS_EVENT, hearNews));
  hearNews();
}
