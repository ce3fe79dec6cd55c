//! Ties each setting, and each fault in one, to the place that set it.

use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde_json::Value;
use serde_path_to_error::Segment;

use super::unknown;
use crate::diagnostic::{Code, Diagnostic, Location, SourceText, suggest};
use crate::hash::{self, Digest};
use crate::source::Typed;
use crate::source::data::Document;

/// Where each setting came from.
#[derive(Debug, Default)]
pub(super) struct Origin {
    pub file: Option<Document>,
    pub set_keys: Vec<String>,
    /// Another tool's settings file, which stands in when we have none.
    pub foreign_file: Option<Arc<SourceText>>,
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
            .or_else(|| self.foreign_file.as_ref().map(|file| file.at(0..0)))
            .filter(|_| !was_set)
    }

    /// Stands for every place that a setting can have, but for that of `output`.
    pub fn digest(&self) -> Digest {
        let set_keys: Vec<_> = self.set_keys.iter().filter(|key| *key != "output").collect();
        let file = self.file.as_ref().map(|file| (file.value_at("").file().to_owned(), file.text()));
        hash::of(&(file, set_keys, self.foreign_file.as_ref().map(|file| (&file.name, &file.text))))
    }

    pub fn error(&self, path: &str, reason: impl std::fmt::Display) -> Diagnostic {
        Diagnostic::error(Code::Settings, format!("`{path}`: {reason}"))
            .at(self.locate(path, Document::value_at))
    }

    /// Reads `value`, which stands at `prefix`, and warns of its unknown keys. A faulty part is an error, and
    /// is read as absent, so that one run reports them all.
    pub fn read<T: DeserializeOwned + Default>(
        &self,
        value: &Value,
        prefix: &str,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> T {
        let mut rest = Remainder { value: value.clone(), removed: Vec::new() };
        loop {
            // As a trait object, so that the readers of nested settings are compiled once for all types.
            let mut unknown_key: &mut dyn FnMut(serde_ignored::Path) = &mut |path| {
                let path = rest.as_written(&path.to_string().replace(".?", ""));
                let path = format!("{prefix}{path}");
                diagnostics.push(unknown::fault(&path).at(self.locate(&path, Document::key_at)));
            };
            let reader = serde_ignored::Deserializer::new(Typed(&rest.value), &mut unknown_key);
            let error = match serde_path_to_error::deserialize(reader) {
                Ok(read) => return read,
                Err(error) => error,
            };
            let path = rest.as_written(&error.path().to_string().replace('[', ".").replace(']', ""));
            let (path, reason) = (format!("{prefix}{path}"), in_plain_words(&error.inner().to_string()));
            let mut quoted = reason.split('`').skip(1).step_by(2);
            let nearest = quoted.next().and_then(|wrong| suggest::nearest(wrong, quoted));
            let advice = if reason.starts_with("unknown value") {
                "choose one of these".into()
            } else {
                unknown::example(&path)
            };
            diagnostics.push(self.error(&path, &reason).suggesting(nearest, advice));
            if rest.remove(error.path()).is_none() {
                return T::default();
            }
        }
    }
}

/// Settings without the parts that have been found faulty.
struct Remainder {
    value: Value,
    /// The dotted path of a list, and the index that an item had when it was taken out of it.
    removed: Vec<(String, usize)>,
}

impl Remainder {
    /// Takes out the value at a path, or the whole item of a list that it lies in.
    fn remove(&mut self, path: &serde_path_to_error::Path) -> Option<()> {
        let (mut parent, mut keys, mut segments) = (&mut self.value, Vec::new(), path.iter().peekable());
        loop {
            match segments.next()? {
                Segment::Seq { index } => {
                    parent.as_array_mut().filter(|items| *index < items.len())?.remove(*index);
                    self.removed.push((keys.join("."), *index));
                    return Some(());
                }
                Segment::Map { key }
                    if matches!(segments.peek(), Some(Segment::Map { .. } | Segment::Seq { .. })) =>
                {
                    parent = parent.get_mut(key)?;
                    keys.push(key.as_str());
                }
                Segment::Map { key } => return parent.as_object_mut()?.shift_remove(key).map(drop),
                _ => return None,
            }
        }
    }

    /// A dotted path with the index that its item has in the file.
    fn as_written(&self, path: &str) -> String {
        let mut path = path.to_owned();
        for (list, removed) in self.removed.iter().rev() {
            let Some(rest) = path.strip_prefix(&format!("{list}.")) else { continue };
            let (index, inside) = rest.split_at(rest.find('.').unwrap_or(rest.len()));
            if let Some(index) = index.parse::<usize>().ok().filter(|index| index >= removed) {
                path = format!("{list}.{}{inside}", index + 1);
            }
        }
        path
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
        ("u8", "a small whole number"),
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
