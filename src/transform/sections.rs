//! Finds the parts that markdown itself names: a heading with all under it, and Obsidian's `^block`.

use std::ops::Range;

use foldhash::HashMap;

use crate::site::slug::anchor;

/// Ranges by anchor or by `^id`. Of two with one name, the first counts.
pub(super) struct Sections(HashMap<String, Range<usize>>);

impl Sections {
    /// Nothing in the `comments` counts, or including it would publish it.
    pub fn find(text: &str, comments: &[Range<usize>]) -> Self {
        let (shown, mut sections) = (blanked(text, comments), Self(HashMap::default()));
        sections.add_headings(&shown);
        sections.add_items(&shown);
        sections.add_paragraphs(&shown);
        sections
    }

    pub fn get(&self, name: &str) -> Option<Range<usize>> {
        self.0.get(&if name.starts_with('^') { name.to_owned() } else { anchor(name) }).cloned()
    }

    fn add_headings(&mut self, text: &str) {
        // The headings around the present line, with their levels.
        let (mut open, mut in_fence) = (Vec::<(usize, String)>::new(), false);
        for (start, line) in lines(text) {
            in_fence ^= ["```", "~~~"].iter().any(|fence| line.trim_start().starts_with(fence));
            let title = line.trim_start_matches('#');
            let level = line.len() - title.len();
            if in_fence || level == 0 || !title.starts_with(' ') {
                continue;
            }
            while let Some((_, name)) = open.pop_if(|(outer, _)| *outer >= level) {
                self.0.entry(name).and_modify(|part| part.end = start);
            }
            let name = anchor(title.trim());
            if !self.0.contains_key(&name) {
                self.0.insert(name.clone(), start..text.len());
                open.push((level, name));
            }
        }
    }

    /// An item reaches as far as the lines below it are indented further.
    fn add_items(&mut self, text: &str) {
        // The named items around the present line, with their indentation.
        let mut open = Vec::<(usize, &str)>::new();
        for (start, line) in lines(text).filter(|(_, line)| !line.trim().is_empty()) {
            let indent = line.len() - line.trim_start().len();
            while let Some((_, id)) = open.pop_if(|(outer, _)| *outer >= indent) {
                self.0.entry(id.to_owned()).and_modify(|part| part.end = start);
            }
            if is_item(line.trim_start())
                && let Some(id) = block_id(line)
                && !self.0.contains_key(id)
            {
                self.0.insert(id.to_owned(), start..text.len());
                open.push((indent, id));
            }
        }
    }

    /// An id on a line of its own names the block above it.
    fn add_paragraphs(&mut self, text: &str) {
        let (mut paragraph, mut follows_blank) = (0, true);
        for (start, line) in lines(text) {
            let (content, id) = (line.trim(), block_id(line));
            if follows_blank && !content.is_empty() && id != Some(content) {
                paragraph = start;
            }
            follows_blank = content.is_empty();
            if let Some(id) = id {
                self.0.entry(id.to_owned()).or_insert(paragraph..start + line.len());
            }
        }
    }
}

/// The `^id` that a line ends in.
fn block_id(line: &str) -> Option<&str> {
    let id = line[line.rfind('^')?..].trim_end();
    (!id.contains(' ')).then_some(id)
}

pub(super) fn is_item(content: &str) -> bool {
    ["- ", "* ", "+ "].iter().any(|bullet| content.starts_with(bullet))
}

/// Each line with the offset where it starts.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split_inclusive('\n')
        .scan(0, |start, line| Some((std::mem::replace(start, *start + line.len()), line)))
}

/// The text with a space for each byte of some ranges. Its offsets stay, and no line starts inside one of them.
fn blanked(text: &str, ranges: &[Range<usize>]) -> String {
    let mut bytes = text.as_bytes().to_vec();
    for range in ranges {
        bytes.get_mut(range.clone()).unwrap_or_default().fill(b' ');
    }
    String::from_utf8(bytes).unwrap_or_default()
}
