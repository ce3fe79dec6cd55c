// What a person sees in the live preview while they save.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { eventually, paragraphs, startPreview } from "./live-support.js";
import { createSite, visit, writeFiles } from "./support.js";

const COUNTER = {
  "components/Count.html":
    '<my-count data-start="{{ start }}"><button>{{ children }}</button><output>?</output></my-count>',
  "components/Count.js": `customElements.define("my-count", class extends HTMLElement {
    connectedCallback() {
      let count = Number(this.dataset.start);
      const show = () => this.querySelector("output").replaceChildren(String(count));
      this.onclick = () => show(count++);
      show();
    }
  });`,
};

/** A site with no theme, whose one layout has `head` and `body` around the content. */
function plain({ head = "", body = "" }) {
  return {
    "marquetry.yaml": "theme: none\nmarkdown: {html: allow}",
    "layouts/page.html": `<!doctype html><html><head>${head}</head><body>{{ page.content }}${body}</body></html>`,
    "content/index.md": "Text",
  };
}

const tabs = (...labels) =>
  `<Tabs>\n${labels.map((label) => `<Tab label="${label}">In ${label}</Tab>\n`).join("")}</Tabs>\n\n`;
const square = (size) => `<svg xmlns="http://www.w3.org/2000/svg" width="${size}" height="${size}"/>`;

async function openPreview(t, files, route = "") {
  const folder = createSite(files);
  const server = await startPreview(t, folder);
  const { page, errors } = await visit(t, server.url + route);
  page.context().setDefaultTimeout(60_000);
  await page.waitForSelector("marquetry-preview[data-version]", { state: "attached" });
  await page.evaluate(() => (window.isFirstLoad = true));
  return {
    folder,
    server,
    page,
    errors,
    save: (changed) => writeFiles(folder, changed),
    hasReloaded: () => page.evaluate(() => !window.isFirstLoad),
    colourOf: (selector) => page.locator(selector).evaluate((element) => getComputedStyle(element).color),
  };
}

test("a save keeps the scroll position, focus, details, tabs and component state", async (t) => {
  const rest = `<Details title="More">Inside</Details>\n\n${tabs("One", "Two")}<Count start="5">Add</Count>\n\n${paragraphs(41, 80)}`;
  const { page, save, hasReloaded, errors } = await openPreview(t, {
    ...COUNTER,
    "content/index.md": `# Old title\n\n${paragraphs(1, 40)}${rest}`,
  });
  await page.getByText("More", { exact: true }).click();
  await page.getByRole("tab", { name: "Two" }).click();
  const button = page.locator("my-count button");
  await button.click();
  const { y } = await button.boundingBox();

  const edited = rest.replace("Inside", "Within").replace("In Two", "Changed").replace("Add", "Plus");
  save({ "content/index.md": `# New title\n\nA new start.\n\n## A heading\n\n${paragraphs(1, 40)}${edited}` });
  await page.getByText("A new start.").waitFor();
  assert.match(await page.title(), /New title/);
  assert.ok((await page.getByText("Within").isVisible()) && (await page.getByText("Changed").isVisible()));
  assert.equal(await page.locator("my-count").innerText(), "Plus6");
  assert.ok(await button.evaluate((element) => element === document.activeElement));
  assert.ok(Math.abs((await button.boundingBox()).y - y) < 2);
  assert.equal(await hasReloaded(), false);
  assert.deepEqual(errors, []);
});

test("after any series of edits the page equals a freshly loaded one", async (t) => {
  const blocks = [
    "Same.",
    "Same.",
    "# A",
    "## A",
    "- a\n- b",
    "1. *a*\n2. b",
    "> q",
    "> q\n>\n> - r",
    "---",
    "`c` d",
    "a | b\n-|-\n1 | 2",
    '<div class="x y" @odd="1">e</div>',
    '<div class="y z" id="f">e</div>',
    '<svg viewBox="0 0 1 1"><g/></svg>',
    "<template><b>t</b></template>",
  ];
  const { page, save, server, hasReloaded } = await openPreview(t, plain({}));
  let seed = 7;
  const random = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  const shown = [];
  for (let round = 0; round < 40; round++) {
    for (let edits = 1 + random(4); edits > 0; edits--) {
      shown.splice(
        random(shown.length + 1),
        random(2),
        ...Array.from({ length: random(3) }, () => blocks[random(blocks.length)]),
      );
    }
    save({ "content/index.md": [...shown, `Round ${round}.`].join("\n\n") });
    await page.getByText(`Round ${round}.`).waitFor();
    const html = await (await fetch(server.url)).text();
    const isEqual = await page.evaluate((fresh) => {
      const [live, wanted] = [document.body.cloneNode(true), new DOMParser().parseFromString(fresh, "text/html").body];
      for (const body of [live, wanted])
        body.querySelectorAll("[class]").forEach((found) => (found.className = [...found.classList].sort().join(" ")));
      return live.isEqualNode(wanted);
    }, html);
    assert.ok(isEqual, `round ${round}: ${html}`);
  }
  assert.equal(await hasReloaded(), false);
});

