// What the engine finds, and in which order. `search.test.js` has the dialog.

import assert from "node:assert/strict";
import { test } from "node:test";

import { publish, visit } from "./support.js";

const filler = "Some more words about wood and work, to give the page a length. ".repeat(6);
const site = await publish({
  "marquetry.yaml": "title: Test\nlanguages: {en: {}, de: {}, zh: {}, ja: {}, ar: {}}\n",
  "content/index.md": "# Home\n",
  "content/hooks.md": "# Events\n\nA webhook tells a library of a change.\n",
  "content/chisels.md": `# Chisels\n\n${filler}\n\n## Sharpening\n\nUse a whetstone.\n\n## Storage\n\nUse a leather roll.\n`,
  "content/bench.md": `# Bench\n\nKeep the chisels here. How do I know? ${filler}\n`,
  "content/finishes/shellac.md": "---\ntitle: Polish\ntags: [varnish]\ndescription: A glossy coat\n---\nRub it in.\n",
  "content/cpp.md": "# One\n\nWritten in C++17 since v1.2.3, with `a => b` and `??`.\n",
  "content/sharp.md": "# Two\n\nWritten in C# for a cat. There is no cache, and no force. Import the meta glob.\n",
  "content/flags.md": "# Three\n\nPass `--no-cache` or `--force`, or call `import.meta.glob` on a `HashMap`.\n",
  "content/parts.md": "# Seven\n\nCall `getId`, `getURLs` or `parseUTF8` in python3.12.\n",
  "content/letters.md": "# Four\n\nŁódź, Straße, mar&shy;que&shy;try, λόγος, שָׁלוֹם, ｆｕｌｌ, ｶﾞｲﾄﾞ, 葛\u{e0100}飾, обʼєкт.\n",
  "content/many.md": `# Five\n${"\n## Veneer\n\nVeneer.\n".repeat(9)}`,
  "content/few.md": "# Six\n\nVeneer.\n",
  "content/de/a.md": "# Der Verzeichnisbaum\n\nEr zeigt Häuser.\n",
  "content/de/b.md": "# Anderes\n\nWie kann ich das sagen?\n",
  "content/zh/a.md": "# 侧边栏\n\n配置侧边栏的导航链接。\n",
  "content/zh/b.md": "# 搜索\n\n如何配置站内搜索。\n",
  "content/zh/c.md": "# 甲\n\n我有猫。\n",
  "content/zh/d.md": "# 乙\n\n猫很可爱。\n",
  "content/ja/a.md": "# ファイルツリー\n\n<ruby>構<rt>こう</rt>造<rt>ぞう</rt></ruby>を示します。\n",
  "content/ja/b.md": "# ロゴ\n\nロゴを追加します。\n",
  "content/ar/a.md": "# عنوان\n\nهذا الكِتَابُ جديد. مدرسة\n",
});

function ask(page, query, language = "en") {
  return page.evaluate(
    async ([query, language]) => {
      const { search } = await import("/search-index/engine.js");
      return search(`/search-index/${language}/index.json`, query);
    },
    [query, language],
  );
}

async function marked(page, query, language) {
  const pieces = (await ask(page, query, language)).flatMap(({ excerpt }) => excerpt);
  return pieces.filter((piece) => piece.marked).map(({ text }) => text);
}

/** Each query with the address that must come first, and perhaps its language. */
const FIRST = {
  "word forms": [
    ["webhooks", "/hooks/"],
    ["libraries", "/hooks/"],
    ["sharpened", "/chisels/#sharpening"],
    ["Verzeichnisbäume", "/de/a/", "de"],
    ["Baum", "/de/a/", "de"],
    ["Haus", "/de/a/", "de"],
    ["كتاب", "/ar/a/", "ar"],
    ["المدرسة", "/ar/a/", "ar"],
  ],
  "one typo, anywhere in a word": ["wetstone", "hwetstone", "xhetstone", "whetstnoe", "whettstone", "hetstone"].map(
    (query) => [query, "/chisels/#sharpening"],
  ),
  "titles, paths, tags and descriptions": [
    ["chisel", "/chisels/"],
    ...["shellac", "finishes polish", "varnish", "glossy"].map((query) => [query, "/finishes/shellac/"]),
  ],
  "questions, and words under different headings": [
    ["how do I sharpen a blunt chisel", "/chisels/"],
    ["whetstone leather", "/chisels/#sharpening"],
    ["wie kann ich Häuser zeigen", "/de/a/", "de"],
    ["如何配置侧边栏", "/zh/a/", "zh"],
    ["ロゴを追加するには", "/ja/b/", "ja"],
  ],
  "identifiers and symbols": [
    ...["C++", "1.2.3", "v1.2.3", "1.2", "=>", "??"].map((query) => [query, "/cpp/"]),
    ["c#", "/sharp/"],
    ...["--no-cache", "--force", "import.meta.glob", "hash map", "hashmap"].map((query) => [query, "/flags/"]),
  ],
  "folded letters": [
    ...["Lodz", "strasse", "marquetry", "ΛΟΓΟΣ", "שלום", "full", "ガイド", "葛飾", "об'єкт"].map((query) => [query, "/letters/"]),
    ["構造", "/ja/a/", "ja"],
    ["ファイルトリー", "/ja/a/", "ja"],
    ["搜", "/zh/b/", "zh"],
  ],
};

for (const [kind, queries] of Object.entries(FIRST)) {
  test(`search finds ${kind}`, async (t) => {
    const { page } = await visit(t, site);
    for (const [query, url, language] of queries) {
      assert.equal((await ask(page, query, language))[0]?.url, url, query);
    }
  });
}

test("a result is plain text in four fields, and marks the form that the page has", async (t) => {
  const { page } = await visit(t, site);
  const excerpt = [
    { text: "A ", marked: false },
    { text: "webhook", marked: true },
    { text: " tells a library of a change.", marked: false },
  ];
  assert.deepEqual(await ask(page, "webhooks"), [{ url: "/hooks/", title: "Events", heading: "", excerpt }]);
});

test("one character is found wherever it stands, and the marks are no wider than the query", async (t) => {
  const { page } = await visit(t, site);
  assert.deepEqual(await marked(page, "猫", "zh"), ["猫", "猫"]);
  assert.deepEqual(await marked(page, "??"), ["??"]);
  assert.deepEqual(await marked(page, "ガイド"), ["ｶﾞｲﾄﾞ"]);
});

test("the part of an identifier that is found is marked", async (t) => {
  const { page } = await visit(t, site);
  for (const part of ["Id", "URLs", "UTF8", "python"]) {
    // Without the space it may be half typed, and then all of `python3.12` is found.
    assert.deepEqual(await marked(page, `${part.toLowerCase()} `), [part]);
  }
});

test("one page fills three rows at most", async (t) => {
  const { page } = await visit(t, site);
  const titles = (await ask(page, "veneer")).map(({ title }) => title);
  assert.deepEqual(titles, ["Five", "Five", "Five", "Six"]);
});

test("a query that says nothing of the site finds nothing", async (t) => {
  const { page } = await visit(t, site);
  for (const query of ["", " ", "___", "?", "--", "\ud800", "\u0301", "constructor", "qqqq ".repeat(500), "𠮷野家"]) {
    assert.deepEqual(await ask(page, query), [], query);
  }
});
