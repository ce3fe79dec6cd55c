// The keys that make writing markdown easier: indenting, continuing a list, bold and italics.

const INDENT = "  ";
const LIST_ITEM = /^([\s>]*)(?:([-*+])|(\d{1,9})([.)])) +(\[[ xX]\] )?/;

/** @param {HTMLTextAreaElement} area */
export function addWritingKeys(area) {
  let letsTabLeave = false;
  area.addEventListener("keydown", (event) => {
    const { key, shiftKey, altKey } = event;
    const hasCommand = event.ctrlKey || event.metaKey;
    const mayLeave = letsTabLeave;
    letsTabLeave = key === "Escape" || (mayLeave && key === "Shift");
    if (event.isComposing || altKey) return;
    if (key === "Tab" && !hasCommand && !mayLeave) indent(area, shiftKey);
    else if (hasCommand && !shiftKey && key === "b") wrap(area, "**");
    else if (hasCommand && !shiftKey && key === "i") wrap(area, "_");
    else if (key !== "Enter" || hasCommand || shiftKey || !continueList(area)) return;
    event.preventDefault();
  });
}

/**
 * @param {HTMLTextAreaElement} area
 * @param {number} start
 * @param {number} end
 * @param {string} text
 */
function replace(area, start, end, text) {
  area.setSelectionRange(start, end);
  // Deprecated, but the only edit that the browser can undo.
  if (document.execCommand(text ? "insertText" : "delete", false, text)) return;
  area.setRangeText(text, start, end, "end");
  area.dispatchEvent(new Event("input"));
}

/** @param {HTMLTextAreaElement} area */
function lineStart({ value, selectionStart }) {
  return value.slice(0, selectionStart).lastIndexOf("\n") + 1;
}

/**
 * @param {HTMLTextAreaElement} area
 * @param {boolean} isOutwards
 */
function indent(area, isOutwards) {
  const { value, selectionStart, selectionEnd } = area;
  const start = lineStart(area);
  const before = value.slice(start, selectionEnd);
  if (!isOutwards && selectionStart === selectionEnd && !LIST_ITEM.test(before)) {
    return replace(area, selectionStart, selectionEnd, INDENT);
  }
  const after = isOutwards ? before.replace(/^(?: {1,2}|\t)/gm, "") : before.replace(/^(?=.)/gm, INDENT);
  if (after === before) return;
  replace(area, start, selectionEnd, after);
  if (selectionStart !== selectionEnd) area.setSelectionRange(start, start + after.length);
}

/**
 * Puts `mark` around the selection, or takes it away.
 * @param {HTMLTextAreaElement} area
 * @param {string} mark
 */
function wrap(area, mark) {
  const { value, selectionStart: start, selectionEnd: end } = area;
  const text = value.slice(start, end);
  const isWrapped = value.endsWith(mark, start) && value.startsWith(mark, end);
  if (isWrapped) replace(area, start - mark.length, end + mark.length, text);
  else replace(area, start, end, mark + text + mark);
  const shift = isWrapped ? -mark.length : mark.length;
  area.setSelectionRange(start + shift, end + shift);
}

/**
 * Starts the next item, or ends the list after an empty one. Says whether the caret was in a list.
 * @param {HTMLTextAreaElement} area
 */
function continueList(area) {
  const { value, selectionStart, selectionEnd } = area;
  const start = lineStart(area);
  const item = LIST_ITEM.exec(value.slice(start, selectionStart));
  if (!item) return false;
  const [whole, prefix, bullet, number, dot, box] = item;
  const isEmpty = start + whole.length === selectionEnd && (value[selectionEnd] ?? "\n") === "\n";
  const next = `\n${prefix}${bullet ?? Number(number) + 1 + dot} ${box ? "[ ] " : ""}`;
  replace(area, isEmpty ? start : selectionStart, selectionEnd, isEmpty ? "" : next);
  return true;
}
