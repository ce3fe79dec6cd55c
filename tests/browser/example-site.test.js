import assert from "node:assert/strict";
import { test } from "node:test";

import { accessibilityViolations, publish, visit } from "./support.js";

const site = await publish({}, { from: "example-site", base: "/tour/", args: ["--strict"] });

test("each counter starts at its own number and survives a reload", async (t) => {
  const { page, errors } = await visit(t, `${site}guide/your-own/`);
  const counts = () => page.locator("click-counter output").allInnerTexts();
  const press = (counter, name) => page.getByRole("group", { name: counter }).getByRole("button", { name }).click();
  assert.deepEqual(await counts(), ["3", "10"]);
  await press("Pieces cut", "Increase");
  await press("Clamps", "Decrease");
  await page.reload();
  assert.deepEqual(await counts(), ["4", "8"]);
  await press("Pieces cut", "Reset");
  assert.deepEqual(await counts(), ["3", "8"]);
  assert.deepEqual(errors, []);
});

test("a component's script is linked only on the pages that show it", async (t) => {
  const { page } = await visit(t, `${site}guide/your-own/`);
  const isDefined = () => page.evaluate(() => Boolean(customElements.get("click-counter")));
  assert.equal(await isDefined(), true);
  await page.goto(`${site}guide/markdown/`);
  assert.equal(await isDefined(), false);
});

test("the language menu leads to the page's translation", async (t) => {
  const { page } = await visit(t, `${site}guide/your-own/`);
  await page.getByLabel("Language").click();
  await page.getByRole("link", { name: "Deutsch" }).click();
  await page.waitForURL(`${site}de/guide/your-own/`);
  assert.equal(await page.locator("html").getAttribute("lang"), "de");
  assert.ok(await page.getByRole("button", { name: "Suchen" }).isVisible());
  assert.ok(await page.getByRole("button", { name: "Erhöhen" }).isVisible());
});

test("every image loads under a base path", async (t) => {
  const { page } = await visit(t, site);
  for (const path of ["", "guide/media/", "blog/2026/cubes/"]) {
    await page.goto(site + path);
    const images = await page.locator("main img").all();
    assert.ok(images.length > 0);
    for (const image of images) {
      await image.scrollIntoViewIfNeeded();
      await assert.doesNotReject(image.evaluate((element) => element.decode()));
    }
  }
});

for (const theme of ["blog", "docs"]) {
  test(`the ${theme} starter builds without warnings and asks nothing of another host`, async (t) => {
    const starter = await publish({}, { from: `starters/${theme}`, args: ["--strict"] });
    const { page, blocked, errors } = await visit(t, starter);
    assert.match(await page.locator("h1").innerText(), /^My /);
    assert.deepEqual([...blocked, ...errors], []);
  });
}

test("the version menu leads to the same page, or else to the version's home", async (t) => {
  const { page } = await visit(t, `${site}guide/markdown/`);
  const choose = async (version) => {
    await page.getByLabel(/^Version/).click();
    await page.locator(".mq-versions").getByRole("link", { name: version }).click();
  };
  assert.equal(await page.getByRole("note").filter({ hasText: "not the latest" }).count(), 0);
  await choose("2025");
  await page.waitForURL(`${site}2025/guide/markdown/`);
  assert.deepEqual(await accessibilityViolations(page), []);
  await page.getByRole("link", { name: "Go to 2026" }).click();
  await page.waitForURL(`${site}guide/markdown/`);
  await page.goto(`${site}guide/code/`);
  await choose("2025");
  await page.waitForURL(`${site}2025/`);
});

test("the language menu keeps the version, and an untranslated page says so", async (t) => {
  const { page } = await visit(t, `${site}2025/guide/markdown/`);
  await page.getByLabel("Language").click();
  await page.getByRole("link", { name: "Deutsch" }).click();
  await page.waitForURL(`${site}de/2025/guide/markdown/`);
  assert.equal(await page.locator("main").getAttribute("lang"), "en");
  assert.equal(await page.getByText("noch nicht übersetzt").getAttribute("lang"), "de");
  assert.deepEqual(await accessibilityViolations(page), []);
});

test("a search stays in its version", async (t) => {
  const { page } = await visit(t, site);
  const found = async (path, query) => {
    await page.goto(site + path);
    await page.getByRole("button", { name: "Search" }).click();
    await page.locator("dialog input").fill(query);
    await page.locator("dialog").getByRole("status").filter({ hasText: /\S/ }).waitFor({ state: "attached" });
    return page.locator("dialog a").evaluateAll((links) => links.map((link) => link.pathname));
  };
  assert.deepEqual(new Set(await found("2025/", "tables")), new Set(["/tour/2025/guide/markdown/"]));
  assert.deepEqual(await found("", "casein"), []);
  assert.ok((await found("", "walnut")).includes("/tour/veneers/walnut/"));
});

test("each part has its own sidebar", async (t) => {
  const { page } = await visit(t, `${site}veneers/cherry/`);
  const entries = () => page.locator(".mq-sidebar a[href*='/veneers/']:not(.mq-links a)").allInnerTexts();
  assert.deepEqual(await entries(), ["Veneers", "Maple", "Cherry", "Walnut"]);
  await page.goto(`${site}guide/model/`);
  assert.deepEqual(await entries(), []);
  assert.ok(await page.locator(".mq-sidebar").getByText("New").isVisible());
});

test("a redirect keeps the query and the fragment", async (t) => {
  const { page } = await visit(t, `${site}tour.html?from=mail#tables`);
  await assert.doesNotReject(page.waitForURL(`${site}guide/markdown/?from=mail#tables`));
});

test("the button copies the page as markdown", async (t) => {
  const { page } = await visit(t, `${site}veneers/maple/`, { permissions: ["clipboard-read", "clipboard-write"] });
  await page.getByRole("button", { name: "Copy as Markdown" }).click();
  await page.getByRole("button", { name: "Copied" }).waitFor();
  const text = await page.evaluate(() => navigator.clipboard.readText());
  assert.match(text, /^# Maple\n[^]*\*\*12 sheets\*\*[^]*\(https:\/\/example.org\/tour\/guide\/model\/#pages-from-data\)/);
});

test("the OpenAPI example has a searchable page for each operation", async (t) => {
  const api = await publish({}, { from: "examples/openapi", args: ["--strict"] });
  const { page } = await visit(t, api);
  await page.getByRole("button", { name: "Search" }).click();
  await page.locator("dialog input").fill("thickness_below");
  await page.locator("dialog a").first().click();
  await page.waitForURL(/reference\/list-veneers\//);
  assert.equal(await page.locator(".mq-sidebar .mq-mark").count(), 7);
  assert.deepEqual(await accessibilityViolations(page), []);
});
