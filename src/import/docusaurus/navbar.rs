//! What Docusaurus shows around the pages, and a home page in the place of the one in React.

use serde_json::Value;

use super::sidebars::Sidebars;
use crate::import::header;
use crate::import::project::Project;
use crate::import::values::{first_text, items, text, words};
use crate::source::path;
use crate::url;

/// Where the links of the header can lead.
#[derive(Default)]
pub(super) struct Entrances {
    /// By the id of their plugin.
    pub docs: Vec<(Option<String>, Sidebars)>,
    pub blog: Option<String>,
}

fn from_root(path: String) -> String {
    if url::is_absolute(&path) { path } else { format!("/{}", url::encode(path.trim_start_matches('/'))) }
}

pub(super) fn read(project: &mut Project, config: &Value, entrances: &Entrances) {
    let (theme, navbar) = (&config["themeConfig"], &config["themeConfig"]["navbar"]);
    project.set("extra.logo", text(&navbar["logo"]["src"]).map(from_root));
    project.set("extra.logo_dark", text(&navbar["logo"]["srcDark"]).map(from_root));
    let is_logo_only = text(&navbar["title"]).is_none() && text(&navbar["logo"]["src"]).is_some();
    project.set("extra.logo_only", is_logo_only.then_some(true));
    project.set("extra.favicon", text(&config["favicon"]).map(from_root));
    project.set("extra.image", text(&theme["image"]).map(from_root));
    project.set("extra.footer", words(&theme["footer"]["copyright"]));
    for item in items(&navbar["items"]) {
        if item["label"].is_null() && item["type"].is_null() {
            project.add_social(text(&item["href"]), None, text(&item["aria-label"]));
        }
        let inner = items(&item["items"])
            .iter()
            .filter_map(|inner| link(project, inner, entrances, Vec::new()))
            .collect();
        let found = link(project, item, entrances, inner);
        project.push("extra.links", found);
    }
    let first_doc = entrances.docs.first().and_then(|(_, sidebars)| sidebars.first_page(None));
    if project.get("theme") == "docs"
        && project.get("mounts").as_array().into_iter().flatten().all(|mount| mount["url"] != "/")
    {
        let actions = [("Documentation", first_doc.map(from_root)), ("Blog", entrances.blog.clone())];
        project.set_hero(
            text(&config["tagline"]),
            actions.into_iter().filter_map(|(text, link)| Some((text.to_owned(), link?))).collect(),
        );
    }
}

fn link(project: &mut Project, item: &Value, entrances: &Entrances, inner: Vec<Value>) -> Option<Value> {
    let docs =
        entrances.docs.iter().find(|(id, _)| *id == text(&item["docsPluginId"]).filter(|id| id != "default"));
    let address = match item["type"].as_str() {
        Some("doc") => docs?.1.page(&text(&item["docId"])?),
        Some("docSidebar") => docs?.1.first_page(item["sidebarId"].as_str()),
        None | Some("default" | "dropdown") => first_text(item, &["to", "href"]),
        Some(_) => return None,
    };
    let address = match address {
        // It is published beside the site, by something else.
        Some(typed) if typed.starts_with("pathname://") => {
            let site = project.get("base_url").as_str().unwrap_or_default().trim_end_matches('/');
            Some(format!("{site}/{}", typed["pathname://".len()..].trim_start_matches('/')))
        }
        Some(typed) if is_in_react(project, &typed) => {
            project.leave(format!("the link to {typed}, which is a page in React"));
            None
        }
        other => other.map(from_root),
    };
    header::link(text(&item["label"]), address, inner)
}

fn is_in_react(project: &Project, address: &str) -> bool {
    let stem = path::join("src/pages", address);
    address != "/" && project.find(&[&stem, &format!("{stem}/index")], &["js", "jsx", "ts", "tsx"]).is_some()
}
