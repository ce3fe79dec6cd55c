// The adapter in examples/ runs rehype plugins from npm, unmodified.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { REPOSITORY, build, createSite } from "./browser/support.js";

test("two real rehype plugins change a page, and its components and code survive", () => {
  const adapter = path.join(REPOSITORY, "examples/rehype/rehype.js");
  const command = [process.execPath, adapter, 'rehype-autolink-headings={"behavior": "wrap"}', "rehype-external-links"];
  const site = createSite({
    "marquetry.yaml": JSON.stringify({ theme: "none", plugins: [{ command }] }),
    "layouts/page.html": "{{ page.content }}",
    "components/Note.html": "<aside>{{ n + 1 }}{{ children }}</aside>",
    "content/index.md": "## A title\n\n<Note n={1}>[out](https://example.org/)</Note>\n\n```json\n1\n```\n",
  });
  const html = fs.readFileSync(path.join(build(site, ["--allow-plugins", "--strict"]), "index.html"), "utf8");
  assert.match(html, /<h2 id="a-title"><a href="#a-title">A title<\/a><\/h2>/);
  assert.match(html, /<aside>2<a href="https:\/\/example.org\/" rel="nofollow">out<\/a><\/aside>/);
  assert.match(html, /<span class="hn">1<\/span>/);
});
