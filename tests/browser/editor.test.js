// The editor of `serve --edit`, as a writer uses it.

import assert from "node:assert/strict";
import { test } from "node:test";

import { HOME, editorViolations, openEditor } from "./editor-support.js";
import { eventually, paragraphs, startPreview } from "./live-support.js";
import { writeFiles } from "./support.js";

test("the themed page follows the typing, and only Ctrl-S reaches the disk", async (t) => {
  const { page, preview, append, onDisk, server, errors, blocked } = await openEditor(t, {
    [HOME]: "# Home\r\n\r\nStart",
  });
  await append(" and **more**\n\n:::tip\nBoxed\n:::");
  await preview.locator("main strong", { hasText: "more" }).waitFor();
  const box = preview.locator("main [data-sourcepos^='5:1']");
  await eventually(() => box.evaluate((element) => getComputedStyle(element).paddingTop !== "0px"), true);
  assert.equal(await page.locator("#state").innerText(), "Unsaved");
  assert.doesNotMatch(await (await fetch(server.url)).text(), /Boxed|data-sourcepos/);

  await page.keyboard.press("Control+s");
  await eventually(() => page.locator("#state").innerText(), "Saved");
  assert.equal(onDisk(), "# Home\r\n\r\nStart and **more**\r\n\r\n:::tip\r\nBoxed\r\n:::");
  assert.deepEqual([errors, blocked], [[], []]);
});

test("the source has numbers, colours and an active line, and wraps as its textarea does", async (t) => {
  const long = `${"Words with **bold**, `code`, 日本語, a\ttab and https://example.org/a-long/path. ".repeat(9)}${"x".repeat(200)}`;
  const text = `---\ntitle: T\n---\n# Heading\n\n${`${long}\n\n`.repeat(6)}\`\`\`\n# not one\n\`\`\`\n<b title="<img src=x>">\n`;
  const { page, source } = await openEditor(t, { [HOME]: text });
  const rows = page.locator(".row");
  assert.equal((await rows.allTextContents()).join("\n"), text);
  assert.deepEqual(await page.locator("#mirror .heading").allTextContents(), ["# Heading"]);
  assert.equal(await rows.first().evaluate((row) => getComputedStyle(row, "::before").content), "counter(line)");

  // A click lands in the textarea, so it only finds the row under it if the two agree.
  const last = rows.nth(20);
  await last.scrollIntoViewIfNeeded();
  const { x, y } = await last.boundingBox();
  await page.mouse.click(x + 100, y + 10);
  await eventually(() => page.locator(".row.active").textContent(), '<b title="<img src=x>">');
  assert.ok((await rows.nth(5).boundingBox()).height > 100);

  await source.press("Control+Home");
  await page.keyboard.type("```\n");
  assert.equal(await page.locator("#mirror .in-code", { hasText: "# Heading" }).count(), 1);
  assert.equal((await rows.allTextContents()).join("\n"), await source.inputValue());
});

test("lists continue, Tab indents, Ctrl-B is undone by Ctrl-Z, and Escape lets Tab leave", async (t) => {
  const { page, source, append } = await openEditor(t, { [HOME]: "1. one" });
  await append("\ntwo\n\n- [x] a\nb");
  await page.keyboard.press("Tab");
  const written = "1. one\n2. two\n- [x] a\n  - [ ] b";
  assert.equal(await source.inputValue(), written);
  for (const key of ["Shift+ArrowLeft", "Control+b"]) await page.keyboard.press(key);
  assert.equal(await source.inputValue(), written.replace(/b$/, "**b**"));
  for (const key of ["Control+z", "Escape", "Tab"]) await page.keyboard.press(key);
  assert.equal(await source.inputValue(), written);
  assert.equal(await source.evaluate((area) => area === document.activeElement), false);
});

