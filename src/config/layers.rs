//! Lays the site's own settings over what it takes from another tool's project.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Map, Value};

use super::merge::fill_gaps;
use crate::diagnostic::Diagnostic;
use crate::import::{self, Imported, Tool};
use crate::source::{Root, Typed};

/// The lists that add up, as JSON pointers. To replace one would publish what the project holds back.
const LISTS: [&str; 5] = ["/ignore", "/include", "/defaults", "/hold_back", "/markdown/syntax"];

/// Where the site's own settings come from.
pub(super) struct Layers<'a> {
    pub root: &'a Root,
    pub has_file: bool,
    /// As `--from` gives it.
    pub from: Option<Tool>,
    /// The vaults and books that are known to lie deep in the content.
    pub nested: &'a [String],
}

impl Layers<'_> {
    /// What a site with the settings `own` takes from other tools.
    pub fn underneath(&self, own: &Value) -> Result<Imported, Diagnostic> {
        let typed = own["from"].as_str();
        let from = self.from.or(typed.and_then(Tool::with_flag));
        // That is `none`, or a fault which is reported with the others.
        if from.is_none() && !own["from"].is_null() {
            return Ok(Imported::default());
        }
        let names_content = !own["content"].is_null() || !own["versions"][0]["content"].is_null();
        let keeps_addresses = self.has_file && names_content && from.is_none();
        if !keeps_addresses && let Some(project) = import::project(self.root, from, self.has_file)? {
            return Ok(project);
        }
        let mut imported = import::holdings(self.root, own, self.nested)?;
        if self.is_bare() {
            import::guess(self.root, &mut imported);
        }
        Ok(imported)
    }

    /// Whether the folder has neither settings nor a `content` folder.
    pub fn is_bare(&self) -> bool {
        !self.has_file && !self.root.has_folder("content")
    }
}

/// How many entries of some lists are the site's own. The project's follow them.
#[derive(Clone, Debug, Default, Hash)]
pub(super) struct Own {
    pub ignore: usize,
    pub include: usize,
    pub defaults: usize,
    pub hold_back: usize,
    pub hold_future: bool,
    /// The site's own `front_matter`, without the project's keys.
    pub front_matter: BTreeMap<String, Option<String>>,
}

impl Own {
    pub fn of(settings: &Value) -> Self {
        let length = |key: &str| settings[key].as_array().map_or(0, Vec::len);
        Self {
            ignore: length("ignore"),
            include: length("include"),
            defaults: length("defaults"),
            hold_back: length("hold_back"),
            hold_future: settings["hold_future"] == true,
            front_matter: Deserialize::deserialize(Typed(&settings["front_matter"])).unwrap_or_default(),
        }
    }
}

/// Adds the project's settings to `own`, key by key.
pub(super) fn lay_over(own: &mut Value, project: &Map<String, Value>) {
    let whole = Value::Object(project.clone());
    for pointer in LISTS {
        if let (Some(Value::Array(own)), Some(Value::Array(more))) =
            (own.pointer_mut(pointer), whole.pointer(pointer))
        {
            own.extend(more.iter().cloned());
        }
    }
    if whole["hold_future"] == true && own["hold_future"] == false {
        own["hold_future"] = true.into();
    }
    fill_gaps(own, project);
}
