// Scores pages and their passages: BM25 for the text, and a bonus for each field that names the word.

import { readPostings } from "./files.js";

/**
 * @typedef {import("./files.js").Index} Index
 * @typedef {import("./matches.js").Match} Match
 *
 * @typedef {object} Sought A term with what it matches.
 * @property {number} weight
 * @property {boolean} [isBonus]
 * @property {Match[]} matches
 *
 * @typedef {object} Evidence What one page or passage has of one term.
 * @property {number} closeness Of its best match.
 * @property {number} count In the text.
 * @property {Record<string, number>} fields The worth of each.
 */

/** What the levels of `fields.rs` stand for. */
const LEVELS = [1, 2, 3, 4, 6, 9, 15, 28];
/** A word that fills its text counts 1. */
const WORTH = { title: 2, name: 1, heading: 1, tag: 1, description: 0.4, place: 0.4 };
/** What a page gains if its title, path and tags hold the whole query. */
const ALL_NAMED = 0.3;
/** BM25's k1 and b. */
const SATURATION = 1.5;
const LENGTH_EFFECT = 0.6;
/** A page must have so much of the query, and so much of what the best page has. */
const LEAST_COVERAGE = 0.3;
const LEAST_OF_BEST_COVERAGE = 0.6;

/** A field and what a word is worth in it. A word counts for more the more of a name it is. @param {number} code */
function fieldOf(code) {
  const named = (/** @type {number} */ level) => 0.3 + 0.7 / LEVELS[level];
  if (code < 16) return { field: "heading", worth: WORTH.heading * named(code - 8) };
  if (code < 24) return { field: "title", worth: WORTH.title * named(code - 16) };
  if (code >= 28) return { field: "name", worth: WORTH.name * named(code - 28) };
  const field = /** @type {const} */ (["place", "tag", "description"])[code - 24];
  return { field, worth: WORTH[field] };
}

/** @param {Map<number, Evidence>} all @param {number} key @param {number} code @param {number} closeness */
function note(all, key, code, closeness) {
  const evidence = all.get(key) ?? { closeness: 0, count: 0, fields: {} };
  all.set(key, evidence);
  evidence.closeness = Math.max(evidence.closeness, closeness);
  if (code < 16) evidence.count += closeness * (code < 8 ? LEVELS[code] : 1);
  if (code >= 8) {
    const { field, worth } = fieldOf(code);
    evidence.fields[field] = Math.max(evidence.fields[field] ?? 0, worth * closeness);
  }
}

/** @param {Evidence} evidence @param {number} length As a share of the usual. */
function textWorth({ closeness, count }, length) {
  return (closeness * count) / (count + closeness * SATURATION * (1 - LENGTH_EFFECT + LENGTH_EFFECT * length));
}

/** A title and a file's name mostly repeat each other, so the weaker fields add less. @param {Evidence} evidence */
function fieldsWorth({ fields }) {
  const worths = Object.values(fields).sort((a, b) => b - a);
  return worths.reduce((sum, worth, place) => sum + worth / 2 ** place, 0);
}

/** @param {Sought} sought @param {Index} index */
function evidenceOf({ matches }, index) {
  /** @type {Map<number, Evidence>[]} */
  const [pages, passages] = [new Map(), new Map()];
  for (const { postings, closeness } of matches) {
    readPostings(postings, (passage, code) => {
      note(pages, index.passages[passage].page, code, closeness);
      note(passages, passage, code, closeness);
    });
  }
  const spread = [...pages.values()].reduce((sum, { closeness }) => sum + closeness, 0);
  // A word that the site lacks may be no word at all, so it is not taken for the rarest.
  const usual = pages.size > 0 ? spread : Math.sqrt(index.pages.length);
  return { pages, passages, rarity: Math.log(1 + (index.pages.length + 1) / (usual + 0.5)) };
}

/**
 * The pages, the best first, each with its passages in the same order.
 * @param {Sought[]} all @param {Index} index
 * @returns {{number: number, score: number}[][]}
 */
export function rank(all, index) {
  /** @type {Map<number, {score: number, covered: number, named: number, passages: Map<number, {score: number, inTitle: number}>}>} */
  const pages = new Map();
  let wanted = 0;
  for (const sought of all) {
    const evidence = evidenceOf(sought, index);
    const weight = sought.weight * evidence.rarity;
    if (!sought.isBonus) wanted += weight;
    for (const [number, found] of evidence.pages) {
      const page = pages.get(number) ?? { score: 0, covered: 0, named: 0, passages: new Map() };
      pages.set(number, page);
      const length = index.pages[number].length / index.usualLength.page;
      page.score += weight * (textWorth(found, length) + fieldsWorth(found));
      page.covered += weight * Math.sqrt(found.closeness);
      if (Object.keys(found.fields).some((field) => field !== "heading" && field !== "description")) {
        page.named += weight * found.closeness;
      }
    }
    for (const [number, found] of evidence.passages) {
      const { page, length } = index.passages[number];
      const { heading = 0, title = 0 } = found.fields;
      // The title is the first passage's heading.
      const named = Math.max(heading, (title / WORTH.title) * WORTH.heading);
      const worth = textWorth(found, length / index.usualLength.passage) + named;
      const passage = pages.get(page)?.passages.get(number) ?? { score: 0, inTitle: 0 };
      pages.get(page)?.passages.set(number, passage);
      passage.score += weight * worth;
      passage.inTitle += weight * title;
    }
  }
  const scored = [...pages].map(([number, { score, covered, named, passages }]) => {
    const coverage = Math.min(1, covered / wanted);
    // Words that stand together say more than the same words far apart.
    const together = [...passages.values()].reduce((best, passage) => Math.max(best, passage.score), 0);
    const aboutness = 1 + ALL_NAMED * Math.min(1, named / wanted) ** 2;
    return { number, passages, coverage, score: (score + together) * coverage ** 2 * aboutness };
  });
  const best = scored.reduce((most, { coverage }) => Math.max(most, coverage), 0);
  return scored
    .filter(({ coverage }) => coverage >= Math.max(LEAST_COVERAGE, best * LEAST_OF_BEST_COVERAGE))
    .sort((a, b) => b.score - a.score || a.number - b.number)
    .map(({ passages }) =>
      [...passages]
        .map(([number, { score, inTitle }]) => ({ number, score: score + inTitle / 2 }))
        .sort((a, b) => b.score - a.score || a.number - b.number),
    );
}
