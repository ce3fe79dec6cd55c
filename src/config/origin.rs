//! Ties each setting, and each fault in one, to the place that set it.

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::unknown;
use crate::diagnostic::{Code, Diagnostic, Location, suggest};
use crate::hash::{self, Digest};
use crate::source::data::Document;

/// Where each setting came from.
#[derive(Debug, Default)]
pub(super) struct Origin {
    pub file: Option<Document>,
    pub set_keys: Vec<String>,
    /// Another tool's settings file, which stands in when we have none.
    pub foreign_file: Option<String>,
}

impl Origin {
    pub fn locate(&self, path: &str, part: fn(&Document, &str) -> Location) -> Option<Location> {
        let was_set = self
            .set_keys
            .iter()
            .any(|key| path.strip_prefix(key).is_some_and(|rest| rest.is_empty() || rest.starts_with('.')));
        self.file
            .as_ref()
            .map(|file| part(file, path))
            .or_else(|| self.foreign_file.as_ref().map(Location::of_file))
            .filter(|_| !was_set)
    }

    /// Stands for every place that a setting can have, but for that of `output`.
    pub fn digest(&self) -> Digest {
        let set_keys: Vec<_> = self.set_keys.iter().filter(|key| *key != "output").collect();
        let file = self.file.as_ref().map(|file| (file.value_at("").file().to_owned(), file.text()));
        hash::of(&(file, set_keys, &self.foreign_file))
    }

    pub fn error(&self, path: &str, reason: impl std::fmt::Display) -> Diagnostic {
        Diagnostic::error(Code::Settings, format!("`{path}`: {reason}"))
            .at(self.locate(path, Document::value_at))
    }

    /// Reads `value`, which stands at `prefix`, and warns of its unknown keys.
    pub fn read<T: DeserializeOwned>(
        &self,
        value: &Value,
        prefix: &str,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<T> {
        let mut unknown_key = |path: serde_ignored::Path| {
            let path = format!("{prefix}{path}").replace(".?", "");
            diagnostics.push(unknown::warning(&path).at(self.locate(&path, Document::key_at)));
        };
        let error =
            match serde_path_to_error::deserialize(serde_ignored::Deserializer::new(value, &mut unknown_key))
            {
                Ok(read) => return Some(read),
                Err(error) => error,
            };
        let path = format!("{prefix}{}", error.path()).replace('[', ".").replace(']', "");
        let reason = in_plain_words(&error.inner().to_string());
        let mut quoted = reason.split('`').skip(1).step_by(2);
        let nearest = quoted.next().and_then(|wrong| suggest::nearest(wrong, quoted));
        diagnostics.push(self.error(&path, &reason).suggesting(nearest, unknown::example(&path)));
        None
    }
}

/// Rewords serde's messages, which speak of Rust's types.
fn in_plain_words(message: &str) -> String {
    let words = [
        ("invalid type: ", "found "),
        ("invalid value: ", "found "),
        ("unknown variant", "unknown value"),
        ("sequence", "list"),
        ("usize", "a whole number"),
        ("u32", "a whole number"),
        ("f64", "a number"),
    ];
    let message =
        words.iter().fold(message.to_owned(), |message, (theirs, ours)| message.replace(theirs, ours));
    match message.split_once("expected struct") {
        Some((found, _)) => format!("{found}expected a map"),
        None => message,
    }
}