test("scrolling follows both ways by source position, and a click jumps to its line", async (t) => {
  // The comment is long in the source and nothing in the page, so equal shares would be far apart.
  const text = `${paragraphs(1, 20)}<!--\n${"hidden\n".repeat(300)}-->\n\n${paragraphs(21, 200)}\`\`\`\nfirst\nsecond\nthird\n\`\`\`\n`;
  const { page, preview } = await openEditor(t, { [HOME]: text });
  const inPage = (number) => preview.getByText(`Paragraph ${number}.`, { exact: true });
  const inSource = (number) => page.locator(".row").getByText(`Paragraph ${number}.`, { exact: true });
  const isInView = async (locator) => {
    const { y } = await locator.boundingBox();
    return y > 0 && y < page.viewportSize().height;
  };
  const centre = (element) => element.scrollIntoView({ block: "center", behavior: "instant" });
  await inSource(50).evaluate(centre);
  await eventually(() => isInView(inPage(50)), true);
  await inPage(150).evaluate(centre);
  await eventually(() => isInView(inSource(150)), true);

  await inPage(152).click();
  await eventually(() => page.locator(".row.active").textContent(), "Paragraph 152.");
  await page.keyboard.type("Typed. ");
  assert.ok(await isInView(preview.getByText("Typed. Paragraph 152.")));
  await preview.locator("pre").click();
  await eventually(() => page.locator(".row.active").textContent(), "second");
});

test("problems are marked at their lines while the last good preview stays", async (t) => {
  const { page, preview, source } = await openEditor(t, { [HOME]: "Good" });
  await source.fill('[a](nowhere.md)\n\n<Callout type="tipp">x</Callout>\n\nEnd');
  await eventually(
    () => page.locator(".row[data-severity=error]").allTextContents(),
    ['<Callout type="tipp">x</Callout>'],
  );
  assert.deepEqual(await page.locator(".row[data-severity=warning]").allTextContents(), ["[a](nowhere.md)"]);
  assert.ok(await preview.getByText("Good").isVisible());
  await page.getByRole("button", { name: /did you mean `tip`/ }).click();
  assert.equal(await page.locator("#caret").innerText(), "Line 3, column 10");

  await source.fill("Mended");
  await preview.getByText("Mended").waitFor();
  assert.equal(await page.locator("[data-severity], #problems li").count(), 0);
});

