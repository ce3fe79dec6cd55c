use std::path::Path;

use super::classes;
use crate::highlight::{Grammar, TextMate, by_lexer, with_sessions};
use crate::tree::html;

const GRAMMARS: [&str; 15] = [
    "astro",
    "cpp",
    "css",
    "diff",
    "html",
    "json",
    "markdown",
    "mdx",
    "rust",
    "shellscript",
    "svelte",
    "toml",
    "tsx",
    "vue",
    "yaml",
];

/// Each is code with its classes, as `‹k:keyword›`.
const SAMPLES: &[(&str, &str)] = &[
    (
        "js",
        "‹k:import› a, { b ‹k:as› c } ‹k:from› ‹s:'d'›\n‹k:const› ‹n:e› ‹o:=› a ‹o:/› ‹n:2› ‹o:/› c ‹c:// f›",
    ),
    (
        "js",
        "‹k:let› ‹f:f› ‹o:=› ‹k:async› (‹v:a›, { ‹v:b› }) ‹k:=>› ‹s:/a›‹o:+›‹s:/›‹k:g›.‹f:test›(‹s:`x›${a.default}‹s:`›)",
    ),
    ("js", "‹c:/** ›‹k:@param›‹c: ›‹t:{string}›‹c: name */›"),
    ("js", "‹f:use›({ class: ‹n:true›, ‹f:on›(‹v:e›) {}, a: b ‹o:?› c ‹o::› d })"),
    (
        "ts",
        "‹k:type› ‹t:A›<‹t:T›> ‹o:=› { ‹v:a›‹o:?:› ‹t:B›<‹u:string›>[] } ‹o:|› ‹u:null›\ntype ‹o:=› a ‹o:<› b",
    ),
    ("ts", "‹k:class› ‹t:A› ‹k:extends› ‹t:B› { ‹k:static› ‹v:a› ‹o:=› ‹n:1›; ‹f:get›()‹o::› ‹u:void› {} }"),
    ("jsx", "(<‹g:A› ‹a:b›‹o:=›{‹n:1›}>it's ‹n:&amp;› {‹f:c›()}<‹g:br› /></‹g:A›>, ‹s:'d'›)"),
    (
        "rust",
        "‹k:fn› ‹f:a›<'‹t:b›>(c‹o::› ‹t:u8›) { ‹f:d!›(‹s:'\"'›, ‹s:r#\"\"\"#›, ‹n:1›‹t:u8›); ‹c:/* /* */ */› }",
    ),
    (
        "c++",
        "‹k:#include› ‹s:<set>›\n‹k:int› ‹f:f›(‹t:set›<‹k:int›> ‹v:a›) { ‹k:return› a ‹o:<› ‹n:1'000›; }",
    ),
    ("sh", "A‹o:=›‹s:b› ‹f:npm› i ‹n:-D› a#b ‹o:|› ‹u:echo› ‹s:\"c ›$(‹f:d›)‹s:\"› ‹c:# e›"),
    ("sh", "‹f:cat› ‹o:<<›END\n‹s:it's›\nEND\n‹c:$› ‹f:ls›"),
    ("console", "‹c:$ ›‹f:ls› ‹n:-l›\nit's output"),
    ("json", "{‹p:\"a\"›: [‹s:\"b›‹e:\\\"›‹s:\"›, ‹n:-1.5e+3›, ‹n:null›, ...]} ‹c:// c›"),
    ("toml", "[‹h:a.b›]\nc = [\n[‹n:1›], ‹s:'d#'›] ‹c:# e›"),
    ("yaml", "- ‹g:a›: ‹k:|›\n‹s:    b: c›\n  ‹g:d›: [‹n:1›, ‹s:e f›] ‹c:# g›\n  ‹g:h›: ‹s:http://i#j›"),
    ("css", "‹g:a›‹a::hover› { ‹p:margin›: ‹n:-1›‹k:px› ‹u:var›(‹v:--b›); ‹a:.c› {} }"),
    ("css", "{\n  ...\n- ‹p:color›: ‹u:red›;\n}"),
    ("diff", "‹h:--- a›\n‹d:-b›\n‹i:+c›\n d"),
    ("html", "<‹g:a› ‹a:b›=‹s:\"c>\"›>1 < 2<‹g:script›>‹f:d›()</‹g:script›>‹c:<!-- <e> -->›"),
    ("vue", "<‹g:A› ‹a::b›=\"‹f:c›()\">{{ ‹n:1› }}</‹g:A›>"),
    ("astro", "‹c:---›\n‹k:let› a\n‹c:---›\n<‹g:B› ‹a:c›={‹n:1›} />"),
    (
        "svelte",
        "{#‹k:each› a ‹k:as› b, i (b.‹f:id›())}<‹g:C› ‹a:d›=‹s:\"e ›{‹f:f›(‹s:\"g\"›)}‹s:\"› {‹o:...›h} />{:‹k:else›}{/‹k:each›}",
    ),
    ("md", "---\n‹g:a›: ‹s:b›\n---\n‹h:# C ›‹m:*d*›\n- a_b_ [‹s:e›](f_g_)\n```js\n‹f:h›()\n```\n‹u:`*i*`›"),
    ("mdx", "‹k:import› A ‹k:from› ‹s:'a'›\n\n<‹g:A› ‹a:b›‹o:=›{‹n:1›}>‹b:**c**›</‹g:A›>"),
];

