// The keys that make writing markdown easier: indenting, continuing a list, bold and italics.

/** @typedef {import("./source.js").Source} Source */

const INDENT = "  ";
const LIST_ITEM = /^([\s>]*)(?:([-*+])|(\d{1,9})([.)])) +(\[[ xX]\] )?/;

/** @param {Source} source */
export function addWritingKeys(source) {
  let letsTabLeave = false;
  source.area.addEventListener("keydown", (event) => {
    const { key, shiftKey, altKey } = event;
    const hasCommand = event.ctrlKey || event.metaKey;
    const mayLeave = letsTabLeave;
    letsTabLeave = key === "Escape" || (mayLeave && key === "Shift");
    if (event.isComposing || altKey || source.area.readOnly) return;
    if (key === "Tab" && !hasCommand && !mayLeave) indent(source, shiftKey);
    else if (hasCommand && !shiftKey && key === "b") wrap(source, "**");
    else if (hasCommand && !shiftKey && key === "i") wrap(source, "_");
    else if (key !== "Enter" || hasCommand || shiftKey || !continueList(source)) return;
    event.preventDefault();
  });
}

/** @param {HTMLTextAreaElement} area */
function lineStart({ value, selectionStart }) {
  return value.slice(0, selectionStart).lastIndexOf("\n") + 1;
}

/**
 * @param {Source} source
 * @param {boolean} isOutwards
 */
function indent({ area, edits }, isOutwards) {
  const { value, selectionStart, selectionEnd, selectionDirection } = area;
  const start = lineStart(area);
  const lineEnd = value.indexOf("\n", selectionEnd);
  const hasSelection = selectionStart !== selectionEnd;
  const end = hasSelection ? selectionEnd : lineEnd < 0 ? value.length : lineEnd;
  const before = value.slice(start, end);
  if (!isOutwards && !hasSelection && !LIST_ITEM.test(before)) {
    return edits.replace(selectionStart, selectionEnd, INDENT);
  }
  const after = isOutwards ? before.replace(/^(?: {1,2}|\t)/gm, "") : before.replace(/^(?=.)/gm, INDENT);
  if (after === before) return;
  const caret = Math.max(start, selectionStart + after.length - before.length);
  edits.replace(start, end, after, hasSelection ? [start, start + after.length, selectionDirection] : [caret, caret]);
}

/**
 * Puts `mark` around the selection, or takes it away.
 * @param {Source} source
 * @param {string} mark
 */
function wrap({ area, edits }, mark) {
  const { value, selectionStart: start, selectionEnd: end } = area;
  const text = value.slice(start, end);
  const isWrapped = value.endsWith(mark, start) && value.startsWith(mark, end);
  const reach = mark.length;
  if (isWrapped) edits.replace(start - reach, end + reach, text, [start - reach, end - reach]);
  else edits.replace(start, end, mark + text + mark, [start + reach, end + reach]);
}

/**
 * Starts the next item, or ends the list after an empty one. Says whether the caret was in a list.
 * @param {Source} source
 */
function continueList({ area, edits }) {
  const { value, selectionStart, selectionEnd } = area;
  const start = lineStart(area);
  const item = LIST_ITEM.exec(value.slice(start, selectionStart));
  if (!item) return false;
  const [whole, prefix, bullet, number, dot, box] = item;
  const isEmpty = start + whole.length === selectionEnd && (value[selectionEnd] ?? "\n") === "\n";
  const next = `\n${prefix}${bullet ?? Number(number) + 1 + dot} ${box ? "[ ] " : ""}`;
  edits.replace(isEmpty ? start : selectionStart, selectionEnd, isEmpty ? "" : next);
  return true;
}
