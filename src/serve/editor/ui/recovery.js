// Keeps a copy of unsaved text in the browser, from which it comes back after a reload or a crash.
//
// Each load of the editor writes under keys of its own, so two tabs on one page never overwrite each other's text.

/**
 * `version` is that of the file which the text was made from, and `path` the page's in the content.
 * @typedef {{name: string, path: string, text: string, version: string}} Unsaved
 */
/** @typedef {Unsaved & {key: string, time: number}} Copy */

const PREFIX = "marquetry-unsaved";
const WRITER_KEY = "marquetry-writer";

const writer = crypto.getRandomValues(new Uint32Array(2)).join("-");
/** Who wrote in this tab before it was reloaded. */
const lastWriter = sessionStorage.getItem(WRITER_KEY);
sessionStorage.setItem(WRITER_KEY, writer);

/**
 * @param {string} key
 * @returns {Copy[]} none if it is damaged
 */
function read(key) {
  try {
    const { name, path, text, version, time } = JSON.parse(localStorage.getItem(key) ?? "");
    const isSound = [name, path, text, version].every((value) => typeof value === "string");
    return isSound ? [{ key, name, path, text, version, time: Number(time) }] : [];
  } catch {
    return [];
  }
}

/**
 * What other loads of the editor have left for a site: this tab's first, and then the newest.
 * @param {string} site
 */
export function copiesOf(site) {
  const keys = Object.keys(localStorage).filter((key) => key.startsWith(`${PREFIX} ${site} `));
  const isBy = (/** @type {string} */ key, /** @type {string | null} */ who) => key.split(" ")[2] === who;
  const copies = keys.filter((key) => !isBy(key, writer)).flatMap(read);
  return copies.sort((a, b) => Number(isBy(b.key, lastWriter)) - Number(isBy(a.key, lastWriter)) || b.time - a.time);
}

/** @param {Copy} copy */
export function forget({ key }) {
  localStorage.removeItem(key);
}

/** The copy of the open page's text. */
export class Backup {
  #key;
  /** @type {Unsaved | undefined} */
  #kept;

  /** @param {string} site */
  constructor(site) {
    this.#key = `${PREFIX} ${site} ${writer}`;
  }

  /**
   * Says whether the browser had room. If not, the last copy that fitted stays.
   * @param {Unsaved} unsaved
   */
  keep(unsaved) {
    const isSame = unsaved.text === this.#kept?.text && unsaved.version === this.#kept.version;
    if (isSame && localStorage.getItem(this.#key) !== null) return true;
    try {
      localStorage.setItem(this.#key, JSON.stringify({ ...unsaved, time: Date.now() }));
      this.#kept = unsaved;
      return true;
    } catch {
      return false;
    }
  }

  /**
   * Makes a copy this one's own. There may be no room for the two side by side.
   * @param {Copy} copy
   */
  adopt(copy) {
    const { key, ...unsaved } = copy;
    localStorage.removeItem(key);
    this.keep(unsaved);
  }

  drop() {
    localStorage.removeItem(this.#key);
    this.#kept = undefined;
  }
}
