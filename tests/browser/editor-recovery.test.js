// Unsaved text comes back after a reload or a crash.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { HOME, editorViolations, openEditor } from "./editor-support.js";
import { eventually, startPreview } from "./live-support.js";
import { createSite, writeFiles } from "./support.js";

const OAK = "content/oak.md";
const textIn = (tab) => tab.locator("#text").inputValue();
const copyCount = (tab) => tab.evaluate(() => localStorage.length);

async function newTab(page, address) {
  const tab = await page.context().newPage();
  await tab.goto(address);
  return tab;
}

async function reload(tab) {
  tab.once("dialog", (dialog) => dialog.accept());
  await tab.reload();
}

test("text comes back after a reload, until it is saved", async (t) => {
  const { page, preview, append, onDisk, errors } = await openEditor(t, { [HOME]: "Start" });
  await append(" kept");
  await reload(page);
  await page.getByText("Your unsaved text was recovered.").waitFor();
  await preview.getByText("Start kept").waitFor();
  assert.deepEqual([await textIn(page), onDisk(), await editorViolations(page)], ["Start kept", "Start", []]);
  await page.keyboard.press("Control+s");
  await eventually(() => copyCount(page), 0);
  assert.deepEqual([onDisk(), errors], ["Start kept", []]);
});

test("after a crash a new tab opens the page that had unsaved text", async (t) => {
  const { page, server, append } = await openEditor(t, { [HOME]: "Home", [OAK]: "Oak" });
  await page.getByRole("button", { name: "oak.md" }).click();
  await eventually(() => textIn(page), "Oak");
  await append(" is hard");
  const session = await page.context().newCDPSession(page);
  session.send("Page.crash").catch(() => {});
  await page.waitForEvent("crash");
  const tab = await newTab(page, server.editor);
  await eventually(() => textIn(tab), "Oak is hard");
  assert.equal(await tab.locator("#name").innerText(), OAK);
});

test("discarded text stays away", async (t) => {
  const { page, append } = await openEditor(t, { [HOME]: "Home", [OAK]: "Oak" });
  const discard = page.getByRole("dialog").getByRole("button", { name: "Discard" });
  await append(" one");
  await reload(page);
  await page.getByRole("button", { name: "Discard it" }).click();
  await discard.click();
  await eventually(async () => [await textIn(page), await copyCount(page)], ["Home", 0]);
  await append(" two");
  await page.getByRole("button", { name: "oak.md" }).click();
  await discard.click();
  await eventually(async () => [await textIn(page), await copyCount(page)], ["Oak", 0]);
});

for (const [choice, inFile, beside] of [
  ["Use the one on disk", "Theirs", "Start mine"],
  ["Go on with mine", "Start mine", "Theirs"],
]) {
  test(`if the file has changed meanwhile, “${choice}” loses neither version`, async (t) => {
    const { page, folder, server, append, onDisk } = await openEditor(t, { [HOME]: "Start" });
    await append(" mine");
    await page.close();
    writeFiles(folder, { [HOME]: "Theirs" });
    const tab = await newTab(page, server.editor);
    await tab.getByRole("dialog", { name: "The file has changed" }).waitFor();
    // A reload in the middle of the question must not settle it.
    await reload(tab);
    await tab.getByRole("button", { name: choice }).click();
    if (choice === "Go on with mine") {
      await tab.getByText("This file has changed on disk").waitFor();
      assert.equal(onDisk(), "Theirs");
      await tab.keyboard.press("Control+s");
      await tab.getByRole("button", { name: "Keep mine" }).click();
    }
    await tab.getByText("_conflict-1.index.md").waitFor();
    assert.deepEqual([await textIn(tab), onDisk(), onDisk("content/_conflict-1.index.md")], [inFile, inFile, beside]);
    await eventually(() => copyCount(tab), 0);
  });
}

test("text whose file was deleted can become a page again", async (t) => {
  const { page, folder, server, append, onDisk } = await openEditor(t, { [HOME]: "Home", [OAK]: "Oak" });
  await page.getByRole("button", { name: "oak.md" }).click();
  await eventually(() => textIn(page), "Oak");
  await append(" is hard");
  await page.close();
  fs.rmSync(path.join(folder, OAK));
  await eventually(async () => (await fetch(`${server.url}oak/`)).status, 404);
  const tab = await newTab(page, server.editor);
  await tab.getByRole("button", { name: "Make a page of it" }).click();
  await tab.getByRole("button", { name: "Create" }).click();
  await eventually(async () => [await textIn(tab), onDisk(OAK), await copyCount(tab)], ["Oak is hard", "Oak is hard", 0]);
});

test("two tabs on one page each keep their own text", async (t) => {
  const { page, server, append } = await openEditor(t, { [HOME]: "Start" });
  await append(" first");
  const second = await newTab(page, server.editor);
  await eventually(() => textIn(second), "Start first");
  await second.locator("#text").fill("Second");
  await eventually(() => copyCount(page), 2);
  await reload(page);
  await eventually(() => textIn(page), "Start first");
  await reload(second);
  await eventually(() => textIn(second), "Second");
});

test("another site on the same port gets none of it", async (t) => {
  const { page, folder, server, append } = await openEditor(t, { [HOME]: "Start" });
  const options = { edit: true, port: new URL(server.url).port };
  await append(" mine");
  await page.close();
  await server.stop();
  const other = await startPreview(t, createSite({ [HOME]: "Start" }), options);
  const tab = await newTab(page, other.editor);
  await tab.frameLocator("#preview").locator("[data-sourcepos]").waitFor();
  assert.deepEqual([await textIn(tab), await copyCount(tab)], ["Start", 1]);
  await other.stop();
  const again = await newTab(page, (await startPreview(t, folder, options)).editor);
  await eventually(() => textIn(again), "Start mine");
});

test("a full store is reported, and a damaged copy is passed over", async (t) => {
  const { page, append, errors } = await openEditor(t, { [HOME]: "Start" });
  await append("!");
  await page.evaluate(() => localStorage.setItem(localStorage.key(0), "{"));
  await reload(page);
  await eventually(() => textIn(page), "Start");
  await page.evaluate(() => {
    for (let size = 1 << 23; size > 0; size >>= 1) {
      try {
        localStorage.setItem(`filler ${size}`, "x".repeat(size));
      } catch {
        // The next is half as large.
      }
    }
  });
  await append("?");
  await page.getByText("The browser has no room").waitFor();
  assert.deepEqual([await textIn(page), errors], ["Start?", []]);
});
