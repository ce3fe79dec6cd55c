//! Whatever a guest writes, an HTML5 parser finds nothing in the result that is off the allow-list.

use fastrand::Rng;
use marquetry::Marquetry;
use scraper::Html;

const ELEMENTS: &str = "a b img svg math mi style script textarea title noscript iframe table td select option template form input p x-y \
    foreignObject use animate desc xmp plaintext object base meta details Pass Link";
const ATTRIBUTES: &str = "href src srcset onclick onError style class id name action xlink:href title to values is form formaction label";
const VALUES: [&str; 13] = [
    "javascript:go()",
    " JaVa&#x09;Script:go()",
    "\u{1}javascript&colon;go()",
    "data:text/html,go()",
    "data:image/svg+xml;go()",
    "https://example.org/",
    "a 1x, javascript:go() 2x",
    "background:url(javascript:go())",
    "</title><img src=x onerror=go()>",
    "--><script>go()</script>",
    "' onclick='go()",
    "#a",
    "checkbox",
];
const OTHERS: [&str; 17] = [
    "\n",
    "\n\n",
    "<!--",
    "-->",
    "<![CDATA[",
    "]]>",
    "<",
    ">",
    "\"",
    "`",
    "[a](V)",
    "![a](<V> \"V\")",
    "\n[r]: V\n\n[r]",
    "$\\href{V}{a}$",
    "\n```js title=\"V\" \"V\"\nV\n```\n",
    "{{ \"V\" | safe }}",
    "\n# a {#b onclick=V}\n",
];

/// What these inputs may give, written out apart from the sanitiser's own list.
const HARMLESS_ELEMENTS: &str = "html a b br img svg table tbody tr td input p x-y use desc title details pre code span mark h1 blockquote em div \
    math semantics mrow mstyle mtext annotation";
const HARMLESS_ATTRIBUTES: &str = "href src srcset alt style class id name title label disabled data-title xmlns encoding aria-hidden mathcolor";

fn soup(rng: &mut Rng) -> String {
    let word = |rng: &mut Rng, words: &'static str| {
        rng.choice(words.split_whitespace().collect::<Vec<_>>()).unwrap()
    };
    let piece = |_| match rng.u8(0..6) {
        0..=2 => {
            let attribute = |_| {
                format!(
                    " {}={quote}{}{quote}",
                    word(rng, ATTRIBUTES),
                    rng.choice(VALUES).unwrap(),
                    quote = rng.choice(["\"", "\"", "'", ""]).unwrap()
                )
            };
            let attributes: String = (0..2).map(attribute).collect();
            format!("<{}{attributes}{}>", word(rng, ELEMENTS), rng.choice(["", " /"]).unwrap())
        }
        3 => format!("</{}>", word(rng, ELEMENTS)),
        _ => rng.choice(OTHERS).unwrap().replace('V', rng.choice(VALUES).unwrap()),
    };
    (0..7).map(piece).collect()
}

/// As a browser reads a URL.
fn runs_script(url: &str) -> bool {
    let url = url.trim_start_matches(|c| c <= ' ').replace(['\t', '\n'], "").to_lowercase();
    url.starts_with("javascript:") || url.starts_with("data:")
}

#[test]
fn nothing_off_the_allow_list_survives() {
    let renderer = |mode: &str, dialect: Option<&str>| {
        let builder = Marquetry::builder()
            .set("markdown.html", mode)
            .set("markdown.dialect", dialect)
            .set("markdown.expressions", true);
        let link = "---\nprops: {href: url, title: markdown, label: string}\n---\n<a href='{{ href }}' title='{{ label }}'{{ attrs }}>{{ title }}{{ children }}</a>";
        builder
            .component("Pass", "<div{{ attrs }}>{{ children }}{{ node.source | markdown }}</div>")
            .component("Link", link)
            .finish()
            .unwrap()
    };
    let renderers = [
        renderer("sanitize", None),
        renderer("sanitize", Some("docusaurus")),
        renderer("sanitize", Some("mkdocs")),
        renderer("escape", None),
        renderer("skip", None),
    ];
    let mut elements_seen = 0;
    for seed in 0..5000 {
        let text = soup(&mut Rng::with_seed(seed));
        let Ok(page) = renderers[seed as usize % renderers.len()].render(&text) else { continue };
        for element in Html::parse_fragment(&page.html)
            .root_element()
            .descendants()
            .filter_map(|node| node.value().as_element())
        {
            elements_seen += 1;
            let is_in = |list: &str, name: &str| list.split_whitespace().any(|known| known == name);
            assert!(
                is_in(HARMLESS_ELEMENTS, element.name()),
                "<{}> in {text:?}\n{}",
                element.name(),
                page.html
            );
            for (name, value) in element.attrs() {
                let is_harmful = match name {
                    "href" | "src" => runs_script(value),
                    "srcset" => value.split(',').any(runs_script),
                    "style" => value.contains("url("),
                    _ => !is_in(HARMLESS_ATTRIBUTES, name),
                };
                assert!(!is_harmful, "{name}={value:?} in {text:?}\n{}", page.html);
            }
        }
    }
    assert!(elements_seen > 8000, "only {elements_seen} elements were checked");
}
