//! Finds the site's files that a text names, in whatever syntax: markdown, HTML, YAML, CSS or JSON.

use foldhash::{HashMap, HashSet};

use super::path;
use crate::url;

/// No path is looked for that is longer than this.
const LONGEST_PATH: usize = 300;
/// After one of these a path can start. A space can also stand inside one.
const OPENERS: [char; 12] = ['(', '<', '>', '"', '\'', '[', '=', ' ', '\t', ',', ':', '`'];

pub(crate) struct FileFinder<'a> {
    /// Every key is in lower case.
    by_path: HashMap<String, &'a str>,
    by_name: HashMap<String, Vec<&'a str>>,
    extensions: HashSet<String>,
    /// Where a path may count from, apart from the folder of the text.
    tops: Vec<&'a str>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Mention<'a> {
    /// The path in the site.
    pub file: &'a str,
    /// Whether the path counts from the folder of the text.
    pub is_relative: bool,
}

impl<'a> FileFinder<'a> {
    pub fn new(files: impl Iterator<Item = &'a str>, tops: &[&'a str]) -> Self {
        let (by_path, by_name, extensions) = Default::default();
        let mut finder = Self { by_path, by_name, extensions, tops: tops.to_vec() };
        for file in files {
            let lower = file.to_lowercase();
            finder.extensions.insert(path::split_extension(&lower).1.to_owned());
            finder.by_name.entry(path::file_name(&lower).to_owned()).or_default().push(file);
            finder.by_path.insert(lower, file);
        }
        finder
    }

    /// What the text of `file`, a path in the site, names.
    pub fn find(&self, file: &str, text: &str) -> Vec<Mention<'a>> {
        let mut found = Vec::new();
        for dot in memchr::memchr_iter(b'.', text.as_bytes()) {
            let end = dot + 1 + text[dot + 1..].bytes().take_while(u8::is_ascii_alphanumeric).count();
            if end == dot + 1 || !self.extensions.contains(&text[dot + 1..end].to_ascii_lowercase()) {
                continue;
            }
            let earliest = text.ceil_char_boundary(end.saturating_sub(LONGEST_PATH));
            let line = text[earliest..end].rsplit('\n').next().unwrap_or_default();
            for start in line.rmatch_indices(OPENERS).map(|(at, _)| at + 1).chain([0]) {
                self.look_up(file, &line[start..], line[..start].ends_with("[["), &mut found);
            }
        }
        found
    }

    fn look_up(&self, file: &str, typed: &str, is_wikilink: bool, found: &mut Vec<Mention<'a>>) {
        let typed = path::nfc(&url::decode(typed)).to_lowercase();
        let Some(namesakes) = self.by_name.get(path::file_name(&typed)) else { return };
        let from = |folder: &str| self.by_path.get(&path::join(&folder.to_lowercase(), &typed)).copied();
        if !typed.starts_with('/')
            && let Some(file) = from(path::parent(file))
        {
            return found.push(Mention { file, is_relative: true });
        }
        let elsewhere = |file| Mention { file, is_relative: false };
        if is_wikilink {
            return found.extend(namesakes.iter().copied().map(elsewhere));
        }
        // Authors also write a path as the browser follows it, from a page that has a folder of its own.
        let as_page = path::split_extension(file).0;
        found.extend(self.tops.iter().copied().chain([as_page]).filter_map(from).map(elsewhere));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_found_in_any_syntax() {
        let files = ["content/a/My pic.png", "content/b/My pic.png", "content/top.pdf", "static/logo.svg"];
        let finder = FileFinder::new(files.into_iter(), &["content", "static"]);
        let named =
            |text| finder.find("content/a/page.md", text).iter().map(|found| found.file).collect::<Vec<_>>();
        for text in
            ["![x](My%20pic.png)", "![x](<./My pic.png> 'T')", "![[My pic.png|20]]", "image: my pic.PNG"]
        {
            assert_eq!(named(text), [files[0]], "{text}");
        }
        assert_eq!(named("<a href='../top.pdf#page=2'> url(/logo.svg)"), [files[2], files[3]]);
        assert_eq!(named("stop.pdf, pic.png and é.svg"), [""; 0]);
    }
}
