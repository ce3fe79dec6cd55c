//! Configurations in JavaScript, and the parts of them that have to be certain because they decide what is published.

use serde_json::{Value, json};

use super::project::{Outcome, Project};
use super::values::{has_unknown, items, text};
use crate::diagnostic::{Code, Diagnostic};
use crate::script::{self, Mishap, Variant};
use crate::source::path;

/// What a module exports.
pub(super) struct Exported {
    /// Without environment variables.
    pub value: Value,
    /// What it can be with them.
    pub variants: Vec<Variant>,
}

impl Exported {
    /// One part of the value, in each of its variants.
    pub fn map(&self, part: impl Fn(&Value) -> Value) -> Self {
        let variant = |it: &Variant| Variant { cause: it.cause.clone(), value: part(&it.value) };
        Self { value: part(&self.value), variants: self.variants.iter().map(variant).collect() }
    }

    /// What the value at a JSON pointer changes with, if it does.
    fn cause_of_change(&self, pointer: &str) -> Option<&str> {
        let at = |value| Value::pointer(value, pointer).filter(|found| !found.is_null());
        let variant = self.variants.iter().find(|variant| at(&variant.value) != at(&self.value))?;
        Some(&variant.cause)
    }
}

impl Project<'_> {
    /// The parts that fail are reported, and the rest is used.
    pub fn evaluate(&mut self, path: &str, calls: &Value) -> Outcome<Exported> {
        let place = |mishap: &Mishap| Some(self.repository.read(&mishap.file).ok()?.at_line(mishap.line));
        let evaluation = script::evaluate(self.repository.clone(), &self.path(path), calls)
            .map_err(|mishap| self.unreadable(&mishap.message).at(place(&mishap)))?;
        let warn = |mishap: &Mishap| {
            let message = format!("this is left out, because it fails: {}", mishap.message);
            Diagnostic::warning(Code::Import, message)
                .at(place(mishap))
                .with_hint("packages are not loaded, and only the repository's files can be read")
        };
        let warnings: Vec<_> = evaluation.mishaps.iter().map(warn).collect();
        self.notes.extend(warnings);
        if let Some(package) = wrapper(&evaluation.value) {
            self.leave(format!("what {package} adds to the configuration"));
        }
        Ok(Exported { value: evaluation.value, variants: evaluation.variants }.map(unwrapped))
    }

    /// The project's own configuration, which must be a map or empty.
    pub fn configuration(&mut self, calls: &Value) -> Outcome<Exported> {
        let mut exported = self.evaluate(&self.file.clone(), calls)?;
        exported.value = self.as_map(exported.value, &self.file)?;
        Ok(exported)
    }

    /// Warns of the values that only a package could have given, by their JSON pointers.
    pub fn note_unknown(&mut self, config: &Value, pointers: &[&str]) {
        for pointer in pointers.iter().filter(|pointer| config.pointer(pointer).is_some_and(has_unknown)) {
            let key = path::file_name(pointer);
            self.warn(key, format!("some of `{key}` is left out, because it needs a package"));
        }
    }

    /// Warns of those that would be others in some environment.
    pub fn note_changing(&mut self, config: &Exported, pointers: &[&str]) {
        for pointer in pointers {
            if let Some(cause) = config.cause_of_change(pointer) {
                let key = path::file_name(pointer);
                self.warn(key, format!("`{key}` depends on {cause}, and is read without that"));
            }
        }
    }

    pub fn require_known(&self, config: &Value, key: &str) -> Outcome {
        if has_unknown(&config[key]) {
            let reason = format!("`{}` needs a package", key.replace("$spread", "..."));
            return Err(self.unreadable(&reason).at(self.place_of(key)));
        }
        Ok(())
    }

    /// The values that decide what is published must be known, and the same in every environment.
    pub fn require_certain(&self, config: &Exported, pointers: &[&str]) -> Outcome {
        for pointer in pointers.iter().chain(&["/$spread"]) {
            let (parent, key) = pointer.rsplit_once('/').unwrap_or_default();
            self.require_known(config.value.pointer(parent).unwrap_or(&Value::Null), key)?;
            if let Some(cause) = config.cause_of_change(pointer) {
                return Err(self.undecided(key, &format!("`{key}` depends on {cause}")));
            }
        }
        Ok(())
    }

    /// Refuses the function at `key` if its code has one of these signs of leaving pages out.
    pub fn refuse_function(&self, config: &Value, key: &str, signs: &[&str]) -> Outcome {
        let code = config[key]["$source"].as_str().unwrap_or_default();
        if signs.iter().any(|sign| code.contains(sign)) {
            return Err(self.undecided(key, &format!("`{key}` is not run")));
        }
        Ok(())
    }

    /// Refuses a site with a plugin that, by its name, locks pages.
    pub fn refuse_locks(&self, config: &Exported) -> Outcome {
        let values = config.variants.iter().map(|variant| &variant.value);
        match values.chain([&config.value]).find_map(locking_package) {
            Some(name) => Err(self.undecided(name, &format!("the plugin `{name}` is not run"))),
            None => Ok(()),
        }
    }
}

/// A theme's package may take the whole configuration, to add its own to it. Another merges several.
fn wrapper(value: &Value) -> Option<String> {
    text(&value["$package"]).filter(|_| value["$arguments"][0].is_object())
}

fn unwrapped(value: &Value) -> Value {
    if wrapper(value).is_none() {
        return value.clone();
    }
    let mut all = json!({});
    for argument in items(&value["$arguments"]).iter().filter(|argument| argument.is_object()) {
        match unwrapped(argument) {
            unknown if unknown.get("$package").is_some() => all["$spread"] = unknown,
            known => extend(&mut all, &known),
        }
    }
    all
}

/// Lays `over` on `base` as Vite does: maps are merged, and lists are joined.
pub(super) fn extend(base: &mut Value, over: &Value) {
    match (base, over) {
        (Value::Object(base), Value::Object(over)) => {
            for (key, value) in over {
                extend(base.entry(key).or_insert(Value::Null), value);
            }
        }
        (Value::Array(base), Value::Array(over)) => base.extend_from_slice(over),
        (_, Value::Null) => {}
        (base, over) => *base = over.clone(),
    }
}

fn locking_package(value: &Value) -> Option<&str> {
    let locks = |name: &&str| ["encrypt", "password", "staticrypt"].iter().any(|word| name.contains(word));
    match value {
        Value::Array(items) => items.iter().find_map(locking_package),
        Value::Object(map) => {
            // Docusaurus names its plugins in texts, alone or in front of their options.
            let listed = items(&value["plugins"]).iter().filter_map(|it| it.as_str().or(it[0].as_str()));
            let mut names = value["$package"].as_str().into_iter().chain(listed);
            names.find(locks).or_else(|| map.values().find_map(locking_package))
        }
        _ => None,
    }
}
