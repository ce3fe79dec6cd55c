//! How many bodies and layouts each kind of edit renders again.

use marquetry::probe::Preview;

use crate::material::REACT;
use crate::scratch::{Scratch, shown};

/// Makes edits, and gives the counts after each, which must be the same in memory and on disk.
fn counter(files: &[(&str, &str)]) -> impl FnMut(&str, &str) -> (usize, usize) + use<> {
    let mut site = Scratch::new(files);
    let mut preview = Preview::new(site.options());
    move |name, text| {
        site.write(name, text);
        let builds = [site.rebuild(&mut preview), site.publish(site.options())];
        assert!(!builds[0].has_errors(), "{:?}", shown(&builds[0]));
        let [in_memory, on_disk] = builds.map(|build| build.rendered());
        assert_eq!(in_memory, on_disk, "{name}");
        in_memory
    }
}

#[test]
fn an_edit_renders_only_what_it_reaches() {
    let mut counts_after = counter(&[
        ("marquetry.yaml", "theme: none"),
        ("layouts/page.html", "{{ page.title }}{{ page.content }}"),
        ("layouts/section.html", "{% for p in page.pages %}{{ p.title }}{{ p.summary }}{% endfor %}"),
        ("content/_part.md", "one"),
        ("content/a.md", "<Include src=\"_part.md\" />"),
        ("content/b.md", "[a](a.md)"),
    ]);
    assert_eq!(counts_after("content/deep/c.md", "c"), (5, 5), "three pages and two listings");
    assert_eq!(counts_after("content/deep/c.md", "c"), (0, 0));
    assert_eq!(
        counts_after("content/deep/c.md", "new"),
        (1, 2),
        "the page, and the listing with its summary"
    );
    assert_eq!(counts_after("content/deep/c.md", "new\n"), (1, 0), "the same HTML needs no layout");
    assert_eq!(counts_after("content/_part.md", "two"), (1, 2), "the page that includes it, and its listing");
    assert_eq!(counts_after("content/a.md", "# Title"), (1, 2), "the page, and the listing with its title");
    assert_eq!(counts_after("content/d.md", "d"), (1, 2), "the new page and its listing");
    assert_eq!(counts_after("content/a.md", "---\nslug: z\n---\n"), (2, 3), "also the page that links to it");
    assert_eq!(counts_after("layouts/page.html", "{{ page.content }}"), (0, 4), "no body, and no listing");
}

#[test]
fn templates_data_and_styles_reach_only_their_readers() {
    let mut counts_after = counter(&[
        ("marquetry.yaml", "theme: none"),
        ("layouts/page.html", "<head></head>{{ page.content }}"),
        ("layouts/wide.html", "{% include 'part.html' %}{{ asset('wide.css') }}"),
        ("layouts/part.html", "{{ site.data.team.lead }}"),
        ("components/Price.html", "{{ site.data.shop.prices.oak }}"),
        ("components/Price.css", "b {}"),
        ("assets/wide.css", "a {}"),
        ("data/team.yaml", "lead: A"),
        ("data/shop/prices.yaml", "oak: 1"),
        ("content/price.md", "<Price />"),
        ("content/wide.md", "---\nlayout: wide\n---\n"),
    ]);
    assert_eq!(counts_after("content/index.md", "## Top"), (3, 3));
    assert_eq!(counts_after("data/team.yaml", "lead: B"), (0, 1));
    assert_eq!(counts_after("data/shop/prices.yaml", "oak: 2"), (1, 1));
    assert_eq!(counts_after("data/unread.yaml", "a: 1"), (0, 0));
    assert_eq!(counts_after("layouts/part.html", "<p id=\"other\">"), (0, 1));
    assert_eq!(counts_after("layouts/part.html", "<p id=\"top\">"), (1, 2), "the heading gives its id up");
    assert_eq!(counts_after("assets/wide.css", "i {}"), (0, 1));
    assert_eq!(counts_after("components/Price.css", "i {}"), (0, 1));
    assert_eq!(counts_after("components/Price.html", "free"), (1, 1));
    assert_eq!(counts_after("static/a.txt", "a"), (0, 0));
}

#[test]
fn a_title_reaches_only_the_sidebars_that_show_it() {
    let names: Vec<_> = (0..200).map(|number| format!("content/guide/{number}.md")).collect();
    let mut counts_after = counter(&names.iter().map(|name| (name.as_str(), "Text")).collect::<Vec<_>>());
    assert_eq!(counts_after("marquetry.yaml", "theme: docs"), (203, 203));
    assert_eq!(counts_after("content/guide/100.md", "# New"), (1, 25), "a window of 24, and the listing");
    let described = "---\ndescription: Words\n---\n# New";
    assert_eq!(counts_after("content/guide/100.md", described), (1, 4), "its neighbours, and the listing");
}

#[test]
fn a_link_by_title_follows_the_title() {
    let mut site = Scratch::new(&[
        ("marquetry.yaml", "markdown: {dialect: obsidian}"),
        ("content/a.md", "[x](Old%20Title)"),
        ("content/b.md", "# Old Title"),
    ]);
    let mut preview = Preview::new(site.options());
    assert_eq!(site.rebuild(&mut preview).diagnostics(), []);
    site.write("content/b.md", "# New Title");
    assert_eq!(site.rebuild(&mut preview).diagnostics()[0].message(), "`Old Title` leads nowhere");
}

#[test]
fn another_day_renders_only_what_has_read_the_clock() {
    let mut site = Scratch::new(&[
        ("marquetry.yaml", "theme: none\nmarkdown: {syntax: [liquid]}"),
        ("layouts/page.html", "{{ page.content }}"),
        ("components/Now.tsx", "export default () => <b>{Date.now()}</b>"),
        ("components/Then.tsx", "export default () => <b>{new Date(2020, 1).getFullYear()}</b>"),
        ("content/index.md", "{{ '2020-01-01' | date: '%Y' }} <Then />"),
        ("content/a.md", "{{ site.time }}"),
        ("content/b.md", "<Now />"),
    ]);
    REACT.iter().for_each(|(name, text)| site.write(name, text));
    let mut preview = Preview::new(site.options());
    for expected in [(3, 3), (2, 2)] {
        for build in [site.rebuild(&mut preview), site.publish(site.options())] {
            assert_eq!(build.rendered(), expected, "{:?}", shown(&build));
        }
        site.wait_a_day();
    }
}
