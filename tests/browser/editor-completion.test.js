// Completion of components, props, values and links.

import assert from "node:assert/strict";
import { test } from "node:test";

import { HOME, editorViolations, openEditor } from "./editor-support.js";
import { eventually } from "./live-support.js";
import { writeFiles } from "./support.js";

const FILES = {
  [HOME]: "Home",
  "content/guide/setup.md": "# Getting ready\n\n## Install it\n\n## Run",
  "content/guide/oak (red).md": "---\ntitle: <img src=x> Oak\n---\nOak",
  "content/guide/grain.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>',
  "content/wood/lime.md": "# Lime",
  "components/Plank.html":
    "---\nprops:\n  oiled: boolean\n  width: {type: number, values: [10, 20]}\n  wood: {values: [oak, ash], required: true}\n---\n<p>{{ wood }} {{ width }} {{ oiled }} {{ children }}</p>",
};

async function openCompletion(t, options) {
  const editor = await openEditor(t, FILES, options);
  const { page, source } = editor;
  const labels = () => page.getByRole("option").locator("span").allTextContents();
  /** Types, waits for these suggestions, and presses keys. */
  const complete = async (typed, expected, ...keys) => {
    await page.keyboard.type(typed);
    await eventually(labels, expected);
    for (const key of keys) await page.keyboard.press(key);
  };
  await source.fill("");
  return { ...editor, labels, complete };
}

test("a tag is completed from its name to its end", async (t) => {
  const { page, preview, source, complete, errors } = await openCompletion(t);
  await complete("<pl", ["Plank"], "Enter");
  await complete(" ", ["wood", "oiled", "width"], "Tab");
  await complete("", ["oak", "ash"], "ArrowDown", "Enter");
  await complete(" ", ["oiled", "width"], "ArrowUp", "Enter");
  await complete("2", ["20"], "Enter");
  await complete(" o", ["oiled"], "Enter");
  await complete(">Hi</", ["Plank"], "Enter");
  assert.equal(await source.inputValue(), '<Plank wood="ash" width={20} oiled>Hi</Plank>');
  await preview.getByText("ash 20 true Hi").waitFor();
  for (const key of ["Control+z", "!"]) await page.keyboard.press(key);
  assert.deepEqual([await source.inputValue(), errors], ['<Plank wood="ash" width={20} oiled>Hi</!', []]);
});

test("links are relative to the open page, and the site accepts every one", async (t) => {
  const { page, preview, source, complete } = await openCompletion(t);
  await page.getByRole("button", { name: "lime.md" }).click();
  await page.getByRole("button", { name: "Discard" }).click();
  await eventually(() => source.inputValue(), "# Lime");
  await source.fill("## Own part\n\n");
  await preview.locator("#own-part").waitFor();
  await complete("[a](", ["../index.md", "../guide/oak (red).md", "../guide/setup.md"], "ArrowDown");
  assert.equal(await page.getByRole("option", { selected: true }).locator("small").innerText(), "<img src=x> Oak");
  assert.equal(await page.locator("#completion img").count(), 0);
  await page.keyboard.press("Enter");
  await complete(" [b](ready#in", ["../guide/setup.md#install-it"], "Enter");
  await complete(" [c](#", ["#own-part"], "Enter");
  await complete(" [[getting r", ["../guide/setup"], "Enter");
  await complete(" [[setup#r", ["../guide/setup#run"], "Tab");
  await complete(" ![d](", ["../guide/grain.svg"]);
  await page.getByRole("option").click();
  await preview.getByAltText("d", { exact: true }).waitFor();
  const links = await preview.locator("p a[data-sourcepos]").evaluateAll((all) => all.map((a) => a.getAttribute("href")));
  const setup = "/guide/setup/";
  assert.deepEqual(links, ["/guide/oak-red/", `${setup}#install-it`, "#own-part", setup, `${setup}#run`]);
  assert.equal(await page.locator("#problems li").count(), 0);
});

test("in the middle of a text, only the thing itself is replaced", async (t) => {
  const { page, source } = await openCompletion(t);
  for (const [before, after] of [
    ["[a](li|ttle.md) b", "[a](wood/lime.md) b"],
    ['[a](li|x "Title")', '[a](wood/lime.md "Title")'],
    ["[a](li|prose goes on", "[a](wood/lime.md)prose goes on"],
    ["[[li|x]] b", "[[wood/lime]] b"],
    ["<Pl|prose goes on", "<Plankprose goes on"],
    ['<Plank wood="a|k" oiled>', '<Plank wood="ash" oiled>'],
    ['<Plank wo|="oak">', '<Plank wood="oak">'],
    ['<Plank title="a > b"\n  | wood="oak">', '<Plank title="a > b"\n  oiled wood="oak">'],
  ]) {
    await source.fill(before.replace("|", ""));
    await source.evaluate((area, caret) => area.setSelectionRange(caret, caret), before.indexOf("|"));
    await page.keyboard.press("Control+Space");
    await page.getByRole("listbox").waitFor();
    await page.keyboard.press("Enter");
    assert.equal(await source.inputValue(), after);
  }
});

test("Escape closes the list, and Enter stays Enter where nothing is offered", async (t) => {
  const { page, source, complete, labels } = await openCompletion(t);
  await complete("<Pl", ["Plank"], "Escape", "a", "Tab");
  assert.deepEqual([await source.inputValue(), await labels()], ["<Pla  ", []]);
  for (const text of ["a < b", "`<Pl", "```\n<Pl", "\\<Pl", "<Plank", "<details ", "[a](https://li", "<Plank>x "]) {
    await source.fill("");
    await page.keyboard.type(`${text}\n`);
    assert.equal(await source.inputValue(), `${text}\n`);
  }
  await complete("<Pl", ["Plank"], "ArrowLeft");
  await eventually(labels, []);
});

test("a component that is added on disk is offered", async (t) => {
  const { page, folder, labels } = await openCompletion(t);
  writeFiles(folder, { "components/Zebra.html": "<p>z</p>" });
  await page.keyboard.type("<Ze");
  await eventually(() => page.keyboard.press("Control+Space").then(labels), ["Zebra"]);
});

for (const colorScheme of ["light", "dark"]) {
  test(`the arrows reach every suggestion, and the list passes axe in ${colorScheme}`, async (t) => {
    const { page, source } = await openCompletion(t, { colorScheme });
    await page.keyboard.type("<");
    await page.getByRole("listbox").waitFor();
    await page.keyboard.press("ArrowUp");
    const active = page.locator(`#${await source.getAttribute("aria-activedescendant")}[aria-selected=true] span`);
    assert.equal(await active.innerText(), "YouTube");
    assert.deepEqual(await editorViolations(page), []);
  });
}
