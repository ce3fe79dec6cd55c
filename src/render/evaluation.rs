//! Evaluates what content may compute, in document order: `{...}` props, `Let`, `yaml export` and `{{ }}`.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;
use minijinja::value::{Object, ValueKind};
use minijinja::{ErrorKind, Value};

use super::document::Props;
use super::job::{Caller, JOB, Job};
use super::plain::{as_text, from_json, runs};
use super::props::{self, Argument};
use super::{expression, failure, values};
use crate::diagnostic::{Code, Diagnostic, Severity, SourceText, suggest};
use crate::markdown::Notation;
use crate::source::data::{Document, Syntax};
use crate::transform::{assign_remaining_ids, computed_address};
use crate::tree::{CodeBlock, Component, Kind, NodeId, PropValue, Statement, Tree};
use crate::{limits, url};

const NO_STATEMENTS: &str = "a page has no loops or other `{% %}` statements; write them in a component";

/// What an expression sees.
#[derive(Clone, Debug)]
struct Scope {
    job: Arc<Job>,
    variables: BTreeMap<String, Value>,
}

impl Object for Scope {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        match key.as_str()? {
            name @ ("page" | "site" | JOB) => values::global(&self.job, name),
            name => self.variables.get(name).cloned(),
        }
    }
}

fn is_export(block: &CodeBlock) -> bool {
    matches!(block.fence.language.as_str(), "yaml" | "yml") && block.fence.meta == "export"
}

/// Replaces expressions by their text, removes definitions, and returns each component's checked props.
pub(super) fn evaluate(job: &Arc<Job>, tree: &mut Tree) -> HashMap<NodeId, Props> {
    let mut all = HashMap::default();
    report_statement(job, tree);
    let context = job.view.context(&tree.files[0].markdown);
    let found = tree.select(|kind| match kind {
        Kind::Component(_) | Kind::Expression(_) => true,
        Kind::Code(block) => is_export(block),
        Kind::Element(element) => context.expressions && computed_address(element).is_some(),
        _ => false,
    });
    if found.is_empty() {
        return all;
    }
    let mut variables = constants(tree);
    variables.extend(
        job.view
            .item_variables(job.view.own_id())
            .into_iter()
            .flatten()
            .map(|(name, value)| (name.to_owned(), value)),
    );
    let mut scope = Arc::new(Scope { job: job.clone(), variables });
    let has_expressions = found.iter().any(|&id| matches!(tree.kind(id), Kind::Expression(_)));
    for id in found {
        let caller = Caller { at: tree.location(id), settings: tree.file(id).markdown.clone() };
        match tree.kind(id) {
            Kind::Expression(source) => {
                let text = scope.text(source, &caller).unwrap_or_else(|error| {
                    job.report(naming_entry(job, error.at(caller.at)));
                    String::new()
                });
                *tree.kind_mut(id) = Kind::text(text);
            }
            Kind::Component(call) if call.name == "Let" => {
                for prop in &call.props {
                    let single =
                        Component { props: vec![prop.clone()], ..Component::new("Let", Vec::new(), false) };
                    let value =
                        scope.arguments(tree, id, &single, &caller).pop().map(|argument| argument.value);
                    Arc::make_mut(&mut scope)
                        .variables
                        .insert(prop.name.to_string(), value.unwrap_or_default());
                }
                tree.dissolve(id);
            }
            Kind::Component(call) => {
                let arguments = scope.arguments(tree, id, call, &caller);
                all.insert(id, props::bind_call(job, &call.name, arguments, &caller));
            }
            Kind::Element(_) => {
                if let Some(element) = tree.element_mut(id)
                    && let Some(name) = computed_address(element)
                {
                    let address = scope.address(element.get(name).unwrap_or_default(), &caller);
                    element.set(name, address);
                }
            }
            Kind::Code(block) => {
                match exported(&block.code, &caller) {
                    Ok(values) => {
                        let values = values.into_iter().map(|(name, value)| (name, from_json(&value)));
                        Arc::make_mut(&mut scope).variables.extend(values);
                    }
                    Err(error) => job.report(error),
                }
                tree.detach(id);
            }
            _ => {}
        }
    }
    if has_expressions {
        job.with_findings(|findings| assign_remaining_ids(tree, &context, findings));
    }
    all
}

/// All pages of one pattern have the same lines, so a fault must say which page has it.
fn naming_entry(job: &Job, fault: Diagnostic) -> Diagnostic {
    let Some(entry) = job.view.own().entry() else { return fault };
    let hint = format!("in the page for `{entry}`; {}", fault.hint().unwrap_or_default());
    fault.with_hint(hint)
}

