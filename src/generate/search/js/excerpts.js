// Finds the matched words in a text, and the part of it that shows most of them.

import { BETWEEN_PARTS, BETWEEN_WORDS, OPERATORS, TOKENS, composed, fold, wordOf } from "./words.js";

/**
 * @typedef {{text: string, marked: boolean}} Piece
 * @typedef {{start: number, end: number, form: string}} Mark
 */

const EXCERPT_LENGTH = 160;
const LEAD = 40;

/** @param {string} run @param {number} start @param {Set<string>} forms @returns {Mark[]} */
function marksInUnspaced(run, start, forms) {
  // Each with the marks and pieces that make one character of it.
  const letters = run.match(/.(?:[\u1160-\u11ff\uff9e\uff9f]|\u3099|\u309a|\p{Variation_Selector})*/gu) ?? [];
  const marks = [];
  for (const [at, letter] of letters.entries()) {
    for (const piece of [letter, letter + (letters[at + 1] ?? "")]) {
      const form = fold(composed(piece));
      if (forms.has(form)) marks.push({ start, end: start + piece.length, form });
    }
    start += letter.length;
  }
  return marks;
}

/** @param {string} text @param {number} start @param {RegExp} between @returns {(Mark & {text: string})[]} */
function splitWithPlaces(text, start, between) {
  const pieces = [];
  let end = 0;
  for (const piece of text.split(between)) {
    const at = text.indexOf(piece, end);
    end = at + piece.length;
    pieces.push({ text: piece, start: start + at, end: start + end, form: wordOf(piece, "").form });
  }
  return pieces;
}

/** @param {string} typed @param {number} start @param {Set<string>} forms @returns {Mark[]} */
function marksInParts(typed, start, forms) {
  const marks = [];
  for (const word of splitWithPlaces(typed, start, BETWEEN_WORDS)) {
    const pieces = forms.has(word.form) ? [word] : splitWithPlaces(word.text, word.start, BETWEEN_PARTS);
    marks.push(...pieces.filter(({ form }) => forms.has(form)));
  }
  return marks;
}

/** In order. Those of unspaced text may overlap. @param {string} text @param {Set<string>} forms @returns {Mark[]} */
export function marksOf(text, forms) {
  const marks = [...text.matchAll(TOKENS)].flatMap(({ 0: typed, 1: unspaced, 3: compound, 4: sign, index }) => {
    if (unspaced) return marksInUnspaced(unspaced, index, forms);
    const { form } = wordOf(compound, sign ?? "");
    return forms.has(form) ? { start: index, end: index + typed.length, form } : marksInParts(typed, index, forms);
  });
  for (const { 0: form, index } of text.matchAll(OPERATORS)) {
    if (forms.has(form)) marks.push({ start: index, end: index + form.length, form });
  }
  return marks.sort((a, b) => a.start - b.start);
}

/** Where the stretch with the most different words starts. @param {Mark[]} marks */
function bestStart(marks) {
  let best = { start: 0, count: 0 };
  for (const [at, { start }] of marks.entries()) {
    const shown = marks.slice(at, at + EXCERPT_LENGTH).filter(({ end }) => end <= start + EXCERPT_LENGTH - LEAD);
    const count = new Set(shown.map(({ form }) => form)).size;
    if (count > best.count) best = { start, count };
  }
  return best.start;
}

/** @param {string} passage @param {Set<string>} forms @returns {Piece[]} */
export function excerptOf(passage, forms) {
  const text = passage.replace(/\s+/g, " ");
  const marks = marksOf(text, forms);
  const whole = (/** @type {number} */ at) => (/[\udc00-\udfff]/.test(text[at] ?? "") ? at + 1 : at);
  const near = Math.max(0, bestStart(marks) - LEAD);
  const space = text.indexOf(" ", near);
  const start = near > 0 && space >= 0 && space < near + LEAD ? space + 1 : whole(near);
  const end = whole(Math.min(text.length, start + EXCERPT_LENGTH));
  /** @type {Piece[]} */
  const pieces = start > 0 ? [{ text: "…", marked: false }] : [];
  for (let at = start; at < end; at++) {
    const [last, marked] = [pieces.at(-1), marks.some((mark) => mark.start <= at && at < mark.end)];
    if (last && last.marked === marked) last.text += text[at];
    else pieces.push({ text: text[at], marked });
  }
  return end < text.length ? [...pieces, { text: "…", marked: false }] : pieces;
}
