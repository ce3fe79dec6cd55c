// Undo and Redo of the changes that the editor makes by itself.

import assert from "node:assert/strict";
import { test } from "node:test";

import { HOME, openEditor } from "./editor-support.js";

test("typing after an undone indent keeps the line", async (t) => {
  const { page, source } = await openEditor(t, { [HOME]: "Start" });
  await source.fill("");
  await page.keyboard.type("- a\nbuy milk");
  for (const key of ["Tab", "Control+z", "!"]) await page.keyboard.press(key);
  assert.equal(await source.inputValue(), "- a\n- buy milk!");
});

/** The text before, a key, and the text after. `‹` and `›` stand around the selection. */
const CHANGES = [
  ["- a\n- buy milk‹›", "Tab", "- a\n  - buy milk‹›"],
  ["- a\n- buy‹› milk\n- c", "Tab", "- a\n  - buy‹› milk\n- c"],
  ["‹›- a", "Tab", "  ‹›- a"],
  ["plain‹› text", "Tab", "plain  ‹› text"],
  ["o‹ne\ntw›o", "Tab", "‹  one\n  tw›o"],
  ["  - buy‹› milk", "Shift+Tab", "- buy‹› milk"],
  ["‹›  - a", "Shift+Tab", "‹›- a"],
  ["  ‹›", "Shift+Tab", "‹›"],
  ["  o‹ne\n  tw›o", "Shift+Tab", "‹one\ntw›o"],
  ["a ‹word› b", "Control+b", "a **‹word›** b"],
  ["a **‹word›** b", "Control+b", "a ‹word› b"],
  ["a _‹›_ b", "Control+i", "a ‹› b"],
  ["1. one‹›", "Enter", "1. one\n2. ‹›"],
  ["- a\n- ‹›\nb", "Enter", "- a\n‹›\nb"],
];

test("each change is one step, and Undo and Redo bring back the writer's own selection", async (t) => {
  const { page, source } = await openEditor(t, { [HOME]: "Start" });
  const marked = () =>
    source.evaluate(({ value, selectionStart: start, selectionEnd: end }) => {
      return `${value.slice(0, start)}‹${value.slice(start, end)}›${value.slice(end)}`;
    });
  for (const [before, key, after] of CHANGES) {
    await source.fill(before.replace(/[‹›]/g, ""));
    await source.evaluate((area, text) => area.setSelectionRange(text.indexOf("‹"), text.indexOf("›") - 1), before);
    const seen = [];
    for (const pressed of [key, "Control+z", "Control+Shift+z", "x", "Control+z", "Control+z"]) {
      await page.keyboard.press(pressed);
      seen.push(await marked());
    }
    assert.deepEqual(seen, [after, before, after, after.replace(/‹[^]*›/, "x‹›"), after, before]);
  }
});

test("a run of changes is undone one by one, each to its own caret", async (t) => {
  const { page, source } = await openEditor(t, { [HOME]: "Start" });
  await source.fill("");
  await page.keyboard.type("- a\nbuy milk");
  for (const key of ["Tab", "Tab", "Shift+Tab", "s", "Tab", ...Array(5).fill("Control+z"), "!"]) {
    await page.keyboard.press(key);
  }
  assert.equal(await source.inputValue(), "- a\n- buy milk!");
});
