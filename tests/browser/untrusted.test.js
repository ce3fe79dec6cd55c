// A guest writes pages that try each route to script. Every attempt calls `ran`, which reports to the test.

import assert from "node:assert/strict";
import { test } from "node:test";

import { publish, visit } from "./support.js";

const SCRIPT_URL = "javascript:ran()";
/** Leaves an attribute in either quotes, a title or a script, and then opens elements of its own. */
const BREAKOUT = `'"></title></script><img src=x onerror=ran()><script>ran()</script>`;
const TEXT = JSON.stringify(BREAKOUT);
const ATTRS = `onclick="ran()" onmouseover="ran()" style="background:url(${SCRIPT_URL})" class={${TEXT}} data-x={${TEXT}}`;
const MARKDOWN = JSON.stringify(`[link](${SCRIPT_URL}) ${BREAKOUT}`);
const FAKE_PAGE = `{url: "${SCRIPT_URL}", permalink: "${SCRIPT_URL}", title: a, name: a, date: 2025-01-01}`;

const attempts = {
  html: `
<script>ran()</script>

<img src="x" onerror="ran()"> <a href="${SCRIPT_URL}">a</a> <a href=" JaVa&#x09;Script:ran()">b</a>

<iframe srcdoc="<script>parent.ran()</script>"></iframe> <object data="${SCRIPT_URL}"></object>

<form action="${SCRIPT_URL}"><button formaction="${SCRIPT_URL}">c</button></form>

<details open ontoggle="ran()"><summary>d</summary></details> <input autofocus onfocus="ran()">

<h2 onclick="ran()" id='"><img src=x onerror=ran()>'>Mapped</h2>
<pre onclick="ran()" title='"><img src=x onerror=ran()>'>e</pre>
<table onclick="ran()"><tr><td>f</td></tr></table>

<noscript><p title="</noscript><img src=x onerror=ran()>"></p></noscript>

<meta http-equiv="refresh" content="0;url=${SCRIPT_URL}">
`,
  svg: `
<svg onload="ran()"><script>ran()</script><a xlink:href="${SCRIPT_URL}"><text y="20">a</text></a>
<a><set attributeName="href" to="${SCRIPT_URL}"/><text y="40">b</text></a>
<foreignObject><img src="x" onerror="ran()"></foreignObject></svg>

<math><mtext><table><mglyph><style><img src=x onerror=ran()></style></mglyph></table></mtext></math>
`,
  urls: `
[a](${SCRIPT_URL}) <${SCRIPT_URL}> [b][ref] ![c](${SCRIPT_URL}) [d](java&#10;script:ran())
[e](data:text/html,%3Cscript%3Eran()%3C/script%3E) [[${SCRIPT_URL}]]

[ref]: ${SCRIPT_URL}
`,
  props: `
<Callout title={${MARKDOWN}} icon={${TEXT}} ${ATTRS}>a</Callout>
<Callout foldable title={${MARKDOWN}} ${ATTRS}>a</Callout>
<Details title={${MARKDOWN}} ${ATTRS}>a</Details>
<Tabs syncKey={${TEXT}} panels={[{label: ${TEXT}, html: ${TEXT}}]} ${ATTRS}>
<Tab label={${TEXT}} icon={${TEXT}} ${ATTRS}>a</Tab>
<Tab value={${TEXT}}>b</Tab>
</Tabs>
<CodeGroup syncKey={${TEXT}}>

\`\`\`js [${BREAKOUT}]
a
\`\`\`

</CodeGroup>
<CardGrid ${ATTRS}>
<Card title={${MARKDOWN}} description={${MARKDOWN}} href="${SCRIPT_URL}" icon={${TEXT}} ${ATTRS}>a</Card>
</CardGrid>
<Steps ${ATTRS}>a</Steps>
<FileTree ${ATTRS}>

- <span title="/</li><img src=x onerror=ran()>">a/</span>

</FileTree>
<Figure src="${SCRIPT_URL}" caption={${MARKDOWN}} ${ATTRS} />
<Figure src="https://example.org/a.png" alt={${TEXT}} width={${TEXT}} height={${TEXT}} srcset={${TEXT}} title={${TEXT}} />
<Gallery images={["${SCRIPT_URL}", {src: ${TEXT}, alt: ${TEXT}}, 3, null]} ${ATTRS} />
<Toc title={${TEXT}} ${ATTRS} />
<YouTube id={${TEXT}} title={${TEXT}} ${ATTRS} />

## Inline

<Badge text={${TEXT}} variant={${TEXT}} ${ATTRS} /> <Kbd keys={${TEXT}} ${ATTRS} />
<Icon name={${TEXT}} label={${TEXT}} size={${TEXT}} color="red;background:url(${SCRIPT_URL})" ${ATTRS} />
<LinkButton href="${SCRIPT_URL}" icon={${TEXT}} ${ATTRS}>a</LinkButton> :badge[a]{onclick="ran()"}
`,
  expressions: `---
expressions: true
payload: ${TEXT}
link: ${MARKDOWN}
---
{{ page.payload }} {{ page.payload | safe }}

<Let trusted={page.payload | safe} />
<Badge text={trusted} />
<Callout title={page.link | safe}>{{ trusted }}</Callout>
<Tabs panels={[dict(label=trusted, html=trusted)]} />
`,
  fences: `
\`\`\`js title=${BREAKOUT} "<img src=x onerror=ran()>" onclick=ran()
// ${BREAKOUT}
\`\`\`

\`\`\`x"onmouseover="ran()
a
\`\`\`
`,
  math: String.raw`
$\href{${SCRIPT_URL}}{a}$ $\url{${SCRIPT_URL}}$ $\htmlData{x=" onclick="ran()}{a}$

$$\text{<img src=x onerror=ran()>}$$

$$\broken{ <img src=x onerror=ran()> $$
`,
  "front-matter": `---
title: ${TEXT}
description: ${TEXT}
date: 2025-01-01
image: ${SCRIPT_URL}
tags: [${TEXT}]
author: {name: ${TEXT}, url: "${SCRIPT_URL}"}
markdown: {html: allow}
edit_url: ${SCRIPT_URL}
hero: {title: ${TEXT}, tagline: ${TEXT}, image: "${SCRIPT_URL}", actions: [{text: ${TEXT}, link: "${SCRIPT_URL}"}]}
citations:
  map: {title: ${TEXT}, author: [${TEXT}], detail: ${TEXT}, url: "${SCRIPT_URL}"}
  text: ${TEXT}
---
Findable \`${BREAKOUT}\` [1](citation:map) [2](citation:text) [3](citation:%22%3E%3Cimg/src/onerror=ran()%3E)

## Findable \`${BREAKOUT}\`

<script>ran()</script>
`,
  // Alone in its folder, so that it has no real neighbours for these keys to lose to.
  "alone/computed-names": `---
date: 2025-01-03
${["previous", "next"].map((key) => `${key}: ${FAKE_PAGE}`).join("\n")}
${["ancestors", "backlinks", "translations", "feeds", "pages", "sections"].map((key) => `${key}: [${FAKE_PAGE}]`).join("\n")}
terms: {tags: [${FAKE_PAGE}]}
${["content", "summary", "label", "dir", "reading_time"].map((key) => `${key}: ${TEXT}`).join("\n")}
---
`,
  "odd-types": `---
date: 2025-01-02
image: {a: 1}
authors: [1, [2], {b: c}, null]
citations: 7
hero: {actions: [1, null, {link: 2}], image: [1]}
toc: {a: 1}
---
[1](citation:key)
`,
  // Imitates the markup that the theme's scripts look for.
  lookalikes: `
<div id="mq-search" data-engine="data:text/javascript,ran()" data-index="x"></div>
<div class="mq-youtube"><a href="https://example.org/?v=../../x">a</a></div>
<mq-tabs><div role="tablist"><a href="${SCRIPT_URL}">b</a></div></mq-tabs>
`,
};