test("what an inline script did before the page loaded stays", async (t) => {
  const script = '<script>document.documentElement.dataset.mood = "dark"; document.body.prepend("Banner")</script>';
  const { page, save, hasReloaded } = await openPreview(t, plain({ body: script }));
  save({ "content/index.md": "Edited" });
  await page.getByText("Edited").waitFor();
  assert.equal(await page.locator("html").getAttribute("data-mood"), "dark");
  assert.match(await page.locator("body").innerText(), /^Banner/);
  assert.equal(await hasReloaded(), false);
});

test("a component that is new to the page starts, and starts again when its props change", async (t) => {
  const { page, save, hasReloaded } = await openPreview(t, { ...plain({}), ...COUNTER });
  for (const start of ["3", "8"]) {
    save({ "content/index.md": `<Count start="${start}">Add</Count>` });
    await eventually(() => page.locator("output").innerText(), start);
  }
  assert.equal(await hasReloaded(), false);
});

test("removing the chosen tab leaves another one showing", async (t) => {
  const { page, save } = await openPreview(t, { "content/index.md": tabs("One", "Two", "Three") });
  await page.getByRole("tab", { name: "Three" }).click();
  save({ "content/index.md": tabs("One", "Two") });
  await eventually(() => page.getByRole("tabpanel").allInnerTexts(), ["In One"]);
});

test("text that a script has replaced is never left stale", async (t) => {
  const script =
    '<script type="module">const p = document.querySelector("p"); p.outerHTML = `<h6>${p.innerText.toUpperCase()}</h6>`</script>';
  const { page, save } = await openPreview(t, plain({ body: script }));
  save({ "content/index.md": "Edited" });
  await eventually(() => page.locator("body").innerText(), "EDITED");
});

test("styles and images swap without a reload, with or without a fingerprint", async (t) => {
  const sheets = (colour) => ({
    "components/Box.css": `.box { color: ${colour} }`,
    "static/plain.css": `p { color: ${colour} }`,
    "static/compiled.scss": `$c: ${colour}; h1 { color: $c }`,
  });
  const { page, save, hasReloaded, colourOf } = await openPreview(t, {
    ...plain({
      head: '<link rel="stylesheet" href="/plain.css"><link rel="stylesheet" href="/compiled.css">',
      body: '<img src="/é.svg">',
    }),
    ...sheets("red"),
    "components/Box.html": '<div class="box">Box</div>',
    "static/é.svg": square(10),
    "content/index.md": "# Title\n\nText\n\n<Box />",
  });
  for (const size of [20, 30]) {
    const colour = `rgb(0, 0, ${size})`;
    save({ ...sheets(colour), "static/é.svg": square(size) });
    await eventually(() => Promise.all([".box", "p", "h1"].map(colourOf)), [colour, colour, colour]);
    await eventually(() => page.locator("img").evaluate((image) => image.naturalWidth), size);
    await eventually(() => page.evaluate(() => document.styleSheets.length), 3);
  }
  assert.equal(await hasReloaded(), false);
});

test("an imported stylesheet updates too", async (t) => {
  const { save, colourOf } = await openPreview(t, {
    ...plain({ head: '<link rel="stylesheet" href="/outer.css">' }),
    "static/outer.css": '@import "inner.css";',
    "static/inner.css": "p { color: red }",
  });
  save({ "static/inner.css": "p { color: blue }" });
  await eventually(() => colourOf("p"), "rgb(0, 0, 255)");
});

