//! Checks a call's props against what its component declares, and converts them.

use std::sync::Arc;

use compact_str::CompactString;
use minijinja::Value;
use minijinja::value::ValueKind;

use super::document::Props;
use super::job::{Caller, Job};
use super::plain::{as_text, from_json, to_json};
use crate::components::{Declaration, PropSpec};
use crate::diagnostic::{Code, Diagnostic, Location, suggest};
use crate::source::ValueType;
use crate::transform::sanitize::Policy;
use crate::tree::{Attribute, hast, html, names};

/// Further ones are dropped, since each is compared with all before it.
const MOST_PROPS: usize = 1000;

/// A prop as it was given.
pub(super) struct Argument {
    pub name: CompactString,
    pub value: Value,
    /// Its place, if it was typed in content. One from a template or an element has been resolved already.
    pub at: Option<Location>,
    /// Whether its expression failed, which has been reported.
    pub has_failed: bool,
}

impl Argument {
    pub fn given(name: &str, value: Value) -> Self {
        Self { name: name.into(), value, at: None, has_failed: false }
    }
}

/// Props that any component takes, to pass them on in `attrs`.
fn is_universal(name: &str, declaration: &Declaration) -> bool {
    let is_reacts = matches!(name, "className" | "key" | "children") || name.starts_with("client:");
    matches!(name, "class" | "style" | "id" | "hidden" | "slot")
        || name.starts_with("data-")
        || name.starts_with("aria-")
        || (declaration.is_react && is_reacts)
}

/// The props of a call in content. Its faults are reported.
pub(super) fn bind_call(job: &Arc<Job>, name: &str, arguments: Vec<Argument>, caller: &Caller) -> Props {
    let definition = job.view.names().component(name).map(|id| job.view.definition(id));
    let (name, declared) = definition.map_or((name, None), |it| (&it.name, it.declaration.as_ref().ok()));
    let (props, faults) = bind(job, name, declared.unwrap_or(&Declaration::default()), arguments, caller);
    for fault in faults {
        job.report(fault.or_at(caller.at.clone()));
    }
    props
}

/// The props, and the faults among them. A fault of the call as a whole has no place yet.
pub(super) fn bind(
    job: &Arc<Job>,
    name: &str,
    declaration: &Declaration,
    arguments: Vec<Argument>,
    caller: &Caller,
) -> (Props, Vec<Diagnostic>) {
    let (mut props, mut faults, mut excused) = (Vec::<(CompactString, Value)>::new(), Vec::new(), Vec::new());
    let is_closed_template = !declaration.is_react && declaration.props.is_some();
    for Argument { name: mut prop, value, at, has_failed } in arguments {
        if prop == "className" && is_closed_template && declaration.prop(&prop).is_none() {
            prop = "class".into();
        }
        let converted = match declaration.prop(&prop) {
            _ if value.is_undefined() || value.is_none() => Ok(None),
            Some(spec) => convert(job, &prop, spec, value, at.as_ref(), caller),
            None => {
                faults.extend(doubt_about_undeclared(name, declaration, &prop, at.as_ref()));
                convert_undeclared(job, declaration, &prop, value, at.as_ref(), caller).map(Some)
            }
        };
        if has_failed || converted.is_err() {
            excused.push(prop.clone());
        }
        match converted {
            Ok(Some(value)) if props.len() < MOST_PROPS => {
                props.retain(|(known, _)| *known != prop);
                props.push((prop, value));
            }
            Ok(_) => {}
            Err(fault) => faults.push(fault.or_at(at)),
        }
    }
    for (prop, spec) in declaration.props.iter().flatten() {
        if props.iter().any(|(given, _)| given == prop) {
            continue;
        }
        if let Some(default) = &spec.default {
            match convert(job, prop, spec, from_json(default), None, caller) {
                Ok(value) => props.extend(value.map(|value| (prop.into(), value))),
                Err(fault) => {
                    faults.push(fault.with_hint(format!("mend the default in the header of `{name}`")))
                }
            }
        } else if spec.required && !excused.iter().any(|known| known == prop) {
            faults.push(missing(name, prop, spec));
        }
    }
    (props.into(), faults)
}

fn missing(component: &str, prop: &str, spec: &PropSpec) -> Diagnostic {
    let about = spec.description.as_ref().map(|description| format!(": {description}")).unwrap_or_default();
    Diagnostic::error(Code::Prop, format!("`{component}` needs the prop `{prop}`"))
        .with_hint(format!("add `{}`{about}", example(prop, spec.kind)))
}

