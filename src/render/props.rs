//! Checks a call's props against what its component declares, and converts them.

use std::sync::Arc;

use compact_str::CompactString;
use minijinja::Value;
use minijinja::value::ValueKind;

use super::document::Props;
use super::job::{Caller, Job};
use super::plain::{as_text, from_json};
use crate::components::{Declaration, PropSpec};
use crate::diagnostic::{Code, Diagnostic, Location, suggest};
use crate::source::ValueType;
use crate::transform::sanitize::Policy;
use crate::tree::{Attribute, html, names};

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
    matches!(name, "class" | "id" | "slot")
        || name.starts_with("data-")
        || name.starts_with("aria-")
        || (declaration.is_react && is_reacts)
}

/// The props of a call in content. Its faults are reported.
pub(super) fn bind_call(job: &Arc<Job>, name: &str, arguments: Vec<Argument>, caller: &Caller) -> Props {
    let definition = job.view.names().component(name).map(|id| job.view.definition(id));
    let (name, declared) = definition.map_or((name, None), |it| (&it.name, it.declaration.as_ref().ok()));
    let (props, faults) = bind(job, name, declared.unwrap_or(&Declaration::default()), arguments, caller);
    faults.into_iter().for_each(|fault| job.report(fault.or_at(caller.at.clone())));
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
    let declared = || declaration.props.iter().flatten();
    for Argument { name: prop, value, at, has_failed } in arguments {
        let converted = match declaration.prop(&prop) {
            _ if value.is_undefined() || value.is_none() => Ok(None),
            Some(spec) => convert(job, &prop, spec, value, at.as_ref(), caller),
            None => {
                if prop.starts_with("client:") && !declaration.is_react && declaration.props.is_none() {
                    let hint = Diagnostic::advice(
                        Code::UnknownProp,
                        format!("`{prop}` does nothing, because `{name}` is a template"),
                    );
                    faults.push(hint.at(at.clone()).with_hint("a template's script is always loaded"));
                }
                if declaration.props.is_some()
                    && !declaration.is_open
                    && !is_universal(&prop, declaration)
                    && at.is_some()
                {
                    let names = || declared().map(|(name, _)| name.as_str());
                    let advice = if declared().next().is_none() {
                        "it takes none".into()
                    } else {
                        format!("its props are {}", suggest::list(names()))
                    };
                    let warning =
                        Diagnostic::warning(Code::UnknownProp, format!("`{name}` has no prop `{prop}`"))
                            .at(at.clone());
                    faults.push(warning.suggesting(suggest::nearest(&prop, names()), advice));
                }
                // Without a header nothing says what is a URL, but these names nearly always are.
                let is_url = matches!(prop.as_str(), "href" | "src" | "url" | "link" | "action" | "poster");
                match value.as_str() {
                    Some(url) if declaration.is_react && Declaration::LINKS.contains(&prop.as_str()) => {
                        url_prop(job, url, at.as_ref(), caller).map(|url| Some(url.into()))
                    }
                    Some(url) if is_url => {
                        policy(job, caller).refuse_url(url, prop == "src").map_or(Ok(Some(value)), Err)
                    }
                    _ => Ok(Some(value)),
                }
            }
        };
        if has_failed || converted.is_err() {
            excused.push(prop.clone());
        }
        match converted {
            Ok(Some(value)) if props.len() < 1000 => {
                props.retain(|(known, _)| *known != prop);
                props.push((prop, value));
            }
            Ok(_) => {}
            Err(fault) => faults.push(fault.or_at(at)),
        }
    }
    for (prop, spec) in
        declared().filter(|(prop, _)| !props.iter().any(|(given, _)| given == prop)).collect::<Vec<_>>()
    {
        match spec.default.as_ref().map(|default| convert(job, prop, spec, from_json(default), None, caller))
        {
            Some(Ok(value)) => props.extend(value.map(|value| (prop.into(), value))),
            Some(Err(fault)) => {
                faults.push(fault.with_hint(format!("mend the default in the header of `{name}`")))
            }
            None if spec.required && !excused.iter().any(|known| known == prop) => {
                let about = spec
                    .description
                    .as_ref()
                    .map(|description| format!(": {description}"))
                    .unwrap_or_default();
                faults.push(
                    Diagnostic::error(Code::Prop, format!("`{name}` needs the prop `{prop}`"))
                        .with_hint(format!("add `{}`{about}", example(prop, spec.kind))),
                );
            }
            None => {}
        }
    }
    (props.into(), faults)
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
        Diagnostic::error(Code::Prop, format!("the prop `{prop}` takes a {}, not {found}", spec.kind))
            .with_hint(format!("write it like `{}`", example(prop, spec.kind)))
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
        let value = match value.kind() {
            ValueKind::Bool if name.starts_with("aria-") => value.is_true().to_string(),
            ValueKind::Bool if value.is_true() => String::new(),
            ValueKind::String | ValueKind::Number => value.to_string(),
            _ => continue,
        };
        let prefix = if name == "id" { caller.settings.id_prefix.as_str() } else { "" };
        let mut attribute = Attribute { name: name.to_lowercase(), value: format!("{prefix}{value}").into() };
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