const files = Object.fromEntries(Object.entries(attempts).map(([name, text]) => [`content/${name}.md`, text]));

/** Opens the site, and returns the list to which each call of `ran` adds its page. */
async function visitWatching(t, site) {
  const { page } = await visit(t, site);
  const runs = [];
  await page.context().exposeBinding("ran", ({ frame }) => runs.push(frame.url()));
  return { page, runs };
}

/** Hovers, focuses and clicks everything, staying on the page unless a link holds script. */
function provoke(page) {
  return page.evaluate(async () => {
    addEventListener("click", (event) => {
      if (event.target.closest("a")?.protocol !== "javascript:") event.preventDefault();
    });
    for (const element of document.querySelectorAll("main *")) {
      for (const type of ["mouseover", "focus", "click"]) {
        element.dispatchEvent(new MouseEvent(type, { bubbles: true, cancelable: true }));
      }
    }
    await new Promise((resolve) => setTimeout(resolve, 100));
  });
}

/** Markup that could run script, whether or not it has. */
function dangerousMarkup(page) {
  return page.evaluate(() => {
    const isDangerous = ({ name, value }) =>
      /^(on|srcdoc)/.test(name) ||
      (/href|src|action|^data$|^to$|content|style/.test(name) &&
        /(^|url\()(javascript:|data:text)/i.test(value.replace(/\s/g, "")));
    const isForeign = (element) =>
      element.matches("main :is(script, object, embed, meta, base, style)") ||
      (element.matches("script") && element.textContent.includes("ran(")) ||
      (element.matches("iframe") && !element.src.startsWith("https://www.youtube-nocookie.com/embed/"));
    return [...document.querySelectorAll("*")]
      .filter((element) => isForeign(element) || [...element.attributes].some(isDangerous))
      .map((element) => element.outerHTML.slice(0, 200));
  });
}

test("the checks notice script when the site allows it", async (t) => {
  const site = await publish({
    "marquetry.yaml": "theme: docs\nmarkdown: {html: allow}\n",
    "content/index.md": `<a href="${SCRIPT_URL}">a</a> <b onmouseover="ran()">b</b>\n`,
  });
  const { page, runs } = await visitWatching(t, site);
  await provoke(page);
  assert.equal(runs.length, 2);
  assert.equal((await dangerousMarkup(page)).length, 2);
});

for (const theme of ["docs", "blog"]) {
  test(`no script from a guest's page runs in the ${theme} theme`, async (t) => {
    const site = await publish({ ...files, "marquetry.yaml": `title: Test\ntheme: ${theme}\n` });
    const { page, runs } = await visitWatching(t, site);
    for (const path of ["", "tags/", ...Object.keys(attempts).map((name) => `${name}/`)]) {
      assert.ok((await page.goto(site + path)).ok(), path);
      await provoke(page);
      assert.deepEqual(await dangerousMarkup(page), [], path);
    }

    await page.goto(`${site}lookalikes/`);
    await page.keyboard.press("/");
    await page.getByRole("combobox").fill("findable");
    await page.getByRole("option").first().waitFor();
    assert.ok((await page.getByRole("listbox").innerText()).includes(BREAKOUT), "the title is not shown as typed");
    assert.deepEqual(await dangerousMarkup(page), []);
    assert.deepEqual(runs, []);
  });
}
