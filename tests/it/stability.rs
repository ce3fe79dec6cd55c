//! The same input gives the same bytes, and unchanged files are left alone.

use std::fs;
use std::process::{Command, Stdio};
use std::time::SystemTime;

use crate::files::files_under;
use crate::site::{PROGRAM, REPOSITORY, Run, Site};

#[test]
fn the_example_site_is_the_same_whatever_the_threads_zone_or_cache() {
    let scratch = tempfile::tempdir().unwrap();
    let site = scratch.path().join("site");
    let sources = files_under(format!("{REPOSITORY}/example-site").as_ref());
    for (path, bytes) in
        sources.iter().filter(|(path, _)| !path.starts_with("_site") && !path.starts_with(".marquetry"))
    {
        fs::create_dir_all(site.join(path).parent().unwrap()).unwrap();
        fs::write(site.join(path), bytes).unwrap();
    }
    let runs = [("--no-cache", "UTC"), ("--jobs=1", "Asia/Tokyo"), ("--jobs=5", "America/Lima")];
    let outputs = runs.map(|(flag, zone)| {
        let out = scratch.path().join(zone);
        Run::of(
            Command::new(PROGRAM)
                .args(["build", "--strict", flag, "--out"])
                .args([&out, &site])
                .env("TZ", zone),
        )
        .succeeds();
        files_under(&out)
    });
    assert!(outputs[0].len() > 30 && site.join(".marquetry/html").exists());
    assert!(outputs[0] == outputs[1] && outputs[1] == outputs[2]);
}

#[test]
fn only_changed_files_are_written() {
    let site = Site::new("");
    site.write("content/a.md", "a");
    site.write("static/b.txt", "b");
    site.run("build").succeeds();
    let names: Vec<_> = site.output().into_keys().collect();
    let file = |name| fs::File::options().write(true).open(site.path("_site").join(name)).unwrap();
    names.iter().for_each(|name| file(name).set_modified(SystemTime::UNIX_EPOCH).unwrap());
    site.write("static/b.txt", "c");
    site.run("build").succeeds();
    let written: Vec<_> = names
        .iter()
        .filter(|name| file(name).metadata().unwrap().modified().unwrap() != SystemTime::UNIX_EPOCH)
        .collect();
    assert_eq!(written, ["b.txt"]);
}

#[test]
fn the_first_list_of_files_is_still_read() {
    let site = Site::new("");
    site.write(
        "_site/.marquetry-files.json",
        r#"{"version": 1, "files": ["old/index.html", "../marquetry.yaml"]}"#,
    );
    site.write("_site/old/index.html", "");
    site.run("build").succeeds();
    assert!(!site.path("_site/old").exists() && site.path("marquetry.yaml").exists());
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let site = Site::new("");
    site.write("a.md", "word ".repeat(100_000));
    let mut child =
        site.command("render a.md").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn arguments_that_do_not_parse_exit_with_2() {
    let site = Site::new("");
    assert_eq!(
        ["build --set x", "build --jobs 0", "bild"].map(|arguments| site.run(arguments).code),
        [Some(2); 3]
    );
    let unfit = ["render --preset gfm --from html", "build --from html"];
    assert_eq!(unfit.map(|arguments| site.run(arguments).code), [Some(2); 2]);
}

#[test]
fn json_diagnostics_have_every_field() {
    let site = Site::new("");
    site.write("content/index.md", "é [a](b.md)");
    let found: serde_json::Value =
        serde_json::from_str(&site.run("check --format json").succeeds().stdout).unwrap();
    let fields = ["severity", "code", "file", "line", "column"].map(|key| found[0][key].to_string());
    assert_eq!(fields.join(" "), r#""warning" "broken-link" "content/index.md" 1 3"#);
    assert!(found[0]["message"].is_string() && found[0]["hint"].is_string());
    assert!(!site.path("_site").exists() && !site.path(".marquetry").exists());
}