/// What `export const` defines. The page's own win over those of the files that it includes.
fn constants(tree: &Tree) -> BTreeMap<String, Value> {
    let mut constants = BTreeMap::new();
    for (_, statement) in &tree.statements {
        if let Statement::Constant { name, value } = statement {
            constants.entry(name.clone()).or_insert_with(|| from_json(value));
        }
    }
    constants
}

/// Whether the text before an expression has a statement that would define this name in a template.
fn is_loop_variable(name: &str, before: &str) -> bool {
    let statement = before.rsplit("{%").take(20).filter_map(|rest| Some(rest.split_once("%}")?.0));
    statement
        .flat_map(|words| words.split([' ', ',', '=']))
        .any(|word| word == name || (word == "for" && name == "loop"))
}

/// Where `{{ }}` works, an author may expect `{% %}` to work too.
fn report_statement(job: &Job, tree: &Tree) {
    if !job.view.context(&tree.files[0].markdown).expressions {
        return;
    }
    let has_statement =
        |text: &str| ["{% for ", "{% if ", "{% set "].iter().any(|start| text.contains(start));
    let texts = tree.select(|kind| matches!(kind, Kind::Text(text) if has_statement(text)));
    if let Some(id) = texts.into_iter().find(|&id| !tree.is_in_literal(id)) {
        let hint = Diagnostic::advice(Code::Expression, "this statement is shown as text");
        job.report(hint.at(tree.location(id)).with_hint(NO_STATEMENTS));
    }
}

fn exported(yaml: &str, caller: &Caller) -> Result<serde_json::Map<String, serde_json::Value>, Diagnostic> {
    let parsed = Document::parse_whole(&SourceText::new("", yaml), Syntax::Yaml, Code::Expression).map_err(
        |error| {
            let line = caller.at.start().line + error.line().unwrap_or(0);
            error.at(caller.at.source.at_line(line))
        },
    )?;
    match parsed.value {
        serde_json::Value::Object(map) => Ok(map),
        serde_json::Value::Null => Ok(serde_json::Map::new()),
        _ => Err(Diagnostic::error(Code::Expression, "a `yaml export` block must be keys with values")
            .at(caller.at.clone())
            .with_hint("write `name: value`")),
    }
}

impl Scope {
    fn arguments(
        self: &Arc<Self>,
        tree: &Tree,
        id: NodeId,
        call: &Component,
        caller: &Caller,
    ) -> Vec<Argument> {
        let is_mdx = Notation::of_file(&tree.file(id).source.name, &caller.settings) == Notation::Mdx;
        let is_lenient = is_mdx || self.job.view.names().mapping.vocabulary.get(&call.name).is_none();
        let argument = |prop: &crate::tree::Prop| {
            let at = tree.locate(prop.span);
            let evaluated = match &prop.value {
                PropValue::Literal(value) => Ok(from_json(value)),
                PropValue::Expression(source) => self.value(source, caller),
            };
            let has_failed = evaluated.is_err();
            let value = evaluated.unwrap_or_else(|error| {
                let error = error.at(at.clone());
                let is_excused = is_lenient && error.code() != Code::Limit;
                let hint = "JavaScript is not run, so this prop is left out; give it JSON5 or a MiniJinja expression";
                self.job.report(if is_excused { error.with_severity(Severity::Warning).with_hint(hint) } else { error });
                Value::UNDEFINED
            });
            Argument { name: prop.name.clone(), value, at: Some(at), has_failed }
        };
        call.props.iter().map(argument).collect()
    }

    /// An address with its expressions evaluated, and then judged and resolved as if it had been typed.
    fn address(self: &Arc<Self>, encoded: &str, caller: &Caller) -> String {
        let typed = url::decode(encoded);
        let fill = |(before, source): (&str, Option<&str>)| match source {
            Some(source) => Ok([before, &self.text(source, caller)?].concat()),
            None => Ok(before.to_owned()),
        };
        let filled = match runs(&typed).map(fill).collect::<Result<String, Diagnostic>>() {
            Ok(filled) => url::encode(filled.trim()).to_string(),
            Err(error) => {
                // A page that somebody wrote may mean the braces themselves.
                let is_generated = self.job.view.own().entry().is_some();
                let fault = if is_generated { error } else { error.with_severity(Severity::Hint) };
                self.job.report(naming_entry(&self.job, fault.at(caller.at.clone())));
                encoded.to_owned()
            }
        };
        props::url_prop(&self.job, &filled, Some(&caller.at), caller).unwrap_or_else(|warning| {
            self.job.report(warning.at(caller.at.clone()));
            String::new()
        })
    }

