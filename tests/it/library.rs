//! The public interface, beyond what its doctests show.

use marquetry::{Builder, Code, Marquetry};

use crate::site::Site;

fn extended() -> Builder {
    Marquetry::builder()
        .component("Note", "<aside>{{ greet(children | plain) }}</aside>")
        .component_fn("Card", |call| {
            Ok(format!(
                "<div>{}|{}|{}</div>",
                call.props()["n"],
                call.children(),
                call.slot("end").ok_or("no end")?
            ))
        })
        .function("greet", |values| Ok(format!("<{}>", values[0].as_str().unwrap_or_default()).into()))
        .pass_after(|tree| {
            let headings: Vec<_> = tree
                .root()
                .descendants()
                .filter(|node| node.attribute("id") == Some("a"))
                .map(|node| node.id())
                .collect();
            headings.into_iter().for_each(|id| _ = tree.wrap(id, "header"));
            Ok(())
        })
}

const PAGE: &str = "# A\n\n<Note>b</Note>\n\n<Card n={1}>c<Fragment slot=\"end\">d</Fragment></Card>";
const HTML: &str = "<header>\n<h1 id=\"a\">A</h1>\n</header>\n<aside>&lt;b&gt;</aside><div>1|c|d</div>";

#[test]
fn one_renderer_serves_many_threads() {
    let marquetry = extended().finish().unwrap();
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| (0..20).for_each(|_| assert_eq!(marquetry.render(PAGE).unwrap().html, HTML)));
        }
    });
}

#[test]
fn a_site_is_built_with_the_same_extensions() {
    let site = Site::new("");
    site.write("content/index.md", PAGE);
    let built = extended().set("output", "public").finish().unwrap().build(site.path("")).unwrap();
    assert_eq!((built.pages, built.warnings.len()), (1, 0));
    assert!(built.output.ends_with("public") && site.read("public/index.html").contains(HTML));
}

#[test]
fn a_closures_failure_is_placed_at_its_tag() {
    let error = extended().finish().unwrap().render("a\n\n  <Card n=1 />").unwrap_err();
    let found = &error.diagnostics()[0];
    assert_eq!((found.code(), found.line(), found.column()), (Code::Template, Some(3), Some(3)));
    assert!(found.message().ends_with("no end"));
}

#[test]
fn a_string_reads_no_file() {
    let page = marquetry::render("<Include src=\"Cargo.toml\" />\n\n```text file=Cargo.toml\n```").unwrap();
    assert!(page.warnings.len() == 2 && !page.html.contains("[package]"));
}

#[test]
fn faulty_settings_and_templates_fail_at_once() {
    assert!(Marquetry::builder().set("markdown.html", "loose").finish().is_err());
    assert!(Marquetry::builder().component("A", "{{").finish().is_err());
    assert!(Marquetry::builder().strict(true).finish().unwrap().render("<A></A>").is_ok());
    assert!(Marquetry::builder().strict(true).finish().unwrap().render("<Ab></Ab>").is_err());
}

#[test]
fn the_standard_components_come_with_a_theme() {
    let page = Marquetry::builder().set("theme", "base").finish().unwrap().render(":::tip\na\n:::").unwrap();
    assert!(page.warnings.is_empty() && page.html.contains("Tip"));
}

/// A template of nothing but text and variables is filled in without MiniJinja. An `if` rules that out.
#[test]
fn a_plain_element_template_gives_what_any_other_does() {
    const PIECES: &str = "<b title='|>|\n |{# note #}|{% raw %}{{ a }}{% endraw %}|{{ children }}|{{- children -}}|\
        {{ attrs }}|{{ href }}|{{ title }}|{{ level }}|{{ external }}|{{ checked }}|{{ code }}|{{ tex }}|{{ notes }}|\
        {{ absent }}|{{ range }}|{{ props }}|{{ slots }}|{{ node.tag }}|{{ load }}";
    let text = "## A & b\n\n[*x*](https://a.example/?b&c \"<'t'>\") $a<b$[^1]\n\n- [x] y\n\n```js title=\"<\"\na<b\n```\n\n[^1]: z";
    let (mut rng, pieces) = (fastrand::Rng::with_seed(1), PIECES.split('|').collect::<Vec<_>>());
    for _ in 0..60 {
        let template: String = (0..rng.usize(1..5)).filter_map(|_| rng.choice(&pieces).copied()).collect();
        let [plain, other] = [("", ""), ("{% if true %}", "{% endif %}")].map(|(before, after)| {
            let template = format!("{before}({template}){after}");
            let names = ["a", "heading", "li", "pre", "math", "footnotes"];
            let builder =
                names.iter().fold(Marquetry::builder(), |builder, name| builder.element(name, &template));
            builder.finish().unwrap().render(text).unwrap().html
        });
        assert_eq!(plain, other, "{template}");
        assert!(plain.starts_with('('));
    }
}
