//! Liquid in pages, as Jekyll runs it.
//!
//! The `liquid` crate fails on what is undefined, has no budget, and cannot say where its output came from.

mod expression;
mod filters;
mod quoted;
mod site;
mod syntax;
mod value;

use std::ops::Range;

use serde_json::{Map, Value, json};

use super::output::Output;
use super::shortcode::Shortcode;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::path;
use crate::transform::request::Request;
use crate::transform::{Context, Findings};
use crate::{limits, url};
use expression::{Lack, Scope, split, split_once};
use syntax::{Branch, Node};

pub(super) fn run(output: &mut Output, start: usize, context: &Context, findings: &mut Findings) {
    let source = output.source.clone();
    let mut runner =
        Runner { scope: &mut Scope::new(context), output, findings, depth: 0, last: start..start };
    runner.nodes(&syntax::parse(&source.text, start), &source.text);
    if runner.is_exhausted() {
        let error = Diagnostic::error(Code::Limit, "this page's Liquid does too much, and is stopped here");
        let error =
            error.at(source.at(runner.last)).with_hint("look for a loop or an include that does not end");
        findings.diagnostics.push(error);
    }
}

#[derive(PartialEq)]
enum Flow {
    On,
    Break,
    Continue,
}

struct Runner<'a, 'c> {
    scope: &'a mut Scope<'c>,
    output: &'a mut Output,
    findings: &'a mut Findings,
    /// How many includes are open.
    depth: usize,
    /// The last tag or output in the page itself, which stands for all that an include writes.
    last: Range<usize>,
}

impl Runner<'_, '_> {
    fn is_exhausted(&self) -> bool {
        self.scope.is_exhausted() || self.output.text().len() > limits::PAGE_BYTES
    }

    fn reach(&mut self, at: &Range<usize>) {
        if self.depth == 0 {
            self.last = at.clone();
        }
    }

    fn write(&mut self, text: &str) {
        if !text.is_empty() {
            self.output.write(text, self.last.clone());
        }
    }

    fn warn(&mut self, message: String, hint: &str) {
        let warning =
            Diagnostic::warning(Code::Dialect, message).at(self.output.source.at(self.last.clone()));
        self.findings.diagnostics.push(warning.with_hint(hint));
    }

    fn warn_of_lacks(&mut self) {
        while let Some(lack) = self.scope.lacking.pop_first() {
            match lack {
                Lack::Filter(name) => self.warn(
                    format!("there is no Liquid filter `{name}`, so it changes nothing"),
                    "plugins are not run",
                ),
                Lack::Variable(name) => self.warn(
                    format!("`{name}` is empty outside Jekyll"),
                    "give it a value in the setting `extra.params`",
                ),
            }
        }
    }

    fn nodes(&mut self, nodes: &[Node], text: &str) -> Flow {
        for node in nodes {
            if self.is_exhausted() {
                return Flow::Break;
            }
            self.scope.spend(0);
            match node {
                Node::Text(range) if range.is_empty() => {}
                Node::Text(range) if self.depth == 0 => self.output.copy(range.clone()),
                Node::Text(range) => self.write(&text[range.clone()]),
                Node::Print(source, at) => {
                    self.reach(at);
                    let printed = value::text(&self.scope.evaluate(source));
                    self.write(&printed);
                }
                Node::Tag(branches) => {
                    self.reach(&branches[0].at);
                    let flow = limits::with_stack(|| self.tag(branches, text));
                    if flow != Flow::On {
                        return flow;
                    }
                }
            }
            self.warn_of_lacks();
        }
        Flow::On
    }

    fn body(&mut self, branch: &Branch, text: &str) -> Flow {
        self.nodes(branch.body.as_deref().unwrap_or_default(), text)
    }

    fn captured(&mut self, branch: &Branch, text: &str) -> String {
        let start = self.output.text().len();
        self.body(branch, text);
        self.scope.spend(self.output.text().len() - start);
        self.output.split_off(start)
    }

    fn tag(&mut self, branches: &[Branch], text: &str) -> Flow {
        let own @ Branch { name, arguments, .. } = &branches[0];
        match *name {
            "if" | "unless" | "case" => {
                let chosen = branches.iter().find(|branch| self.is_chosen(branch, own));
                return chosen.map_or(Flow::On, |branch| self.body(branch, text));
            }
            "for" | "tablerow" => self.repeat(branches, text),
            "break" => return Flow::Break,
            "continue" => return Flow::Continue,
            "comment" => {}
            _ if name.starts_with('#') => {}
            "assign" => {
                let (variable, source) = arguments.split_once('=').unwrap_or_default();
                let value = self.scope.evaluate(source);
                self.scope.assign(variable.trim(), value);
            }
            "capture" => {
                let value = self.captured(own, text).into();
                self.scope.assign(arguments.trim_matches(['"', '\'']), value);
            }
            "highlight" => {
                let code = self.captured(own, text);
                self.output.write_code(
                    &arguments.replace("mark_lines", "hl_lines"),
                    &code,
                    self.last.clone(),
                );
            }
            "link" | "post_url" => {
                let typed = self.interpolated(arguments);
                let found = if *name == "link" { self.in_content(&typed) } else { self.post(&typed) };
                self.write(&found);
            }
            "include" | "include_cached" | "include_relative" => {
                self.include(arguments, *name == "include_relative")
            }
            _ => self.component(own, text),
        }
        Flow::On
    }

