// Answers a query from the split index that the build writes beside this script.

import { excerptOf, marksOf } from "./excerpts.js";
import { Index } from "./files.js";
import { Finder } from "./matches.js";
import { termsOf } from "./query.js";
import { rank } from "./ranking.js";
import { withoutFlag } from "./words.js";

/**
 * @typedef {import("./ranking.js").Sought} Sought
 * @typedef {{url: string, title: string, heading: string, excerpt: import("./excerpts.js").Piece[]}} Result
 * @typedef {{title: string, trail: string[], results: Result[]}} Page
 */

const MOST_PASSAGES = 3;
/** A page's further passages must be nearly as good as its best, and leave most rows to other pages. */
const LEAST_OF_BEST_SCORE = 0.5;
const FURTHER_SHARE = 1 / 3;
/** What its parts weigh together, beside a compound that the site has whole. */
const PARTS_WEIGHT = 0.6;

/** @param {import("./query.js").Term} term @param {Finder} finder @returns {Promise<Sought[]>} */
async function seek(term, finder) {
  const { weight, parts, isBonus } = term;
  const matches = await finder.matchesOf(term);
  if (parts.length === 0) return [{ weight, matches, isBonus }];
  const isWhole = matches.length > 0;
  const sought = parts.map((part, at) => {
    const share = isWhole ? PARTS_WEIGHT / parts.length : 1;
    const isOpen = !isWhole && term.isOpen && at === parts.length - 1;
    return seek({ ...part, weight: weight * share, isOpen, isExact: isWhole }, finder);
  });
  const ofParts = (await Promise.all(sought)).flat();
  // A page that writes the parts apart may mean the same.
  return isWhole ? [{ weight, matches, isBonus: true }, ...ofParts] : ofParts;
}

/** The passages to show, by page. @param {ReturnType<typeof rank>} pages @param {number} limit */
function chosen(pages, limit) {
  let further = Math.max(Math.floor(limit * FURTHER_SHARE), limit - pages.length);
  let room = limit;
  const shown = [];
  for (const [best, ...others] of pages) {
    if (room <= 0) break;
    const good = others.filter(({ score }) => score >= best.score * LEAST_OF_BEST_SCORE);
    const added = good.slice(0, Math.min(MOST_PASSAGES - 1, further, room - 1));
    shown.push([best, ...added].map(({ number }) => number));
    further -= added.length;
    room -= 1 + added.length;
  }
  return shown;
}

/**
 * The best pages, with `limit` passages among them, and the site's words that matched.
 * @param {string} indexUrl @param {string} query @param {number} [limit]
 * @returns {Promise<{pages: Page[], words: string[]}>}
 */
export async function searchPages(indexUrl, query, limit = 8) {
  const index = await Index.open(indexUrl);
  if (index.contents.terms.length === 0) return { pages: [], words: [] };
  const finder = new Finder(index);
  const sought = (await Promise.all(termsOf(query, index.common).map((term) => seek(term, finder)))).flat();
  const forms = new Set(sought.flatMap(({ matches }) => matches.map(({ form }) => withoutFlag(form))));
  const pages = chosen(rank(sought, index), limit).map(async (numbers) => {
    const passages = await Promise.all(numbers.map((number) => index.shown(number)));
    const results = passages.map(({ url, title, heading, text }) => {
      return { url, title, heading, excerpt: excerptOf(text, forms) };
    });
    return { title: passages[0].title, trail: passages[0].trail, results };
  });
  return { pages: await Promise.all(pages), words: [...forms] };
}

/**
 * The best passages, a page's next to each other. All text in them is plain, not HTML.
 * @param {string} indexUrl @param {string} query @param {number} [limit]
 * @returns {Promise<Result[]>}
 */
export async function search(indexUrl, query, limit = 8) {
  return (await searchPages(indexUrl, query, limit)).pages.flatMap((page) => page.results);
}

/** Where the `words` of an answer stand in a text. @param {string} text @param {string[]} words */
export function locate(text, words) {
  return marksOf(text, new Set(words)).map(({ start, end }) => ({ start, end }));
}
