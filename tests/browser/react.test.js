// The React and Preact examples in a browser. Each needs `npm ci` in its folder first.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { before, describe, test } from "node:test";

import { eventually, startPreview } from "./live-support.js";
import { MARQUETRY, REPOSITORY, accessibilityViolations, createSite, serve, visit, writeFiles } from "./support.js";

const BASE = "/shop/";

function packagesOf(framework) {
  const folder = path.join(REPOSITORY, "examples", framework, "node_modules");
  assert.ok(fs.existsSync(folder), `run \`npm ci\` in examples/${framework}`);
  return folder;
}

/** A site of `files` that has the packages of one example. */
function siteWith(framework, files) {
  const manifest = fs.readFileSync(path.join(REPOSITORY, "examples", framework, "package.json"), "utf8");
  const folder = createSite({ "marquetry.yaml": "", "package.json": manifest, ...files });
  fs.symlinkSync(packagesOf(framework), path.join(folder, "node_modules"), "junction");
  return folder;
}

/** With an empty PATH, so that there is no Node to call. */
function buildAlone(folder) {
  const output = createSite({});
  const args = ["build", folder, "--strict", "--no-cache", "--out", output, "--base-url", BASE];
  const run = spawnSync(MARQUETRY, args, { encoding: "utf8", env: { PATH: "" } });
  assert.equal(run.status, 0, run.stderr);
  return output;
}

/** Opens a page, and notes what is logged and each element that hydration throws away. */
async function open(t, url, options) {
  const { page, errors, blocked } = await visit(t, new URL("/none", url).href, options);
  const scripts = [];
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && errors.push(message.text()));
  page.on("request", (request) => request.url().endsWith(".js") && scripts.push(new URL(request.url()).pathname));
  await page.route("**/favicon.ico", (route) => route.fulfill({ body: "" }));
  await page.addInitScript(() =>
    document.addEventListener("readystatechange", () => (window.built ??= [...document.querySelectorAll("mq-island *")])),
  );
  await page.goto(url);
  const lost = () =>
    page.evaluate(() => window.built.filter((it) => !it.isConnected && it.localName !== "template").map((it) => it.localName));
  return { page, errors, blocked, scripts, lost };
}

const asleep = (page) => page.locator("mq-island:not([data-live])").count();

const TOGGLE = `import { useState } from "react";
  export default function Toggle({ children, data }) {
    const [count, setCount] = useState(0);
    return <div><button onClick={() => setCount(count + 1)}>{count}</button><q>{children}</q><pre>{JSON.stringify(data)}</pre></div>;
  }`;

