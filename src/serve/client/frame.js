// The page's side of the editor's preview. The editor is another origin, so the two only exchange messages.

import { convert, measure, positionOf } from "./positions.js";

/**
 * A line of the source, with a fraction, and how far down its pane it stands, from 0 to 1.
 * @typedef {{line: number, share: number}} Place
 */

const CONTROLS = "button, input, select, textarea, summary, label, video, audio, [contenteditable]";
/** How near to the window's edges the line being edited may come, as a share of its height. */
const MARGIN = 0.15;

/**
 * @param {string} editor its origin
 * @param {(html: string, done: () => void) => void} showDraft
 */
export function joinEditor(editor, showDraft) {
  let lineCount = 0;
  /** Where the editor last put this page. A scroll to there is not the reader's. */
  let steeredTo = scrollY;
  /** @type {{place: Place, caret?: number} | undefined} */
  let wanted;
  /** How many drafts wait to be shown. Until they are, heights mean nothing. */
  let pending = 0;
  /** @type {{size: string, marks: import("./positions.js").Mark[]} | undefined} */
  let measured;

  /** @param {object} message */
  const tell = (message) => parent.postMessage(message, editor);

  /** Measures again only after a draft, or when the page's size has changed. */
  function currentMarks() {
    const size = `${innerWidth} ${document.documentElement.scrollHeight}`;
    if (measured?.size !== size) measured = { size, marks: measure(lineCount) };
    return measured.marks;
  }

  function steer() {
    if (!wanted || pending > 0) return;
    const marks = currentMarks();
    let top = convert(marks, "line", wanted.place.line) - wanted.place.share * innerHeight;
    if (wanted.caret !== undefined) {
      const y = convert(marks, "line", wanted.caret);
      top = Math.min(Math.max(top, y - (1 - MARGIN) * innerHeight), y - MARGIN * innerHeight);
    }
    scrollTo({ top, behavior: "instant" });
    steeredTo = scrollY;
  }

  addEventListener("message", ({ origin, source, data }) => {
    if (origin !== editor || source !== parent) return;
    wanted = data.view;
    if (data.type !== "draft") return steer();
    pending++;
    showDraft(data.html, () => {
      pending--;
      lineCount = data.lineCount;
      measured = undefined;
      steeredTo = scrollY;
      steer();
    });
  });

  addEventListener("scroll", () => {
    if (lineCount === 0 || pending > 0 || Math.abs(scrollY - steeredTo) < 1) return;
    steeredTo = -1;
    // The place that both panes agree on slides down as they scroll, so that they reach their ends together.
    const share = scrollY / Math.max(1, document.documentElement.scrollHeight - innerHeight);
    tell({ type: "scroll", line: convert(currentMarks(), "y", scrollY + share * innerHeight), share });
  });

  addEventListener("click", (event) => {
    const { target } = event;
    if (!(target instanceof Element) || event.ctrlKey || event.metaKey || !getSelection()?.isCollapsed) return;
    const link = target.closest("a");
    const position = positionOf(target);
    if (link instanceof HTMLAnchorElement && link.origin !== location.origin && !position) link.target = "_blank";
    if (!position) return;
    if (link) event.preventDefault();
    const share = (target.closest("[data-sourcepos]") ?? target).getBoundingClientRect().top / innerHeight;
    const line = position.line + linesIntoCode(target, event.clientY, position.lineAfter - position.line);
    const place =
      line === position.line ? { ...position, share } : { line, column: 1, share: event.clientY / innerHeight };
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
