// The editor: ties the source, the preview and the file on disk together.

import { Refusal, listPages, readPage, renderDraft, savePage, watchBuilds } from "./api.js";
import { addWritingKeys } from "./keys.js";
import { PageList, ask, byId, makeDividerMovable, notify, showProblems } from "./panels.js";
import { Preview, isSamePath } from "./preview.js";
import { Source } from "./source.js";

/** @typedef {import("./api.js").File} File */

const saveButton = /** @type {HTMLButtonElement} */ (byId("save"));
/** @type {Awaited<ReturnType<typeof listPages>>} */
let site = { origin: "", pages: [] };
/** @type {File | undefined} the version on disk that the text started from */
let file;
/** What stays above the source until the next save or the next page. */
let remark = "";
let hasTyped = false;
/** Opening, saving and catching up with the disk take turns. */
let turn = Promise.resolve();

const source = new Source({
  onInput() {
    hasTyped = true;
    showState();
    updatePreview();
  },
  onScroll: () => preview.follow(),
});
const preview = new Preview({
  onLeave(path) {
    const page = site.pages.find(({ url }) => isSamePath(url, path));
    if (page) inTurn(() => open(page.name));
  },
  onScroll: (place) => source.scrollTo(place),
  onPick: (target) => source.jumpTo(target),
  onSaveKey() {
    source.area.focus({ preventScroll: true });
    if (isUnsaved()) notify("The preview cannot save. Press Ctrl-S again, here in the source.");
  },
  view: () => ({ place: source.place }),
});
const pageList = new PageList((name) => inTurn(() => open(name)));

const isUnsaved = () => file !== undefined && source.text !== file.text;

/** @param {unknown} error */
function report(error) {
  notify(error instanceof Error ? error.message : String(error));
}

/** @param {() => Promise<unknown>} work */
function inTurn(work) {
  turn = turn.then(() => work()).then(showState, report);
}

/**
 * Makes a function that runs `work`, never twice at once, and once more if it was called meanwhile.
 * @param {() => Promise<unknown>} work
 */
function coalesced(work) {
  let [isRunning, isWanted] = [false, false];
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    while (isWanted) {
      isWanted = false;
      await work().catch(report);
    }
    isRunning = false;
  };
}

function showState() {
  if (!file) return;
  document.title = `${isUnsaved() ? "• " : ""}${file.name} · Marquetry`;
  byId("name").textContent = file.name;
  byId("state").textContent = isUnsaved() ? "Unsaved" : "Saved";
  byId("state").classList.toggle("unsaved", isUnsaved());
  byId("format").textContent = file.format;
  saveButton.disabled = !isUnsaved();
}

/** @param {string} text */
function setRemark(text) {
  remark = text;
  notify(text);
}

/** Points the list and the preview at the open page. */
function showPlace() {
  pageList.show(site.pages, file?.name ?? "");
  const page = site.pages.find(({ name }) => name === file?.name);
  if (!page) return;
  Object.assign(byId("visit"), { href: site.origin + page.url, hidden: false });
  preview.open(site.origin, page.url);
}

const updatePreview = coalesced(async () => {
  if (!file) return;
  const [{ name }, { text, lineCount }, followsCaret] = [file, source, hasTyped];
  hasTyped = false;
  const { html, diagnostics } = await renderDraft(name, text);
  if (name !== file.name) return;
  const view = followsCaret ? { place: source.place, caret: source.caret.line } : undefined;
  if (html !== null) preview.show(html, lineCount, view);
  source.markProblems(diagnostics);
  showProblems(diagnostics, name, (line, column) => {
    source.jumpTo({ line, column, share: 0.3, takesFocus: true });
    preview.follow();
  });
});

/** Says whether the text may be replaced. */
async function mayLeave() {
  if (!isUnsaved()) return true;
  const answers = { save: "Save", discard: "Discard" };
  const answer = await ask("Save your changes?", `${file?.name} has text that is not saved.`, answers);
  return answer === "discard" || (answer === "save" && (await save()));
}

/** @param {string} name */
async function open(name) {
  if (name !== file?.name && (await mayLeave())) {
    // Whatever was typed while the page loads would be lost with the old text.
    source.area.readOnly = true;
    file = await readPage(name).finally(() => (source.area.readOnly = false));
    source.load(file.text ?? "", { keepsPlace: false });
    history.replaceState(null, "", `?${new URLSearchParams({ page: name })}`);
    setRemark("");
  }
  showPlace();
  source.area.focus({ preventScroll: true });
  updatePreview();
}

/**
 * Says whether the text is now on disk.
 * @param {{prefer?: string, asUtf8?: boolean}} choices
 * @returns {Promise<boolean>}
 */
async function save(choices = {}) {
  if (!file || !isUnsaved()) return true;
  const { text } = source;
  try {
    file = await savePage({ name: file.name, text, version: file.version, ...choices });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const choice = await askWayOut(error);
    return choice ? save({ ...choices, ...choice }) : false;
  }
  if (file.text !== text && source.text === text) source.load(file.text ?? "", { keepsPlace: true });
  const whose = choices.prefer === "disk" ? "Your version" : "The other version";
  setRemark(file.copy ? `${whose} is kept beside this page, as ${file.copy}.` : "");
  updatePreview();
  return true;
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

/** After a build: the list, the file and anything that the preview is made of may have changed. */
async function catchUp() {
  site = await listPages();
  if (!file) {
    const wanted = new URLSearchParams(location.search).get("page");
    const byLength = site.pages.toSorted((a, b) => a.url.length - b.url.length);
    const first = site.pages.find(({ name }) => name === wanted) ?? byLength[0];
    return first ? open(first.name) : notify("This site has no pages yet. Add a markdown file to its folder.");
  }
  const onDisk = await readPage(file.name);
  if (onDisk.version === file.version) {
    notify(remark);
  } else if (onDisk.text === null) {
    file = onDisk;
    setRemark("This file is no longer on disk. Saving writes it again.");
  } else if (isUnsaved() && onDisk.text !== source.text && onDisk.text !== file.text) {
    notify("This file has changed on disk. When you save, you can choose a version; both are kept.");
  } else {
    if (!isUnsaved()) source.load(onDisk.text, { keepsPlace: true });
    file = onDisk;
    setRemark("");
  }
  showPlace();
  updatePreview();
}

addWritingKeys(source.area);
makeDividerMovable();
saveButton.addEventListener("click", () => inTurn(save));
addEventListener("keydown", (event) => {
  const key = (event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey && event.key.toLowerCase();
  if (key === "s") inTurn(save);
  else if (key === "p") pageList.find();
  else return;
  event.preventDefault();
});
addEventListener("beforeunload", (event) => isUnsaved() && event.preventDefault());
watchBuilds(
  coalesced(() => {
    inTurn(catchUp);
    return turn;
  }),
  report,
);
