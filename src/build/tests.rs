//! After any edit, an incremental build must equal a clean one, and must not render more than it has to.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use fastrand::Rng;

use super::{Build, Builder, Request};
use crate::source::Changes;

const PAGES: [&str; 9] =
    ["index", "a", "b", "guide/index", "guide/c", "guide/d", "posts/2024-01-01-e", "posts/f", "de/a"];

/// For each file, what it may hold. `N` stands for a number that changes, and some choices are faults.
const FILES: &[(&str, &[&str])] = &[
    (
        "marquetry.yaml",
        &[
            "theme: none\ntitle: TN",
            "theme: none\npaginate: 1\nbase_url: https://example.org/N/",
            "theme: docs",
            "theme: blog\nlanguages: {en: , de: }",
            "theme: none\nmarkdown: {html: escape}",
            "theme: [",
        ],
    ),
    (
        "layouts/page.html",
        &[
            "<head></head>N{{ page.title }}{{ page.content }}",
            "{{ page.next.title }}{{ page.backlinks | length }}{{ page.content }}",
            "{{ asset('a.css') }}{% include 'part.html' %}",
            "{{ partial('part.html') }}",
            "{{ 1 + }}",
        ],
    ),
    (
        "layouts/section.html",
        &[
            "<head></head>{% for p in paginator.pages %}{{ p.summary }}{{ p.word_count }}{% endfor %}",
            "N{{ navigation().html }}",
        ],
    ),
    (
        "layouts/part.html",
        &["N{{ site.data.d.n }}{{ page.content }}", "{{ site.title }}{{ asset('a.css') }}"],
    ),
    ("layouts/term.html", &["{{ page.pages | length }}"]),
    (
        "components/Box.html",
        &[
            "<b>N{{ children }}</b>",
            "{{ site.data.d.n }}{{ site.pages | length }}",
            "{{ get_page('a.md').toc | length }}{{ page.backlinks | length }}",
            "{{ x | nothing }}",
        ],
    ),
    ("components/Box.css", &["/* N */"]),
    ("elements/a.html", &["<a href=\"{{ href }}\">N{{ children }}</a>"]),
    ("data/d.yaml", &["n: N", "n: ["]),
    ("static/a.css", &["/* N */"]),
    ("static/b.scss", &["a { width: Npx }", "a { width: $none }"]),
    ("content/_part.md", &["## Part N", "[b](b.md)", "<Include src=\"_part.md\" />"]),
    ("content/pic.svg", &["<svg width=\"1N\" height=\"2\"/>"]),
];

const HEADS: [&str; 9] = [
    "",
    "",
    "title: TN",
    "weight: N\ntags: [x, tN]",
    "date: 2024-02-0N",
    "draft: true",
    "url: /same/",
    "aliases: [/old-N/]\ncascade: {layout: part}",
    "title: [",
];

const BLOCKS: [&str; 13] = [
    "Words N.",
    "# Title N",
    "## Head N",
    "[a](/a/#head-N) [c](/guide/c.md)",
    "[[d]] [[TN]]",
    "<Box>N</Box>",
    "<Include src=\"/content/_part.md\" />",
    "![p](/pic.svg)",
    "$x^N$",
    "```json\nN\n```",
    "<!-- more -->",
    "<script>N</script>",
    "<Box>",
];

struct Folder {
    _scratch: tempfile::TempDir,
    root: PathBuf,
    changed: BTreeSet<PathBuf>,
}

impl Folder {
    fn new() -> Self {
        let scratch = tempfile::tempdir().unwrap();
        let root = scratch.path().canonicalize().unwrap().join("site");
        fs::create_dir_all(root.join("content")).unwrap();
        Self { _scratch: scratch, root, changed: BTreeSet::new() }
    }

    fn builder(&self) -> Builder {
        Builder::new(Request { folder: self.root.clone(), ..Request::default() })
    }

    fn touch(&mut self, name: &str) -> PathBuf {
        self.changed.insert(self.root.join(name));
        self.root.join(name)
    }

