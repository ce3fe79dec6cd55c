// The questions that the editor asks.

import { byId, element } from "./dom.js";

/**
 * Asks a question. Gives the key of the chosen answer, or nothing if it was cancelled.
 * @param {string} title
 * @param {string} text
 * @param {Record<string, string>} answers the suggested one first
 * @returns {Promise<string>}
 */
export function ask(title, text, answers) {
  const dialog = /** @type {HTMLDialogElement} */ (byId("question"));
  byId("question-title").textContent = title;
  byId("question-text").textContent = text;
  const buttons = Object.entries({ ...answers, "": "Cancel" }).map(([value, label], index) =>
    element("button", { value, className: index === 0 ? "primary" : "" }, label),
  );
  byId("answers").replaceChildren(...buttons);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }));
}

/**
 * Asks for a new page's path until `create` accepts one. Gives what that gave, or nothing if it was cancelled.
 * @template Created
 * @param {string} suggested
 * @param {(path: string) => Promise<Created>} create
 * @returns {Promise<Created | undefined>}
 */
export function askForPath(suggested, create) {
  const dialog = /** @type {HTMLDialogElement} */ (byId("new-page"));
  const input = /** @type {HTMLInputElement} */ (byId("new-path"));
  /** @param {string} message */
  const complain = (message) => {
    byId("new-path-error").textContent = message;
    input.ariaInvalid = String(message !== "");
  };
  /** @type {Promise<Created | undefined>} */
  let attempt = Promise.resolve(undefined);
  const tryPath = async () => {
    try {
      const created = await create(input.value);
      dialog.close();
      return created;
    } catch (error) {
      complain(error instanceof Error ? error.message : String(error));
      input.focus();
      return undefined;
    }
  };
  dialog.onsubmit = (event) => {
    event.preventDefault();
    // A second Enter must not make a second page.
    attempt = attempt.then((created) => created ?? tryPath());
  };
  input.oninput = () => complain("");
  byId("new-page-cancel").onclick = () => dialog.close();
  complain("");
  input.value = suggested;
  dialog.showModal();
  input.setSelectionRange(suggested.length, suggested.length);
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(attempt), { once: true }));
}
