import assert from "node:assert/strict";
import { test } from "node:test";

import { PHONE, publish, visit } from "./support.js";

const tabs = (props, labels, name) =>
  `<Tabs ${props}>\n${labels.map((label) => `<Tab label="${label}">${name} ${label}</Tab>`).join("\n")}\n</Tabs>\n\n`;

const site = await publish({
  "marquetry.yaml": "title: Test\ntheme: docs\n",
  "content/tabs.md":
    tabs('syncKey="tool"', ["Knife", "Saw", "Chisel"], "First") +
    tabs('syncKey="tool"', ["Saw", "Knife"], "Second") +
    tabs('syncKey="other"', ["Knife", "Saw"], "Third"),
  "content/more-tabs.md": tabs('groupId="tool"', ["Knife", "Saw"], "Elsewhere"),
  "content/docusaurus.md": `<Tabs>
Text between tabs.

<TabItem value="a">Alpha</TabItem>
<TabItem value="b" default>Beta</TabItem>
<TabItem value="c">

## Hidden heading

</TabItem>
</Tabs>
`,
  "content/group.md": "::: code-group\n```js [a.js]\nfirst()\n```\n```python\nsecond()\n```\n:::\n",
  "content/copy.md": '```js title="a.js" linenos del={2} ins={3}\nif (a < b)\n  old();\n  fresh();\n```\n',
  "content/cite.md": `---
citations:
  book: {title: A Book, detail: Page 4, url: "https://example.org/book"}
  line: One line
---
Claim[1](citation:book) and claim[2](citation:line).
`,
  "content/video.md": '<YouTube id="abc_123" title="A film" start="30" />\n',
  "content/later.md": '<YouTube id="https://youtu.be/abc?t=1h2m3s" title="A film" />\n',
  "content/fold.md": '<Callout title="More" foldable>Folded text</Callout>\n',
  "content/wide.md": `|${" heading |".repeat(20)}\n|${"-|".repeat(20)}\n\n\`\`\`\n${"long ".repeat(60)}\n\`\`\`\n`,
});

const shownPanels = async (page) => (await page.getByRole("tabpanel").allInnerTexts()).map((text) => text.trim());

test("arrow keys, Home and End move between tabs and wrap around", async (t) => {
  const { page } = await visit(t, `${site}tabs/`);
  await page.getByRole("tab").first().focus();
  const moves = { ArrowLeft: "Chisel", ArrowRight: "Knife", End: "Chisel", Home: "Knife" };
  for (const [key, label] of Object.entries(moves)) {
    await page.keyboard.press(key);
    assert.equal(await page.locator('[aria-selected="true"]:focus').innerText(), label);
    assert.equal((await shownPanels(page))[0], `First ${label}`);
  }
  await page.keyboard.press("Tab");
  assert.equal(await page.locator(":focus").getAttribute("role"), "tabpanel");
});

test("groups with one key stay in step, and the choice is remembered on other pages", async (t) => {
  const { page } = await visit(t, `${site}tabs/`);
  assert.deepEqual(await shownPanels(page), ["First Knife", "Second Saw", "Third Knife"]);
  await page.getByRole("tab", { name: "Knife" }).first().click();
  assert.deepEqual(await shownPanels(page), ["First Knife", "Second Knife", "Third Knife"]);
  await page.getByRole("tab", { name: "Saw" }).nth(1).click();
  await page.reload();
  assert.deepEqual(await shownPanels(page), ["First Saw", "Second Saw", "Third Knife"]);
  await page.goto(`${site}more-tabs/`);
  assert.deepEqual(await shownPanels(page), ["Elsewhere Saw"]);
});

test("a default tab opens first, and text between tabs is kept", async (t) => {
  const { page } = await visit(t, `${site}docusaurus/`);
  assert.deepEqual(await shownPanels(page), ["Beta"]);
  assert.ok(await page.getByText("Text between tabs.").isVisible());
});

test("a link to a heading in a closed tab opens that tab", async (t) => {
  const { page } = await visit(t, `${site}docusaurus/#hidden-heading`);
  await page.locator("#hidden-heading").waitFor();
  assert.deepEqual(await shownPanels(page), ["Hidden heading"]);
});

