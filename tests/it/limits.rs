//! Input past a limit gets a located message. These run on a test thread's small stack.

use marquetry::{Code, Marquetry, Severity};

use crate::site::Site;

fn renderer() -> Marquetry {
    let builder = Marquetry::builder()
        .component("Box", "<i>{{ children }}</i>")
        .component("Again", "{{ node.source | markdown }}");
    builder
        .component("Own", "{{ node.html }}{{ node.html }}")
        .set("markdown.expressions", true)
        .finish()
        .unwrap()
}

#[track_caller]
fn first_problem(text: &str) -> (Severity, Code) {
    let found =
        renderer().render(text).map_or_else(|error| error.diagnostics().to_vec(), |page| page.warnings);
    let first = found
        .iter()
        .min_by_key(|found| (found.code() != Code::Limit, found.severity()))
        .unwrap_or_else(|| panic!("nothing was reported"));
    assert!(first.line().is_some() && first.hint().is_some());
    (first.severity(), first.code())
}

#[test]
fn past_a_limit_is_an_error() {
    let doubling = |step: &str| {
        format!("<Let a=\"xx\" />\n{}\n{{{{ a }}}}", format!("<Let a={{{step}}} />\n").repeat(80))
    };
    let texts = [
        "a".repeat((16 << 20) + 1),
        ">".repeat(5000),
        "- ".repeat(5000) + "a",
        "<div>".repeat(5000),
        "<Box>\n".repeat(5000),
        "*a **b ".repeat(300) + &"** c* ".repeat(300).replace("** c*", "c** d*"),
        "<Box>\n".repeat(65) + &"</Box>\n".repeat(65),
        "<Own />".into(),
        doubling("a ~ a"),
        doubling("[a, a]"),
    ];
    for text in texts {
        assert_eq!(first_problem(&text), (Severity::Error, Code::Limit), "{}", &text[..text.len().min(30)]);
    }
    assert_eq!(
        first_problem(&format!("---\na: {}\n---", "[".repeat(5000))),
        (Severity::Error, Code::FrontMatter)
    );
    assert_eq!(
        first_problem(&format!("+++\na = {}\n+++", "[".repeat(5000))),
        (Severity::Error, Code::FrontMatter)
    );
    assert_eq!(first_problem(&format!("{{{{ {}1 }}}}", "-".repeat(50_000))).0, Severity::Error);
    assert!(
        renderer()
            .render(&format!("{{{{ {}1 }}}}", "-".repeat(8000)))
            .is_ok_and(|page| page.html == "<p>1</p>\n")
    );
}

#[test]
fn a_huge_formula_or_code_block_is_shown_plain() {
    assert_eq!(first_problem(&format!("${}$", "a".repeat(70_000))), (Severity::Warning, Code::Math));
    assert_eq!(
        first_problem(&format!("${}a{}$", "\\frac{1}{".repeat(201), "}".repeat(201))),
        (Severity::Warning, Code::Math)
    );
    assert_eq!(
        first_problem(&format!("```js\n{}```", "a;\n".repeat(400_000))),
        (Severity::Warning, Code::Limit)
    );
    assert_eq!(
        first_problem(&format!("```js\n{}\n```", "a;".repeat(50_000))),
        (Severity::Warning, Code::Limit)
    );
}

#[test]
fn just_inside_the_limits_all_is_well() {
    let texts = [
        ">".repeat(198) + "a",
        "<Box>\n".repeat(64) + &"</Box>\n".repeat(64),
        format!("${}a{}$", "\\frac{1}{".repeat(199), "}".repeat(199)),
        format!("---\na: {}{}\n---", "[".repeat(190), "]".repeat(190)),
        "Vec<T> or Vec<u8> ".repeat(1000) + "`</T>`",
    ];
    for text in texts {
        assert_eq!(renderer().render(&text).unwrap().warnings, []);
    }
}

#[test]
fn includes_cannot_multiply_or_go_on_for_ever() {
    let site = Site::new("");
    site.write("content/index.md", "<Include src=\"_0.md\" />");
    for (levels, times, message) in [(70, 1, "more than 64 deep"), (40, 2, "grows past")] {
        (0..levels).for_each(|level| {
            site.write(
                &format!("content/_{level}.md"),
                format!("<Include src=\"_{}.md\" />\n", level + 1).repeat(times),
            )
        });
        site.write(&format!("content/_{levels}.md"), "end");
        site.run("build").fails_with(message);
    }
}

#[test]
fn long_but_valid_input_builds() {
    let site = Site::new("");
    let many = |text: &str, count| {
        (0..count).map(|number: usize| text.replace('@', &number.to_string())).collect::<String>()
    };
    site.write("components/Box.html", "{{ children }}");
    site.write("content/directives.md", many(":box[n@]{tone=green} ", 5000));
    site.write("content/tags.md", many("<Box title=\"a title @\">x</Box>\n", 5000));
    site.write("content/_parts.md", many("## Head @\n\ntext\n\n", 1000));
    site.write("content/parts.md", many("<Include src=\"_parts.md#head-@\" />\n\n", 1000));
    site.write("data/rows.yaml", many("- {a: @, b: 1, c: 2, d: 3, e: 4}\n", 23_000));
    site.run("check --strict").succeeds();
}

#[test]
fn yaml_aliases_cannot_multiply() {
    let site = Site::new("");
    let level =
        |number: usize| format!("a{number}: &a{number} [{}]\n", format!("*a{}, ", number - 1).repeat(9));
    site.write("data/a.yaml", format!("a0: &a0 [x]\n{}", (1..12).map(level).collect::<String>()));
    site.run("check").fails_with("values, with its aliases expanded");
}