fn doubt_about_undeclared(
    component: &str,
    declaration: &Declaration,
    prop: &str,
    at: Option<&Location>,
) -> Option<Diagnostic> {
    let Some(declared) = &declaration.props else {
        if declaration.is_react || !prop.starts_with("client:") {
            return None;
        }
        let message = format!("`{prop}` does nothing, because `{component}` is a template");
        let hint = Diagnostic::advice(Code::UnknownProp, message).at(at.cloned());
        return Some(hint.with_hint("a template's script is always loaded"));
    };
    if declaration.is_open || is_universal(prop, declaration) || at.is_none() {
        return None;
    }
    let names = || declared.iter().map(|(name, _)| name.as_str());
    let advice = if declared.is_empty() {
        "it takes none".into()
    } else {
        format!("its props are {}", suggest::list(names()))
    };
    let warning = Diagnostic::warning(Code::UnknownProp, format!("`{component}` has no prop `{prop}`"));
    Some(warning.at(at.cloned()).suggesting(suggest::nearest(prop, names()), advice))
}

/// Without a header nothing says what is a URL, but some names nearly always are.
fn convert_undeclared(
    job: &Arc<Job>,
    declaration: &Declaration,
    prop: &str,
    value: Value,
    at: Option<&Location>,
    caller: &Caller,
) -> Result<Value, Diagnostic> {
    match value.as_str() {
        Some(url) if declaration.is_react && Declaration::LINKS.contains(&prop) => {
            url_prop(job, url, at, caller).map(Value::from)
        }
        Some(url) if matches!(prop, "href" | "src" | "url" | "link" | "action" | "poster") => {
            policy(job, caller).refuse_url(url, prop == "src").map_or(Ok(value), Err)
        }
        _ => Ok(value),
    }
}

pub(super) fn policy<'a>(job: &'a Job, caller: &'a Caller) -> Policy<'a> {
    Policy { settings: &caller.settings, mapping: &job.view.names().mapping }
}

fn convert(
    job: &Arc<Job>,
    prop: &str,
    spec: &PropSpec,
    value: Value,
    at: Option<&Location>,
    caller: &Caller,
) -> Result<Option<Value>, Diagnostic> {
    let wrong = || {
        let found = if value.is_true() && value.kind() == ValueKind::Bool {
            "a bare name".to_owned()
        } else {
            shown(&value)
        };
        let hint = match (spec.kind, value.kind()) {
            (ValueType::String, ValueKind::Number) => {
                "put the number in quotes, here or where it is defined".into()
            }
            _ => format!("write it like `{}`", example(prop, spec.kind)),
        };
        Diagnostic::error(Code::Prop, format!("the prop `{prop}` takes a {}, not {found}", spec.kind))
            .with_hint(hint)
    };
    let text = value.as_str();
    let converted = match (spec.kind, value.kind()) {
        (ValueType::Any, _)
        | (ValueType::String, ValueKind::String)
        | (ValueType::Number, ValueKind::Number)
        | (ValueType::Boolean, ValueKind::Bool) => value.clone(),
        (ValueType::List, ValueKind::Seq | ValueKind::Iterable) | (ValueType::Map, ValueKind::Map) => {
            value.clone()
        }
        // An element's attributes and a template's values have no author to ask.
        (ValueType::String, ValueKind::Number) if at.is_none() => value.to_string().into(),
        (ValueType::Number, ValueKind::String) => {
            let number = text.unwrap_or_default().trim();
            number
                .parse::<i64>()
                .ok()
                .map(Value::from)
                .or_else(|| number.parse::<f64>().ok().filter(|number| number.is_finite()).map(Value::from))
                .ok_or_else(wrong)?
        }
        (ValueType::Boolean, ValueKind::String) if matches!(text, Some("true" | "false" | "")) => {
            (text != Some("false")).into()
        }
        (ValueType::Url, ValueKind::String) => url_prop(job, text.unwrap_or_default(), at, caller)?.into(),
        (ValueType::Markdown, ValueKind::String) if value.is_safe() => value.clone(),
        (ValueType::Markdown, ValueKind::String) => {
            let caller = Caller { at: at.unwrap_or(&caller.at).clone(), settings: caller.settings.clone() };
            Value::from_safe_string(job.callbacks.markdown(job, text.unwrap_or_default(), &caller, true)?)
        }
        _ => return Err(wrong()),
    };
    check_items(prop, spec.items, &converted)?;
    let Some(allowed) = &spec.values else { return Ok(Some(converted)) };
    let allowed: Vec<Value> = allowed.iter().map(from_json).collect();
    let given: Vec<Value> = if spec.kind == ValueType::List {
        converted.try_iter().into_iter().flatten().collect()
    } else {
        vec![converted.clone()]
    };
    let Some(outside) = given.iter().find(|given| !allowed.contains(given)) else {
        return Ok(Some(converted));
    };
    let nearest =
        outside.as_str().and_then(|text| suggest::nearest(text, allowed.iter().filter_map(Value::as_str)));
    Err(Diagnostic::error(
        Code::Prop,
        format!("the prop `{prop}` takes one of {}, not {}", suggest::list(&allowed), shown(outside)),
    )
    .suggesting(nearest, "choose one of these"))
}