    fn text(self: &Arc<Self>, source: &str, caller: &Caller) -> Result<String, Diagnostic> {
        let value = self.value(source, caller)?;
        if value.is_undefined() && !expression::may_be_undefined(source) && !self.job.is_exhausted() {
            let error = Diagnostic::error(Code::Expression, format!("`{}` is not defined", source.trim()));
            return Err(error.with_hint(expression::UNDEFINED_HINT));
        }
        let text = as_text(&value);
        self.job.spend(text.len() as u64 / 4)?;
        Ok(text)
    }

    /// The error has no place yet.
    fn value(self: &Arc<Self>, source: &str, caller: &Caller) -> Result<Value, Diagnostic> {
        let template = expression::template(source)?;
        expression::with_stack_for(source, || self.run(source, &template, caller))
    }

    fn run(self: &Arc<Self>, source: &str, template: &str, caller: &Caller) -> Result<Value, Diagnostic> {
        if self.job.is_exhausted() {
            return Ok(Value::UNDEFINED);
        }
        let environment = self.job.view.expressions();
        // Compiling it alone shows that it is one expression.
        let alone = environment.compile_expression_owned(source.to_owned());
        let names = alone.map_err(|error| self.fault(source, &error))?.undeclared_variables(false);
        let is_known = |name: &&String| {
            self.get_value(&Value::from(*name)).is_some()
                || environment.globals().any(|(known, _)| known == *name)
        };
        let unknown = names.iter().filter(|name| !is_known(name)).min();
        let evaluated = environment
            .template_from_str(template)
            .and_then(|template| template.render_captured(Value::from_dyn_object(self.clone())));
        let has_no_value = match &evaluated {
            Ok(done) => expression::value_in(done.state()).is_undefined(),
            Err(error) => error.kind() != ErrorKind::OutOfFuel,
        };
        if has_no_value && let Some(name) = unknown {
            return Err(self.undefined(name, caller));
        }
        let done = evaluated.map_err(|error| self.fault(source, &error))?;
        self.job.spend(100 + done.state().fuel_levels().map_or(0, |(used, _)| used))?;
        self.settled(&expression::value_in(done.state()), caller.settings.html.is_trusted(), 0)
    }

    fn fault(&self, source: &str, error: &minijinja::Error) -> Diagnostic {
        let described = self.job.view.describe(error);
        let code = if described.code() == Code::Limit { Code::Limit } else { Code::Expression };
        let spelling = match (error.kind(), error.range()) {
            (ErrorKind::SyntaxError, Some(range)) => failure::jinja_spelling(source, range.start),
            _ => None,
        };
        let diagnostic = Diagnostic::error(code, format!("this expression fails: {}", described.message()))
            .with_hint(spelling.or(described.hint()).unwrap_or_default());
        if code == Code::Limit { self.job.failed(error, diagnostic) } else { diagnostic }
    }

    fn undefined(&self, name: &str, caller: &Caller) -> Diagnostic {
        let error = Diagnostic::error(Code::Expression, format!("`{name}` is not defined"));
        if is_loop_variable(name, &caller.at.source.text[..caller.at.range.start]) {
            return error.with_hint(NO_STATEMENTS);
        }
        let known = self.variables.keys().map(String::as_str).chain(["page", "site"]);
        error.suggesting(
            suggest::nearest(name, known),
            format!("define it above with `<Let {name}={{...}} />`, or put text in quotes"),
        )
    }

    /// A copy of bounded size in which, unless the author is trusted, no text is marked as safe.
    fn settled(&self, value: &Value, is_trusted: bool, depth: usize) -> Result<Value, Diagnostic> {
        self.job.spend(if depth > limits::NESTING { limits::FUEL + 1 } else { 4 })?;
        let copy = |inner: &Value| limits::with_stack(|| self.settled(inner, is_trusted, depth + 1));
        let items = || value.try_iter().into_iter().flatten();
        Ok(match value.kind() {
            ValueKind::String if !is_trusted => value.as_str().into(),
            _ if values::is_page_or_site(value) => value.clone(),
            ValueKind::Seq | ValueKind::Iterable => {
                items().map(|item| copy(&item)).collect::<Result<Vec<_>, _>>()?.into()
            }
            ValueKind::Map => {
                let pairs =
                    items().map(|key| Ok((copy(&key)?, copy(&value.get_item(&key).unwrap_or_default())?)));
                Value::from_pairs(pairs.collect::<Result<Vec<_>, Diagnostic>>()?)
            }
            _ => value.clone(),
        })
    }
}
