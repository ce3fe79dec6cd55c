//! The names of the components, which the parser must know to tell tags from text.

use compact_str::CompactString;
use foldhash::HashMap;

use crate::tree::names;

#[derive(Clone, Debug, Hash)]
pub(crate) struct Known {
    /// The component's own name, whatever spelling or alias found it.
    pub name: CompactString,
    /// Whether a tag that is alone on its line stays inside a paragraph.
    pub is_inline: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Vocabulary {
    by_key: HashMap<String, Known>,
}

impl Default for Vocabulary {
    /// Knows only the tags that are syntax.
    fn default() -> Self {
        let mut vocabulary = Self { by_key: HashMap::default() };
        for name in Self::SYNTAX {
            vocabulary.add(name, false);
        }
        vocabulary
    }
}

impl Vocabulary {
    /// Tags that have no template.
    pub const SYNTAX: [&str; 3] = ["Fragment", "Include", "Let"];

    /// Adds a name, unless it is taken. Says whether it was added.
    pub fn add(&mut self, name: &str, is_inline: bool) -> bool {
        self.insert(name, Known { name: name.into(), is_inline })
    }

    /// Lets `alias` stand for `name`, unless it is taken.
    pub fn add_alias(&mut self, alias: &str, name: &str) {
        if let Some(known) = self.get(name).cloned() {
            self.insert(alias, known);
        }
    }

    fn insert(&mut self, name: &str, known: Known) -> bool {
        let count = self.by_key.len();
        self.by_key.entry(names::component_key(name)).or_insert(known);
        self.by_key.len() > count
    }

    /// The component that `TabItem`, `tab-item` or `tabitem` names.
    pub fn get(&self, name: &str) -> Option<&Known> {
        self.by_key.get(&names::component_key(name))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.by_key.values().map(|known| known.name.as_str()).filter(|name| !name.starts_with('#'))
    }

    /// A name that no tag can spell.
    pub fn hidden_name(number: usize) -> String {
        format!("#{number}")
    }

    /// Every spelling with what it names, in a fixed order.
    pub fn entries(&self) -> Vec<(&String, &Known)> {
        let mut entries: Vec<_> = self.by_key.iter().collect();
        entries.sort_unstable_by_key(|(key, _)| *key);
        entries
    }

    /// What a name means between angle brackets.
    pub(super) fn classify(&self, name: &str) -> Meaning<'_> {
        let is_capitalised = name.starts_with(|c: char| c.is_ascii_uppercase());
        if !is_capitalised && !name.contains('-') {
            return Meaning::Html;
        }
        let is_shouted_html =
            !name.contains(|c: char| c.is_ascii_lowercase()) && names::is_html(&name.to_ascii_lowercase());
        match self.get(name) {
            Some(known) if !is_shouted_html || known.name == name => Meaning::Known(known),
            _ if is_shouted_html || name.contains('-') => Meaning::Html,
            _ => Meaning::Unknown,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Meaning<'a> {
    Known(&'a Known),
    Unknown,
    Html,
}