    fn write(&mut self, name: &str, text: &str) {
        let path = self.touch(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn rebuild(&mut self, builder: &mut Builder) -> Build {
        builder.build(&Changes::Paths(std::mem::take(&mut self.changed)))
    }

    /// One random thing that an author might do. What cannot be done, such as removing what is not there, is passed over.
    fn edit(&mut self, rng: &mut Rng) {
        let pick = |rng: &mut Rng, choices: &[&str]| {
            rng.choice(choices).unwrap().replace('N', &rng.u8(1..4).to_string())
        };
        let page = format!("content/{}.md", rng.choice(PAGES).unwrap());
        let (file, texts) = *rng.choice(FILES).unwrap();
        let body = (0..rng.usize(0..4)).map(|_| pick(rng, &BLOCKS)).collect::<Vec<_>>().join("\n\n");
        match rng.u8(0..12) {
            0..=3 => {
                let old = fs::read_to_string(self.root.join(&page)).unwrap_or_default();
                self.write(&page, &format!("{}{body}", &old[..old.rfind("---\n").map_or(0, |at| at + 4)]));
            }
            4 | 5 => self.write(&page, &format!("---\n{}\n---\n{body}", pick(rng, &HEADS))),
            6..=8 => self.write(file, &pick(rng, texts)),
            9 => _ = fs::remove_file(self.touch(if rng.bool() { &page } else { file })),
            10 => {
                _ = fs::rename(
                    self.touch(&page),
                    self.touch(&format!("content/{}.md", rng.choice(PAGES).unwrap())),
                )
            }
            _ if rng.bool() => _ = fs::rename(self.touch("content/guide"), self.touch("content/posts/moved")),
            _ => _ = fs::remove_dir_all(self.touch("content/posts")),
        }
    }
}

fn shown(build: &Build) -> Vec<String> {
    build.diagnostics.iter().map(ToString::to_string).collect()
}

#[test]
fn an_incremental_build_equals_a_clean_one() {
    let (mut reused, mut sound) = (0, 0);
    for seed in 0..12 {
        let (mut rng, mut folder) = (Rng::with_seed(seed), Folder::new());
        FILES.iter().for_each(|(name, texts)| folder.write(name, &texts[0].replace('N', "1")));
        PAGES.iter().for_each(|page| folder.write(&format!("content/{page}.md"), "<Box>a</Box> [b](/b/)"));
        let mut builder = folder.builder();
        for step in 0..50 {
            (0..rng.usize(1..3)).for_each(|_| folder.edit(&mut rng));
            let (incremental, clean) =
                (folder.rebuild(&mut builder), folder.builder().build(&Changes::Anything));
            assert_eq!(shown(&incremental), shown(&clean), "seed {seed}, step {step}");
            let (left, right) = (incremental.outputs.to_map(), clean.outputs.to_map());
            let differing: Vec<_> =
                left.keys().chain(right.keys()).filter(|path| left.get(*path) != right.get(*path)).collect();
            assert!(differing.is_empty(), "seed {seed}, step {step}: {differing:?}");
            reused += clean.bodies_rendered - incremental.bodies_rendered;
            sound += usize::from(!clean.has_errors());
        }
    }
    assert!(
        reused > 1000 && sound > 60,
        "the edits must leave work to reuse ({reused}) and sites that build ({sound})"
    );
}

#[test]
fn an_edit_renders_only_what_it_reaches() {
    let mut folder = Folder::new();
    folder.write("marquetry.yaml", "theme: none");
    folder.write("layouts/page.html", "{{ page.title }}{{ page.content }}");
    folder.write("layouts/section.html", "{% for p in page.pages %}{{ p.title }}{{ p.summary }}{% endfor %}");
    folder.write("content/_part.md", "one");
    folder.write("content/a.md", "<Include src=\"_part.md\" />");
    folder.write("content/b.md", "[a](a.md)");
    folder.write("content/deep/c.md", "c");
    let mut builder = folder.builder();
    let mut counts_after = |name: &str, text: &str| {
        folder.write(name, text);
        let build = folder.rebuild(&mut builder);
        (build.bodies_rendered, build.layouts_rendered)
    };
    assert_eq!(counts_after("content/deep/c.md", "c"), (5, 5), "three pages and two listings");
    assert_eq!(counts_after("content/deep/c.md", "c"), (0, 0));
    assert_eq!(
        counts_after("content/deep/c.md", "new"),
        (1, 2),
        "the page, and the listing with its summary"
    );
    assert_eq!(counts_after("content/deep/c.md", "new\n"), (1, 0), "the same HTML needs no layout");
    assert_eq!(counts_after("content/_part.md", "two"), (1, 2), "the page that includes it, and its listing");
    assert_eq!(counts_after("content/a.md", "# Title"), (1, 3), "the page, and what shows other pages");
    assert_eq!(counts_after("content/d.md", "d"), (2, 3), "the new page, and the one with a link");
    assert_eq!(counts_after("layouts/page.html", "{{ page.content }}"), (6, 6));
}
