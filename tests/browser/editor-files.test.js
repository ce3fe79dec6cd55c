// New pages and pasted images.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { HOME, editorViolations, openEditor } from "./editor-support.js";
import { eventually } from "./live-support.js";
import { REPOSITORY } from "./support.js";

const PNG = fs.readFileSync(path.join(REPOSITORY, "example-site/content/guide/images/cubes.png"));

/** Drops files from the disk on the editor, as a file manager does. */
async function drop(page, files) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await session.send("Input.dispatchDragEvent", { type, x: 500, y: 400, data });
  }
}

test("a new page is asked for until its path is good, and then opens", async (t) => {
  const { page, preview, source, onDisk, errors } = await openEditor(t, { [HOME]: "Home" });
  await page.getByRole("button", { name: "New page" }).click();
  const input = page.getByRole("textbox", { name: "Path in the content folder" });
  for (const [typed, complaint] of [
    ["index", "exists already"],
    ["../out.md", "must stay in the content folder"],
    [".secret.md", "would be hidden"],
  ]) {
    await input.fill(typed);
    await input.press("Enter");
    await page.getByRole("dialog").getByRole("alert").getByText(complaint).waitFor();
  }
  assert.deepEqual(await editorViolations(page), []);
  await input.fill("guide/first-steps");
  await input.press("Enter");
  await eventually(() => source.inputValue(), "# First steps\n\n");
  await page.keyboard.type("Glue");
  await preview.locator("[data-sourcepos]", { hasText: "Glue" }).waitFor();
  await page.locator("#page-list [aria-current]", { hasText: "guide/first-steps.md" }).waitFor();
  await page.keyboard.press("Control+s");
  await eventually(() => onDisk("content/guide/first-steps.md"), "# First steps\n\nGlue");
  assert.deepEqual([onDisk(), errors], ["Home", []]);
});

test("unsaved text stays if the new page is cancelled", async (t) => {
  const { page, source, append } = await openEditor(t, { [HOME]: "Home" });
  await append(" mine");
  await page.getByRole("button", { name: "New page" }).click();
  await page.getByRole("button", { name: "Discard" }).click();
  await page.getByRole("dialog", { name: "New page" }).getByRole("button", { name: "Cancel" }).click();
  assert.equal(await source.inputValue(), "Home mine");
});

test("a pasted image is stored, written at the caret, shown, and undone", async (t) => {
  const permissions = ["clipboard-read", "clipboard-write"];
  const files = { [HOME]: "Before\n\nAfter", "content/image.png": "taken" };
  const { page, preview, source, onDisk, errors } = await openEditor(t, files, { permissions });
  await page.evaluate(async (bytes) => {
    const image = new Blob([new Uint8Array(bytes)], { type: "image/png" });
    await navigator.clipboard.write([new ClipboardItem({ "image/png": image })]);
  }, [...PNG]);
  await source.press("End");
  await page.keyboard.type(" it ");
  await page.keyboard.press("Control+v");
  await eventually(() => source.inputValue(), "Before it ![image](image-2.png)\n\nAfter");
  await eventually(() => preview.getByAltText("image").evaluate((image) => image.naturalWidth > 0), true);
  for (const key of ["Control+z", "!"]) await page.keyboard.press(key);
  assert.equal(await source.inputValue(), "Before it !\n\nAfter");
  assert.deepEqual([onDisk("content/image.png"), errors], ["taken", []]);
});

test("of the files that are dropped, images are added and the others explained", async (t) => {
  const { page, folder, preview, source, append } = await openEditor(t, { [HOME]: "Home" });
  const dropped = { "Oak [1].txt": PNG, "fake.png": "<script>", "huge.png": Buffer.alloc(21 << 20), "b.png": PNG };
  for (const [name, bytes] of Object.entries(dropped)) fs.writeFileSync(path.join(folder, name), bytes);
  await append("\n\n");
  await drop(
    page,
    Object.keys(dropped).map((name) => path.join(folder, name)),
  );
  await eventually(() => source.inputValue(), "Home\n\n![Oak 1](oak-1.png)\n\n![b](b.png)");
  assert.match(await page.locator("#notice").innerText(), /fake.png was not added. This is not.*larger than 20 MB/);
  assert.deepEqual(fs.readdirSync(path.join(folder, "content")).sort(), ["b.png", "index.md", "oak-1.png"]);
  assert.ok(fs.readFileSync(path.join(folder, "content/oak-1.png")).equals(PNG));
  await eventually(() => preview.getByAltText("Oak 1").evaluate((image) => image.naturalWidth > 0), true);
  await page.keyboard.press("Control+z");
  assert.equal(await source.inputValue(), "Home\n\n");
});
