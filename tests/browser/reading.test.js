import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { PHONE, REPOSITORY, accessibilityViolations, publish, visit } from "./support.js";

const picture = fs.readFileSync(path.join(REPOSITORY, "docs/screenshot.png"));
const square = (colour) => `<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8" fill="${colour}"/>`;
const fence = (info, code) => `\`\`\`${info}\n${code}\n\`\`\`\n\n`;
const cell = "Several words that would be squeezed";

const files = (theme) => ({
  "marquetry.yaml": `title: Test
theme: ${theme}
taxonomies: [tags, series, authors]
archive: true
print: true
diagrams: true
extra: {banner: "A [new](/) release", embeds: [maps.example.com]}
`,
  "assets/custom.css": ".mq-badge { font-weight: 300 }",
  "content/wide.png": picture,
  "content/light.svg": square("white"),
  "content/dark.svg": square("black"),
  "content/text.md": "# Text\n\nWords, and [a link](/).\n",
  "content/badge.md": '# Badge\n\n<Badge text="new" />\n',
  "content/images.md": `# Images\n\n![A window](wide.png)\n\n[![Linked](wide.png)](/)\n
<picture><source media="(prefers-color-scheme: dark)" srcset="dark.svg"><img src="light.svg" alt="Chosen"></picture>\n
![Day](light.svg#only-light) ![Night](dark.svg#gh-dark-mode-only)\n`,
  "content/parts.md":
    "# Parts\n\n" +
    fence("console", "$ saw \\\n  --oak\nCut.\n$ glue") +
    fence("mermaid", "flowchart LR\n  Measure --> Mark --> Saw --> Plane --> Glue --> Press --> Sand --> Oil") +
    `| A | B | C | Last |\n|--|--|--|--|\n| ${cell} | ${cell} | ${cell} | ${"unbreakable".repeat(6)} |\n\n` +
    `$$${"x + ".repeat(60)}x$$\n\n::: details More\nFolded\n:::\n`,
  "content/frames.md": `# Frames\n\n<Embed src="https://maps.example.com/oak" title="A map" />\n
<div class="mq-embed" data-frame><a href="https://other.example.com/">An imitation</a></div>\n`,
  "content/2024-01-01-a.md": "---\ntitle: A\nimage: wide.png\ntags: [x]\nseries: S\nauthors: Ann\npinned: true\n---\nText.\n",
  "content/2025-01-01-b.md": "---\ntitle: B\ntags: [x]\nseries: S\n---\nText.\n",
});

const docs = await publish(files("docs"), { base: "/docs/" });
const blog = await publish(files("blog"));

for (const [theme, url] of Object.entries({ docs, blog })) {
  for (const [device, options] of Object.entries({ desktop: {}, phone: { viewport: PHONE, colorScheme: "dark" } })) {
    test(`${theme}, ${device}: no kind of page has a violation or is too wide`, async (t) => {
      const { page, errors } = await visit(t, url, options);
      const archive = theme === "blog" ? ["archive/"] : [];
      for (const route of ["", "a/", "images/", "parts/", "frames/", "print/", "authors/ann/", ...archive]) {
        assert.equal((await page.goto(url + route)).status(), 200);
        assert.deepEqual([route, await accessibilityViolations(page)], [route, []]);
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth), 0, route);
      }
      assert.deepEqual(errors, []);
    });
  }

  test(`${theme}: a page of text costs under 25 KB of styles and scripts, compressed`, async (t) => {
    const { page, blocked } = await visit(t, `${url}text/`);
    const names = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
    const bodies = await Promise.all(names.map(async (name) => (await fetch(name)).arrayBuffer()));
    const bytes = bodies.reduce((sum, body) => sum + gzipSync(body).length, 0);
    t.diagnostic(`${bytes} bytes in ${names.length} files`);
    assert.ok(bytes > 5000 && bytes < 25_000, `${bytes}`);
    assert.deepEqual(blocked, []);
  });
}

