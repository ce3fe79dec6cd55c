// Answers a query from the split index that the build writes beside this file.

/**
 * @typedef {{version: string, passages: number, terms: string[], texts: number[]}} Index
 * @typedef {{text: string, marked: boolean}} Piece
 * @typedef {{url: string, title: string, heading: string, excerpt: Piece[]}} Result
 */

const LONGEST_TERM = 32;
const MOST_WORDS = 6;
const EXCERPT_LENGTH = 160;
/** What each weight of the index is worth. */
const SCORES = [0.5, 1, 1.4, 1.7, 2, 5, 8, 16];
const UNSPACED = "\\u0e00-\\u0eff\\u3040-\\u30ff\\u3400-\\u9fff\\uac00-\\ud7af\\uf900-\\ufaff";
const LETTER = "[\\p{L}\\p{M}\\p{N}_]";
const WORDS = new RegExp(`((?:(?=${LETTER})[${UNSPACED}])+)|(?:(?![${UNSPACED}])${LETTER})+`, "gu");

/** @type {Map<string, Promise<string>>} */
const downloads = new Map();

/** @param {URL} url @param {RequestInit} [options] */
function download(url, options) {
  const known = downloads.get(url.href);
  if (known) return known;
  const started = fetch(url, options).then((response) => {
    if (!response.ok) throw new Error(`${url.pathname}: ${response.status}`);
    return response.text();
  });
  started.catch(() => downloads.delete(url.href));
  downloads.set(url.href, started);
  return started;
}

/** @param {string} text */
function fold(text) {
  return text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").normalize("NFC").toLowerCase();
}

/** Splits a query as the build split the pages. @param {string} query */
function termsOf(query) {
  const terms = [...fold(query).matchAll(WORDS)].flatMap(([word, unspaced]) => {
    const letters = [...word.replace(/^_+|_+$/g, "")];
    if (!unspaced || letters.length === 1) return [letters.slice(0, LONGEST_TERM).join("")];
    return letters.slice(1).map((second, at) => letters[at] + second);
  });
  return [...new Set(terms)].filter(Boolean).slice(0, MOST_WORDS);
}

/** The index of the last item that is not past `wanted`. @template T @param {T[]} firsts @param {T} wanted */
function fileOf(firsts, wanted) {
  const after = firsts.findIndex((first) => first > wanted);
  return Math.max(0, (after < 0 ? firsts.length : after) - 1);
}

/** @param {string} postings @param {(passage: number, weight: number) => void} visit */
function readPostings(postings, visit) {
  let [passage, value, scale] = [0, 0, 1];
  for (let at = 0; at < postings.length; at++) {
    const digit = postings.charCodeAt(at) - 48;
    value += (digit % 32) * scale;
    scale *= 32;
    if (digit < 32) {
      passage += Math.floor(value / 8);
      visit(passage, value % 8);
      [value, scale] = [0, 1];
    }
  }
}

/**
 * Scores the passages that hold `word` or a longer term that starts with it.
 * @param {string} word @param {Index} index @param {(name: string) => Promise<string>} read
 */
async function scoresOf(word, index, read) {
  const first = fileOf(index.terms, word);
  const numbers = index.terms[first + 1]?.startsWith(word) ? [first, first + 1] : [first];
  const lines = (await Promise.all(numbers.map((number) => read(`terms-${number}.txt`)))).join("").split("\n");
  /** @type {Map<number, number>} */
  const scores = new Map();
  for (const [term, postings] of lines.filter((line) => line.startsWith(word)).map((line) => line.split(" "))) {
    const closeness = term === word ? 1 : 0.2 + (0.4 * word.length) / term.length;
    readPostings(postings, (passage, weight) => {
      scores.set(passage, Math.max(scores.get(passage) ?? 0, SCORES[weight] * closeness));
    });
  }
  return scores;
}

/** The part of `text` around the first match, with every match marked. @param {string} text @param {string[]} words */
function excerptOf(text, words) {
  const letters = [...text.replace(/\s+/g, " ")];
  // Folding letter by letter keeps each place in the folded text tied to its letter.
  const folded = letters.map(fold);
  const owners = folded.flatMap((letter, at) => Array.from({ length: letter.length }, () => at));
  const haystack = folded.join("");
  const marked = letters.map(() => false);
  for (const word of words) {
    for (let at = haystack.indexOf(word); at >= 0; at = haystack.indexOf(word, at + 1)) {
      const [start, end] = [owners[at], owners[at + word.length - 1] + 1];
      const isInsideWord = /[a-z]/.test(folded[start - 1] ?? "") && /[a-z]/.test(letters[start]);
      if (!isInsideWord) marked.fill(true, start, end);
    }
  }
  const near = Math.max(0, marked.indexOf(true) - EXCERPT_LENGTH / 4);
  const space = letters.indexOf(" ", near);
  const start = near > 0 && space >= 0 && space < near + EXCERPT_LENGTH / 4 ? space + 1 : near;
  const end = Math.min(letters.length, start + EXCERPT_LENGTH);
  /** @type {Piece[]} */
  const pieces = start > 0 ? [{ text: "…", marked: false }] : [];
  for (let at = start; at < end; at++) {
    const last = pieces.at(-1);
    if (last && last.marked === marked[at]) last.text += letters[at];
    else pieces.push({ text: letters[at], marked: marked[at] });
  }
  return end < letters.length ? [...pieces, { text: "…", marked: false }] : pieces;
}

/**
 * The best passages that hold every word of the query. All text in them is plain, not HTML.
 * @param {string} indexUrl @param {string} query @param {number} [limit]
 * @returns {Promise<Result[]>}
 */
export async function search(indexUrl, query, limit = 8) {
  const words = termsOf(query);
  const address = new URL(indexUrl, location.href);
  /** @type {Index} */
  const index = JSON.parse(await download(address, { cache: "no-cache" }));
  if (words.length === 0 || index.terms.length === 0) return [];
  const read = (/** @type {string} */ name) => download(new URL(`${name}?v=${index.version}`, address));
  const all = await Promise.all(words.map((word) => scoresOf(word, index, read)));
  // A rare word says more than a common one.
  const total = (/** @type {number} */ passage) =>
    all.reduce((sum, scores) => sum + (scores.get(passage) ?? 0) * Math.log(2 + index.passages / scores.size), 0);
  const best = [...all[0].keys()]
    .filter((passage) => all.every((scores) => scores.has(passage)))
    .map((passage) => ({ passage, score: total(passage) }))
    .sort((a, b) => b.score - a.score || a.passage - b.passage)
    .slice(0, limit);
  return Promise.all(
    best.map(async ({ passage }) => {
      const number = fileOf(index.texts, passage);
      const [url, title, heading, text] = JSON.parse(await read(`text-${number}.json`))[passage - index.texts[number]];
      return { url, title, heading, excerpt: excerptOf(text, words) };
    }),
  );
}