test("pages open from the list and from the preview, and leaving unsaved text asks first", async (t) => {
  const files = { [HOME]: "# Home", "content/oak.md": "# Oak <i>\n\nHard", "content/é lime.md": "# Lime\n\nSoft" };
  const { page, preview, source, append, onDisk } = await openEditor(t, files, {
    viewport: { width: 2400, height: 900 },
  });
  await page.keyboard.press("Control+p");
  await page.keyboard.type("lim\n");
  await preview.locator("[data-sourcepos]", { hasText: "Soft" }).waitFor();

  await append(" wood");
  await page.getByRole("searchbox").fill("");
  await page.getByRole("button", { name: "oak.md" }).click();
  await page.getByRole("button", { name: "Cancel" }).click();
  assert.equal(await source.inputValue(), "# Lime\n\nSoft wood");
  await preview.locator("#mq-sidebar").getByRole("link", { name: "Oak" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Save" }).click();
  await eventually(() => source.inputValue(), files["content/oak.md"]);
  assert.equal(onDisk("content/é lime.md"), "# Lime\n\nSoft wood");

  await page.reload();
  await eventually(() => source.inputValue(), files["content/oak.md"]);
  await append("!");
  const [dialog] = await Promise.all([page.waitForEvent("dialog"), page.close({ runBeforeUnload: true })]);
  assert.equal(dialog.type(), "beforeunload");
  await dialog.dismiss();
});

test("a change on disk is taken over, unless there is unsaved text; then both are kept", async (t) => {
  const { page, folder, preview, source, append, onDisk } = await openEditor(t, { [HOME]: "First" });
  writeFiles(folder, { [HOME]: "Second" });
  await preview.getByText("Second").waitFor();
  assert.equal(await source.inputValue(), "Second");

  await append(", mine");
  writeFiles(folder, { [HOME]: "Theirs" });
  await page.getByText("This file has changed on disk").waitFor();
  await page.keyboard.press("Control+s");
  await page.getByRole("button", { name: "Keep mine" }).click();
  await page.getByText("_conflict-1.index.md").waitFor();
  assert.deepEqual([onDisk(), onDisk("content/_conflict-1.index.md")], ["Second, mine", "Theirs"]);
});

test("a changed template or script shows around the unsaved text", async (t) => {
  const files = {
    [HOME]: "<Box>Saved</Box>",
    "components/Box.html": "<p>Old {{ children }}</p>",
    "components/Box.js": "window.run = 1",
  };
  const { folder, preview, source } = await openEditor(t, files);
  await source.fill("<Box>Typed</Box>");
  writeFiles(folder, { "components/Box.html": "<p>New {{ children }}</p>" });
  await preview.getByText("New Typed").waitFor();
  writeFiles(folder, { "components/Box.js": "window.run = 2" });
  await eventually(() => preview.getByText("New Typed").evaluate(() => window.run), 2);
});

test("unsaved text survives a restart of the server", async (t) => {
  const { page, folder, server, append, onDisk, preview } = await openEditor(t, { [HOME]: "Start" });
  await append(" kept");
  await server.stop();
  await page.getByText("The server has stopped").waitFor();
  const next = await startPreview(t, folder, { edit: true, port: new URL(server.url).port });
  await page.getByText("Open the editor at the address").waitFor();
  await page.evaluate((hash) => (location.hash = hash), new URL(next.editor).hash);
  await page.locator("#notice").waitFor({ state: "hidden" });
  await preview.getByText("Start kept").waitFor();
  await page.keyboard.press("Control+s");
  await eventually(onDisk, "Start kept");
});

test("a script in the previewed page gets neither the token nor a save", async (t) => {
  const { page, server, preview, append, onDisk } = await openEditor(t, { [HOME]: "Guest" });
  await append(" unsaved");
  const { origin, hash } = new URL(server.editor);
  const findings = await preview.getByText("Guest unsaved").evaluate(async (_, editor) => {
    const attempt = async (read) => {
      try {
        return String(await read());
      } catch {
        return "refused";
      }
    };
    for (const type of ["save", "save-key"]) parent.postMessage({ type }, "*");
    return {
      reaches: await Promise.all(
        [() => parent.document, () => parent.sessionStorage, () => fetch(`${editor}/__edit/api/pages`)].map(attempt),
      ),
      sees: JSON.stringify([
        document.referrer,
        document.cookie,
        location.href,
        { ...sessionStorage },
        { ...localStorage },
        document.documentElement.outerHTML,
      ]),
    };
  }, origin);
  assert.deepEqual(findings.reaches, ["refused", "refused", "refused"]);
  assert.ok(![findings.sees, page.url()].some((text) => text.includes(hash.split("=")[1])));
  await append("!");
  await preview.getByText("Guest unsaved!").waitFor();
  assert.equal(onDisk(), "Guest");
});

test("without the token the editor says where to get it, and shows nothing", async (t) => {
  const { page, server } = await openEditor(t, { [HOME]: "Private" });
  const other = await page.context().newPage();
  await other.goto(`${server.url}__edit/`);
  await other.getByText("Open the editor at the address").waitFor();
  assert.equal(await other.locator("#page-list li, .row").count(), 0);
});

for (const colorScheme of ["light", "dark"]) {
  test(`the editor passes axe in ${colorScheme}`, async (t) => {
    const { page } = await openEditor(t, { [HOME]: "# A\n\n[a](nowhere.md) `b` $c$ *d*" }, { colorScheme });
    await page.locator("#problems li").waitFor();
    assert.deepEqual(await editorViolations(page), []);
  });
}
