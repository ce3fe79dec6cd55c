//! Sites that were written for Marquetry, with every kind of draft and all that can belong to one.

use fastrand::Rng;

use super::{MARKER, Readers, with};
use crate::server::Site;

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
    "---\nprivate: true\n@---",
    "---\npassword: xyzzy\n@---",
    "---\ndarft: true\n@---",
    "---\npublished: later\n@---",
    "<!-- lint -->\n---\ndraft: true\n@---",
    "----\ndraft: true\n@----",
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
fn add_page(site: &Site, rng: &mut Rng, number: usize, is_held: bool) {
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

#[test]
fn what_is_held_back_is_nowhere_in_the_output() {
    for seed in 0..SEEDS {
        let (theme, dialect) =
            (["docs", "blog"][seed as usize % 2], ["null", "obsidian", "mkdocs"][seed as usize % 3]);
        let settings = format!(
            "theme: {theme}\nbase_url: https://example.org/\nlanguages: {{en: , de: {{fallback: true}}}}\nfeeds: [atom, json]\nmarkdown: {{dialect: {dialect}}}\n\
             llms_txt: full\nhold_future: true\nfront_matter: {{secret: draft}}\nmounts: [{{path: more, url: /m/}}]\n\
             versions: [{{name: b}}, {{name: a, content: old}}]\ngenerate: [{{data: plans, page: _plan.md}}]\n\
             defaults: [{{path: kept, values: {{draft: true}}}}]\n\
             overrides: [{{path: liquid.md, markdown: {{syntax: [liquid]}}}}]"
        );
        let site = Site::bare(&[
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
            (
                "data/plans.yaml",
                "[{name: xyzzy, held: true}, {name: open, held: false}, {name: xyzzy2, draft: true}]",
            ),
            (
                "content/_plan.md",
                "---\ntitle: '{{ item.name }}'\ndraft: '{{ item.held }}'\n---\n{{ item.name }}",
            ),
            ("content/de/soon/b.md", MARKER),
            ("content/later/deck.pdf", MARKER),
            ("content/switched.md.off", MARKER),
            ("static/.env", MARKER),
            (".gitignore", "*.log"),
            ("content/guide/run.log", MARKER),
        ]);
        // The pages are published first, and then withdrawn.
        let mut readers = Readers::of(&site);
        let write = |is_held| {
            let mut rng = Rng::with_seed(seed);
            (0..6).for_each(|number| add_page(&site, &mut rng, number, is_held));
        };
        write(false);
        assert!(!with(&readers.build(), MARKER).is_empty(), "seed {seed}");
        write(true);
        assert_eq!(readers.leaks(), [[""; 0]; 2], "seed {seed}");
    }
}
