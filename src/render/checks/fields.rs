//! Fields that a value does not have: of `site`, of pages, of data and of a component's call.

use minijinja::Value;
use minijinja::value::ValueKind;

use super::facts::ITEM;
use super::survey::{Survey, Template};
use super::variables::declaration;
use super::verdict::{Certainty, Unknown};
use crate::diagnostic::Diagnostic;
use crate::render::data::Node;
use crate::render::pagination;
use crate::render::values::{NodeValue, PageValue, SiteValue};
use crate::site::KNOWN_KEYS;
use crate::source::{path, theme};

/// What a path leads to.
enum Shape {
    Site,
    Page,
    Pages,
    FrontMatter,
    Paginator,
    Node,
    Slots,
    Extra,
    /// By its path in `data/`.
    Folder(String),
    /// Any of these.
    Data(Vec<Value>),
}

pub(super) fn check(template: Template, survey: &Survey) -> Vec<Diagnostic> {
    let around = survey.surroundings(template);
    let is_shadowed = |name: &str| {
        let is_prop = |user: &Template| {
            declaration(*user, survey).is_some_and(|declared| declared.prop(name).is_some())
        };
        around.iter().any(|user| user.facts.bound.contains(name) || is_prop(user))
    };
    let mut found = Vec::new();
    for read in &template.facts.reads {
        let [variable, steps @ .., name] = read.path.as_slice() else { continue };
        if is_shadowed(variable) {
            continue;
        }
        let start = Shape::of_variable(variable);
        let Some(shape) = steps.iter().fold(start, |shape, step| shape?.step(step, survey)) else { continue };
        let Some((known, certainty)) =
            shape.names(template, survey).filter(|(known, _)| !known.contains(name))
        else {
            continue;
        };
        let is_extra =
            matches!(shape, Shape::Site) && survey.state.config().settings.extra.contains_key(name);
        let unknown = Unknown {
            name,
            known: known.iter().map(String::as_str).collect(),
            certainty,
            is_tested: template.facts.tested.contains(&read.path),
            elsewhere: is_extra.then(|| format!("extra.{name}")),
        };
        let owner = read.path[..read.path.len() - 1].join(".");
        let message = match (&shape, owner.strip_suffix(".*")) {
            (Shape::Page | Shape::FrontMatter, _) => format!("no page has `{name}`"),
            (_, Some(list)) => format!("no item of `{list}` has `{name}`"),
            (_, None) => format!("`{owner}` has no `{name}`"),
        };
        found.extend(unknown.judge(message).map(|found| found.at(read.at.clone())));
    }
    found
}

impl Shape {
    fn of_variable(name: &str) -> Option<Self> {
        Some(match name {
            "site" => Self::Site,
            "page" => Self::Page,
            "paginator" => Self::Paginator,
            "node" => Self::Node,
            "slots" => Self::Slots,
            _ => return None,
        })
    }

    /// `None` if nothing is known of that field.
    fn step(self, name: &str, survey: &Survey) -> Option<Self> {
        Some(match (self, name) {
            (Self::Site, "home") | (Self::Page, "previous" | "next") | (Self::Pages, ITEM) => Self::Page,
            (Self::Site | Self::Paginator, "pages")
            | (Self::Page, "ancestors" | "backlinks" | "pages" | "sections" | "translations") => Self::Pages,
            (Self::Site, "data") => Self::Folder(String::new()),
            (Self::Site, "extra") => Self::Extra,
            (Self::Page, "meta") => Self::FrontMatter,
            (Self::Node, "parent") => Self::Node,
            (Self::Extra, _) => {
                return Self::Data(vec![survey.state.inputs.setup.extra.clone()]).step(name, survey);
            }
            (Self::Folder(folder), _) => match &survey.state.inputs.data.get(&path::join(&folder, name))?.0 {
                Node::Folder(_) => Self::Folder(path::join(&folder, name)),
                Node::File(value) => Self::Data(vec![value.clone()]),
            },
            (Self::Data(values), ITEM) => {
                let lists = values.iter().filter(|value| value.kind() == ValueKind::Seq);
                Self::Data(lists.flat_map(|list| list.try_iter().into_iter().flatten()).collect())
            }
            (Self::Data(values), _) => {
                Self::Data(values.iter().filter_map(|value| value.get_attr(name).ok()).collect())
            }
            _ => return None,
        })
    }

    fn names(&self, template: Template, survey: &Survey) -> Option<(Vec<String>, Certainty)> {
        let words = |text: &str| text.split(' ').map(str::to_owned).collect::<Vec<_>>();
        let page_keys = || survey.page_keys().iter().copied().chain(KNOWN_KEYS).map(str::to_owned);
        let settings = &survey.state.config().settings;
        Some(match self {
            Self::Site => (words(SiteValue::FIELDS), Certainty::Never),
            Self::Paginator => (words(pagination::FIELDS), Certainty::Never),
            Self::Node => (words(NodeValue::FIELDS), Certainty::Never),
            Self::Slots => (declaration(template, survey)?.slots.clone()?, Certainty::Never),
            Self::Page => (page_keys().chain(words(PageValue::FIELDS)).collect(), Certainty::Unsure),
            Self::FrontMatter => (page_keys().collect(), Certainty::Unsure),
            Self::Extra => {
                let declared = theme::declared_settings(&survey.state.inputs.support.themes).into_keys();
                (settings.extra.keys().chain(declared).cloned().collect(), Certainty::Unsure)
            }
            // A file with a fault has been reported, and would be missed here.
            Self::Folder(_) if survey.state.inputs.data.diagnostics.iter().any(Diagnostic::is_error) => {
                return None;
            }
            Self::Folder(folder) => match &survey.state.inputs.data.get(folder)?.0 {
                Node::Folder(names) => (names.clone(), Certainty::Never),
                Node::File(_) => return None,
            },
            Self::Data(values) => {
                let maps = values.iter().filter(|value| value.kind() == ValueKind::Map);
                let keys =
                    maps.flat_map(|map| map.try_iter().into_iter().flatten()).map(|key| key.to_string());
                (keys.collect::<std::collections::BTreeSet<_>>().into_iter().collect(), Certainty::NotNow)
            }
            Self::Pages => return None,
        })
    }
}