    fn is_chosen(&mut self, branch: &Branch, own: &Branch) -> bool {
        match branch.name {
            "if" | "elsif" => self.scope.is_true(branch.arguments),
            "unless" => !self.scope.is_true(branch.arguments),
            "when" => {
                let wanted = self.scope.operand(own.arguments);
                let mut choices =
                    split(branch.arguments, ",").into_iter().flat_map(|part| split(part, " or "));
                choices.any(|choice| self.scope.operand(choice) == wanted)
            }
            name => name == "else",
        }
    }

    fn repeat(&mut self, branches: &[Branch], text: &str) {
        let own = &branches[0];
        let (variable, rest) = split_once(own.arguments, " in ").unwrap_or_default();
        let rest = rest.replace(": ", ":");
        let words = split(&rest, " ");
        let mut option = |name: &str| {
            let typed = words.iter().find_map(|word| word.strip_prefix(name))?;
            self.scope.operand(typed.trim_end_matches(',')).as_u64().map(|number| number as usize)
        };
        let (offset, limit) = (option("offset:").unwrap_or(0), option("limit:").unwrap_or(usize::MAX));
        let all = value::items(self.scope.operand(words.first().unwrap_or(&"")));
        let mut items: Vec<Value> = all.into_iter().skip(offset).take(limit).collect();
        if words.contains(&"reversed") {
            items.reverse();
        }
        if let (true, Some(otherwise)) = (items.is_empty(), branches.get(1)) {
            self.body(otherwise, text);
        }
        let bytes = items.iter().map(|item| value::bulk(item).0).sum();
        self.scope.hold(bytes);
        let (count, names) = (items.len(), [variable.trim(), "forloop"]);
        let outer = names.map(|name| self.scope.variables.remove(name).unwrap_or_default());
        let (before, after) = if own.name == "tablerow" { ("<tr><td>", "</td></tr>") } else { ("", "") };
        for (index, item) in items.into_iter().enumerate() {
            let state = json!({
                "index": index + 1, "index0": index, "rindex": count - index, "rindex0": count - index - 1,
                "first": index == 0, "last": index + 1 == count, "length": count,
            });
            self.scope.variables.extend(names.map(String::from).into_iter().zip([item, state]));
            self.scope.spend(1024);
            self.write(before);
            let flow = self.body(own, text);
            self.write(after);
            if flow == Flow::Break {
                break;
            }
        }
        self.scope.variables.extend(names.map(String::from).into_iter().zip(outer));
        self.scope.release(bytes);
    }

    /// A tag's arguments with each `{{ }}` filled in.
    fn interpolated(&mut self, mut typed: &str) -> String {
        let mut filled = String::new();
        while let Some((before, (source, rest))) =
            typed.split_once("{{").and_then(|(before, open)| Some((before, open.split_once("}}")?)))
        {
            filled += &(before.to_owned() + &value::text(&self.scope.evaluate(source)));
            typed = rest;
        }
        filled + typed
    }

    /// The route of a file, by its path in the project. One that is not there is left for the link check.
    fn in_content(&self, typed: &str) -> String {
        let (context, typed) = (self.scope.context, typed.trim_matches(['"', '\'']));
        let file = path::join(context.config.project_folder(), "index.md");
        let route = context.site.destination(typed.trim_start_matches('/'), &file).route;
        url::encode_path(&route.unwrap_or_else(|| typed.to_owned())).into_owned()
    }

    fn post(&self, name: &str) -> String {
        let named = self.scope.context.site.named(path::file_name(name), &self.output.source.name);
        named.map_or_else(|| format!("/_posts/{name}"), |named| url::encode_path(&named.route).into_owned())
    }

    fn include(&mut self, arguments: &str, is_relative: bool) {
        let arguments = self.interpolated(arguments).replace('\n', " ");
        let (name, rest) = arguments.split_once(' ').unwrap_or((&arguments, ""));
        let mut given = Map::new();
        let rest = split(rest, "=").join("=");
        for (key, source) in split(&rest, " ").into_iter().filter_map(|pair| pair.split_once('=')) {
            given.insert(key.to_owned(), self.scope.operand(source));
        }
        let target = if is_relative {
            name.to_owned()
        } else {
            format!("@/_includes/{}", name.trim_start_matches('/'))
        };
        let request =
            Request { target: &target, at: self.output.source.at(self.last.clone()), is_dialect: true };
        let Some(loaded) = request.load(self.scope.context, self.findings) else { return };
        self.scope.spend(loaded.source.text.len());
        let outer = self.scope.variables.insert("include".into(), given.into());
        self.depth += 1;
        self.scope.spend(if self.depth > limits::CALLS { usize::MAX } else { 0 });
        self.nodes(&syntax::parse(&loaded.source.text, 0), &loaded.source.text);
        self.depth -= 1;
        self.scope.variables.insert("include".into(), outer.unwrap_or_default());
    }

    /// A plugin's tag calls the component of its name.
    fn component(&mut self, own: &Branch, text: &str) {
        let arguments = self.interpolated(own.arguments);
        let Some(call) = Shortcode::read(own.name, &arguments).or_else(|| Shortcode::read(own.name, ""))
        else {
            return self
                .warn("this Liquid tag has no name".into(), "put it between `{% raw %}` and `{% endraw %}`");
        };
        let closing = format!("</{}>", call.component());
        self.write(&call.opening(own.body.is_some(), self.scope.context));
        if own.body.is_some() {
            self.body(own, text);
            self.write(&closing);
        }
    }
}
