// Turns what was typed into the terms to look for.

import { FLAG, OPERATORS, TOKENS, composed, fold, wordOf } from "./words.js";

/**
 * @typedef {object} Term
 * @property {string} form
 * @property {number} weight 1 for a word that the reader means.
 * @property {Term[]} parts
 * @property {boolean} [isOpen] Whether the reader may still be typing it.
 * @property {boolean} [isExact] Whether it means only itself, as a piece of something longer does.
 * @property {boolean} [isCharacter] Whether it is one character of text that is indexed in pairs.
 * @property {boolean} [isBonus] Whether a page loses nothing by lacking it.
 */

/** With the size of the files, this bounds what a query downloads. */
const MOST_TERMS = 10;
const LONGEST_QUERY = 300;
/** In a query of a few words, one like `if` or `this` may be what it is about. */
const FEW_WORDS = 3;
const COMMON_WORD = 0.25;
/** Of a pair of characters that are only grammar, and of one that joins two words. */
const GRAMMAR_PAIR = 0.1;
const JOINING_PAIR = 0.5;

/** @param {import("./words.js").Word} word @returns {Term} */
function termOf({ form, parts }) {
  return { form, weight: 1, parts: parts.map(termOf) };
}

/** The words of unspaced text, as far as the browser can tell. @param {string} run */
function segmentsOf(run) {
  if (!Intl.Segmenter) return [{ segment: run }];
  return [...new Intl.Segmenter(undefined, { granularity: "word" }).segment(run)];
}

/** @param {string} run @param {Set<string>} common @returns {Term[]} */
function pairsOf(run, common) {
  const words = segmentsOf(run).map(({ segment }) => ({
    letters: [...segment],
    isGrammar: common.has(fold(segment)) || /^[ぁ-ゟ]+$/.test(segment),
  }));
  const letters = words.flatMap((word) => word.letters.map((letter) => ({ letter, word })));
  if (letters.length === 1) return [{ form: fold(run), weight: 1, parts: [], isCharacter: true }];
  return letters.slice(1).map(({ letter, word }, at) => {
    const before = letters[at];
    // The pairs of a long word say much the same.
    let weight = before.word === word ? (word.letters.length - 1) ** -0.5 : JOINING_PAIR;
    if (word.isGrammar || before.word.isGrammar) weight = GRAMMAR_PAIR;
    return { form: fold(before.letter + letter), weight, parts: [], isExact: true };
  });
}

/** @param {string} query @param {Set<string>} common Words like `the` and `how`. @returns {Term[]} */
export function termsOf(query, common) {
  const typed = query.slice(0, LONGEST_QUERY);
  const tokens = [...typed.matchAll(TOKENS)];
  /** @type {Term[]} */
  let terms = [];
  for (const [, unspaced, dashes, compound, sign] of tokens) {
    if (unspaced) {
      terms.push(...pairsOf(composed(unspaced), common));
      continue;
    }
    const term = termOf(wordOf(compound, sign ?? (dashes ? FLAG : "")));
    if (common.has(term.form)) Object.assign(term, { weight: COMMON_WORD, isExact: true });
    if (term.form) terms.push(term);
  }
  const last = terms.at(-1);
  if (last && tokens.at(-1)?.[3] && !/\s$/.test(typed)) Object.assign(last, { isOpen: true, isExact: false });
  if (tokens.length > FEW_WORDS && terms.some((term) => term.weight > COMMON_WORD)) {
    terms = terms.filter((term) => term.weight > COMMON_WORD);
  }
  for (const [form] of typed.matchAll(OPERATORS)) {
    terms.push({ form, weight: 1, parts: [], isExact: true });
  }
  const different = [...new Map(terms.map((term) => [term.form, term])).values()];
  return [...mostTelling(different), ...writtenAsOne(terms)];
}

/** @param {Term} term @returns {number} */
const sizeOf = (term) => term.parts.reduce((sum, part) => sum + sizeOf(part), 1);

/** @param {Term[]} terms */
function mostTelling(terms) {
  let room = MOST_TERMS;
  const kept = terms.toSorted((a, b) => b.weight - a.weight).slice(0, room);
  room -= kept.length;
  return kept.map((term) => {
    if (sizeOf(term) - 1 > room + 1) return { ...term, parts: [] };
    room -= sizeOf(term) - 1;
    return term;
  });
}

/** `hash map` also means `HashMap`. @param {Term[]} terms @returns {Term[]} */
function writtenAsOne(terms) {
  if (terms.length < 2 || terms.length > FEW_WORDS || terms.some((term) => term.isExact)) return [];
  const form = fold(terms.map((term) => term.form).join(""));
  return [{ form, weight: 0.5, parts: [], isExact: true, isBonus: true }];
}
