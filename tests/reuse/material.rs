//! What the random sites are made of. Every new input of the build belongs here.
//!
//! `§` stands for a number that changes.

pub const PAGES: [&str; 12] = [
    "index",
    "a",
    "b",
    "Old Note",
    "guide/index",
    "guide/c",
    "guide/02-d",
    "posts/2024-01-01-e",
    "posts/f",
    "de/a",
    "de/index",
    "b.de",
];

/// A site's settings are one of these, and some of [`SETTINGS`].
pub const THEMES: [&str; 4] = ["theme: none", "theme: docs", "theme: blog", "theme: mine"];

/// Each group sets keys of its own.
pub const SETTINGS: &[&[&str]] = &[
    &["title: T§"],
    &["base_url: https://example.org/", "base_url: https://example.org/v§/", "base_url: /v§/"],
    &["paginate: §"],
    &[
        "languages: {en: , de: }",
        "languages: {en: , de: {title: D§, nav: [a.md]}}",
        "languages: {en: , de: {fallback: true}}",
    ],
    &[
        "markdown: {dialect: obsidian}",
        "markdown: {dialect: obsidian, html: allow}",
        "markdown: {dialect: mkdocs, html: allow}",
        "markdown: {dialect: mdbook, smart_punctuation: true}",
        "markdown: {dialect: vitepress}",
        "markdown: {dialect: docusaurus}",
        "markdown: {html: escape, expressions: true}",
        "markdown: {syntax: [liquid, abbreviations], append: [_part.md]}",
        "markdown: {syntax: [hugo_shortcodes], anchors: hyphens}",
    ],
    &[
        "nav: [a.md, {title: G§, pages: [guide]}, {title: Named, page: b.md}, gone.md]",
        "nav: {/guide/: [{title: G§, icon: star, badge: B§, collapsed: false, pages: [guide]}], /: [{title: Named, page: b.md}]}",
    ],
    &["overrides: [{path: guide, markdown: {html: sanitize, id_prefix: g§-}}]"],
    &["extra: {footer: '*F§*', logo: /pic.svg, links: [{title: A, url: a.md}]}"],
    &[
        "images: {widths: [1§]}",
        "images: {widths: [1§], format: webp, quality: 7§}",
        "images: {keep_location: true}",
    ],
    &[
        "archive: true\nprint: true",
        "taxonomies: [tags, series, {name: authors, keys: [author]}]",
        "diagrams: false",
    ],
    &["permalinks: {posts: '/:year/:title/'}", "permalinks: {posts: ['/:{slug}/', '/p/:dated/']}"],
    &[
        "defaults: [{path: guide, values: {description: D§}}]",
        "hold_back: [in_bundles, under_drafts]",
        "links: {by_name: true}",
        "lenient: true",
    ],
    &["feeds: [json]", "feeds: [{type: rss, path: f§.xml}]", "elements: {blockquote: Box}"],
    &["cards: true", "dates: front_matter", "sitemap: false", "search: false"],
    &[
        "versions: [{name: new}, {name: v§, content: old}]",
        "versions: [{name: new, url: now}, {name: v, content: old, nav: [a.md]}]",
    ],
    &[
        "mounts: [{path: more, url: /m§/}]",
        "static: [static, public]",
        "redirects: {/gone.html: a.md, /away/: 'https://example.com/§'}",
    ],
    &[
        "generate: [{data: teas, page: teas/_tea.md}]",
        "generate: [{data: teas, page: teas/_tea.md, where: item.n != §}]",
    ],
    &[
        "llms_txt: full",
        "front_matter: {darft: draft, hidden: unlisted, go: redirect}",
        "hold_future: true",
        "urls: {style: html}",
        "urls: {case: keep}",
    ],
];

