//! The files of `data/`, parsed into one tree of folders and values.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use minijinja::Value;

use crate::diagnostic::{Code, Diagnostic, SourceText};
use crate::hash::{self, Digest};
use crate::render::plain::from_json;
use crate::source::data::{Document, Syntax};
use crate::source::{Support, Text, csv, path};

pub(super) enum Node {
    /// The names in it.
    Folder(Vec<String>),
    File(Value),
}

pub(crate) struct SiteData {
    /// Stands for all the files.
    pub digest: Digest,
    pub diagnostics: Vec<Diagnostic>,
    /// With a digest of each, by paths without extension. The top is the empty path.
    nodes: BTreeMap<String, (Node, Digest)>,
    whole: OnceLock<Value>,
}

impl SiteData {
    pub fn digest_of(support: &Support) -> Digest {
        hash::of(
            &files(support).map(|(name, text)| (name, &text.source.name, text.digest)).collect::<Vec<_>>(),
        )
    }

    pub fn new(support: &Support) -> Self {
        let mut data = Self {
            digest: Self::digest_of(support),
            diagnostics: Vec::new(),
            nodes: BTreeMap::new(),
            whole: OnceLock::new(),
        };
        let tree = read_tree(support, &mut data.diagnostics);
        let digests: BTreeMap<&str, (&str, Digest)> =
            files(support).map(|(name, text)| (name, (path::split_extension(name).0, text.digest))).collect();
        data.add(String::new(), tree, &digests);
        data
    }

    pub(super) fn get(&self, path: &str) -> Option<&(Node, Digest)> {
        self.nodes.get(path)
    }

    /// All of it as one value, for the model. A job must ask for each file, so that its reads are noted.
    pub(super) fn whole(&self) -> Value {
        self.whole.get_or_init(|| self.value_at("")).clone()
    }

    fn value_at(&self, folder: &str) -> Value {
        match self.get(folder) {
            Some((Node::File(value), _)) => value.clone(),
            Some((Node::Folder(names), _)) => Value::from_pairs(
                names.iter().map(|name| (name.as_str(), self.value_at(&path::join(folder, name)))),
            ),
            None => Value::UNDEFINED,
        }
    }

    /// `files` gives each file's path without extension and its digest, by its name.
    fn add(&mut self, path: String, value: serde_json::Value, files: &BTreeMap<&str, (&str, Digest)>) {
        let near = files.range(path.as_str()..).take_while(|(name, _)| name.starts_with(&path));
        let is_file = near.clone().any(|(_, (stem, _))| *stem == path);
        match value {
            serde_json::Value::Object(children) if !is_file => {
                let names: Vec<String> = children.keys().cloned().collect();
                for (name, child) in children {
                    self.add(if path.is_empty() { name } else { format!("{path}/{name}") }, child, files);
                }
                let digest = hash::of(&names);
                self.nodes.insert(path, (Node::Folder(names), digest));
            }
            value => {
                // A folder of the same name adds its files to this one's keys.
                let parts: Vec<_> =
                    near.filter(|(_, (stem, _))| path::below(&path, stem).is_some()).collect();
                let digest = hash::of(&parts);
                self.nodes.insert(path, (Node::File(from_json(&value)), digest));
            }
        }
    }
}

fn files(support: &Support) -> impl Iterator<Item = (&str, &Text)> {
    support.folder("data").filter_map(|(name, file)| Some((name, file.text.as_ref()?)))
}

fn parse(
    source: &Arc<SourceText>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<serde_json::Value, Diagnostic> {
    let document = |syntax| Document::parse_whole(source, syntax, Code::Data).map(|document| document.value);
    match path::split_extension(&source.name).1.to_lowercase().as_str() {
        "csv" | "tsv" => csv::parse(source, diagnostics),
        "toml" => document(Syntax::Toml),
        "json" => document(Syntax::Json),
        "yaml" | "yml" => document(Syntax::Yaml),
        _ => Err(Diagnostic::error(Code::Data, format!("`{}` is no data file", source.name))
            .with_hint("name a YAML, TOML, JSON or CSV file")),
    }
}

/// A file's value, with the warnings about it.
pub(super) type Loaded = Result<(Value, Vec<Diagnostic>), Diagnostic>;

pub(super) fn load(text: &Text) -> Loaded {
    let mut warnings = Vec::from_iter(text.warning.clone());
    Ok((from_json(&parse(&text.source, &mut warnings)?), warnings))
}

/// `data/a/b.yaml` becomes `a.b`.
fn read_tree(support: &Support, diagnostics: &mut Vec<Diagnostic>) -> serde_json::Value {
    let mut data = serde_json::json!({});
    for (name, Text { source, .. }) in files(support) {
        let (stem, parsed) = (path::split_extension(name).0, parse(source, diagnostics));
        let slot = stem.split('/').try_fold(&mut data, |value, part| {
            (value.is_object() || value.is_null()).then(|| &mut value[part])
        });
        match (parsed, slot.filter(|slot| slot.is_null())) {
            (Ok(value), Some(slot)) => *slot = value,
            (Ok(_), None) => {
                let error = Diagnostic::error(
                    Code::Data,
                    format!("another file is already `site.data.{}`", stem.replace('/', ".")),
                );
                diagnostics.push(error.at(source.at_line(1)).with_hint("rename one of them"));
            }
            (Err(error), _) => diagnostics.push(error),
        }
    }
    data
}