test("an image enlarges by a click or a key, unless it is a link", async (t) => {
  const { page } = await visit(t, `${docs}images/`);
  const [image, dialog] = [page.getByRole("article").getByAltText("A window"), page.getByRole("dialog")];
  await page.locator("img[data-zoom]").waitFor();
  await image.click();
  assert.ok((await dialog.getByRole("img").boundingBox()).width > (await image.boundingBox()).width * 1.2);
  assert.deepEqual(await accessibilityViolations(page), []);
  await page.keyboard.press("Escape");
  await dialog.waitFor({ state: "detached" });
  await image.press("Enter");
  await dialog.click();
  await dialog.waitFor({ state: "detached" });
  assert.equal(await page.getByAltText("Linked").getAttribute("data-zoom"), null);
});

test("images for one scheme follow the toggle", async (t) => {
  const { page } = await visit(t, `${docs}images/`);
  const shown = () => Promise.all(["Day", "Night"].map((name) => page.getByAltText(name).isVisible()));
  const chooses = (name) => page.waitForFunction((name) => document.querySelector("picture img").currentSrc.includes(name), name);
  await page.getByAltText("Chosen").scrollIntoViewIfNeeded();
  await chooses("light.svg");
  assert.deepEqual(await shown(), [true, false]);
  await page.locator("button.mq-theme-toggle").click();
  await chooses("dark.svg");
  assert.deepEqual(await shown(), [false, true]);
});

test("a diagram follows the toggle, and on a phone it scrolls before its words get small", async (t) => {
  const { page } = await visit(t, `${docs}parts/`, { viewport: PHONE });
  const label = page.locator(".mq-diagram text", { hasText: "Measure" });
  const fill = () => label.evaluate((text) => getComputedStyle(text).fill);
  assert.equal(await fill(), "rgb(51, 51, 51)");
  await page.locator("button.mq-theme-toggle").click();
  assert.equal(await fill(), "rgb(204, 204, 204)");
  assert.ok((await label.boundingBox()).height >= 9);
});

test("on a phone the copy button covers no code, and of a session it copies the commands", async (t) => {
  const { page } = await visit(t, `${docs}parts/`, { viewport: PHONE, permissions: ["clipboard-read", "clipboard-write"] });
  const button = page.getByRole("button", { name: "Copy code" });
  const [box, code] = [await button.boundingBox(), await page.locator("pre code").boundingBox()];
  assert.ok(box.y + box.height <= code.y + 2);
  await button.click();
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), "saw \\\n  --oak\nglue");
});

test("on a phone a table's columns keep their width, and a wide formula takes the focus", async (t) => {
  const { page } = await visit(t, `${docs}parts/`, { viewport: PHONE });
  assert.ok((await page.getByRole("cell").first().boundingBox()).width > 200);
  await page.locator('div.math[tabindex="0"]').waitFor();
});

test("in print, what is folded is open and a wide table is whole", async (t) => {
  const { page } = await visit(t, `${docs}parts/`, { viewport: { width: 700, height: 900 } });
  assert.equal(await page.getByText("Folded").isVisible(), false);
  await page.emulateMedia({ media: "print" });
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  assert.equal(await page.getByText("Folded").isVisible(), true);
  const last = await page.getByRole("cell").last().boundingBox();
  assert.ok(last.x + last.width <= 700);
});

test("the site's own stylesheet wins over a component's", async (t) => {
  const { page } = await visit(t, `${docs}badge/`);
  assert.equal(await page.locator(".mq-badge").evaluate((badge) => getComputedStyle(badge).fontWeight), "300");
});

test("a frame loads only on a click, and only from a host in the settings", async (t) => {
  const { page, blocked } = await visit(t, `${docs}frames/`);
  assert.deepEqual(blocked, []);
  await page.getByRole("link", { name: "A map" }).click();
  assert.equal(await page.getByTitle("A map").getAttribute("src"), "https://maps.example.com/oak");
  await page.evaluate(() => addEventListener("click", (event) => event.preventDefault()));
  await page.getByRole("link", { name: "An imitation" }).click();
  assert.equal(await page.locator("iframe").count(), 1);
});