fn check_items(prop: &str, kind: ValueType, list: &Value) -> Result<(), Diagnostic> {
    let wanted: &[ValueKind] = match kind {
        ValueType::String => &[ValueKind::String],
        ValueType::Number => &[ValueKind::Number],
        ValueType::Boolean => &[ValueKind::Bool],
        ValueType::List => &[ValueKind::Seq, ValueKind::Iterable],
        ValueType::Map => &[ValueKind::Map],
        _ => return Ok(()),
    };
    match list.try_iter().into_iter().flatten().find(|item| !wanted.contains(&item.kind())) {
        Some(item) => Err(Diagnostic::error(
            Code::Prop,
            format!("each item of the prop `{prop}` is a {kind}, not {}", shown(&item)),
        )
        .with_hint("a text has quotes, and a number has none")),
        None => Ok(()),
    }
}

pub(super) fn url_prop(
    job: &Job,
    typed: &str,
    at: Option<&Location>,
    caller: &Caller,
) -> Result<String, Diagnostic> {
    let context = job.view.context(&caller.settings);
    let url = if at.is_some() { context.rewritten(typed) } else { typed.to_owned() };
    if let Some(warning) = policy(job, caller).refuse_url(&url, true) {
        return Err(warning);
    }
    Ok(at.and_then(|at| context.resolve_link(&url, at, &mut job.progress().findings)).unwrap_or(url))
}

/// The props that the component does not declare, as attributes, sanitised like raw HTML.
pub(super) fn attributes_of(job: &Job, props: &Props, declaration: &Declaration) -> String {
    let (mut out, caller) = (String::new(), job.caller());
    for (name, value) in props
        .iter()
        .filter(|(name, _)| declaration.prop(name).is_none() && name != "slot" && names::is_well_formed(name))
    {
        let name = if name == "className" { "class" } else { name };
        let value = match value.kind() {
            ValueKind::Map if name == "style" => {
                hast::attribute_value(name, &to_json(value)).unwrap_or_default()
            }
            ValueKind::Bool if name.starts_with("aria-") => value.is_true().to_string(),
            ValueKind::Bool if value.is_true() => String::new(),
            ValueKind::String | ValueKind::Number => value.to_string(),
            _ => continue,
        };
        let prefix = if name == "id" { caller.settings.id_prefix.as_str() } else { "" };
        let mut attribute =
            Attribute { name: name.to_lowercase().into(), value: format!("{prefix}{value}").into() };
        let removal = policy(job, &caller).clean_attribute("div", &mut attribute);
        if !removal.as_ref().is_some_and(|(_, is_gone)| *is_gone) {
            html::write_attribute(&mut out, name, &attribute.value);
        }
        // Without a header, most props are the template's own variables, and were never meant as attributes.
        let was_meant = declaration.props.is_some() || name == "style" || name.starts_with("on");
        if was_meant && let Some((warning, _)) = removal {
            job.report(warning.at(caller.at.clone()));
        }
    }
    out
}

fn shown(value: &Value) -> String {
    match value.kind() {
        ValueKind::Seq | ValueKind::Iterable => "a list".into(),
        ValueKind::Map => "a map".into(),
        _ => format!("`{}`", as_text(value).chars().take(60).collect::<String>()),
    }
}

fn example(prop: &str, kind: ValueType) -> String {
    let value = match kind {
        ValueType::Number => "{3}",
        ValueType::Boolean => "{true}",
        ValueType::List => "{[\"a\", \"b\"]}",
        ValueType::Map => "{{key: \"value\"}}",
        ValueType::Url => "\"page.md\"",
        ValueType::String | ValueType::Markdown | ValueType::Any => "\"text\"",
    };
    format!("{prop}={value}")
}
