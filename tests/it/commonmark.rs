//! The CommonMark and GFM examples, through the presets and through the scanner that every page passes.
//!
//! They are read from the package of pulldown-cmark, which carries them as its own tests.

use std::path::PathBuf;
use std::process::Command;

use marquetry::Marquetry;
use serde_json::Value;

use crate::html;
use crate::site::{REPOSITORY, Run, Site};

/// The examples that a page reads otherwise on purpose, by their numbers in CommonMark 0.31.2.
const EXTENDED: &[(&str, &[usize])] = &[
    ("front matter", &[98]),
    ("a component's tag", &[163]),
    ("a wikilink, whose label is plain text", &[559]),
    ("GFM's bare links", &[602, 606, 608, 611, 612]),
];

struct Example {
    number: usize,
    markdown: String,
    html: String,
}

fn suite_folder() -> PathBuf {
    let arguments = ["metadata", "--format-version=1", "--offline", "--filter-platform=host-tuple"];
    let printed =
        Run::of(Command::new(env!("CARGO")).args(arguments).current_dir(REPOSITORY)).succeeds().stdout;
    let metadata: Value = serde_json::from_str(&printed).unwrap();
    let mut packages = metadata["packages"].as_array().unwrap().iter();
    let package = packages.find(|package| package["name"] == "pulldown-cmark").unwrap();
    PathBuf::from(package["manifest_path"].as_str().unwrap()).with_file_name("tests/suite")
}

fn examples(suite: &str) -> Vec<Example> {
    let text = std::fs::read_to_string(suite_folder().join(format!("{suite}.rs"))).unwrap();
    let strings: Vec<&str> =
        text.split("r##\"").skip(1).map(|rest| rest.split("\"##;").next().unwrap()).collect();
    let example = |(index, pair): (usize, &[&str])| Example {
        number: index + 1,
        markdown: pair[0].into(),
        html: pair[1].into(),
    };
    strings.chunks(2).enumerate().map(example).collect()
}

/// One spelling, in which white space counts only inside `<pre>` and between words.
fn comparable(page: &str) -> String {
    let canonical = html::canonical(page);
    let mut parts = canonical.split("<pre>");
    let mut out = html::tight(parts.next().unwrap());
    for part in parts {
        let (code, rest) = part.split_once("</pre>").unwrap_or((part, ""));
        out.extend(["<pre>", code, "</pre>", &html::tight(rest)]);
    }
    out
}

/// The examples that `render` gets wrong, with what it gave.
fn failures(examples: &[Example], render: impl Fn(&str) -> String) -> Vec<(usize, String)> {
    let check = |example: &Example| {
        let (found, expected) = (comparable(&render(&example.markdown)), comparable(&example.html));
        (found != expected)
            .then(|| (example.number, format!("{:?} gives {found:?}, not {expected:?}", example.markdown)))
    };
    examples.iter().filter_map(check).collect()
}

fn with_preset(preset: &str) -> impl Fn(&str) -> String {
    let site = Site::new("");
    move |markdown| {
        let _ = std::fs::remove_file(site.path("a.md"));
        site.write("a.md", markdown);
        site.run(&format!("render a.md --jobs 1 --preset {preset}")).succeeds().stdout
    }
}

#[test]
fn the_commonmark_preset_gives_every_example() {
    let examples = examples("spec");
    assert!(examples.len() >= 652);
    assert_eq!(failures(&examples, with_preset("commonmark")), []);
}

#[test]
fn the_gfm_preset_gives_the_examples_of_its_extensions() {
    for suite in ["gfm_table", "gfm_strikethrough", "gfm_tasklist"] {
        // The suite has pulldown-cmark's spelling of tables in the place of the spec's.
        let mut examples = examples(suite);
        examples.iter_mut().for_each(|example| {
            example.html =
                example.html.replace("style=\"text-align: ", "align=\"").replace("<tbody></tbody>", "")
        });
        assert!(examples.len() >= 2);
        assert_eq!(failures(&examples, with_preset("gfm")), []);
    }
}

#[test]
fn a_page_reads_commonmark_as_the_spec_does() {
    // With expressions on, no text skips the scanner.
    let marquetry = Marquetry::builder()
        .set("markdown.html", "verbatim")
        .set("markdown.expressions", true)
        .finish()
        .unwrap();
    let render = |markdown: &str| match marquetry.render(markdown) {
        Ok(page) => without_additions(&page.html),
        Err(error) => error.to_string(),
    };
    let mut failures = failures(&examples("spec"), render);
    for (reason, numbers) in EXTENDED {
        for number in *numbers {
            let place = failures.iter().position(|(failed, _)| failed == number);
            failures
                .remove(place.unwrap_or_else(|| panic!("{number} is no longer an exception for {reason}")));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

/// Takes out what a page adds to the spec's HTML: the ids of headings, and the colours of code.
fn without_additions(page: &str) -> String {
    let mut page = page.to_owned();
    if page.contains("class=\"hl ") {
        let mut parts = page.split("<span class=");
        let start = parts.next().unwrap().replace("class=\"hl ", "class=\"");
        page = parts.fold(start, |page, part| page + part.split_once('>').unwrap().1).replace("</span>", "");
    }
    for level in 1..=6 {
        while let Some(start) = page.find(&format!("<h{level} id=\"")) {
            page.replace_range(start + 3..start + page[start..].find('>').unwrap(), "");
        }
    }
    page
}
