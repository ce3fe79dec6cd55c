// Converts between lines of the source and heights in the page, by the elements' `data-sourcepos`.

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
 * Places whose line and height are both known, and both rise. Line 0 is the page's top.
 * @param {number} lineCount
 * @returns {Mark[]}
 */
export function measure(lineCount) {
  const marks = [{ line: 0, y: 0 }];
  /** @type {(line: number, y: number) => void} */
  const add = (line, y) => {
    const last = marks[marks.length - 1];
    if (line > last.line && y > last.y) marks.push({ line, y });
  };
  for (const element of document.querySelectorAll(SELECTOR)) {
    const position = positionOf(element);
    // Measuring is slow, and most elements lie within a line that has its mark.
    if (!position || position.lineAfter <= marks[marks.length - 1].line + 1) continue;
    const { top, bottom, height } = element.getBoundingClientRect();
    if (height === 0 || element.checkVisibility?.() === false) continue;
    add(position.line, top + scrollY);
    if (position.lineAfter > position.line + 1 && !element.querySelector(SELECTOR)) {
      add(position.lineAfter, bottom + scrollY);
    }
  }
  add(lineCount + 2, document.documentElement.scrollHeight);
  return marks;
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
