// The source and the preview keep the same line at their top.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import { HOME, openEditor } from "./editor-support.js";
import { eventually } from "./live-support.js";

const TOLERANCE_PIXELS = 3;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");

/** Blocks whose heights differ most between the two panes, and some that the page shows out of order. */
const BLOCKS = [
  "Words that *wrap* in both panes. ".repeat(45),
  "![tall](tall.svg)",
  `\`\`\`js title="a.js"\n${times(30, (line) => `step(${line});\n`)}\`\`\``,
  `| a | b |\n|---|---|\n${times(12, (row) => `| ${row} | [x](https://example.org/${"long/".repeat(20)}) |\n`)}`,
  `<!--\n${"hidden\n".repeat(40)}-->`,
  "A note.[^a]\n\n[^a]: Shown at the end.",
  `<Flip>\n${times(8, (line) => `Body ${line}.\n\n`)}<Fragment slot="top">\n\nFirst in the page.\n\n</Fragment>\n</Flip>`,
  `<Details>\n${"Folded.\n\n".repeat(15)}</Details>`,
  times(12, (item) => `- Item ${item}\n`),
  "Words that wrap again. ".repeat(70),
];
const FILES = {
  [HOME]: `# Title\n\n${times(BLOCKS.length, (index) => `## Part ${index}\n\n${BLOCKS[index]}\n\n`)}${"Tail.\n\n".repeat(30)}`,
  "content/tall.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="300" height="700"/>',
  "components/Flip.html": "<div>{{ slots.top }}{{ children }}</div>",
};

async function openPanes(t) {
  const editor = await openEditor(t, FILES);
  const { page, preview } = editor;
  const [scroller, root] = [page.locator("#scroller"), preview.locator("html")];
  // The lower of the theme's two bars that stay in view.
  const bar = await preview.getByText("On this page").filter({ visible: true }).boundingBox();
  const [sourceTop, pageTop] = [(await scroller.boundingBox()).y, bar.y + bar.height];
  /** Scrolls a pane, and waits until the other has had time to follow. */
  const scroll = async (pane, pixels) => {
    await pane.evaluate((element, top) => element.scrollBy({ top, behavior: "instant" }), pixels);
    for (const each of [pane, scroller, root]) await each.evaluate(() => new Promise(requestAnimationFrame));
    await sleep(30);
  };
  /** How far below the top of each pane the same edge of a block stands. */
  const offsets = async ({ inSource, inPage, isBottom }) => {
    const edge = ({ y, height }) => y + (isBottom ? height : 0);
    return [edge(await inSource.boundingBox()) - sourceTop, edge(await inPage.boundingBox()) - pageTop];
  };
  const block = (text, inPage, isBottom) => ({ inSource: page.locator(".row", { hasText: text }), inPage, isBottom });
  const parts = BLOCKS.map((_, index) => block(`## Part ${index}`, preview.locator(`#part-${index}`)));
  const edges = [
    block("in both panes", preview.locator("p", { hasText: "in both panes" }), true),
    block("![tall]", preview.locator("p:has(> img[alt=tall])"), true),
    block("Body 4.", preview.getByText("Body 4.")),
    block("Item 7", preview.getByText("Item 7")),
    block("wrap again", preview.locator("p", { hasText: "wrap again" }), true),
  ];
  const isLevel = async (place) => {
    const found = await offsets(place);
    assert.ok(Math.max(...found.map(Math.abs)) <= TOLERANCE_PIXELS, `${place.inSource} is at ${found}`);
  };
  const positions = () => Promise.all([scroller, root].map((pane) => pane.evaluate(({ scrollTop }) => scrollTop)));
  return { ...editor, panes: [scroller, root], parts, edges, scroll, offsets, isLevel, positions };
}

for (const [leader, name] of ["source", "preview"].entries()) {
  test(`what the ${name} has at its top, the other pane has too`, async (t) => {
    const { panes, parts, edges, scroll, offsets, isLevel } = await openPanes(t);
    for (const place of [...parts, ...edges]) {
      await scroll(panes[leader], (await offsets(place))[leader]);
      // One pixel of an image's line is thirty of the image.
      if (leader === 0 && place === edges[1]) assert.ok(Math.abs((await offsets(place))[1]) < 35);
      else await eventually(() => isLevel(place), undefined);
    }
  });

  test(`the other pane never runs against the ${name}, and both return to the top`, async (t) => {
    const { panes, scroll, positions } = await openPanes(t);
    const followed = [];
    for (let step = 0; step < 20; step++) {
      await scroll(panes[leader], 270);
      followed.push((await positions())[1 - leader]);
    }
    assert.deepEqual(
      followed,
      followed.toSorted((a, b) => a - b),
    );
    assert.ok(followed.at(-1) > 3000);
    await scroll(panes[leader], -1e6);
    await eventually(positions, [0, 0]);
  });
}

test("neither a change of panes, a click nor typing makes a pane jump", async (t) => {
  const { page, preview, panes, parts, scroll, offsets, positions, isLevel } = await openPanes(t);
  const assertStill = async (pane, action) => {
    const before = (await positions())[pane];
    await action();
    const moved = (await positions())[pane] - before;
    assert.ok(Math.abs(moved) < 15, `pane ${pane} moved by ${moved}`);
  };
  await scroll(panes[0], (await offsets(parts[8]))[0]);
  await eventually(() => isLevel(parts[8]), undefined);
  await assertStill(0, () => scroll(panes[1], 2));
  await assertStill(1, () => scroll(panes[0], 2));
  await preview.getByText("Item 11").click();
  await eventually(() => page.locator(".row.active").textContent(), "- Item 11");
  await assertStill(1, async () => {
    await page.keyboard.press("End");
    await page.keyboard.type("!");
    await preview.getByText("Item 11!").waitFor();
  });
  await assertStill(1, () => scroll(panes[0], 2));
  await scroll(panes[0], (await offsets(parts[9]))[0]);
  await eventually(() => isLevel(parts[9]), undefined);
});

test("the panes stay level when the page grows or the divider moves", async (t) => {
  const { page, preview, panes, parts, scroll, offsets, isLevel } = await openPanes(t);
  await scroll(panes[0], (await offsets(parts[5]))[0]);
  await eventually(() => isLevel(parts[5]), undefined);
  await preview.getByAltText("tall").evaluate((image) => {
    document.documentElement.style.overflowAnchor = "none";
    image.style.height = "1200px";
  });
  await eventually(() => isLevel(parts[5]), undefined);
  for (let step = 0; step < 3; step++) await page.getByRole("separator").press("ArrowLeft");
  await eventually(() => isLevel(parts[5]), undefined);
});

test("a problem that appears does not cover the line being typed", async (t) => {
  const { page, append } = await openPanes(t);
  await append('<Callout type="x');
  await page.locator("#problems li").first().waitFor();
  await eventually(async () => {
    const [row, pane] = await Promise.all([".row.active", "#scroller"].map((name) => page.locator(name).boundingBox()));
    return row.y + row.height <= pane.y + pane.height;
  }, true);
});