for (const framework of ["react", "preact"]) {
  describe(framework, () => {
    let url;
    before(async () => {
      packagesOf(framework);
      url = await serve(buildAlone(path.join(REPOSITORY, "examples", framework)), BASE);
    });

    test("every component hydrates the HTML that was built", async (t) => {
      const { page, errors, blocked, lost } = await open(t, url);
      await page.locator(".chart").scrollIntoViewIfNeeded();
      await eventually(() => asleep(page), 0);
      await page.locator(".chart rect").first().hover();
      await eventually(() => page.locator("figcaption").innerText(), "Oak: 34");
      assert.deepEqual([errors, blocked, await lost()], [[], [], []]);
      assert.deepEqual(await accessibilityViolations(page), []);
      const ids = await page.locator("[id]").evaluateAll((all) => all.map((it) => it.id));
      assert.equal(new Set(ids).size, ids.length);
    });

    test("a class keeps its state, and hooks keep theirs across a reload", async (t) => {
      const { page, errors } = await open(t, url, { viewport: { width: 1400, height: 2000 } });
      await eventually(() => asleep(page), 0);
      for (const [name, expected] of [["Clamps", "4"], ["Sheets of walnut", "1"]]) {
        await page.getByRole("group", { name }).getByRole("button").click();
        await eventually(() => page.getByRole("group", { name }).locator("output").innerText(), expected);
      }
      await page.getByText("Tape the joints").click();
      await page.reload();
      await eventually(() => page.locator("legend").innerText(), "Before gluing: 1 of 3");
      assert.deepEqual(errors, []);
    });

    test("markdown that a library's component hides comes back with the state inside it", async (t) => {
      const { page, errors } = await open(t, url);
      await page.locator("mq-island[data-live][data-slots]").waitFor({ state: "attached" });
      const trigger = page.getByRole("button", { name: "How is veneer kept flat?" });
      const weights = page.locator(".mq-callout").getByRole("group", { name: "Weights" });
      await trigger.click();
      await page.locator(".mq-callout mq-island[data-live]").waitFor({ state: "attached" });
      await weights.getByRole("button").click();
      await trigger.click();
      await weights.waitFor({ state: "detached" });
      await trigger.click();
      await weights.getByRole("button").click();
      await eventually(() => weights.locator("output").innerText(), "2");
      assert.equal(await page.locator("mq-slot strong").innerText(), "two boards");
      assert.equal(await page.locator("mq-island footer a").innerText(), "veneer (en.wikipedia.org)");
      assert.deepEqual(errors, []);
    });

    test("a component far down is fetched only when it is seen", async (t) => {
      const { page, scripts } = await open(t, url, { viewport: { width: 1400, height: 300 } });
      await eventually(() => asleep(page), 1);
      assert.ok(!scripts.some((name) => name.includes("Chart")));
      await page.locator(".chart").scrollIntoViewIfNeeded();
      await eventually(() => asleep(page), 0);
    });

    test("a scoped stylesheet reaches its own markup alone", async (t) => {
      const { page } = await open(t, url);
      const weights = await page.locator("main section p").evaluateAll((all) => all.map((it) => getComputedStyle(it).fontWeight));
      assert.deepEqual(weights, ["700", "400"]);
    });

    test("a page of still components loads none of their script", async (t) => {
      const { page, scripts } = await open(t, `${url}still/`);
      assert.equal(await page.locator(".chart rect").count(), 4);
      assert.deepEqual(scripts.filter((name) => !name.includes("/theme/")), []);
    });

    test("props arrive as data, whatever they hold", async (t) => {
      const data = ["</script><img src=x onerror=alert(1)>", "\"'&amp;\u2028\u0000\r\n</mq-island>", { a: [1.5, -2, null, true] }];
      const folder = siteWith(framework, {
        "components/Toggle.jsx": TOGGLE,
        "data/odd.json": JSON.stringify(data),
        "content/index.md": "<Toggle data={site.data.odd} client:load>a &lt; b</Toggle>\n\n<Toggle data={site.data.odd} client:only>*c*</Toggle>",
      });
      const { page, errors } = await open(t, await serve(buildAlone(folder), BASE));
      await eventually(() => asleep(page), 0);
      await eventually(() => page.locator("mq-island pre").allTextContents(), [data, data].map((it) => JSON.stringify(it)));
      assert.deepEqual([await page.locator("q").allInnerTexts(), errors], [["a < b", "c"], []]);
    });

    test("a button from the page can be a library's trigger, and a lazy component hydrates", async (t) => {
      const folder = siteWith(framework, {
        "components/Fold.jsx": `import * as A from "@radix-ui/react-accordion";
          import { Suspense, lazy } from "react";
          const Late = lazy(() => import("../lib/late"));
          export default ({ trigger, children }) => <A.Root type="multiple"><A.Item value="a">
            <A.Trigger asChild>{trigger}</A.Trigger><A.Content>{children}</A.Content>
            <Suspense fallback="waiting"><Late /></Suspense>
          </A.Item></A.Root>;`,
        "lib/late.jsx": "export default () => <mark>arrived</mark>;",
        "content/index.md": '<Fold client:load>\n<button slot="trigger">*Open*</button>\n\nInside\n</Fold>',
      });
      const output = buildAlone(folder);
      assert.match(fs.readFileSync(path.join(output, "index.html"), "utf8"), /<mark>arrived/);
      const { page, errors } = await open(t, await serve(output, BASE));
      await eventually(() => asleep(page), 0);
      await page.getByRole("button", { name: "Open", exact: true }).click();
      await page.getByText("Inside").waitFor();
      assert.deepEqual([await page.locator("mark").allInnerTexts(), errors], [["arrived"], []]);
    });

    test("the preview keeps a component's state through edits to the text, and follows its imports", async (t) => {
      const text = (word) => `${word} text\n\n<Toggle client:load>${word}</Toggle>\n\n<Toggle client:load>*${word}*</Toggle>\n\n<Word client:load />`;
      const folder = siteWith(framework, {
        "components/Toggle.jsx": TOGGLE,
        "components/Word.tsx": 'import { word } from "../lib/word"; export default () => <mark>{word}</mark>;',
        "lib/word.ts": 'export const word = "oak";',
        "content/index.md": text("Old"),
      });
      const { page, errors } = await visit(t, (await startPreview(t, folder)).url);
      await page.waitForSelector("marquetry-preview[data-version]", { state: "attached" });
      await eventually(() => asleep(page), 0);
      for (const button of await page.locator("mq-island button").all()) await button.click();
      const shown = () => page.locator("mq-island :is(button, q, mark)").allInnerTexts();
      for (const word of ["New", "Newer"]) {
        writeFiles(folder, { "content/index.md": text(word) });
        await eventually(shown, ["1", word, "1", word, "oak"]);
      }
      writeFiles(folder, { "lib/word.ts": "export const word = ;" });
      await page.getByText("lib/word.ts:1").first().waitFor();
      writeFiles(folder, { "lib/word.ts": 'export const word = "elm";' });
      await eventually(() => page.locator("mq-island[data-live] mark").innerText(), "elm");
      const source = await page.locator("mq-island:has(mark)").getAttribute("data-src");
      const map = await (await fetch(new URL(`${source}.map`, page.url()))).json();
      assert.ok(map.sources.includes("/components/Word.tsx"), map.sources.join());
      assert.deepEqual(errors, []);
    });
  });
}
