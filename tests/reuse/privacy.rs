//! A marker in anything that is held back appears nowhere in the output, in no file and in no name.

use fastrand::Rng;
use marquetry::probe::{Files, Options};

use crate::scratch::{Scratch, shown};

const MARKER: &str = "xyzzy";
const SEEDS: u64 = 12;

const HOLDING: &[&str] = &[
    "---\ndraft: true\n@---",
    "---\nDRAFT: Yes\n@---",
    "---\npublished: no\n@---",
    "---\nPublished: 'false'\n@---",
    "---\npublish: off\n@---",
    "---\ndraft: false\npublished: 0\n@---",
    "---\nsecret: yes\n@---",
    "+++\ndraft = true\n+++",
    "{\"Published\": false}",
];
/// What a draft may say of itself, in the place of `@` above.
const FACTS: &str =
    "title: xyzzy\ndescription: xyzzy\ntags: [xyzzy, all]\naliases: [/xyzzy/]\ndate: 2025-01-01\n";
/// Ways to use the file `@`.
const USES: &[&str] = &[
    "![a](@)",
    "![a](<./@>)",
    "<img src=\"@\">",
    "![[@]]",
    "[a]: @",
    "<Figure src='@' />",
    "```text file=@\n```",
];
/// What editors and people call a copy of the page `@`.
const COPIES: &[&str] = &["#@#", "@~", "@.bak", "@.orig", ".@.swp", "@.save.1", "@.txt", ".#@"];
/// Ways in which a published page may try to reach the draft `@`.
const REACHES: &[&str] =
    &["[a](@)", "[[@]]", "![[@]]", "<Include src=\"@\" />", "```md file=@\n```", "<Peek path=\"@\" />"];

fn pick(rng: &mut Rng, choices: &[&str], filling: &str) -> String {
    rng.choice(choices).unwrap().replace('@', filling)
}

/// Adds a page with all that can belong to it.
fn add_page(site: &mut Scratch, rng: &mut Rng, number: usize, is_held: bool) {
    let (folder, name) = match rng.u8(0..3) {
        0 => (format!("content/bundle-{number}"), "index".to_owned()),
        1 => ("content/guide".to_owned(), format!("page-{number}")),
        _ => ("content".to_owned(), format!("page-{number}")),
    };
    let (held, picture) = (pick(rng, HOLDING, FACTS), format!("{MARKER}-{number}.svg"));
    let head = if is_held {
        held
    } else {
        format!("---\n{}---", FACTS.replace("/xyzzy/", &format!("/xyzzy{number}/")))
    };
    let text = format!("{head}\n## {MARKER}\n\n{MARKER} [home](/)\n\n{}\n", pick(rng, USES, &picture));
    site.write(&format!("{folder}/{name}.md"), &text);
    site.write(&format!("{folder}/{picture}"), format!("<svg><text>{MARKER}</text></svg>"));
    site.write(&format!("{folder}/{}", pick(rng, COPIES, &format!("{name}.md"))), &text);
    site.write(&format!("{folder}/{name}.de.md"), format!("# {MARKER}"));
    site.write(&format!("{folder}/_part-{number}.md"), MARKER);
    let reach = pick(rng, REACHES, &format!("/{folder}/{name}.md"));
    site.write(&format!("content/open-{number}.md"), format!("---\ntags: [all]\n---\n{reach}"));
}

fn leaks(files: &Files) -> Vec<&String> {
    let has_marker = |(path, bytes): &(&String, &Vec<u8>)| {
        path.contains(MARKER) || String::from_utf8_lossy(bytes).contains(MARKER)
    };
    files.iter().filter(has_marker).map(|(path, _)| path).collect()
}

#[test]
fn what_is_held_back_is_nowhere_in_the_output() {
    for seed in 0..SEEDS {
        let (theme, dialect) =
            (["docs", "blog"][seed as usize % 2], ["null", "obsidian", "mkdocs"][seed as usize % 3]);
        let settings = format!(
            "theme: {theme}\nbase_url: https://example.org/\nlanguages: {{en: , de: {{fallback: true}}}}\nfeeds: [atom, json]\nmarkdown: {{dialect: {dialect}}}\n\
             llms_txt: full\nhold_future: true\nfront_matter: {{secret: draft}}\nmounts: [{{path: more, url: /m/}}]\n\
             versions: [{{name: b}}, {{name: a, content: old}}]\ngenerate: [{{data: plans, page: _plan.md}}]\n\
             hold_back: [under_drafts]\ndefaults: [{{path: kept, values: {{draft: true}}}}]\n\
             overrides: [{{path: liquid.md, markdown: {{syntax: [liquid]}}}}]"
        );
        let mut site = Scratch::new(&[
            ("marquetry.yaml", &settings),
            (
                "components/Peek.html",
                "{{ get_page(path).title }}{{ site.pages | map(attribute='title') | join }}",
            ),
            ("content/guide/open.md", "Open"),
            ("content/soon/_index.md", "---\ndraft: true\ncascade: {draft: true}\n---"),
            ("content/soon/a.md", MARKER),
            ("content/later/_index.md", "---\ndraft: true\n---"),
            ("content/later/a.md", MARKER),
            ("content/kept/a.md", MARKER),
            ("content/liquid.md", "{{ site.pages | jsonify }}{% include_relative kept/a.md %}"),
            ("old/index.md", "---\ndraft: true\n---\nxyzzy"),
            ("more/2999-01-01-a.md", MARKER),
            ("data/plans.yaml", "[{name: xyzzy, held: true}, {name: open, held: false}]"),
            (
                "content/_plan.md",
                "---\ntitle: '{{ item.name }}'\ndraft: '{{ item.held }}'\n---\n{{ item.name }}",
            ),
            ("content/de/soon/b.md", MARKER),
        ]);
        // The pages are published first, and then withdrawn.
        for is_held in [false, true] {
            let mut rng = Rng::with_seed(seed);
            (0..6).for_each(|number| add_page(&mut site, &mut rng, number, is_held));
            let build = site.publish(Options::default());
            assert!(!build.has_errors(), "seed {seed}: {:?}", shown(&build));
            let output = site.output();
            assert_eq!(leaks(&output).is_empty(), is_held, "seed {seed}: {:?}", leaks(&output));
        }
    }
}