/// For each file, what it may hold. The first is there from the start.
pub const FILES: &[(&str, &[&str])] = &[
    (
        "layouts/page.html",
        &[
            "<head></head>§{{ page.title }}{{ page.content }}",
            "{% extends '@docs/page.html' %}",
            "<p id=\"head-§\">{{ page.next.title }}{{ page.backlinks | length }}{{ page.content }}",
            "{{ asset('a.css') }}{% include ['gone.html', 'part.html'] ignore missing %}",
            "{{ page.description | markdown }}{{ page.previous.description | markdown }}",
        ],
    ),
    (
        "layouts/section.html",
        &[
            "<head></head>{% for p in paginator.pages %}{{ p.summary }}{{ p.word_count }}{% endfor %}",
            "§{{ navigation().html }}",
        ],
    ),
    (
        "layouts/part.html",
        &["§{{ site.data.d.n }}{{ page.content }}", "{{ site.title }}{{ asset('a.css') }}"],
    ),
    ("layouts/partials/footer.html", &["§{{ site.title }}"]),
    ("layouts/term.html", &["{{ page.pages | length }}"]),
    (
        "components/Box.html",
        &[
            "<b>§{{ children }}</b>",
            "---\ninline: true\nprops: {tone: {default: §}}\n---\n{{ tone }}{{ children }}",
            "---\nscoped: true\n---\n<h2 id=\"box-§\">Box</h2>{{ children }}",
            "{{ site.data.d.n }}{{ site.pages | length }}{{ children }}",
            "{{ get_page('a.md').toc | length }}{{ page.backlinks | length }}",
        ],
    ),
    (
        "components/Box.css",
        &["/* § */", "[data-look=l§] {}", "@import '../lib/look.css'; a { b: url(dot.svg) }"],
    ),
    (
        "layouts/card.svg",
        &[
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 § 9'><image href='{{ url('/pic.svg') }}'/></svg>",
            "<svg xmlns='http://www.w3.org/2000/svg'><text>§{{ site.title | fit_lines(99, 9) | first }}</text></svg>",
        ],
    ),
    ("icons/star.svg", &["<svg>§</svg>"]),
    ("_includes/note.md", &["§ {{ page.title }}"]),
    ("components/dot.svg", &["<svg>§</svg>"]),
    ("lib/look.css", &["/* § */", "a { b: url(font.woff2) }"]),
    ("lib/font.woff2", &["§"]),
    ("components/Box.js", &["// §"]),
    ("elements/a.html", &["<a href=\"{{ href }}\">§{{ children }}</a>"]),
    (
        "themes/mine/theme.yaml",
        &["extends: docs\nstrings: {en: {next: N§}}", "extends: blog\naliases: {Crate: Box}"],
    ),
    ("themes/mine/components/Box.html", &["<i>§{{ children }}</i>"]),
    ("data/d.yaml", &["n: §"]),
    ("data/teas.yaml", &["[{name: A, n: §}, {name: B, n: 2, tags: [x]}]", "[{name: B§, n: 1}]"]),
    ("content/rows.csv", &["a\n§"]),
    ("old/a.md", &["§ [b](/b/) [[b]]", "---\nslug: s§\n---\n"]),
    ("old/probes/versions.md", &["§", "---\ndraft: true\n---\n"]),
    ("more/m.md", &["# M§\n[a](../content/a.md)"]),
    ("public/p.txt", &["§"]),
    ("data/deep/rows.csv", &["a,b\n§,x"]),
    ("data/deep/more.json", &["[§]"]),
    ("assets/custom.css", &["/* § */"]),
    ("assets/_colour.scss", &["$width: §px;"]),
    ("static/b.scss", &["a { width: §px }", "@use 'a'; /* § */"]),
    ("content/Kit/model.gltf", &["{\"uri\": \"Data/mesh.bin\"}", "§"]),
    ("content/Kit/Data/mesh.bin", &["§"]),
    ("static/guide/index.html", &["A file in a page's way, §"]),
    ("content/_part.md", &["## Part §", "[b](b.md) [gone](gone.md)", "<script>§</script>"]),
    ("content/code.rs", &["let a = §;"]),
    ("content/pic.svg", &["<svg width=\"1§\" height=\"2\"/>", "<svg onload=\"a\"/>"]),
    ("content/SUMMARY.md", &["- [One §](a.md)\n  - [Two](guide/c.md)\n- [Three](b.md)", "[Only](b.md)"]),
    ("content/guide/_category_.json", &["{\"label\": \"L§\", \"position\": §}"]),
];

/// Files that stay, because others would fail without them.
pub const FIXED: &[(&str, &str)] = &[
    ("content/dated.md", "---\ndate: 2024-02-02\n---\n"),
    (
        "content/teas/_tea.md",
        "---\ntitle: '{{ item.name }}'\ntags: '{{ item.tags or [] }}'\n---\n{{ item.n }}",
    ),
    ("content/misnamed.md", "---\nlayout: prat\n---\n"),
    ("old/b.md", "Old"),
    ("more/n.md", "More"),
    ("public/q.txt", "Public"),
    ("components/Rows.html", "{{ load('../rows.csv') | tojson }}"),
    ("static/a.css", "a {}"),
    ("assets/main.scss", "@use 'shade'; a { width: shade.$width }"),
    ("assets/_shade.scss", "$width: 1px;"),
    ("layouts/shared.html", "{{ site.title }}{{ site.data.d.n }}{{ asset('main.css') }}"),
    ("themes/mine/layouts/page.html", "{{ t('next') }}{{ page.content }}"),
    ("components/Reserved.html", "<p id=\"head-1\">"),
    ("components/Outline.html", "{{ get_page('a.md').toc | tojson }}"),
    ("components/Look.html", "{{ check_name('l1', 'look', styled='data-look') }}"),
    ("components/Linked.html", "{{ get_page('b.md').backlinks | length }}"),
];