for (const file of ["components/Box.js", "static/plain.js"]) {
  test(`a change to ${file} reloads the page`, async (t) => {
    const { page, save, hasReloaded } = await openPreview(t, {
      ...plain({ head: '<script src="/plain.js"></script>' }),
      "components/Box.html": "Box",
      "components/Box.js": "window.first = 1",
      "static/plain.js": "window.first = 1",
      "content/index.md": "<Box />",
    });
    save({ [file]: "window.isChanged = true" });
    await eventually(() => page.evaluate(() => window.isChanged), true);
    assert.equal(await hasReloaded(), true);
  });
}

test("an error shows over the last good page, as text, and clears when it is mended", async (t) => {
  const { page, save, hasReloaded } = await openPreview(t, { "content/index.md": "Good text" });
  save({ "content/index.md": 'Newer text\n\n<Callout type="<img src=x>">Hi</Callout>' });
  const alert = page.getByRole("alert");
  assert.match(await alert.innerText(), /content\/index\.md:3:\d+[^]*3 \| <Callout type="<img src=x>">/);
  assert.equal(await alert.locator("img").count(), 0);
  assert.ok(await page.getByText("Good text").isVisible());
  await page.keyboard.press("Escape");
  assert.ok((await alert.isHidden()) && (await page.getByText("1 error").isVisible()));

  save({ "content/index.md": "Mended text" });
  await page.getByText("1 error").waitFor({ state: "detached" });
  assert.ok(await page.getByText("Mended text").isVisible());
  assert.equal(await hasReloaded(), false);
});

test("a site that is broken at the start shows its error, and then itself", async (t) => {
  const { page, save } = await openPreview(t, { "marquetry.yaml": "paginate: many", "content/index.md": "At last" });
  assert.match(await page.getByRole("alert").innerText(), /paginate: many/);
  save({ "marquetry.yaml": "paginate: 5" });
  await page.getByRole("main").getByText("At last").waitFor();
  await page.getByRole("alert").waitFor({ state: "detached" });
});

test("a page appears where there was none, and goes again", async (t) => {
  const { page, save, folder } = await openPreview(
    t,
    { "marquetry.yaml": "base_url: /docs/", "content/index.md": "Home" },
    "new/",
  );
  save({ "content/new.md": "Here now" });
  await page.getByText("Here now").waitFor();
  fs.rmSync(path.join(folder, "content/new.md"));
  await page.getByText("Here now").waitFor({ state: "detached" });
});

test("the page catches up after the server has restarted", async (t) => {
  const { page, save, server, folder } = await openPreview(t, plain({}));
  await server.stop();
  await page.getByText("The preview has stopped").waitFor();
  save({ "content/index.md": "Saved meanwhile" });
  await startPreview(t, folder, { port: new URL(server.url).port });
  await page.getByText("Saved meanwhile").waitFor();
  save({ "content/index.md": "Live again" });
  await page.getByText("Live again").waitFor();
});

test("a hidden tab gives up its connection, and catches up when it is shown", async (t) => {
  const { page, save, server, colourOf, hasReloaded } = await openPreview(t, {
    ...plain({ head: '<link rel="stylesheet" href="/a.css">' }),
    "static/a.css": "p { color: red }",
  });
  // A headless browser hides no tab.
  const setHidden = (value) =>
    page.evaluate(
      (value) =>
        Object.defineProperty(document, "hidden", { value, configurable: true }).dispatchEvent(
          new Event("visibilitychange"),
        ),
      value,
    );
  await setHidden(true);
  save({ "static/a.css": "p { color: blue }", "content/index.md": "Unseen" });
  await eventually(async () => (await (await fetch(server.url)).text()).includes("Unseen"), true);
  assert.equal(await page.locator("p").innerText(), "Text");
  await setHidden(false);
  await eventually(
    async () => [await page.locator("p").innerText(), await colourOf("p")],
    ["Unseen", "rgb(0, 0, 255)"],
  );
  assert.equal(await hasReloaded(), false);
});

test("many frames of the site share one stream, and each follows a save", async (t) => {
  const { page, save } = await openPreview(t, {
    ...plain({}),
    "content/index.md": '<iframe src="/inner/"></iframe>\n'.repeat(8),
    "content/inner.md": "Old",
  });
  const texts = () => Promise.all(page.frames().slice(1).map((frame) => frame.locator("p").textContent()));
  await eventually(texts, Array(8).fill("Old"));
  save({ "content/inner.md": "New" });
  await eventually(texts, Array(8).fill("New"));
});
