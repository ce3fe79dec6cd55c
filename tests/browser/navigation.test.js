import assert from "node:assert/strict";
import { test } from "node:test";

import { PHONE, publish, visit } from "./support.js";

const filler = "A line of text.\n\n".repeat(40);
const docs = await publish(
  {
    "marquetry.yaml": "title: Test\ntheme: docs\n",
    "content/index.md": "# Home\n",
    "content/guide/index.md": "# Guide\n",
    "content/guide/1-cut.md": `# Cut\n\n## Knife\n\n${filler}## Saw\n\n${filler}## Tape\n\nThe end.\n`,
    "content/guide/2-glue.md": "# Glue\n",
    "content/guide/finish/oil.md": "# Oil\n",
  },
  { base: "/docs/" },
);

const blog = await publish(
  {
    "marquetry.yaml": "title: Test\ntheme: blog\npaginate: 2\n",
    "content/about.md": "# About\n",
    "content/archive.md": "---\nlayout: archive\n---\n",
    "content/posts/2024-05-01-a.md": "---\ntitle: Oldest\ntags: [wood]\n---\nText.\n",
    "content/posts/2025-05-01-b.md": "---\ntitle: Middle\n---\nText.\n",
    "content/notes/2025-06-01-c.md": "---\ntitle: Newest\ntags: [wood]\n---\nText.\n",
  },
  { base: "/blog/" },
);

async function follow(page, link) {
  const target = new URL(await link.getAttribute("href"), page.url()).href;
  await link.click();
  await page.waitForURL(target);
}

test("the sidebar, next links and breadcrumbs lead through the docs", async (t) => {
  const { page, blocked, errors } = await visit(t, docs);
  const sidebar = page.getByRole("navigation", { name: "Menu" });
  await follow(page, sidebar.getByRole("link", { name: "Cut" }));
  await follow(page, page.getByRole("link", { name: "Next Glue" }));
  assert.equal(await sidebar.locator("[aria-current=page]").innerText(), "Glue");
  await page.goto(`${docs}guide/finish/oil/`);
  await follow(page, page.getByRole("navigation", { name: "Breadcrumbs" }).getByRole("link", { name: "Guide" }));
  assert.equal(page.url(), `${docs}guide/`);
  assert.deepEqual([...blocked, ...errors], []);
});

test("the outline follows the scroll, down to a short last section", async (t) => {
  const { page } = await visit(t, `${docs}guide/1-cut/`);
  const current = page.locator(".mq-outline [aria-current]");
  assert.equal(await current.innerText(), "Knife");
  for (const name of ["Saw", "Tape"]) {
    await page.locator(`#${name.toLowerCase()}`).evaluate((heading) => heading.scrollIntoView());
    await current.filter({ hasText: name }).waitFor();
  }
  assert.equal(await current.count(), 1);
});

test("on a phone the menu opens, even without scripts", async (t) => {
  const { page } = await visit(t, docs, { viewport: PHONE, javaScriptEnabled: false });
  const link = page.locator("#mq-sidebar").getByText("Glue");
  assert.ok(await link.isHidden());
  await page.getByRole("button", { name: "Menu" }).click();
  await follow(page, link);
  assert.equal(await page.locator("h1").innerText(), "Glue");
});

test("on a phone the outline closes on a choice and leaves the heading uncovered", async (t) => {
  const { page } = await visit(t, `${docs}guide/1-cut/`, { viewport: PHONE });
  await page.getByRole("button", { name: "On this page" }).click();
  await follow(page, page.locator("#mq-outline").getByText("Saw"));
  assert.ok(await page.locator("#mq-outline").isHidden());
  const [bar, heading] = await Promise.all([".mq-outline", "#saw"].map((part) => page.locator(part).boundingBox()));
  assert.ok(heading.y >= bar.y + bar.height);
});

test("the skip link comes first and passes the navigation", async (t) => {
  const { page } = await visit(t, `${docs}guide/2-glue/`);
  await page.keyboard.press("Tab");
  assert.equal(await page.locator(":focus").innerText(), "Skip to content");
  await page.keyboard.press("Enter");
  await page.keyboard.press("Tab");
  assert.equal(await page.locator("main :focus").count(), 1);
});

test("the chosen colour scheme applies before any script file loads", async (t) => {
  const { page } = await visit(t, docs, { colorScheme: "light" });
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await page.getByRole("button", { name: "Dark mode", pressed: false }).click();
  const dark = await background();
  assert.notEqual(dark, light);
  await page.route("**/*.js", (route) => route.abort());
  await page.reload();
  assert.equal(await background(), dark);
});

test("print leaves out the navigation", async (t) => {
  const { page } = await visit(t, `${docs}guide/1-cut/`);
  await page.emulateMedia({ media: "print" });
  assert.equal(await page.locator("header:visible, nav:visible").count(), 0);
  assert.ok(await page.locator("h1").isVisible());
});

test("the blog's home reaches every post by pagination", async (t) => {
  const { page } = await visit(t, blog);
  const titles = () => page.locator("article h2").allInnerTexts();
  assert.deepEqual(await titles(), ["Newest", "Middle"]);
  await follow(page, page.getByRole("link", { name: "Next" }));
  assert.deepEqual(await titles(), ["Oldest"]);
  await follow(page, page.getByRole("link", { name: "Oldest" }));
  await follow(page, page.getByRole("link", { name: "wood" }));
  assert.deepEqual(await titles(), ["Newest", "Oldest"]);
});

test("a blog with no links set still leads to its archive and tags", async (t) => {
  const { page } = await visit(t, blog);
  await follow(page, page.getByRole("link", { name: "Archive" }));
  assert.deepEqual(await page.locator(".mq-archive :is(h2, a)").allInnerTexts(), [
    "2025",
    "Newest",
    "Middle",
    "2024",
    "Oldest",
  ]);
  await page.goto(blog);
  await follow(page, page.getByRole("link", { name: "Tags" }));
  assert.ok(await page.getByRole("link", { name: "wood 2" }).isVisible());
});

test("the 404 page leads home from any depth", async (t) => {
  const { page } = await visit(t, `${blog}no/such/page/`);
  assert.equal(await page.locator("h1").innerText(), "Page not found");
  await follow(page, page.getByRole("link", { name: "Go to the home page" }));
  assert.equal(page.url(), blog);
});