/// New texts for some of [`FIXED`].
pub const REWRITTEN: &[(&str, &str)] = &[
    (
        "content/teas/_tea.md",
        "---\ntitle: '{{ item.name }} §'\nslug: '{{ item.name }}'\n---\n{{ item | tojson }}",
    ),
    ("components/Reserved.html", "<p id=\"head-§\">"),
    ("static/a.css", "/* § */"),
    ("static/a.css", "[data-look=l§] {}"),
    ("assets/_shade.scss", "$width: §px;"),
    ("layouts/shared.html", "§{{ site.languages[0].url }}"),
    ("layouts/shared.html", "§{{ site.title }}{{ asset('main.css') }}"),
];

/// Each is an error, and is undone after one build.
pub const FAULTS: &[(&str, &str)] = &[
    ("marquetry.yaml", "theme: ["),
    ("layouts/page.html", "{{ 1 + }}"),
    ("layouts/shared.html", "{% include 'prat.html' %}"),
    ("components/Box.html", "{{ x | nothing }}"),
    ("data/d.yaml", "n: ["),
    ("assets/_shade.scss", "$width: $none;"),
    ("content/_part.md", "<Include src=\"_part.md\" />"),
    ("content/a.md", "---\ntitle: [\n---\n"),
    ("content/a.md", "---\ntitle: Never closed\n"),
    ("content/b.md", "<Box>"),
];

pub const HEADS: &[&str] = &[
    "",
    "title: T§",
    "title: T§\ndescription: <i onclick=a>§</i>",
    "weight: §\ntags: [x, t§]",
    "tags: [X]\nsidebar_label: L§",
    "date: 2024-02-0§\ntags: [x]",
    "date: 2023-02-0§\npinned: true\nseries: S\nauthor: A§\nimage: /photo.png",
    "draft: true",
    "date: 299§-01-01\nsidebar: {badge: B§, separate: true}",
    "Published: no\ndarft: true",
    "hidden: true",
    "go: /dated/",
    "slug: @",
    "aliases: [/@/]\ncascade: {layout: part}",
    "layout: prat\nimage: missing-§.png",
    "search: false\nexpressions: true",
];

pub const BLOCKS: &[&str] = &[
    "Words §. \"Wörter\" は**「語」**を ![o](pic.svg)",
    "# Title §",
    "## Head §",
    "# {{ site.data | length }} of {{ site.pages | length }}\n\n## Head {{ site.pages | length }}",
    "[a](/a/#head-§) [c](/guide/c.md#head-§)",
    "[by title](T§) [b](../b.md) [b](b.md)",
    "[[c]] [[T§]] ![[Old Note]]",
    "<Box>§</Box>",
    "<Crate>§</Crate> <Bocks />",
    "<Include src=\"/content/_part.md\" />",
    "![p](/pic.svg) ![q](/photo.png)",
    "$x^§$ $\\wrong$",
    "```json\n§\n```",
    "```rust file=/code.rs\n```",
    "```mermaid\npie\n\"A\": §\n```",
    "<!-- more -->",
    "<script>§</script>",
    "!!! note\n    §\n\n:::tip\n§\n:::",
    "> Quoted[^n]\n\n[^n]: §",
    "{{ site.title }}",
    "<Icon name=\"star\" /> `{{< param \"title\" >}}`",
];

/// The files of a site that has React and a bundler's work. Only some have, because bundling is slow.
pub const SCRIPTED: &[(&str, &[&str])] = &[
    (
        "components/Tally.tsx",
        &[
            "import { word } from '../lib/word'; let n = 0; export default (p) => <b>§{word}{n++}{Date.now()}{p.children}</b>",
            "import '../lib/tally.css'; export const client = 'idle'; export default (p: {a?: §}) => <i />",
            "import { word } from 'words'; export const Tally = () => <h2 id='t§'>{word}</h2>",
        ],
    ),
    (
        "lib/word.js",
        &["export const word = §", "import './tally.css'; export { default as word } from './dot.png'"],
    ),
    ("lib/word.ts", &["export const word: number = 1§"]),
    ("lib/tally.css", &["/* § */"]),
    ("lib/dot.png", &["§"]),
    ("node_modules/words/index.js", &["exports.word = §"]),
    ("components/Box.ts", &["import { word } from '../lib/word'; alert(word + §)"]),
    ("assets/main.ts", &["import { word } from '../lib/word'; alert(word + §)"]),
    (
        "layouts/scripted.html",
        &["<head>{{ asset('main.ts') }}</head>{{ component('Tally') }}{{ page.content }}"],
    ),
    (
        "content/scripted.mdx",
        &[
            "---\nlayout: scripted\n---\nimport T from '../components/Tally'\n\n<T>§</T> <Tally client:load>*a*</Tally>",
            "import Part from './_part.md'\nexport const a = §\n\n<Box tone={a}><Tally client:only /></Box>",
        ],
    ),
    ("content/still.md", &["<Tally>§</Tally>"]),
];

