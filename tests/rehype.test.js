// The adapter in examples/ runs rehype plugins from npm, unmodified.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { html as htmlSchema, svg as svgSchema } from "property-information";

import { MARQUETRY, REPOSITORY, build, createSite } from "./browser/support.js";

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

test("a page may hold the line separators of Unicode", () => {
  const command = [process.execPath, path.join(REPOSITORY, "examples/rehype/rehype.js")];
  const text = "a\u2028b\u2029c".repeat(20_000);
  const site = createSite({
    "marquetry.yaml": JSON.stringify({ theme: "none", plugins: [{ command }] }),
    "layouts/page.html": "{{ page.content }}",
    "content/index.md": text,
  });
  assert.ok(fs.readFileSync(path.join(build(site, ["--allow-plugins"]), "index.html"), "utf8").includes(text));
});

test("every property of hast is its attribute, and back", () => {
  const known = [htmlSchema, svgSchema].flatMap((schema) => Object.values(schema.property));
  // In SVG this is the property of `datatype`, and everywhere else of `data-type`.
  const pairs = known.filter(({ property }) => property !== "dataType");
  const render = (input, ...args) =>
    execFileSync(MARQUETRY, ["render", "--set", "markdown.html=allow", ...args], { input, encoding: "utf8" });
  const children = pairs.map(({ property }) => ({ type: "element", tagName: "b", properties: { [property]: "#" } }));
  const html = render(JSON.stringify({ type: "root", children }), "--from", "tree");
  assert.deepEqual(
    [...html.matchAll(/<b ([^=]+)=/g)].map(([, name]) => name),
    pairs.map(({ attribute }) => attribute),
  );
  const tree = JSON.parse(render(html, "--from", "html", "--to", "tree"));
  assert.deepEqual(
    tree.children.flatMap((node) => Object.keys(node.properties ?? {})),
    pairs.map(({ property }) => property),
  );
});
