// Finds the site's words that a term may mean: its forms, its completions, and what it is a typo of.

import { fileOf, filesOf } from "./files.js";
import { FLAG, withoutFlag } from "./words.js";

/**
 * @typedef {import("./files.js").Index} Index
 * @typedef {import("./files.js").Entry} Entry
 * @typedef {import("./query.js").Term} Term
 * @typedef {{form: string, postings: string, closeness: number}} Match The closeness is 1 for what was typed.
 */

const OTHER_FORM = 0.8;
/** The plain word, for a flag that the site has. */
const NO_FLAG = 0.4;
/** A completion, if what was typed is a word already. */
const LONGER_WORD = 0.5;
const GUESS = 0.8;
const WILD_GUESS = 0.5;
const SHORTEST_WITH_TYPO = 4;
const LONGEST_ENDING = 5;
/** How many files one look through a range of words may read, and how many words a query may guess at. */
const MOST_FILES = 2;
const MOST_GUESSES = 3;

/** @param {string} text */
const backwards = (text) => [...text].reverse().join("");

/** @param {string} a @param {string} b */
function sharedLength(a, b) {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Whether a letter is added, dropped or replaced, or two are swapped. @param {string} a @param {string} b */
function isOneEditApart(a, b) {
  if (Math.abs(a.length - b.length) > 1) return false;
  const at = sharedLength(a, b);
  const [x, y] = [a.slice(at), b.slice(at)];
  const isSwap = x[0] === y[1] && x[1] === y[0] && x.slice(2) === y.slice(2);
  return isSwap || x.slice(1) === y.slice(1) || x.slice(1) === y || x === y.slice(1);
}

/** The files for `prefix` that lie nearest to `word`. @param {string[]} firsts @param {string} prefix @param {string} word */
function filesNear(firsts, prefix, word) {
  const own = fileOf(firsts, word);
  const byDistance = filesOf(firsts, prefix).sort((a, b) => Math.abs(a - own) - Math.abs(b - own));
  return byDistance.slice(0, MOST_FILES);
}

/**
 * How likely `word` is a form of the entry's stem that the site does not use. A stem may end in a letter of its own.
 * @param {string} word @param {Entry} entry
 */
function asUnusedForm(word, { stem, form }) {
  const shared = Math.max(sharedLength(word, stem), sharedLength(word, form));
  const ending = word.length - shared;
  const hasStem = shared >= stem.length ? shared >= 3 : shared >= Math.max(4, stem.length - 1);
  if (!hasStem || ending > Math.min(LONGEST_ENDING, shared + 1)) return 0;
  return ending <= 3 && shared > ending ? GUESS : WILD_GUESS;
}

/**
 * One edit leaves the start of a word whole, or else its end. So two ranges of words hold every candidate.
 * @param {string} word @param {Index} index @returns {Promise<[Entry, number][]>}
 */
async function guessesAt(word, index) {
  const { terms, ends } = index.contents;
  const cuts = [...word.slice(2)].map((_, at) => {
    const [start, end] = [word.slice(0, at + 1), backwards(word.slice(at + 2))];
    const cost = filesOf(terms, start).length + filesOf(ends, end).length;
    return { start, end, cost: cost + Math.abs(at + 1 - word.length / 2) / word.length };
  });
  const { start, end } = cuts.sort((a, b) => a.cost - b.cost)[0];
  const [near, alike] = await Promise.all([
    index.entries([...new Set([...filesNear(terms, start, word), ...filesNear(terms, word.slice(0, 3), word)])]),
    index.ends(filesNear(ends, end, backwards(word))),
  ]);
  const meant = alike.map(backwards).filter((other) => isOneEditApart(word, other) || other.endsWith(word));
  const files = [...new Set(meant.map((other) => fileOf(terms, other)))];
  return [...near, ...(await index.entries(files.slice(0, MOST_FILES + 1)))].map((entry) => {
    // People seldom miss the first letter.
    const asTypo = entry.form[0] === word[0] ? GUESS : (GUESS + WILD_GUESS) / 2;
    // As German `Leiste` is of `Seitenleiste`.
    const asLastPart = entry.form.endsWith(word) ? WILD_GUESS : 0;
    return [entry, Math.max(isOneEditApart(word, entry.form) ? asTypo : 0, asLastPart, asUnusedForm(word, entry))];
  });
}

/**
 * Arabic and Hebrew join articles and prepositions to the front of a word.
 * @param {string} word @param {Index} index @returns {Promise<[Entry, number][]>}
 */
async function withoutParticle(word, index) {
  const rest = /^(?:[وف]?(?:[بك]?ال|لل)|ו?[בהכלמש]|[وו])(.{2,})$/.exec(word)?.[1];
  if (!rest) return [];
  const entries = await index.entries([fileOf(index.contents.terms, rest)]);
  return entries.filter(({ stem, form }) => stem === rest || form === rest).map((entry) => [entry, 1]);
}

/** Looks for the terms of one query. */
export class Finder {
  guessesLeft = MOST_GUESSES;

  /** @param {Index} index */
  constructor(index) {
    this.index = index;
  }

  /** @param {Term} term @returns {Promise<Match[]>} */
  async matchesOf(term) {
    const { terms } = this.index.contents;
    if (term.isCharacter) {
      const pairs = await this.index.entries(filesOf(terms, term.form).slice(0, MOST_FILES + 1));
      return pairs.flatMap(({ form, postings }) => {
        return postings && form.startsWith(term.form) ? { form: term.form, postings, closeness: 1 } : [];
      });
    }
    const word = withoutFlag(term.form);
    /** @type {[Entry, number][]} */
    const found = [];
    for (const entry of await this.index.entries([fileOf(terms, word)])) {
      if ([term.form, word, word + FLAG].includes(entry.form) || entry.stem === word) found.push([entry, 1]);
    }
    const isKnown = found.length > 0;
    if (!term.isExact && (term.isOpen || !isKnown)) {
      for (const entry of await this.index.entries(filesOf(terms, word).slice(0, MOST_FILES))) {
        if (!entry.form.startsWith(word)) continue;
        const typedShare = word.length / entry.form.length;
        found.push([entry, (isKnown ? LONGER_WORD : 1) * (0.6 + 0.4 * typedShare)]);
      }
    }
    if (found.length === 0 && !term.isExact) found.push(...(await withoutParticle(word, this.index)));
    const mayBeMistyped = !term.isExact && word.length >= SHORTEST_WITH_TYPO && /^[\p{L}\p{M}]+$/u.test(word);
    if (found.length === 0 && mayBeMistyped && this.guessesLeft-- > 0) {
      found.push(...(await guessesAt(word, this.index)).filter(([, closeness]) => closeness > 0));
    }
    return this.withAllForms(found, term.form);
  }

  /** @param {[Entry, number][]} found @param {string} typed @returns {Promise<Match[]>} */
  async withAllForms(found, typed) {
    /** @type {Map<string, number>} */
    const stems = new Map();
    for (const [{ stem }, closeness] of found.sort((a, b) => b[1] - a[1])) {
      if (!stems.has(stem)) stems.set(stem, closeness);
    }
    const files = new Set([...stems.keys()].map((stem) => fileOf(this.index.contents.terms, stem)));
    const entries = await this.index.entries([...files].slice(0, MOST_FILES + 1));
    const hasTyped = found.some(([entry]) => entry.form === typed);
    const otherForm = typed.endsWith(FLAG) ? NO_FLAG : OTHER_FORM;
    const best = found[0]?.[1];
    return entries.flatMap(({ stem, form, postings }) => {
      const closeness = (stems.get(stem) ?? 0) / best;
      if (!postings || !closeness) return [];
      return { form, postings, closeness: hasTyped && form !== typed ? closeness * otherForm : closeness };
    });
  }
}
