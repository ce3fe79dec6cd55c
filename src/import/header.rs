//! What the themes show around every page: links, icons and the footer.

use serde_json::{Value, json};

use super::project::Project;
use crate::url;

/// The icons whose names are not those of their hosts.
const HOSTS: [(&str, &str); 5] =
    [("bsky", "bluesky"), ("twitter", "x"), ("fosstodon", "mastodon"), ("t", "telegram"), ("npmjs", "npm")];

/// Whether a reader can follow it. A configuration's own server is not there for one.
fn is_public(address: &str) -> bool {
    let is_local = ["//localhost", "//127.0.0.1"].iter().any(|host| address.contains(host));
    !is_local && url::scheme(address).is_none_or(|scheme| matches!(&*scheme, "http" | "https" | "mailto"))
}

/// An entry of `extra.links`, with those under it.
pub(super) fn link(title: Option<String>, address: Option<String>, links: Vec<Value>) -> Option<Value> {
    let address = address.filter(|address| is_public(address));
    if address.is_none() && links.is_empty() {
        return None;
    }
    Some(json!({"title": title?, "url": address, "links": links}))
}

impl Project<'_> {
    /// Adds an icon that leads to another site. Without a `name`, that site's is taken.
    pub fn add_social(&mut self, address: Option<String>, name: Option<String>, title: Option<String>) {
        let Some(address) = address.filter(|address| is_public(address)) else { return };
        let host = address.split('/').nth(2).unwrap_or("mail");
        let own = host.rsplit('.').nth(1).unwrap_or(host);
        let name = name.unwrap_or_else(|| own.to_owned()).to_lowercase();
        let icon = HOSTS.iter().find(|(known, _)| *known == name).map_or(name.as_str(), |(_, icon)| icon);
        // Two icons that look alike and lead to one site are one too many.
        let is_same = |known: &Value| {
            let is_alike =
                known["icon"].as_str().is_some_and(|known| known.ends_with(icon) || icon.ends_with(known));
            known["url"] == address
                || (is_alike && known["url"].as_str().is_some_and(|url| url.contains(host)))
        };
        if self.get("extra.social").as_array().into_iter().flatten().all(|known| !is_same(known)) {
            self.push(
                "extra.social",
                json!({"title": title.as_deref().unwrap_or(host), "url": address, "icon": icon}),
            );
        }
    }

    /// Keeps search engines from the pages in a folder.
    pub fn forbid_indexing(&mut self, folder: &str) {
        self.add_defaults(folder, "**", json!({"robots": "noindex", "sitemap": false}));
    }

    /// Does so for the whole site if one of its `<meta>` tags, given by their attributes, asks for that.
    pub fn follow_robots<'a>(&mut self, mut tags: impl Iterator<Item = &'a Value>) {
        let forbids = |content: &str| content.contains("noindex") || content == "none";
        if tags.any(|tag| tag["name"] == "robots" && tag["content"].as_str().is_some_and(forbids)) {
            self.push("defaults", json!({"path": "**", "values": {"robots": "noindex"}}));
            self.set("sitemap", false);
        }
    }

    /// A home page for a site whose own is a template: its title, a line, and ways in.
    pub fn set_hero(&mut self, tagline: Option<String>, actions: Vec<(String, String)>) {
        let actions: Value = actions.iter().map(|(text, link)| json!({"text": text, "link": link})).collect();
        self.set("extra.hero", json!({"tagline": tagline, "actions": actions}));
    }
}