/// Each has a trap, and ends with a comment that a lexer only finds if it got out.
const TRAPS: &[(&str, &str)] = &[
    ("ts", "const f = <T extends (...a: any[]) => void>(f: T) => f\n// end"),
    ("ts", "const f = <T,>(x: T): { a: T; b: T } => x\n// end"),
    ("ts", "<T>(value: T): T\n// end"),
    ("ts", "f(<any[]>b, <A>{}, { key: <your-key> }, <string>c, '</b>')\n// end"),
    ("js", "if (a) /`/.test(b)\n// end"),
    ("jsx", "<a><input></input><p>it's `</p><!-- it's --></a>\n// end"),
    ("md", "If a<b, it's fine.\n\n<!-- end -->"),
    ("md", "Use the <script> tag.\n\n<!-- end -->"),
    ("md", "> ```js\n> a\n> ```\n\n```a``` is code\n\n<!-- end -->"),
    ("html", "<p class=\"a\"\">if a<b then it's ok</p><!-- end -->"),
    ("svelte", "{#if a < b}it's{/if}<a b={c > d} e='{f}'>{/* g */ h}</a><!-- end -->"),
    ("sh", "echo $'it\\'s' \"${c:-\"${d}\"}\"\n(( x = 1 << n ))\n# end"),
    ("sh", "x=\"$(case $a in b) echo \"it's\";; esac)\"\ncat <<'A B'\nA B\n# end"),
    ("rust", "#!/usr/bin/env \"\n#[a(b = '\"', c = r#\"d \" e\"#)]\n#[f = r#\"\"\"#]\n// end"),
    ("c++", "u8R\"--(a\")\"\n/*)--\"\n// end"),
    ("yaml", "a: {{ x }}'s\n# end"),
    ("toml", "a = \"\"\"x \\\"\"\" y\"\"\"\n# end"),
];

fn grammar(language: &str) -> &'static Grammar {
    TextMate::shared().language(language).unwrap()
}

/// Each character that shows, with the last letter of its class. `mark` starts a class, and `unmark` ends one.
fn letters(text: &str, (mark, mark_end, unmark): (&str, &str, &str)) -> Vec<(char, Option<char>)> {
    let mut found = Vec::new();
    for piece in text.split(unmark) {
        let (plain, marked) = piece.split_once(mark).unwrap_or((piece, ""));
        let (class, inside) = marked.split_once(mark_end).unwrap_or_default();
        found.extend(
            plain.chars().map(|c| (c, None)).chain(inside.chars().map(|c| (c, class.chars().last()))),
        );
    }
    found.retain(|(c, _)| !c.is_whitespace());
    found
}

fn letters_of_html(html: &str) -> Vec<(char, Option<char>)> {
    letters(html, ("<span class=\"", "\">", "</span>"))
}

