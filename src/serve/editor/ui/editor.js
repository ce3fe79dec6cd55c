// The editor: ties the source, the preview and the file on disk together.

import { createPage, listAnchors, readPage, readSite, renderDraft, watchBuilds } from "./api.js";
import { Completion } from "./completion.js";
import { ask, askForPath } from "./dialogs.js";
import { byId } from "./dom.js";
import { insertImages, listenForFiles } from "./images.js";
import { addWritingKeys } from "./keys.js";
import { OpenPage } from "./open-page.js";
import { PageList, makeDividerMovable, notify, showProblems } from "./panels.js";
import { Preview, isSamePath } from "./preview.js";
import { copiesOf, forget } from "./recovery.js";
import { Source } from "./source.js";

const saveButton = /** @type {HTMLButtonElement} */ (byId("save"));
/** @type {import("./api.js").Site} */
let site = { id: "", origin: "", pages: [], components: [], images: [], largestImage: 0 };
/** @type {{name: string, anchors: import("./api.js").Anchor[]} | undefined} the last text that was previewed */
let drafted;
let hasTyped = false;
/** Opening, saving and catching up with the disk take turns. */
let turn = Promise.resolve();

const source = new Source({
  onInput() {
    hasTyped = true;
    showState();
    updatePreview();
  },
  onScroll: (move) => preview.follow(move),
});
const page = new OpenPage(source, {
  onChange() {
    completion.close();
    showState();
    showPlace();
    updatePreview();
  },
  inTurn,
});
const preview = new Preview({
  onLeave(path) {
    const next = site.pages.find(({ url }) => isSamePath(url, path));
    if (next) inTurn(() => open(next.name));
  },
  onScroll: (move) => source.follow(move),
  onPick: (target) => source.jumpTo(target),
  onSaveKey() {
    source.area.focus({ preventScroll: true });
    if (page.isUnsaved) notify("The preview cannot save. Press Ctrl-S again, here in the source.");
  },
  topLine: () => source.topLine,
});
const pageList = new PageList((name) => inTurn(() => open(name)));
const completion = new Completion(source, () => ({
  site,
  name: page.file?.name ?? "",
  anchorsOf: async (name) => (name === drafted?.name ? drafted.anchors : listAnchors(name).catch(() => [])),
}));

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
  const { file } = page;
  if (!file) return;
  document.title = `${page.isUnsaved ? "• " : ""}${file.name} · Marquetry`;
  byId("name").textContent = file.name;
  byId("state").textContent = page.isUnsaved ? "Unsaved" : "Saved";
  byId("state").classList.toggle("unsaved", page.isUnsaved);
  byId("format").textContent = file.format;
  saveButton.disabled = !page.isUnsaved;
  page.backUp();
}

/** Points the list and the preview at the open page. */
function showPlace() {
  const unsaved = copiesOf(site.id).map(({ name }) => name);
  pageList.show(site.pages, page.file?.name ?? "", unsaved);
  const listed = site.pages.find(({ name }) => name === page.file?.name);
  if (!listed) return;
  page.path = listed.path;
  Object.assign(byId("visit"), { href: site.origin + listed.url, hidden: false });
  preview.open(site.origin, listed.url);
}

const updatePreview = coalesced(async () => {
  if (!page.file) return;
  const [{ name }, { text, lineCount }, followsCaret] = [page.file, source, hasTyped];
  hasTyped = false;
  const { html, diagnostics, anchors } = await renderDraft(name, text);
  if (name !== page.file.name) return;
  if (html !== null) {
    drafted = { name, anchors };
    preview.show(html, lineCount, followsCaret ? source.caretPlace : undefined);
  }
  source.markProblems(diagnostics);
  showProblems(diagnostics, name, (line, column) => {
    source.jumpTo({ line, column, y: innerHeight / 3, takesFocus: true });
    preview.follow({ to: source.topLine });
  });
});

/** @param {string} name */
async function open(name) {
  if (name !== page.file?.name && (await page.mayLeave())) {
    // Whatever was typed while the page loads would be lost with the old text.
    source.area.readOnly = true;
    await page.open(await readPage(name).finally(() => (source.area.readOnly = false)), site.id);
  }
  resume();
}

function resume() {
  showPlace();
  source.area.focus({ preventScroll: true });
  updatePreview();
}

/** @param {import("./recovery.js").Copy} [copy] the text for it, which has lost its file */
async function addPage(copy) {
  if (!(await page.mayLeave())) return;
  // The pages of an old version have hidden paths, which cannot be typed.
  const folder = page.path.startsWith(".") ? "" : page.path.slice(0, page.path.lastIndexOf("/") + 1);
  const created = await askForPath(copy?.path ?? folder, (typed) => createPage(typed, copy?.text));
  if (!created) return;
  if (copy) forget(copy);
  await page.open(created, site.id);
  source.area.setSelectionRange(source.text.length, source.text.length);
  resume();
}

/** Opens the page that the address names, or one with text to recover, or the home page. */
async function openFirst() {
  const isPage = (/** @type {string | null} */ wanted) => site.pages.some(({ name }) => name === wanted);
  for (const copy of copiesOf(site.id).filter(({ name }) => !isPage(name))) {
    const text = `${copy.name} had unsaved text, and is no longer a page of this site.`;
    const answer = await ask("Text was recovered", text, { page: "Make a page of it", discard: "Discard" });
    if (answer === "page") await addPage(copy);
    if (answer === "discard") forget(copy);
  }
  if (page.file) return;
  const wanted = [new URLSearchParams(location.search).get("page"), ...copiesOf(site.id).map(({ name }) => name)];
  const first = wanted.find(isPage) ?? site.pages.toSorted((a, b) => a.url.length - b.url.length)[0]?.name;
  return first ? open(first) : notify("This site has no pages yet. Make one with “New page”.");
}

/** @param {File[]} images */
async function addImages(images) {
  if (!page.file) return notify("Open a page first. An image is stored beside it.");
  const target = { source, page: page.file.name, largestImage: site.largestImage };
  const { stored, failures } = await insertImages(images, target);
  const success = stored.length > 0 ? [`Stored beside this page: ${stored.join(", ")}.`] : [];
  page.setRemark([...success, ...failures].join(" "));
}

/** After a build: the list, the file and anything that the preview is made of may have changed. */
async function catchUp() {
  site = await readSite();
  if (!page.file) return openFirst();
  await page.catchUp();
  showPlace();
  updatePreview();
}

addWritingKeys(source);
listenForFiles(source.area, (images) => inTurn(() => addImages(images)));
byId("add-page").addEventListener("click", () => inTurn(addPage));
makeDividerMovable();
saveButton.addEventListener("click", () => inTurn(() => page.save()));
addEventListener("keydown", (event) => {
  const key = (event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey && event.key.toLowerCase();
  if (key === "s") inTurn(() => page.save());
  else if (key === "p") pageList.find();
  else return;
  event.preventDefault();
});
// Another tab that opens this page takes its copy along.
addEventListener("storage", ({ newValue }) => newValue === null && page.backUp());
addEventListener("beforeunload", (event) => page.isUnsaved && event.preventDefault());
watchBuilds(
  coalesced(() => {
    inTurn(catchUp);
    return turn;
  }),
  report,
);
