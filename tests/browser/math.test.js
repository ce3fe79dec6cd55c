// Formulas under our stylesheet, beside the same markup under that of the npm package katex.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { REPOSITORY, build, createSite, publish, serve, visit } from "./support.js";

/** One formula to a line. */
const FORMULAS = fs.readFileSync(new URL("formulas.tex", import.meta.url), "utf8").trim().split("\n");

/** Builds a page with each formula in a line of text and displayed, and returns its URL. */
function publishFormulas(settings) {
  const isOnlyDisplayed = (tex) => /\\tag|\\begin\{(align|alignat|equation|gather|CD)\*?\}/.test(tex);
  const inText = (tex) => (isOnlyDisplayed(tex) ? "" : `Text $${tex}$ text.\n\n`);
  const site = createSite({
    "marquetry.yaml": `theme: none\n${settings}`,
    "layouts/page.html": '<!doctype html><meta charset="utf-8"><head></head><body>{{ page.content }}</body>',
    "content/index.md": FORMULAS.map((tex) => `<section>\n\n${inText(tex)}$$\n${tex}\n$$\n\n</section>\n`).join("\n"),
  });
  fs.cpSync(path.join(REPOSITORY, "node_modules/katex/dist"), path.join(site, "katex"), { recursive: true });
  return serve(build(site, ["--strict"]));
}

/** A screenshot of each formula's section, and the fonts that they took. */
async function photograph(t, url) {
  const { page, blocked } = await visit(t, url, { viewport: { width: 700, height: 600 } });
  const fonts = await page.evaluate(async () => {
    await document.fonts.ready;
    return [...document.fonts].map((font) => `${font.family} ${font.weight} ${font.style} ${font.status}`);
  });
  const pictures = [];
  for (const section of await page.locator("section").all()) pictures.push(await section.screenshot());
  assert.deepEqual(blocked, []);
  return { pictures, fonts };
}

test("formulas look as they do under KaTeX's own stylesheet", async (t) => {
  const ours = await photograph(t, await publishFormulas(""));
  const theirs = await photograph(t, await publishFormulas("math: {assets: katex}"));
  assert.equal(ours.pictures.length, FORMULAS.length);
  assert.deepEqual(FORMULAS.filter((_, index) => !ours.pictures[index].equals(theirs.pictures[index])), []);
  assert.equal(ours.fonts.length, theirs.fonts.length);
  // No command leads to the bold calligraphic font, so the formulas use all others.
  assert.deepEqual(ours.fonts.filter((font) => !font.endsWith(" loaded")), ["KaTeX_Caligraphic bold normal unloaded"]);
});

for (const theme of ["base", "docs", "blog"]) {
  test(`a page of the theme ${theme} asks no other host for anything, also under a base path`, async (t) => {
    const text = '# Tides\n\n$h$\n\n```js\nh\n```\n\n<Icon name="star" />\n\n<YouTube id="abcdefghijk" title="Tides" />\n';
    const site = await publish({ "marquetry.yaml": `theme: ${theme}\n`, "content/a.md": text }, { base: "/sea/" });
    const { page, blocked } = await visit(t, `${site}a/`);
    const faces = await page.evaluate(() => document.fonts.load("italic 1em KaTeX_Math").then((faces) => faces.length));
    await page.waitForLoadState("networkidle");
    assert.equal(faces, 1);
    assert.deepEqual(blocked, []);
  });
}
