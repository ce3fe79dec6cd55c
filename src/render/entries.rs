//! The entries of the site's data that `generate` makes pages of.

use std::collections::BTreeSet;

use minijinja::value::ValueKind;
use minijinja::{Environment, Value};

use super::data::SiteData;
use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::site::Step;

/// What the expressions of a generated page see, beside `site`.
pub(super) fn variables(steps: &[Step], data: &SiteData) -> [(&'static str, Value); 4] {
    let keys: Vec<Value> = steps.iter().filter(|step| step.is_chosen).map(key_of).collect();
    let follow = |steps: &[Step]| {
        steps.iter().fold(data.whole(), |value, step| value.get_item(&key_of(step)).unwrap_or_default())
    };
    // The entry that the last `*` but one stands for. The whole list would tie each page to all others.
    let outer = steps[..steps.len().saturating_sub(1)].iter().rposition(|step| step.is_chosen);
    let parent = outer.map(|at| follow(&steps[..=at])).unwrap_or_default();
    [
        ("item", follow(steps)),
        ("key", keys.last().cloned().unwrap_or_default()),
        ("keys", keys.into()),
        ("parent", parent),
    ]
}

/// Refuses a condition with a misspelt name: under `not`, it would publish what it was meant to hold back.
pub(super) fn check_names(
    condition: &str,
    entries: &[Vec<Step>],
    data: &SiteData,
    environment: &Environment,
) -> Result<(), Diagnostic> {
    let Ok(compiled) = environment.compile_expression_owned(condition.to_owned()) else { return Ok(()) };
    let mut fields = BTreeSet::new();
    for steps in entries {
        let [(_, item), ..] = variables(steps, data);
        fields.extend(children(&item).map(|(step, _)| step.name));
    }
    for name in BTreeSet::from_iter(compiled.undeclared_variables(true)) {
        let mut parts = name.split('.');
        let (first, second) = (parts.next().unwrap_or_default(), parts.next());
        let is_known = ["item", "key", "keys", "parent", "site"].contains(&first)
            || environment.globals().any(|(known, _)| known == first);
        if !is_known {
            let error = Diagnostic::error(Code::Expression, format!("`{first}` is not defined"));
            return Err(error.with_hint(format!("a field of the entry is written `item.{first}`")));
        }
        if let ("item", Some(field)) = (first, second)
            && !fields.contains(field)
            && let Some(meant) = suggest::slip(field, fields.iter().map(String::as_str))
        {
            let error = Diagnostic::error(Code::Expression, format!("no entry has `{field}`"));
            return Err(error.suggesting(Some(meant), ""));
        }
    }
    Ok(())
}

fn key_of(step: &Step) -> Value {
    step.index.map_or_else(|| step.name.as_str().into(), Value::from)
}

/// The way to each entry at a dotted path.
pub(super) fn at_path(dotted: &str, data: &SiteData) -> Result<Vec<Vec<Step>>, Diagnostic> {
    let dotted = dotted.strip_prefix("site.data.").unwrap_or(dotted);
    let mut reached = vec![(Vec::<Step>::new(), data.whole())];
    let parts: Vec<&str> = dotted.split(['.', '/']).chain(["*"]).collect();
    for (depth, &part) in parts.iter().enumerate() {
        let inner = |(steps, value): &(Vec<Step>, Value)| {
            let all = children(value).filter(|(step, _)| part == "*" || step.name == part);
            let way =
                |step: Step| steps.iter().cloned().chain([Step { is_chosen: part == "*", ..step }]).collect();
            all.map(|(step, child)| (way(step), child)).collect::<Vec<_>>()
        };
        let next: Vec<_> = reached.iter().flat_map(inner).collect();
        let holds_entries = |(_, value): &(_, Value)| {
            matches!(value.kind(), ValueKind::Map | ValueKind::Seq | ValueKind::None)
        };
        if next.is_empty() && !reached.is_empty() && (part != "*" || !reached.iter().any(holds_entries)) {
            let owner = ["site.data"].iter().chain(&parts[..depth]).copied().collect::<Vec<_>>().join(".");
            let names: Vec<String> = children(&reached[0].1).map(|(step, _)| step.name).collect();
            let message = if part == "*" {
                format!("`{owner}` is neither a list nor a map")
            } else {
                format!("`{owner}` has no `{part}`")
            };
            let nearest = suggest::nearest(part, names.iter().map(String::as_str));
            return Err(Diagnostic::error(Code::Data, message)
                .suggesting(nearest, "give the path of a list or a map in `data/`"));
        }
        reached = next;
    }
    Ok(reached.into_iter().map(|(steps, _)| steps).collect())
}

fn children(value: &Value) -> impl Iterator<Item = (Step, Value)> {
    let (is_map, is_list) = (value.kind() == ValueKind::Map, value.kind() == ValueKind::Seq);
    let items = value.try_iter().into_iter().flatten().filter(move |_| is_map || is_list);
    items.enumerate().map(move |(index, item)| {
        if is_map {
            let child = value.get_item(&item).unwrap_or_default();
            (Step { name: item.to_string(), index: None, is_chosen: false }, child)
        } else {
            (Step { name: index.to_string(), index: Some(index), is_chosen: false }, item)
        }
    })
}
