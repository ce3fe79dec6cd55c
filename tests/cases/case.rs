//! Sets one case up in a scratch folder, and takes its steps.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::html;

const LAYOUT: &str =
    "<html><head><title>{{ page.title }}</title></head><body>{{ page.content }}</body></html>";

/// Splits text at lines like `== name ==`, where `sign` is what stands around the name.
pub fn sections(text: &str, sign: &str) -> Vec<(String, String)> {
    let mut sections: Vec<(String, String)> = Vec::new();
    for line in text.split_inclusive('\n') {
        match line.strip_prefix(&format!("{sign} ")).and_then(|rest| rest.strip_suffix(&format!(" {sign}\n")))
        {
            Some(name) => sections.push((name.to_owned(), String::new())),
            None => sections.last_mut().into_iter().for_each(|(_, body)| body.push_str(line)),
        }
    }
    sections
}

pub fn run(text: &str) -> Result<(), String> {
    let scratch = tempfile::tempdir().unwrap();
    let mut case = Case { site: scratch.path().join("site"), stdout: String::new(), stderr: String::new() };
    let mut files: BTreeMap<String, String> = sections(text, "--").into_iter().collect();
    let reports = files.remove("reports").filter(|reports| !reports.is_empty());
    let steps = files
        .remove("expect")
        .or(reports.as_ref().map(|_| String::new()))
        .ok_or("the case expects nothing")?;
    if files.remove("bare").is_none() {
        let settings = format!("theme: none\n{}", files.remove("settings").unwrap_or_default());
        files.entry("marquetry.yaml".into()).or_insert(settings);
        files.entry("layouts/page.html".into()).or_insert(LAYOUT.into());
    }
    if files.remove("react").is_some() {
        let exports = r#"{"type": "module", "exports": {".": "./index.js", "./*": "./index.js"}}"#;
        for package in ["react", "react-dom"] {
            files.insert(format!("node_modules/{package}/package.json"), exports.into());
            files.insert(
                format!("node_modules/{package}/index.js"),
                include_str!("../stand-in-react.js").into(),
            );
        }
    }
    fs::create_dir_all(&case.site).unwrap();
    for (header, body) in files {
        let (name, options) = header.split_once(" [").unwrap_or((&header, ""));
        case.write(name, &saved(body, options));
    }
    if let Some(reports) = reports {
        let seen = case.reports();
        return if seen == reports { Ok(()) } else { Err(format!("the reports are:\n{seen}")) };
    }
    let implied = (!steps.starts_with("run ") && !steps.starts_with("fails ")).then_some("run build");
    let mut steps = implied.into_iter().chain(steps.lines().filter(|line| !line.trim().is_empty()));
    steps.try_for_each(|step| case.take(step).map_err(|seen| format!("{step}\nseen: {seen}")))
}

fn saved(mut text: String, options: &str) -> Vec<u8> {
    if options.contains("escaped") {
        let mut parts = text.split("\\x");
        let first = parts.next().unwrap().to_owned();
        text = parts.fold(first, |text, part| {
            format!("{text}{}{}", char::from(u8::from_str_radix(&part[..2], 16).unwrap()), &part[2..])
        });
    }
    if options.contains("cr") {
        text = text.replace('\n', if options.contains("crlf") { "\r\n" } else { "\r" });
    }
    if options.contains("bom") {
        text.insert(0, '\u{feff}');
    }
    match options {
        _ if options.contains("utf-16-le") => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ if options.contains("utf-16-be") => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ if options.contains("cp819") => text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        _ if options.contains("cp1252") => encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
        _ => text.into_bytes(),
    }
}

/// The name and the text of every file.
fn all_under(folder: &Path) -> String {
    let mut all = String::new();
    for entry in fs::read_dir(folder).unwrap().flatten() {
        all += &entry.file_name().to_string_lossy();
        all += &fs::read(entry.path())
            .map_or_else(|_| all_under(&entry.path()), |bytes| String::from_utf8_lossy(&bytes).into());
    }
    all
}

struct Case {
    site: PathBuf,
    stdout: String,
    stderr: String,
}

impl Case {
    fn write(&self, name: &str, bytes: &[u8]) {
        let path = self.site.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    fn path(&self, place: &str) -> PathBuf {
        let index = if place.ends_with('/') { "index.html" } else { "" };
        self.site.join(if place.starts_with('/') { format!("_site{place}{index}") } else { place.to_owned() })
    }

    fn read(&self, place: &str) -> Result<String, String> {
        match (place, self.path(place)) {
            ("stdout", _) => Ok(self.stdout.clone()),
            ("stderr", _) => Ok(self.stderr.clone()),
            ("/**", _) => Ok(all_under(&self.site.join("_site"))),
            (_, path) => {
                let text = fs::read_to_string(&path).map_err(|error| error.to_string())?;
                Ok(if path.extension().is_some_and(|extension| extension == "html") {
                    html::canonical(&text)
                } else {
                    text
                })
            }
        }
    }

    /// All that `check` finds, each with its place and its hint.
    fn reports(&self) -> String {
        let mut check = Command::new(env!("CARGO_BIN_EXE_marquetry"));
        let output = check.args(["check", "--format", "json"]).current_dir(&self.site).output().unwrap();
        let shown = |found: &serde_json::Value| {
            let [severity, code, file, message, hint] = ["severity", "code", "file", "message", "hint"]
                .map(|key| found[key].as_str().unwrap_or_default());
            format!("{severity}[{code}] {file}:{}:{} {message}\n  {hint}\n", found["line"], found["column"])
        };
        serde_json::from_slice::<Vec<_>>(&output.stdout).unwrap().iter().map(shown).collect()
    }

    /// The error is what was seen instead.
    fn take(&mut self, step: &str) -> Result<(), String> {
        let split = |text| str::split_once(text, ' ').unwrap_or((text, ""));
        let (verb, rest) = split(step);
        let (times, rest) = if verb == "count" { split(rest) } else { ("", rest) };
        let (place, text) = split(rest);
        let require = |holds: bool, seen: String| if holds { Ok(()) } else { Err(seen) };
        match verb {
            "run" | "fails" => {
                let output = Command::new(env!("CARGO_BIN_EXE_marquetry"))
                    .args(shlex::split(rest).unwrap())
                    .current_dir(&self.site)
                    .output()
                    .unwrap();
                [self.stdout, self.stderr] =
                    [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
                require(
                    output.status.code() == Some((verb == "fails").into())
                        && !self.stderr.contains("panicked"),
                    format!("{}\n{}", output.status, self.stderr),
                )
            }
            "has" | "lacks" | "count" => {
                let seen = html::tight(&self.read(place)?);
                let found = seen.matches(&html::tight(text)).count();
                require(
                    if verb == "count" { found.to_string() == times } else { (found > 0) == (verb == "has") },
                    seen,
                )
            }
            "shows" => self
                .read(place)
                .map(|page| html::visible(&page))
                .and_then(|seen| require(seen.contains(&text.replace(' ', "")), seen)),
            "exists" | "absent" => {
                require(self.path(place).exists() == (verb == "exists"), "the opposite".into())
            }
            "quiet" => {
                require(!self.stderr.lines().any(|line| line.starts_with("warning")), self.stderr.clone())
            }
            "xml" => {
                roxmltree::Document::parse(&self.read(place)?).map(drop).map_err(|error| error.to_string())
            }
            "write" => {
                self.write(place, text.replace("\\n", "\n").as_bytes());
                Ok(())
            }
            "remove" => fs::remove_file(self.path(place)).map_err(|error| error.to_string()),
            _ => Err("no such step".into()),
        }
    }
}
