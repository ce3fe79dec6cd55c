import assert from "node:assert/strict";
import { test } from "node:test";

import { PHONE, accessibilityViolations, publish, visit } from "./support.js";

const square = (colour) =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8"><path fill="${colour}" d="M0 0h8v8H0z"/></svg>`;

const site = (theme) =>
  publish(
    {
      "marquetry.yaml": `title: Test
theme: ${theme}
extra:
  logo: /light.svg
  logo_dark: /dark.svg
  links: [{title: More, links: [{title: Saws, url: saws.md}]}]
  social: [{title: Source, url: "https://example.org/source", icon: github}]
`,
      "static/light.svg": square("black"),
      "static/dark.svg": square("white"),
      "content/index.md": "---\nhero: {tagline: Wood}\nfeatures: [{title: Sharp, icon: axe, link: saws.md}]\n---\n",
      "content/saws.md": "# Saws\n",
    },
    { base: "/shop/" },
  );

const shownLogos = (page) =>
  page.locator(".mq-brand img:visible").evaluateAll((all) => all.map((logo) => logo.getAttribute("src")));

for (const theme of ["docs", "blog"]) {
  const url = await site(theme);

  test(`${theme}: a menu in the header opens, closes with Escape, and leads on`, async (t) => {
    const { page, blocked, errors } = await visit(t, url);
    const header = page.getByRole("banner");
    const link = header.getByRole("link", { name: "Saws" });
    await header.getByText("More").click();
    assert.deepEqual(await accessibilityViolations(page), []);
    await page.keyboard.press("Escape");
    assert.equal(await link.isVisible(), false);
    await header.getByText("More").click();
    await link.click();
    await page.waitForURL(`${url}saws/`);
    assert.equal(await header.getByRole("link", { name: "Source" }).locator("svg").isVisible(), true);
    assert.deepEqual([blocked, errors], [[], []]);
  });

  test(`${theme}: the logo follows the scheme and the toggle`, async (t) => {
    const { page } = await visit(t, url, { colorScheme: "dark" });
    assert.deepEqual(await shownLogos(page), ["/shop/dark.svg"]);
    await page.locator("button.mq-theme-toggle:visible").click();
    assert.deepEqual(await shownLogos(page), ["/shop/light.svg"]);
  });

  test(`${theme}: the header and the features fit a phone`, async (t) => {
    const { page } = await visit(t, url, { viewport: PHONE });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.width);
    assert.deepEqual(await accessibilityViolations(page), []);
  });
}
