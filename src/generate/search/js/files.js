// Downloads and reads the files of an index.

/**
 * @typedef {object} Contents
 * @property {string} version
 * @property {string} common
 * @property {string} lengths
 * @property {string[]} terms
 * @property {string[]} ends
 * @property {number[]} texts
 *
 * @typedef {object} Entry One form of a word.
 * @property {string} stem
 * @property {string} form
 * @property {string} [postings] Absent if they are in the stem's file.
 */

/** @type {Map<string, Promise<any>>} */
const downloads = new Map();

/**
 * @template Read
 * @param {URL} url @param {(text: string) => Read} read @param {RequestInit} [options]
 * @returns {Promise<Read>}
 */
function download(url, read, options) {
  const known = downloads.get(url.href);
  if (known) return known;
  const started = fetch(url, options).then(async (response) => {
    if (!response.ok) throw new Error(`${url.pathname}: ${response.status}`);
    return read(await response.text());
  });
  started.catch(() => downloads.delete(url.href));
  downloads.set(url.href, started);
  return started;
}

/** The number of the file that `wanted` sorts into. @template T @param {T[]} firsts @param {T} wanted */
export function fileOf(firsts, wanted) {
  const after = firsts.findIndex((first) => first > wanted);
  return Math.max(0, (after < 0 ? firsts.length : after) - 1);
}

/** The numbers of the files that hold what starts with `prefix`. @param {string[]} firsts @param {string} prefix */
export function filesOf(firsts, prefix) {
  const [first, last] = [fileOf(firsts, prefix), fileOf(firsts, `${prefix}\uffff`)];
  return firsts.slice(first, last + 1).map((_, offset) => first + offset);
}

/** @param {string} text */
const linesOf = (text) => text.split("\n").filter(Boolean);

/** @param {string} line @returns {Entry} */
function entryOf(line) {
  const [stem, form, postings] = line.split(" ");
  return { stem, form: form[0] === "*" ? stem + form.slice(1) : form, postings };
}

/** @param {string} postings @param {(passage: number, code: number) => void} visit */
export function readPostings(postings, visit) {
  let [passage, value, scale] = [0, 0, 1];
  for (let at = 0; at < postings.length; at++) {
    const digit = postings.charCodeAt(at) - 48;
    value += (digit % 32) * scale;
    scale *= 32;
    if (digit < 32) {
      passage += Math.floor(value / 32);
      visit(passage, value % 32);
      [value, scale] = [0, 1];
    }
  }
}

export class Index {
  /** @param {string} url */
  static open(url) {
    const address = new URL(url, location.href);
    return download(address, (text) => new Index(address, JSON.parse(text)), { cache: "no-cache" });
  }

  /** @param {URL} address @param {Contents} contents */
  constructor(address, contents) {
    this.address = address;
    this.contents = contents;
    this.common = new Set(contents.common.split(" "));
    /** @type {{length: number}[]} Lengths are in bytes, roughly. */
    this.pages = [];
    /** @type {{page: number, length: number}[]} */
    this.passages = [];
    for (const sign of contents.lengths) {
      const code = sign.charCodeAt(0) - 48;
      if (code >= 32) this.pages.push({ length: 0 });
      const [page, length] = [this.pages.length - 1, 2 ** (((code % 32) + 8.5) / 2)];
      this.passages.push({ page, length });
      this.pages[page].length += length;
    }
    const total = this.pages.reduce((sum, page) => sum + page.length, 0);
    this.usualLength = { page: total / this.pages.length, passage: total / this.passages.length };
  }

  /** @template Read @param {string} name @param {(text: string) => Read} read */
  file(name, read) {
    return download(new URL(`${name}?v=${this.contents.version}`, this.address), read);
  }

  /** @param {number[]} numbers */
  async entries(numbers) {
    const read = (/** @type {string} */ text) => linesOf(text).map(entryOf);
    return (await Promise.all(numbers.map((number) => this.file(`terms-${number}.txt`, read)))).flat();
  }

  /** Words, each written backwards. @param {number[]} numbers */
  async ends(numbers) {
    return (await Promise.all(numbers.map((number) => this.file(`ends-${number}.txt`, linesOf)))).flat();
  }

  /** @param {number} passage */
  async shown(passage) {
    const number = fileOf(this.contents.texts, passage);
    /** @type {[string, string, string, string, string[]?][]} */
    const rows = await this.file(`text-${number}.json`, JSON.parse);
    const upToIt = rows.slice(0, passage - this.contents.texts[number] + 1);
    const [url, title, heading, text] = upToIt[upToIt.length - 1];
    return { url, title, heading, text, trail: upToIt.findLast((row) => row[4])?.[4] ?? [] };
  }
}