fn code_of(sample: &str) -> String {
    sample
        .split('›')
        .flat_map(|piece| piece.split_once('‹').map_or([piece, ""], |(a, b)| [a, &b[2..]]))
        .collect()
}

#[test]
fn each_sample_gets_its_classes() {
    for (language, sample) in SAMPLES {
        let html = with_sessions(grammar(language), &code_of(sample), by_lexer).unwrap();
        let mut escaped = String::new();
        html::escape_text(&mut escaped, sample);
        assert!(letters_of_html(&html) == letters(&escaped, ("‹", ":", "›")), "{sample}\n{html}");
    }
}

#[test]
fn one_odd_token_does_not_discolour_the_rest() {
    for (language, code) in TRAPS {
        let html = by_lexer(grammar(language), code).unwrap();
        let (before, last) = html.rsplit_once("<span class=\"").unwrap();
        assert!(last.starts_with("hc") && last.contains(" end") && !before.contains(" end"), "{html}");
    }
}

#[test]
fn the_lexers_agree_with_the_grammars_on_our_own_source() {
    let folders = [("src/tree", "rs"), ("src/generate/search/js", "js"), ("src/serve/editor/ui", "css")];
    for (folder, extension) in folders {
        let (mut same, mut all) = (0, 0);
        for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap().flatten() {
            if entry.path().extension().is_some_and(|it| it == extension) {
                let code = std::fs::read_to_string(entry.path()).unwrap();
                let [ours, theirs] = [by_lexer, Grammar::highlight]
                    .map(|by| letters_of_html(&by(grammar(extension), &code).unwrap()));
                same += ours.iter().zip(&theirs).filter(|(ours, theirs)| ours == theirs).count();
                all += theirs.len();
            }
        }
        assert!(all > 5000 && same * 100 >= all * 95, "{extension}: {same} of {all}");
    }
}

#[test]
fn any_text_comes_through_whole() {
    let codes: Vec<Vec<char>> = SAMPLES.iter().map(|(_, sample)| code_of(sample).chars().collect()).collect();
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let mut code = String::new();
        for _ in 0..rng.usize(1..6) {
            let source = rng.choice(&codes).unwrap();
            code.extend(source.iter().skip(rng.usize(..source.len())).take(rng.usize(1..30)));
            code.extend(rng.choice("é水😀\u{a0}\u{c}\r\n\\'\"`<({[".chars().collect::<Vec<_>>()));
        }
        let mut escaped = String::new();
        html::escape_text(&mut escaped, &code);
        for html in GRAMMARS.iter().filter_map(|name| by_lexer(grammar(name), &code)) {
            let text: String =
                html.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text)).collect();
            assert_eq!(text, escaped);
        }
    }
}

#[test]
fn what_no_lexer_knows_is_left_to_the_grammar() {
    let left = [
        ("python", "a = 1".to_owned()),
        ("markdown", "```python\na = 1\n```".into()),
        ("vue", "<style lang=\"scss\">".into()),
        ("json", "1,".repeat(2000)),
    ];
    for (name, code) in &left {
        assert!(classes(name, code).is_none(), "{}", &code[..5]);
    }
    assert!(classes("markdown", "```nothing-knows-this\na\n```").is_some());
}

#[test]
fn deep_nesting_fits_a_small_stack() {
    let deep = [
        ("tsx", "(\n".repeat(100_000)),
        ("tsx", "let a:\n".to_owned() + &"A<\n".repeat(100_000)),
        ("tsx", "let a:\n".to_owned() + &"() =>\n".repeat(100_000)),
        ("tsx", "`${\n".repeat(100_000)),
        ("tsx", "<a b={\n".repeat(100_000)),
        ("shellscript", "$(\n".repeat(100_000)),
        ("markdown", (3..100).rev().map(|length| "`".repeat(length) + "md\n").collect()),
    ];
    for (name, code) in &deep {
        assert_eq!(classes(name, code).map(|classes| classes.len()), Some(code.len()), "{}", &code[..5]);
    }
}
