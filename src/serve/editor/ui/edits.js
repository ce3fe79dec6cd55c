// Changes that the editor makes to the text, in a way that the browser can undo.
//
// Such a change has to select what it replaces, and Undo brings that selection back: the next key would then
// delete text that the writer never selected. So each change notes the writer's own selection, to return to.

/** @typedef {[start: number, end: number, direction?: "forward" | "backward" | "none"]} Selected */
/**
 * A state that Undo or Redo can lead to: the text's digest, what the browser selects there, and what it should.
 * @typedef {{digest: number, start: number, end: number, wanted: Selected}} Stop
 */
/** @typedef {{before: Stop, after: Stop}} Change */

/** As many steps as a browser can undo. */
const CHANGES_KEPT = 1000;

export class Edits {
  #area;
  /** @type {Change[]} */
  #done = [];
  /** @type {Change[]} */
  #undone = [];

  /** @param {HTMLTextAreaElement} area */
  constructor(area) {
    this.#area = area;
    area.addEventListener("input", (event) => {
      const { inputType } = /** @type {InputEvent} */ (event);
      if (inputType === "historyUndo") this.#retrace(this.#done, this.#undone, "before");
      else if (inputType === "historyRedo") this.#retrace(this.#undone, this.#done, "after");
      else this.#undone = [];
    });
  }

  /**
   * Mends the selection if the step that the browser took was one of these changes, and not the writer's typing.
   * @param {Change[]} from
   * @param {Change[]} to
   * @param {keyof Change} side
   */
  #retrace(from, to, side) {
    const { value, selectionStart, selectionEnd } = this.#area;
    const stop = from.at(-1)?.[side];
    if (stop?.digest !== digestOf(value)) return;
    to.push(...from.splice(-1));
    if (stop.start === selectionStart && stop.end === selectionEnd) this.#area.setSelectionRange(...stop.wanted);
  }

  /**
   * @param {number} start
   * @param {number} end
   * @param {string} text
   * @param {Selected} [selected] afterwards; otherwise the caret follows the new text
   */
  replace(start, end, text, selected = [start + text.length, start + text.length]) {
    const area = this.#area;
    const { value, selectionStart, selectionEnd, selectionDirection } = area;
    /** @type {Selected} */
    const own = [selectionStart, selectionEnd, selectionDirection];
    const before = { digest: digestOf(value), start, end, wanted: own };
    area.focus({ preventScroll: true });
    this.#selectAfresh([start, end]);
    // Deprecated, but the only edit that the browser can undo.
    if (!document.execCommand(text ? "insertText" : "delete", false, text)) {
      area.setRangeText(text, start, end, "end");
      area.dispatchEvent(new Event("input"));
    }
    const caret = start + text.length;
    const after = { digest: digestOf(area.value), start: caret, end: caret, wanted: selected };
    this.#done = [...this.#done.slice(-CHANGES_KEPT), { before, after }];
    this.#selectAfresh(selected);
  }

  /**
   * Only a selection that moves ends a step of Undo. Without that, the change would be one with the typing around it.
   * @param {Selected} selected
   */
  #selectAfresh(selected) {
    const elsewhere = selected[1] === 0 ? 1 : 0;
    this.#area.setSelectionRange(elsewhere, elsewhere);
    this.#area.setSelectionRange(...selected);
  }
}

/**
 * Stands for a text, so that a long page is not kept once for each step.
 * @param {string} text
 */
function digestOf(text) {
  let digest = text.length;
  for (let index = 0; index < text.length; index++) digest = (Math.imul(digest, 65599) + text.charCodeAt(index)) | 0;
  return digest;
}
