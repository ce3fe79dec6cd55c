// The editor's requests to the server. Each carries this run's token.

/** @typedef {{name: string, path: string, title: string, url: string}} Page */
/** @typedef {{name: string, text: string | null, version: string, format: string | null, copy: string | null}} File */
/** @typedef {{id: string, title: string}} Anchor */
/**
 * @typedef {{name: string, type: string, isRequired: boolean, values: unknown[], default: unknown,
 *   description: string | null}} Prop
 */
/** @typedef {{name: string, aliases: string[], description: string | null, props: Prop[]}} Component */
/**
 * @typedef {{id: string, origin: string, pages: Page[], components: Component[], images: string[],
 *   largestImage: number}} Site
 */
/**
 * `ownLine` is the line of the open page that it is at, or that led to it.
 * @typedef {{severity: string, message: string, hint: string | null, file: string | null, line: number | null,
 *   column: number | null, ownLine: number | null}} Problem
 */

const TOKEN_KEY = "marquetry-token";
const RETRY_MILLISECONDS = 700;

/** Why the server did not do something. `kind` is `offline` if it did not answer. */
export class Refusal extends Error {
  /** @param {{kind: string, message: string}} reason */
  constructor({ kind, message }) {
    super(message);
    this.kind = kind;
  }
}

/** Moves the token out of the address, where it would be seen and shared. It lasts as long as the tab. */
function takeToken() {
  const token = new URLSearchParams(location.hash.slice(1)).get("token");
  if (!token) return;
  sessionStorage.setItem(TOKEN_KEY, token);
  history.replaceState(null, "", location.pathname + location.search);
}
takeToken();
// Pasting the address of a new run into this tab loads nothing, so unsaved text survives a restart.
addEventListener("hashchange", takeToken);

/**
 * @param {string} method
 * @param {string} action
 * @param {object} [body]
 */
async function send(method, action, body) {
  const headers = { authorization: `Bearer ${encodeURIComponent(sessionStorage.getItem(TOKEN_KEY) ?? "")}` };
  // Half of a character, as a cut can leave, is not JSON to the server.
  const json = JSON.stringify(body, (_, value) =>
    typeof value === "string" ? value.replace(/\p{Cs}/gu, "\ufffd") : value,
  );
  const payload = body instanceof Blob ? body : json;
  const response = await fetch(`api/${action}`, { method, headers, body: payload }).catch(() => {
    throw new Refusal({ kind: "offline", message: "The server has stopped. Your text stays here." });
  });
  if (response.ok) return response;
  throw new Refusal(await response.json().catch(() => ({ kind: "server", message: response.statusText })));
}

/** @returns {Promise<Site>} */
export async function readSite() {
  return (await send("GET", "pages")).json();
}

/**
 * @param {string} name
 * @returns {Promise<File>}
 */
export async function readPage(name) {
  return (await send("GET", `page?${new URLSearchParams({ name })}`)).json();
}

/**
 * @param {{name: string, text: string, version: string, prefer?: string, asUtf8?: boolean}} save
 * @returns {Promise<File>}
 */
export async function savePage(save) {
  return (await send("PUT", "page", save)).json();
}

/**
 * @param {string} path in the content
 * @param {string} [text]
 * @returns {Promise<File>}
 */
export async function createPage(path, text) {
  return (await send("POST", "page", { path, text })).json();
}

/**
 * @param {string} page
 * @param {globalThis.File} image
 * @returns {Promise<{name: string}>}
 */
export async function storeImage(page, image) {
  // Read first, so that a folder or a file that is gone is not taken for a stopped server.
  const bytes = new Blob([await image.arrayBuffer()]);
  return (await send("POST", `image?${new URLSearchParams({ page, name: image.name })}`, bytes)).json();
}

/**
 * @param {string} name
 * @returns {Promise<Anchor[]>}
 */
export async function listAnchors(name) {
  return (await send("GET", `anchors?${new URLSearchParams({ name })}`)).json();
}

/**
 * @param {string} name
 * @param {string} text
 * @returns {Promise<{html: string | null, diagnostics: Problem[], anchors: Anchor[]}>}
 */
export async function renderDraft(name, text) {
  return (await send("POST", "preview", { name, text })).json();
}

/**
 * Calls `onBuild` now and after every build, for ever.
 * @param {() => void} onBuild
 * @param {(error: unknown) => void} onFailure
 */
export async function watchBuilds(onBuild, onFailure) {
  for (;;) {
    try {
      const reader = (await send("GET", "events")).body?.pipeThrough(new TextDecoderStream()).getReader();
      // A broken stream is explained by the next attempt.
      const next = () => reader?.read().catch(() => undefined);
      for (let piece = await next(); piece?.value; piece = await next()) {
        if (piece.value.includes("data:")) onBuild();
      }
    } catch (error) {
      onFailure(error);
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
  }
}