test("a code group names its tabs by title or language", async (t) => {
  const { page } = await visit(t, `${site}group/`);
  assert.deepEqual(await page.getByRole("tab").allInnerTexts(), ["a.js", "python"]);
  await page.getByRole("tab", { name: "python" }).click();
  assert.deepEqual(await shownPanels(page), ["second()"]);
});

test("the copy button copies the code without numbers or deleted lines", async (t) => {
  const { page } = await visit(t, `${site}copy/`, { permissions: ["clipboard-read", "clipboard-write"] });
  await page.getByRole("button", { name: "Copy code" }).click();
  await page.getByText("Copied").waitFor();
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), "if (a < b)\n  fresh();");
});

test("a citation opens its source in a drawer, and Escape returns to the text", async (t) => {
  const { page } = await visit(t, `${site}cite/`);
  const drawer = page.getByRole("dialog");
  assert.equal(await drawer.count(), 0);
  await page.getByRole("button", { name: "1" }).press("Enter");
  assert.match(await drawer.innerText(), /A Book\s+Page 4/);
  assert.equal(await drawer.getByRole("link").getAttribute("href"), "https://example.org/book");
  await page.keyboard.press("Escape");
  assert.equal(await drawer.count(), 0);
  assert.equal(await page.locator(":focus").innerText(), "1");
});

test("a video asks nothing of another host until it is clicked", async (t) => {
  const { page, blocked } = await visit(t, `${site}video/`);
  await page.waitForLoadState("networkidle");
  assert.deepEqual(blocked, []);
  await page.getByRole("link", { name: "A film" }).click();
  const player = await page.getByTitle("A film").getAttribute("src");
  assert.equal(player, "https://www.youtube-nocookie.com/embed/abc_123?autoplay=1&start=30");
});

test("a video starts at the hour, minute and second in its address", async (t) => {
  const { page } = await visit(t, `${site}later/`);
  await page.getByRole("link", { name: "A film" }).click();
  assert.match(await page.getByTitle("A film").getAttribute("src"), /&start=3723$/);
});

test("wide tables and code scroll inside the page", async (t) => {
  const { page } = await visit(t, `${site}wide/`, { viewport: PHONE });
  const scrolls = (selector) => page.locator(selector).evaluate((box) => box.scrollWidth > box.clientWidth);
  assert.deepEqual(await Promise.all([".mq-table", "pre", "html"].map(scrolls)), [true, true, false]);
});

test("components work under a site's own layout, without the theme's stylesheet", async (t) => {
  const own = await publish({
    "marquetry.yaml": "theme: base\n",
    "layouts/page.html": "<!doctype html><head><title>Own</title></head>{{ page.content }}",
    "content/own.md": `${tabs("", ["Knife", "Saw"], "Own")}:::tip\nText\n:::\n`,
  });
  const { page } = await visit(t, `${own}own/`);
  await page.getByRole("tab", { name: "Saw" }).click();
  assert.deepEqual(await shownPanels(page), ["Own Saw"]);
  const border = await page.getByRole("note").evaluate((callout) => getComputedStyle(callout).borderTopWidth);
  assert.equal(border, "1px");
});

test("without scripts everything can still be read", async (t) => {
  const { page } = await visit(t, `${site}more-tabs/`, { javaScriptEnabled: false });
  assert.match(await page.locator("article").innerText(), /Knife\s+Elsewhere Knife\s+Saw\s+Elsewhere Saw/);
  assert.equal(await page.locator("button:visible").count(), 0, "a button that needs scripts is shown");

  await page.goto(`${site}group/`);
  assert.match(await page.locator("article").innerText(), /a\.js\s+first\(\)\s+second\(\)/);

  await page.goto(`${site}fold/`);
  await page.locator("article summary").click();
  assert.ok(await page.getByText("Folded text").isVisible());

  await page.goto(`${site}cite/`);
  await page.getByRole("button", { name: "2" }).click();
  assert.ok(await page.getByText("One line").isVisible());

  await page.goto(`${site}video/`);
  const address = await page.getByRole("link", { name: "A film" }).getAttribute("href");
  assert.equal(address, "https://www.youtube.com/watch?v=abc_123&t=30");
});
