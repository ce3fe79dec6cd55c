//! The modules that no file holds: entries, the glue to React or Preact, and those that stand for other files.

use std::collections::BTreeSet;
use std::fmt::Write;

use serde_json::Value;

use crate::script::bundle::{Entry, Target};

const PREFIX: &str = "\0marquetry:";
const ENTRY: &str = "\0marquetry:entry:";
/// What an entry puts before the name of one of its files.
pub(super) const FILE: &str = "marquetry-file:";
pub(super) const EMPTY: &str = "\0marquetry:empty";
/// Stands for any part of Node, with the one class that is extended as a module loads.
pub(super) const NODE: &str = "\0marquetry:node";
const ABSENT: &str = "\0marquetry:absent:";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Framework {
    React,
    Preact,
}

impl Framework {
    pub fn package(self) -> &'static str {
        match self {
            Self::React => "react",
            Self::Preact => "preact",
        }
    }
}

pub(super) fn is_generated(id: &str) -> bool {
    id.starts_with('\0')
}

pub(super) fn entry_id(name: &str) -> String {
    format!("{ENTRY}{name}")
}

pub(super) fn entry_name(id: &str) -> Option<&str> {
    id.strip_prefix(ENTRY)
}

/// A module that throws when it runs, for a `require` that a package may well expect to fail.
pub(super) fn absent_id(specifier: &str) -> String {
    format!("{ABSENT}{specifier}")
}

/// The id of a module that another generated one names.
pub(super) fn sibling(specifier: &str) -> Option<String> {
    Some(format!("{PREFIX}{}", specifier.strip_prefix("./")?.strip_suffix(".js")?))
}

pub(super) fn quoted(text: &str) -> String {
    Value::from(text).to_string()
}

pub(super) fn entry(entry: &Entry, target: Target) -> String {
    let files: Vec<String> = entry.files.iter().map(|file| quoted(&format!("{FILE}{file}"))).collect();
    let action = if target == Target::Build { "render" } else { "mount" };
    match files.as_slice() {
        [file] if entry.is_component => format!(
            "import run from './framework.js'; import * as all from {file};\n\
             export const {action} = (name, ...rest) => run(all[name], ...rest);"
        ),
        _ => files.iter().map(|file| format!("import {file}; export * from {file};\n")).collect(),
    }
}

/// The text of any generated module but an entry.
pub(super) fn module(id: &str, framework: Framework, target: Target) -> String {
    if let Some(specifier) = id.strip_prefix(ABSENT) {
        let message = quoted(&format!("Cannot find module '{specifier}'"));
        return format!("module.exports = {{}}; throw new Error({message});");
    }
    let text = match (id.strip_prefix(PREFIX).unwrap_or(id), framework, target) {
        ("slots", ..) => include_str!("../js/slots.js"),
        ("render", ..) => include_str!("../js/render.js"),
        ("mount", ..) => include_str!("../js/mount.js"),
        ("framework", Framework::React, Target::Build) => {
            "import { createElement } from 'react'; import { renderToStaticMarkup, renderToString } from 'react-dom/server';
             import { withReact } from './render.js'; export default withReact(createElement, renderToStaticMarkup, renderToString);"
        }
        ("framework", Framework::React, _) => {
            "import { createElement } from 'react'; import { createRoot, hydrateRoot } from 'react-dom/client';
             import { withReact } from './mount.js'; export default withReact(createElement, createRoot, hydrateRoot);"
        }
        // React's spellings, such as `strokeWidth`, need `preact/compat` on both sides.
        ("framework", Framework::Preact, Target::Build) => {
            "import { createElement } from 'preact/compat'; import { renderToString } from 'preact-render-to-string';
             import { withPreact } from './render.js'; export default withPreact(createElement, renderToString);"
        }
        ("framework", Framework::Preact, _) => {
            "import { createElement } from 'preact/compat'; import { hydrate, render } from 'preact';
             import { withPreact } from './mount.js'; export default withPreact(createElement, render, hydrate);"
        }
        ("node", ..) => "module.exports = { Readable: function () {} };",
        _ => "module.exports = {};",
    };
    text.to_owned()
}

pub(super) fn exporting(text: &str) -> String {
    format!("export default {};", quoted(text))
}

/// A CSS module's class names. Sass can compute names, so the default export answers to any.
pub(super) fn class_names(stylesheet: &str, suffix: &str) -> String {
    let suffix = quoted(suffix);
    let mut code = format!(
        "export default new Proxy({{}}, {{ get: (_, name) => typeof name === 'string' ? name + {suffix} : undefined }});\n"
    );
    let words = stylesheet
        .split('.')
        .skip(1)
        .filter_map(|rest| rest.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next());
    let names: BTreeSet<&str> =
        words.filter(|word| word.starts_with(char::is_alphabetic) && *word != "default").collect();
    for (index, name) in names.into_iter().enumerate() {
        let _ = writeln!(code, "const c{index} = '{name}' + {suffix}; export {{ c{index} as {name} }};");
    }
    code
}
