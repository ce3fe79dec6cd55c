import assert from "node:assert/strict";
import { test } from "node:test";

import { accessibilityViolations, publish, visit } from "./support.js";

const files = {
  "marquetry.yaml": "title: Test\n",
  "content/index.md": "# Home\n",
  "content/veneer.md": "# Veneer\n\nThin sheets of timber.\n\n## Pressing\n\nClamp the sandwich overnight.\n",
  "content/ground.md": "# Ground\n\nA stable board of timber.\n",
  "content/api.md": "# Functions\n\nCall `read_to_string` or `parseFrontMatter`.\n",
  "content/cafe.md": "# Dessert\n\nUne crème brûlée.\n",
  "content/yosegi.md": "# 寄木細工\n\n箱根の伝統工芸です。\n",
};

/** Types `query` into the open dialog and waits for its answer. */
async function search(page, query) {
  await page.getByRole("combobox").fill("");
  await page.locator("dialog [role=status]:empty").waitFor({ state: "attached" });
  await page.getByRole("combobox").fill(query);
  await page.locator("dialog [role=status]:not(:empty)").waitFor();
  return page.getByRole("option").evaluateAll((links) => links.map((link) => link.getAttribute("href")));
}

const sites = [];
for (const [theme, base] of Object.entries({ docs: "/", blog: "/deep/er/" })) {
  sites.push({ base, site: await publish(files, { base, args: ["--set", `theme=${theme}`] }) });
}

for (const { base, site } of sites) {
  test(`search under ${base} finds prefixes, identifiers, accents and CJK`, async (t) => {
    const { page, blocked, errors } = await visit(t, site);
    await page.getByRole("button", { name: "Search" }).click();
    const expected = {
      sandw: "veneer/#pressing",
      read_to_string: "api/",
      parseFrontMatter: "api/",
      "creme brulee": "cafe/",
      brûlée: "cafe/",
      伝統: "yosegi/",
    };
    for (const [query, path] of Object.entries(expected)) {
      assert.deepEqual(await search(page, query), [base + path], query);
    }
    assert.deepEqual([...blocked, ...errors], []);
  });

  test(`search under ${base} works with the keyboard alone`, async (t) => {
    const { page } = await visit(t, site);
    await page.keyboard.press("/");
    assert.equal(await page.locator("input:focus").inputValue(), "");
    await page.keyboard.press("Escape");
    assert.ok(await page.getByRole("dialog").isHidden());

    await page.keyboard.press("Control+k");
    const results = await search(page, "timber");
    assert.equal(results.length, 2);
    assert.deepEqual(await page.locator("dialog mark").allInnerTexts(), ["timber", "timber"]);
    await page.keyboard.press("ArrowDown");
    assert.equal(await page.getByRole("option", { selected: true }).getAttribute("href"), results[1]);
    await page.keyboard.press("Enter");
    await page.waitForURL(new URL(results[1], site).href);
  });
}

test("search says when it finds nothing", async (t) => {
  const { page } = await visit(t, sites[0].site);
  await page.keyboard.press("/");
  assert.deepEqual(await search(page, "zzzz"), []);
  assert.equal(await page.getByRole("status").innerText(), "No results");
});

test("search says when it cannot be loaded", async (t) => {
  const { page } = await visit(t, sites[0].site);
  await page.route("**/*", (route) => route.abort());
  await page.keyboard.press("/");
  await search(page, "timber");
  assert.equal(await page.getByRole("status").innerText(), "Search could not be loaded");
});

test("a long query on a large site downloads under 200 KB", async (t) => {
  const common = "alder fir larch pine teak yew";
  const many = { "marquetry.yaml": "title: Test\n" };
  for (let page = 0; page < 1000; page++) {
    const filler = Array.from({ length: 60 }, (_, word) => ((page * 60 + word + 1) * 2654435761) % 2 ** 32);
    const words = filler.map((number) => [...number.toString(26)].map((digit) => 97 + parseInt(digit, 26)));
    const text = words.map((letters) => String.fromCharCode(...letters.reverse())).join(" ");
    many[`content/p${page}.md`] = `${text} ${page % 40 ? "" : common}\n`;
  }
  const { page } = await visit(t, await publish(many));
  await page.keyboard.press("/");
  assert.equal((await search(page, common)).length, 15);
  const downloads = await page.evaluate(() => performance.getEntriesByType("resource").map((entry) => entry.toJSON()));
  const index = downloads.filter(({ name }) => name.includes("/search-index/"));
  const bytes = index.reduce((sum, { decodedBodySize }) => sum + decodedBodySize, 0);
  assert.ok(bytes > 50_000 && bytes < 200_000, `${bytes} bytes`);
});

const workshop = await publish({
  "marquetry.yaml": "title: Test\n",
  "content/index.md": "# Home\n",
  "content/tools/index.md": "# Hand tools\n",
  "content/tools/saws.md": "# Saws\n\n## Fret\n\nA thin blade.\n\n## Back\n\nStiff blades, and a handle.\n",
  "content/care.md": "# Care\n\nOil every blade, and put it away in a dry place.\n",
});

const highlighted = (page) =>
  page.evaluate(() =>
    [...(CSS.highlights.get("mq-found") ?? [])].map((range) =>
      range.startContainer.data.slice(range.startOffset, range.endOffset),
    ),
  );

test("the dialog groups passages under their page, and says where that is", async (t) => {
  const { page } = await visit(t, workshop);
  await page.keyboard.press("/");
  assert.equal((await search(page, "blade")).length, 3);
  const saws = page.getByRole("group", { name: "Saws" });
  assert.deepEqual(await saws.locator("b").allInnerTexts(), ["Fret", "Back"]);
  assert.equal(await saws.locator("small").innerText(), "Hand tools");
  assert.deepEqual(await accessibilityViolations(page), []);
});

test("the page that a result opens has its words marked, until Escape or another visit", async (t) => {
  const { page, errors } = await visit(t, workshop);
  const open = async (query) => {
    await page.keyboard.press("/");
    await search(page, query);
    await page.getByRole("group", { name: "Saws" }).getByRole("option").first().click();
    await page.waitForFunction(() => CSS.highlights.has("mq-found"));
  };
  await open("blade");
  assert.deepEqual(await highlighted(page), ["blade", "blades"]);
  await page.keyboard.press("Escape");
  assert.deepEqual(await highlighted(page), []);
  await open("handles");
  assert.deepEqual(await highlighted(page), ["handle"]);
  await page.reload();
  assert.equal(await page.evaluate(() => sessionStorage.getItem("mq-found")), null);
  assert.deepEqual(errors, []);
});
