import assert from "node:assert/strict";
import { test } from "node:test";

import { publish, visit } from "./support.js";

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
