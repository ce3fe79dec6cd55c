//! The manual builds, its examples hold, and it names every setting, flag and diagnostic code.

use std::process::Command;

use serde_json::Value;

use crate::files::files_under;
use crate::site::{PROGRAM, REPOSITORY, Run, Site};

fn page(name: &str) -> String {
    std::fs::read_to_string(format!("{REPOSITORY}/{name}")).unwrap().replace('\r', "")
}

fn output_of(arguments: &[&str]) -> String {
    Run::of(Command::new(PROGRAM).args(arguments)).succeeds().stdout
}

#[test]
fn the_manual_builds_strictly() {
    output_of(&["check", "--strict", &format!("{REPOSITORY}/docs")]);
}

/// The dotted path of every key in a part of the schema. The entries of lists and maps count as their parent.
fn keys(schema: &Value, part: &Value, prefix: &str) -> Vec<String> {
    let reference = part["$ref"].as_str().or(part["allOf"][0]["$ref"].as_str());
    let part = reference.map_or(part, |reference| schema.pointer(&reference[1..]).unwrap());
    let of_property =
        |(name, inner): (&String, &Value)| match keys(schema, inner, &format!("{prefix}{name}.")) {
            inner if inner.is_empty() => vec![format!("{prefix}{name}")],
            inner => inner,
        };
    part["properties"].as_object().into_iter().flatten().flat_map(of_property).collect()
}

#[test]
fn every_setting_is_documented() {
    let (schema, manual) = (serde_json::from_str(&output_of(&["schema"])).unwrap(), page("docs/settings.md"));
    let mut all = keys(&schema, &schema, "");
    assert!(all.contains(&"markdown.footnotes.label".to_owned()));
    all.extend(
        ["Generate", "Language", "Mount", "NavEntry", "Override", "Plugin", "Rewrite", "Version"]
            .iter()
            .flat_map(|name| keys(&schema, &schema["definitions"][name], "")),
    );
    all.retain(|key| !manual.contains(&format!("`{key}`")));
    assert_eq!(all, [""; 0]);
}

#[test]
fn every_command_and_flag_is_documented() {
    let (help, manual) = (output_of(&["--help"]), page("docs/command-line.md"));
    let commands = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next());
    let mut words = Vec::new();
    for command in commands.filter(|command| *command != "help") {
        words.push(format!("marquetry {command}"));
        let help = output_of(&[command, "--help"]);
        words.extend(help.split([' ', ',', '\n']).filter(|word| word.starts_with("--")).map(str::to_owned));
    }
    assert!(words.contains(&"--no-cache".to_owned()));
    words.retain(|word| !manual.contains(word));
    assert_eq!(words, [""; 0]);
}

#[test]
fn every_standard_component_and_prop_is_documented() {
    let (site, manual) = (Site::new(""), page("docs/standard-library.md"));
    let listing = site.run("components --set theme=base").succeeds().stdout;
    for entry in listing.split_terminator("\n\n") {
        let name = entry.split(' ').next().unwrap();
        let row = manual
            .lines()
            .find(|line| line.starts_with(&format!("| `{name}`")))
            .unwrap_or_else(|| panic!("{name} has no row"));
        let props = entry.lines().filter_map(|line| line.strip_prefix("  - ")?.split(' ').next());
        assert_eq!(
            props.filter(|prop| !row.contains(&format!("`{prop}`"))).collect::<Vec<_>>(),
            [""; 0],
            "{name}"
        );
    }
    assert!(listing.contains("Callout"));
}

/// Each fence that has a title, with its content.
fn titled_fences(text: &str) -> Vec<(String, String)> {
    let (mut lines, mut fences) = (text.lines(), Vec::new());
    while let Some(line) = lines.find(|line| line.starts_with("```")) {
        let ticks = &line[..line.len() - line.trim_start_matches('`').len()];
        let body: String =
            lines.by_ref().take_while(|line| *line != ticks).flat_map(|line| [line, "\n"]).collect();
        fences.extend(
            line.split("title=\"").nth(1).map(|title| (title.trim_end_matches('"').to_owned(), body)),
        );
    }
    fences
}

/// A fence titled with a path is a file of its page's site. One titled `result` is a part of what the last page there gives.
#[test]
fn the_examples_build_and_give_their_results() {
    let mut results = 0;
    let manual = files_under(format!("{REPOSITORY}/docs").as_ref())
        .into_keys()
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    for name in manual.map(|path| format!("docs/{}", path.display())).chain(["README.md".into()]) {
        let (site, mut last_page) = (Site::new(""), String::new());
        std::fs::remove_dir_all(site.path("layouts")).unwrap();
        site.write("marquetry.yaml", "");
        for (title, body) in titled_fences(&page(&name)) {
            if title == "result" {
                let tight = |html: &str| html.split_whitespace().collect::<String>();
                let html =
                    site.run(&format!("render {last_page} --site . --set theme=none")).succeeds().stdout;
                assert!(tight(&html).contains(&tight(&body)), "{name}: {html}");
                results += 1;
            } else {
                site.write(&title, body);
                last_page = if title.starts_with("content/") { title } else { last_page };
            }
        }
        let run = site.run("check --strict");
        assert_eq!(run.code, Some(0), "{name}: {}", run.stderr);
    }
    assert!(results >= 5);
}
