//! The settings that a project has given so far.

use serde_json::{Value, json};

use super::project::{Outcome, Project};
use super::values::{self, as_folder_url, is_nothing, tidy};
use crate::source::path;
use crate::url::{self, BaseUrl};

/// The keys of front matter that move a page here, or choose its layout. In most tools they do not.
const OUR_OWN_KEYS: [&str; 7] = ["aliases", "cascade", "layout", "path", "permalink", "slug", "url"];

impl Project<'_> {
    pub fn set_content(&mut self, path: &str) -> Outcome {
        let Some(folder) = self.folder(path)? else {
            self.lacks_content = true;
            return Err(self.unreadable(&format!("there is no folder `{path}`")));
        };
        self.set("content", folder);
        Ok(())
    }

    /// Adds a folder to a setting that lists folders, if it is there and does not hold the site.
    pub fn add_folder(&mut self, key: &str, path: &str) -> Outcome {
        let folder =
            self.folder(path)?.filter(|folder| !folder.split('/').all(|part| matches!(part, "." | "..")));
        self.push(key, folder);
        Ok(())
    }

    pub fn mount(&mut self, path: &str, url: &str) -> Outcome {
        if let Some(folder) = self.folder(path)? {
            self.push("mounts", json!({"path": folder, "url": as_folder_url(url)}));
        }
        Ok(())
    }

    pub fn get(&self, key: &str) -> &Value {
        key.split('.').fold(&self.settings, |value, part| &value[part])
    }

    pub fn slot(&mut self, key: &str) -> &mut Value {
        key.split('.').fold(&mut self.settings, |value, part| &mut value[part])
    }

    /// Sets a dotted key, unless the value says nothing.
    pub fn set(&mut self, key: &str, value: impl Into<Value>) {
        let value = tidy(value.into());
        if !is_nothing(&value) {
            *self.slot(key) = value;
        }
    }

    /// Sets an entry of a map, whose name may have dots and whose value may be empty.
    pub fn insert(&mut self, key: &str, name: &str, value: impl Into<Value>) {
        self.slot(key)[name] = tidy(value.into());
    }

    pub fn push(&mut self, key: &str, value: impl Into<Value>) {
        let value = tidy(value.into());
        if value.is_null() {
            return;
        }
        match self.slot(key) {
            // These two can be long, and their last entry decides.
            Value::Array(items) if !matches!(key, "ignore" | "defaults") && items.contains(&value) => {}
            Value::Array(items) => items.push(value),
            other => *other = json!([value]),
        }
    }

    pub fn add_syntax(&mut self, constructs: &[&str]) {
        for construct in constructs {
            self.push("markdown.syntax", *construct);
        }
    }

    /// `kept` are those of our keys that mean the same to the tool. `others` are its names for further ones.
    pub fn name_keys(&mut self, kept: &[&str], others: &[(&str, &str)]) {
        for key in OUR_OWN_KEYS.into_iter().filter(|key| !kept.contains(key)) {
            self.insert("front_matter", key, Value::Null);
        }
        for (other, name) in others {
            self.insert("front_matter", other, *name);
        }
    }

    /// For a tool whose key for unlisting a page says nothing of the pages under it.
    pub fn unlist_singly(&mut self, folder: &str) {
        let entry = json!({"path": self.glob(folder, "**"), "values": {"unlisted": false}});
        let others = self.slot("defaults").take();
        *self.slot("defaults") = [entry].iter().chain(values::items(&others)).cloned().collect();
    }

    /// Gives each author a page under `url`.
    pub fn add_authors(&mut self, url: &str) {
        self.push(
            "taxonomies",
            json!({"name": "authors", "url": as_folder_url(url), "keys": ["authors", "author"]}),
        );
    }

    /// A glob that counts from a folder, as one of the site.
    pub fn glob(&self, folder: &str, glob: &str) -> String {
        format!("/{}", path::join(&globset::escape(&self.in_site(folder)), glob))
    }

    /// Holds back what a line of a `.gitignore` in this folder would.
    pub fn ignore(&mut self, folder: &str, line: &str) {
        let (sign, glob) = line.strip_prefix('!').map_or(("", line), |rest| ("!", rest));
        self.push("ignore", format!("{sign}{}", self.glob(folder, &path::at_any_depth(glob))));
    }

    pub fn ignore_file(&mut self, path: &str) {
        self.ignore("", &format!("/{}", globset::escape(path)));
    }

    /// Holds back the folder that the tool writes to, if it lies in one that is published.
    pub fn ignore_output(&mut self, folder: &str) {
        let output = self.in_site(folder);
        let mounted = values::items(self.get("mounts")).iter().map(|mount| &mount["path"]);
        let published = mounted.chain([self.get("content")]).chain(values::items(self.get("static")));
        let holds =
            |top: &str| path::below(&path::join("", top), &output).is_some_and(|rest| !rest.is_empty());
        if !folder.starts_with('/') && output != "." && published.filter_map(Value::as_str).any(holds) {
            self.ignore_file(folder);
        }
    }

    pub fn add_defaults(&mut self, folder: &str, glob: &str, values: Value) {
        let values = tidy(values);
        if !is_nothing(&values) {
            self.push("defaults", json!({"path": self.glob(folder, glob), "values": values}));
        }
    }

    /// Either part may be absent. Unless the tool `adds_base` to links, authors have written it into them.
    pub fn set_base_url(&mut self, host: Option<String>, base: Option<String>, adds_base: bool) {
        let (host, base) = (host.unwrap_or_default(), as_folder_url(&base.unwrap_or_default()));
        let host = host.trim_end_matches('/');
        let whole = if host.ends_with(base.trim_end_matches('/')) {
            format!("{host}/")
        } else {
            format!("{host}{base}")
        };
        if whole == "/" {
            return;
        }
        let Some(parsed) = BaseUrl::parse(&whole) else { return };
        if !adds_base && !parsed.path().is_empty() {
            self.push("links.rewrite", json!({"from": format!("{}/", parsed.path()), "to": "/"}));
        }
        self.set("base_url", whole);
    }

    /// `address` is where the files of `folder` are edited.
    pub fn set_edit_url(&mut self, address: &str, folder: &str) {
        let (address, folder) = (address.trim_end_matches('/'), self.in_site(folder));
        if !url::is_web(address) {
            return;
        }
        let content = self.get("content").as_str().unwrap_or(".");
        let pattern = match address.strip_suffix(&format!("/{folder}")) {
            Some(top) if !self.has_pages_above() => format!("{top}/{{path}}"),
            _ if folder == "." && !self.has_pages_above() => format!("{address}/{{path}}"),
            _ => {
                let own = path::join(&self.repository.site, content);
                let below = path::relative(&path::join(&self.repository.site, &folder), &own);
                format!("{address}/{}", path::join(&below, "{page}"))
            }
        };
        self.set("edit_url", pattern);
    }

    pub fn has_pages_in_site_folder(&self) -> bool {
        let mounted = values::items(self.get("mounts")).iter().map(|mount| &mount["path"]);
        mounted.chain([self.get("content")]).any(|folder| folder == ".")
    }

    fn has_pages_above(&self) -> bool {
        self.get("content").as_str().is_some_and(path::climbs_out)
    }
}
