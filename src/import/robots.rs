//! A `robots.txt` that is a template of the other tool's, as the setting `robots`.

use super::project::Project;
use super::template::{self, Language, Piece};
use crate::diagnostic::Code;
use crate::source::front_matter;

/// Stands for a value that is not known.
const UNKNOWN: char = '\0';

/// Reads the first of `files` that is there.
pub(super) fn read(project: &mut Project, files: &[String], language: Language) {
    let Some((file, source)) = files.iter().find_map(|file| Some((file, project.text(file).ok()?))) else {
        return;
    };
    let body = &source.text[front_matter::read(&source, Code::FrontMatter).body_start..];
    let base = project.get("base_url").as_str().and_then(crate::url::BaseUrl::parse);
    let base = base.as_ref().map_or("", |base| base.path());
    let (mut text, mut is_exact) = (String::new(), true);
    for piece in template::in_production(body, language, project.get("extra.params")) {
        match piece {
            Piece::Text(plain) => text += plain,
            Piece::Value(code) => text += &value_of(code, base).unwrap_or(UNKNOWN.into()),
            // Both branches are kept then, so that no rule is lost.
            Piece::Undecided(_) => is_exact = false,
            Piece::Statement(_) => {}
        }
    }
    let mut rules = String::new();
    for line in text.lines().map(str::trim) {
        let is_sitemap = line.to_lowercase().starts_with("sitemap:");
        if line.contains(UNKNOWN) {
            is_exact &= is_sitemap || line.starts_with('#');
        } else if !is_sitemap || line.contains("://") {
            rules += &format!("{line}\n");
        }
    }
    if !is_exact {
        project.warn(
            "",
            format!("`{file}` is a template, and only its plain rules are kept, in the setting `robots`"),
        );
    }
    project.set("robots", Some(rules.trim()).filter(|rules| !rules.is_empty()));
}

/// The base path, or an address under it as in `"/a/" | relURL`.
fn value_of(code: &str, base: &str) -> Option<String> {
    if code == "site.baseurl" {
        return Some(base.into());
    }
    let mut parts = code.split(['"', '\'']);
    let (before, address, after) = (parts.next()?, parts.next()?, parts.next()?);
    let is_address = ["relURL", "relative_url", "prepend: site.baseurl"]
        .contains(&format!("{before}{after}").trim_matches([' ', '|']));
    is_address.then(|| format!("{base}/{}", address.trim_start_matches('/')))
}
