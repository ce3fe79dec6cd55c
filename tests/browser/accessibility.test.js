import assert from "node:assert/strict";
import { test } from "node:test";

import { DESKTOP, PHONE, accessibilityViolations, publish, visit } from "./support.js";

/** The example site has every component; these add what it lacks. */
const additions = {
  docs: {},
  blog: { "content/archive.md": "---\ntitle: Archive\nlayout: archive\n---\n" },
};
const everyKindOfPage = [
  "",
  "guide/",
  "guide/markdown/",
  "guide/code/",
  "guide/components/",
  "guide/your-own/",
  "guide/media/",
  "blog/",
  "blog/2026/chevron/",
  "tags/",
  "tags/patterns/",
  "404.html",
];
const views = [
  { colorScheme: "light", viewport: DESKTOP },
  { colorScheme: "dark", viewport: PHONE },
];

const sites = {};
for (const [theme, files] of Object.entries(additions)) {
  sites[theme] = await publish(files, { from: "example-site", args: ["--set", `theme=${theme}`] });
}

for (const [theme, site] of Object.entries(sites)) {
  for (const view of views) {
    const name = `${theme}, ${view.colorScheme}, ${view.viewport.width} pixels wide`;

    test(`${name}: no page breaks an axe rule or scrolls sideways`, async (t) => {
      const { page } = await visit(t, site, view);
      const problems = [];
      for (const path of [...everyKindOfPage, ...(theme === "blog" ? ["archive/"] : [])]) {
        assert.ok((await page.goto(site + path)).ok(), path);
        problems.push(...(await accessibilityViolations(page)).map((problem) => `/${path} ${problem}`));
        if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth)) {
          problems.push(`/${path} is wider than the window`);
        }
      }
      assert.deepEqual(problems, []);
    });

    test(`${name}: the drawer and the search dialog break no axe rule`, async (t) => {
      const { page } = await visit(t, `${site}guide/markdown/`, view);
      await page.locator(".mq-citation button").first().click();
      assert.deepEqual(await accessibilityViolations(page), []);
      await page.keyboard.press("Escape");
      await page.getByRole("button", { name: "Search" }).click();
      await page.getByRole("combobox").fill("the");
      await page.getByRole("option").first().waitFor();
      assert.deepEqual(await accessibilityViolations(page), []);
    });
  }
}
