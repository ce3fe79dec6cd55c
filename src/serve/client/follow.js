// How each of the editor's panes follows the other: both have the same line of the source at their top.

/**
 * The line at the top of the leading pane, with a fraction, before and after it scrolled.
 * Without `from`, the other pane goes straight to `to`.
 * @typedef {{from?: number, to: number}} Move
 */

/**
 * Where the following pane should be. A click, typing or the end of a page can leave the panes apart. That gap
 * closes by as much as the move is long, so that the pane neither jumps nor runs backwards.
 * @param {Move} move
 * @param {number} present how far the following pane is scrolled
 * @param {(line: number) => number} scrollFor how far it has to be for a line to be at its top
 */
export function scrollAfter({ from, to }, present, scrollFor) {
  const target = scrollFor(to);
  if (from === undefined || to <= 0) return target;
  const start = scrollFor(from);
  const gap = present - start;
  return target + Math.sign(gap) * Math.max(0, Math.abs(gap) - Math.abs(target - start));
}
