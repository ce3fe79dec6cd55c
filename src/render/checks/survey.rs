//! The site's templates with their facts, and how they use each other.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

use super::facts::Facts;
use crate::components::Catalog;
use crate::render::state::SiteState;
use crate::source::path;

pub(super) struct Survey<'a> {
    pub state: &'a SiteState,
    /// By their keys among the support files. Empty if all templates are embedded ones.
    templates: BTreeMap<String, Facts>,
    page_keys: OnceCell<BTreeSet<&'a str>>,
}

#[derive(Clone, Copy)]
pub(super) struct Template<'a> {
    pub key: &'a str,
    pub facts: &'a Facts,
}

impl<'a> Survey<'a> {
    pub fn of(state: &'a SiteState) -> Self {
        let mut survey = Self { state, templates: BTreeMap::new(), page_keys: OnceCell::new() };
        let sources =
            || Catalog::sources(&state.inputs.support).filter(|(key, _)| path::has_extension(key, &["html"]));
        // A bare folder's templates may not be meant for us.
        let is_bare = state.config().plan.as_ref().is_some_and(|plan| plan.templates.is_none());
        if is_bare || sources().all(|(_, text)| path::is_embedded(&text.source.name)) {
            return survey;
        }
        let texts = &state.inputs.templates.catalog.texts;
        let mut waiting: Vec<String> = sources().map(|(key, _)| key.to_owned()).collect();
        while let Some(key) = waiting.pop() {
            if survey.templates.contains_key(&key) {
                continue;
            }
            let Some(source) = texts.source(&key) else { continue };
            let template = texts.find(&key).map_or_else(|| source.text.clone(), |text| text.without_header());
            let facts = Facts::of(source, &template);
            waiting.extend(facts.uses.iter().map(|name| survey.key_of(name)));
            survey.templates.insert(key, facts);
        }
        survey
    }

    fn key_of(&self, name: &str) -> String {
        let is_key = path::is_embedded(name) || self.state.inputs.templates.catalog.texts.has(name);
        if is_key { name.to_owned() } else { format!("layouts/{name}") }
    }

    pub fn all(&self) -> impl Iterator<Item = Template<'_>> {
        self.templates.iter().map(|(key, facts)| Template { key, facts })
    }

    /// Those of the site and of its own themes.
    pub fn own(&self) -> impl Iterator<Item = Template<'_>> {
        self.all().filter(|template| !path::is_embedded(&template.facts.source.name))
    }

    /// Whether one of those has this word in it, and so may read a value by that name.
    pub fn is_mentioned(&self, word: &str) -> bool {
        let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
        let has_word = |text: &str| {
            text.match_indices(word).any(|(at, _)| {
                !text[..at].ends_with(is_in_word) && !text[at + word.len()..].starts_with(is_in_word)
            })
        };
        self.own().any(|template| has_word(&template.facts.source.text))
    }

    /// The templates that one extends, the nearest first.
    pub fn ancestors<'s>(&'s self, template: Template<'s>) -> Vec<Template<'s>> {
        let parent = |child: &Template| {
            let (key, facts) = self.templates.get_key_value(&self.key_of(child.facts.parent.as_ref()?))?;
            Some(Template { key, facts })
        };
        std::iter::successors(parent(&template), parent).take(self.templates.len()).collect()
    }

    /// A template, and all whose variables can reach it: those that use it, and what they extend.
    pub fn surroundings<'s>(&'s self, template: Template<'s>) -> Vec<Template<'s>> {
        let (mut found, mut next) = (vec![template], 0);
        while let Some(used) = found.get(next).map(|template| template.key) {
            let uses = |user: &Template| {
                user.facts.uses.iter().any(|name| self.key_of(name) == used)
                    || (user.facts.may_use_any && used.starts_with("layouts/"))
            };
            let new: Vec<_> = self
                .all()
                .filter(|user| uses(user) && found.iter().all(|known| known.key != user.key))
                .collect();
            found.extend(new);
            next += 1;
        }
        let ancestors: Vec<_> = found.iter().flat_map(|&user| self.ancestors(user)).collect();
        [found, ancestors].concat()
    }

    /// The keys that some page has in its front matter.
    pub fn page_keys(&self) -> &BTreeSet<&'a str> {
        self.page_keys.get_or_init(|| {
            let mut keys = BTreeSet::new();
            for meta in self.state.site().pages.iter().filter_map(|page| page.meta()) {
                keys.extend(meta.keys().map(String::as_str));
            }
            keys
        })
    }
}
