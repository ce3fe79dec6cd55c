// The open page's file: saves it, follows it on disk, and sees that neither version of a conflict is lost.

import { Refusal, readPage, savePage } from "./api.js";
import { ask } from "./dialogs.js";
import { notify } from "./panels.js";
import { Backup, copiesOf, forget } from "./recovery.js";

/** @typedef {import("./api.js").File} File */
/**
 * @typedef {object} Listeners
 * @property {() => void} onChange the file or the whole text is another
 * @property {(work: () => Promise<unknown>) => void} inTurn
 */

const CHANGED_ON_DISK = "This file has changed on disk. When you save, you can choose a version; both are kept.";
const NO_ROOM = "The browser has no room for a copy of this text, so a crash would lose it. Save soon.";

export class OpenPage {
  /** @type {File | undefined} the version on disk that the text started from */
  file;
  /** In the content. It is remembered, because the file may be deleted. */
  path = "";
  #source;
  #listeners;
  /** @type {Backup | undefined} */
  #backup;
  #lacksRoom = false;
  /** @type {Parameters<typeof notify>} what stays above the source until the next save or the next page */
  #remark = [""];

  /**
   * @param {import("./source.js").Source} source
   * @param {Listeners} listeners
   */
  constructor(source, listeners) {
    this.#source = source;
    this.#listeners = listeners;
  }

  get isUnsaved() {
    return this.file !== undefined && this.#source.text !== this.file.text;
  }

  /** @param {Parameters<typeof notify>} remark */
  setRemark(...remark) {
    this.#remark = remark;
    notify(...remark);
  }

  /** Makes the browser's copy match the text, or drops it if nothing is unsaved. */
  backUp() {
    if (!this.file || !this.#backup) return;
    const { name, version } = this.file;
    const lackedRoom = this.#lacksRoom;
    if (!this.isUnsaved) this.#backup.drop();
    this.#lacksRoom = this.isUnsaved && !this.#backup.keep({ name, path: this.path, text: this.#source.text, version });
    if (this.#lacksRoom) notify(NO_ROOM);
    else if (lackedRoom) notify(...this.#remark);
  }

  /** Says whether the text may be replaced. */
  async mayLeave() {
    if (!this.isUnsaved) return true;
    const answers = { save: "Save", discard: "Discard" };
    const answer = await ask("Save your changes?", `${this.file?.name} has text that is not saved.`, answers);
    return answer === "discard" || (answer === "save" && (await this.save()));
  }

  /**
   * Replaces the page and its unsaved text with another, and with what an earlier visit left unsaved of that.
   * @param {File} onDisk
   * @param {string} site its id
   */
  async open(onDisk, site) {
    const copies = copiesOf(site).filter(({ name }) => name === onDisk.name);
    copies.filter(({ text }) => text === onDisk.text).forEach(forget);
    const copy = copies.find(({ text }) => text !== onDisk.text);
    const isOutdated = copy && copy.version !== onDisk.version && onDisk.text !== null;
    this.#backup?.drop();
    this.#backup = new Backup(site);
    if (copy) this.#backup.adopt(copy);
    // With the version that the text was made from, a save meets the conflict and keeps both.
    this.file = isOutdated ? { ...onDisk, text: null, version: copy.version } : onDisk;
    this.path = copy?.path ?? "";
    this.#source.load(copy?.text ?? onDisk.text ?? "", { keepsPlace: false });
    history.replaceState(null, "", `?${new URLSearchParams({ page: onDisk.name })}`);
    const discard = { label: "Discard it", run: () => this.#listeners.inTurn(() => this.#revert()) };
    this.setRemark(copy ? "Your unsaved text was recovered." : "", discard);
    this.#listeners.onChange();
    if (isOutdated) await this.#chooseAfterRecovery();
  }

  async #chooseAfterRecovery() {
    const text =
      "Your unsaved text was recovered, but the file has changed on disk since. Neither is lost: the version that does not end up in the file is kept beside it.";
    const answer = await ask("The file has changed", text, { editor: "Go on with mine", disk: "Use the one on disk" });
    if (answer !== "disk" || !(await this.save({ prefer: "disk" }))) this.setRemark(CHANGED_ON_DISK);
  }

  async #revert() {
    const text = "The page goes back to what is on disk.";
    if (!this.file || !(await ask("Discard the unsaved text?", text, { yes: "Discard" }))) return;
    this.file = await readPage(this.file.name);
    this.#source.load(this.file.text ?? "", { keepsPlace: true });
    this.#source.area.focus({ preventScroll: true });
    this.setRemark("");
    this.#listeners.onChange();
  }

  /**
   * Says whether the text is now on disk.
   * @param {{prefer?: string, asUtf8?: boolean}} choices
   * @returns {Promise<boolean>}
   */
  async save(choices = {}) {
    if (!this.file || !this.isUnsaved) return true;
    const { text } = this.#source;
    try {
      this.file = await savePage({ name: this.file.name, text, version: this.file.version, ...choices });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const choice = await askWayOut(error);
      return choice ? this.save({ ...choices, ...choice }) : false;
    }
    const { text: saved, copy } = this.file;
    if (saved !== text && this.#source.text === text) this.#source.load(saved ?? "", { keepsPlace: true });
    const whose = choices.prefer === "disk" ? "Your version" : "The other version";
    this.setRemark(copy ? `${whose} is kept beside this page, as ${copy}.` : "");
    this.#listeners.onChange();
    return true;
  }

  /** Takes over a change on disk, unless there is unsaved text. */
  async catchUp() {
    if (!this.file) return;
    const onDisk = await readPage(this.file.name);
    if (onDisk.version === this.file.version) {
      notify(...this.#remark);
    } else if (onDisk.text === null) {
      this.file = onDisk;
      this.setRemark("This file is no longer on disk. Saving writes it again.");
    } else if (this.isUnsaved && onDisk.text !== this.#source.text && onDisk.text !== this.file.text) {
      notify(CHANGED_ON_DISK);
    } else {
      if (!this.isUnsaved) this.#source.load(onDisk.text, { keepsPlace: true });
      this.file = onDisk;
      this.setRemark("");
    }
  }
}

/**
 * What to add to a refused save, or nothing to give it up.
 * @param {Refusal} refusal
 */
async function askWayOut(refusal) {
  if (refusal.kind === "conflict") {
    const text =
      "Another program saved this page while you were writing. The version that you do not choose is kept in a file beside it.";
    const prefer = await ask("The file has changed", text, { editor: "Keep mine", disk: "Use the one on disk" });
    return prefer ? { prefer } : undefined;
  }
  if (refusal.kind !== "encoding") throw refusal;
  return (await ask("Change the encoding?", refusal.message, { yes: "Save as UTF-8" })) ? { asUtf8: true } : undefined;
}
