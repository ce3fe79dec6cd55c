// The page's side of the editor's preview. The editor is another origin, so the two only exchange messages.

import { positionOf } from "./positions.js";
import { Scrolling } from "./scrolling.js";

const CONTROLS = "button, input, select, textarea, summary, label, video, audio, [contenteditable]";

/**
 * @param {string} editor its origin
 * @param {(html: string, done: () => void) => void} showDraft
 */
export function joinEditor(editor, showDraft) {
  /** @param {object} message */
  const tell = (message) => parent.postMessage(message, editor);
  const scrolling = new Scrolling((move) => tell({ type: "scroll", ...move }));

  addEventListener("message", ({ origin, source, data }) => {
    if (origin !== editor || source !== parent) return;
    if (data.type === "draft") showDraft(data.html, scrolling.awaitDraft(data.lineCount));
    scrolling.steer(data.move, data.caret);
  });

  addEventListener("click", (event) => {
    const { target } = event;
    if (!(target instanceof Element) || event.ctrlKey || event.metaKey || !getSelection()?.isCollapsed) return;
    const link = target.closest("a");
    const position = positionOf(target);
    if (link instanceof HTMLAnchorElement && link.origin !== location.origin && !position) link.target = "_blank";
    if (!position) return;
    if (link) event.preventDefault();
    const { top } = (target.closest("[data-sourcepos]") ?? target).getBoundingClientRect();
    const line = position.line + linesIntoCode(target, event.clientY, position.lineAfter - position.line);
    const place = line === position.line ? { ...position, y: top } : { line, column: 1, y: event.clientY };
    tell({ type: "pick", ...place, takesFocus: !target.closest(CONTROLS) });
  });

  // A page must not be able to save, so the key only hands the focus back, where it works.
  addEventListener("keydown", (event) => {
    if (event.key?.toLowerCase() !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    tell({ type: "save-key" });
  });

  tell({ type: "ready", path: location.pathname });
}

/**
 * How many lines below its opening fence a click in a block of code fell.
 * @param {Element} target
 * @param {number} y
 * @param {number} sourceLines of the block, with its fences
 */
function linesIntoCode(target, y, sourceLines) {
  const code = target.closest("pre")?.querySelector("code");
  if (!code || sourceLines < 3) return 0;
  const range = document.createRange();
  range.selectNodeContents(code);
  const { top, height } = range.getBoundingClientRect();
  return 1 + Math.max(0, Math.min(Math.floor(((y - top) / height) * (sourceLines - 2)), sourceLines - 3));
}
