// Converts between lines of the source and heights in the page, by the elements' `data-sourcepos`.

import { longestRise } from "./rise.js";

/** @typedef {{line: number, y: number}} Mark */

const SELECTOR = "[data-sourcepos]";

/**
 * Where the nearest element around `element` starts and ends in the source.
 * @param {Element} element
 */
export function positionOf(element) {
  const numbers = element.closest(SELECTOR)?.getAttribute("data-sourcepos")?.split(/[:-]/).map(Number);
  if (numbers?.length !== 4) return undefined;
  const [line, column, endLine, endColumn] = numbers;
  return { line, column, lineAfter: endColumn > 1 ? endLine + 1 : endLine };
}

/**
 * Places whose line and height are both known, and both rise.
 * @param {number} lineCount
 * @param {number} top the height of line 0
 * @returns {Mark[]}
 */
export function measure(lineCount, top) {
  /** @type {Map<number, number>[]} heights by line */
  const [starts, ends] = [new Map(), new Map()];
  /** @type {Element | undefined} */
  let oneLiner;
  for (const element of document.querySelectorAll(SELECTOR)) {
    // Measuring is slow, and most elements lie within a line that has its marks.
    if (oneLiner?.contains(element)) continue;
    const position = positionOf(element);
    const box = position && boxOf(element);
    if (!box) continue;
    const { line, lineAfter } = position;
    if (lineAfter <= line + 1) oneLiner = element;
    if (!starts.has(line)) starts.set(line, box.top);
    ends.set(lineAfter, Math.max(box.bottom, ends.get(lineAfter) ?? -Infinity));
    const code = fencedCode(element, lineAfter - line);
    if (code) starts.set(line + 1, code.top).set(lineAfter - 1, code.bottom);
  }
  const last = { line: lineCount + 2, y: document.documentElement.scrollHeight };
  // Where one block ends on the line that starts the next, the start counts.
  const marks = [...new Map([...ends, ...starts])].map(([line, y]) => ({ line, y: y + scrollY }));
  const between = marks.filter(({ line, y }) => line > 0 && line < last.line && y > top && y < last.y);
  between.sort((a, b) => a.line - b.line);
  // This drops what the page shows out of its order, such as a footnote or a slot, rather than all that it has passed.
  return [{ line: 0, y: top }, ...longestRise(between, ({ y }) => y), last];
}

/**
 * Nothing for what is hidden, or for words that may stand anywhere in their line.
 * @param {Element} element
 */
function boxOf(element) {
  const isWords = getComputedStyle(element).display === "inline" && !element.matches("img, video, iframe");
  const box = element.getBoundingClientRect();
  return isWords || box.height === 0 || element.checkVisibility?.() === false ? undefined : box;
}

/**
 * The box of a block's code, without its title and padding, if that is what stands between two fences.
 * @param {Element} element
 * @param {number} sourceLines
 */
function fencedCode(element, sourceLines) {
  const code = element.querySelector(SELECTOR) ? null : element.querySelector("pre > code, :scope > code");
  if (code?.textContent?.replace(/\n$/, "").split("\n").length !== sourceLines - 2) return undefined;
  const range = new Range();
  range.selectNodeContents(code);
  return range.getBoundingClientRect();
}

/**
 * Reads one measure off the other, along straight lines between the marks.
 * @param {Mark[]} marks
 * @param {keyof Mark} from
 * @param {number} value
 */
export function convert(marks, from, value) {
  const to = from === "line" ? "y" : "line";
  const index = marks.findIndex((mark) => mark[from] > value);
  if (index <= 0) return marks[index === 0 ? 0 : marks.length - 1][to];
  const [before, after] = [marks[index - 1], marks[index]];
  return before[to] + ((value - before[from]) / (after[from] - before[from])) * (after[to] - before[to]);
}