pub const REACT: &[(&str, &str)] = &[
    ("node_modules/react/package.json", r#"{"exports": {".": "./index.js", "./*": "./index.js"}}"#),
    ("node_modules/react/index.js", include_str!("../stand-in-react.js")),
    ("node_modules/react-dom/package.json", r#"{"exports": {"./*": "./index.js"}}"#),
    ("node_modules/react-dom/index.js", "export * from 'react'"),
];

/// Pages that each show one kind of read and little else, so that no other read can hide its loss.
/// The name, the page's text, and its layout.
pub const PROBES: &[(&str, &str, &str)] = &[
    ("page", "", "{{ get_page('a.md').description }}{{ get_page('b.md').title }}"),
    ("relatives", "", "{{ get_page('a.md').terms.tags | length }}{{ get_page('b.md').next is defined }}"),
    (
        "neighbours",
        "",
        "{% set p = get_page('dated.md') %}{{ p.next is defined }}{{ p.previous is defined }}",
    ),
    ("listing", "", "{{ site.home.pages | length }}"),
    ("posts", "", "{{ posts(site.home) | length }}"),
    ("pinned", "", "{{ (posts(site.home, pinned_first=true) | first) == get_page('dated.md') }}"),
    ("menu", "", "{{ site.menu | length }}"),
    ("related", "", "{{ related_pages(get_page('a.md'), 9) | length }}{{ get_page('a.md').print_url }}"),
    ("feeds", "", "{{ page.feeds | tojson }}"),
    ("sidebar", "", "{{ navigation().html }}"),
    ("home", "", "{{ site.title }}"),
    ("pages", "", "{{ site.pages | length }}"),
    ("terms", "", "{{ site.taxonomies.tags | length }}"),
    ("term", "", "{{ (site.taxonomies.tags | last).pages | length }}"),
    ("order", "", "{{ get_page('/moved/') < get_page('/b/') }}"),
    ("model", "", "{% for n in range(300) %}{{ get_page('n' ~ n) }}{% endfor %}{{ get_page('a.md').title }}"),
    ("data", "", "{{ site.data.deep | tojson }}"),
    ("partial", "", "{{ partial('shared.html') }}"),
    ("partial-again", "", "{{ partial('shared.html') }}"),
    ("image", "", "{{ image('/photo.png', width=8).src }}"),
    ("body", "", "{{ get_page('a.md').content }}"),
    ("teaser", "", "{{ get_page('a.md').summary }}"),
    ("backlinks", "", "{{ get_page('b.md').backlinks | length }}"),
    ("styled", "<Look />", "{{ page.content }}{{ url('/guide/c/') }}"),
    ("draft", "<Include src=\"../b.md#L1-L3\" /> [a](../a.md)", "{{ page.content }}"),
    ("versions", "", "{{ site.versions | tojson }}"),
    ("load", "<Rows />", "{{ page.content }}"),
    ("outline", "<Outline />", "{{ page.content }}"),
    ("linked", "<Linked />", "{{ page.content }}"),
    ("links", "[x](../a.md) [y](T1) [z](T2)", "{{ page.content }}"),
    ("wikilinks", "[[T1]] [[T2]]", "{{ page.content }}"),
    ("headings", "## Head 1\n## Head 2\n## Head 3", "{{ page.content }}"),
    ("include", "<Include src=\"../_part.md\" />", "{{ page.content }}"),
    (
        "liquid-pages",
        "{% for page in site.pages %}{{ page.title }}{{ page.url }}{% endfor %}",
        "{{ page.content }}",
    ),
    (
        "liquid-data",
        "{{ site.data.d.n }}{% if site.time contains '3T' %} on the third{% endif %}",
        "{{ page.content }}",
    ),
    ("liquid-include", "{% include note.md %}", "{{ page.content }}"),
    ("box", "<Box>a</Box>", "<head></head>{{ page.content }}"),
];
