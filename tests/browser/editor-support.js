// Opens the editor of `serve --edit` on a scratch site.

import fs from "node:fs";
import path from "node:path";

import axe from "axe-core";

import { startPreview } from "./live-support.js";
import { createSite, visit } from "./support.js";

export const HOME = "content/index.md";

export async function openEditor(t, files, options = {}) {
  const folder = createSite(files);
  const server = await startPreview(t, folder, { edit: true });
  const { page, errors } = await visit(t, server.url, options);
  const context = page.context();
  context.setDefaultTimeout(60_000);
  // The editor is a second origin. Anything beyond the two is refused, as it would be offline.
  const origins = [server.url, server.editor].map((url) => new URL(url).origin);
  const blocked = [];
  await context.unrouteAll();
  await context.route(
    ({ origin }) => !origins.includes(origin),
    (route) => blocked.push(route.request().url()) && route.abort(),
  );
  await page.goto(server.editor);
  const preview = page.frameLocator("#preview");
  await preview.locator("[data-sourcepos]").first().waitFor();
  const source = page.getByRole("textbox", { name: "Markdown source" });
  return {
    folder,
    server,
    page,
    errors,
    blocked,
    preview,
    source,
    onDisk: (name = HOME) => fs.readFileSync(path.join(folder, name), "utf8"),
    async append(text) {
      await source.press("Control+End");
      await page.keyboard.type(text);
    },
  };
}

/** One line for each element of the editor, without the previewed page, that breaks a rule of axe-core. */
export async function editorViolations(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ iframes: false }));
  return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.target}`));
}
