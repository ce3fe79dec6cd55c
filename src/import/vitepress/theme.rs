//! The options of VitePress's default theme.

use serde_json::{Value, json};

use crate::import::header;
use crate::import::project::Project;
use crate::import::values::{as_folder_url, entries, first_text, is_on, items, text, words};
use crate::url;

/// One list, or one for each start of an address.
pub(super) fn sidebars(typed: &Value) -> Value {
    if typed.is_array() {
        return list(typed, "").into();
    }
    let part = |(start, part): (&String, &Value)| {
        let sidebar = if part.is_array() {
            list(part, "")
        } else {
            list(&part["items"], part["base"].as_str().unwrap_or_default())
        };
        (as_folder_url(start), sidebar)
    };
    entries(typed).map(part).filter(|(_, sidebar)| !sidebar.is_empty()).collect()
}

fn list(typed: &Value, base: &str) -> Vec<Value> {
    let entry = |item: &Value| {
        let base = item["base"].as_str().unwrap_or(base);
        let address = item["link"].as_str().map(|link| match link {
            _ if url::is_absolute(link) => link.to_owned(),
            _ => format!("/{}", format!("{base}{link}").replace("//", "/").trim_start_matches('/')),
        });
        let pages = list(&item["items"], base);
        let collapsed = (!pages.is_empty()).then(|| is_on(&item["collapsed"]));
        (address.is_some() || !pages.is_empty()).then(
            || json!({"title": words(&item["text"]), "url": address, "collapsed": collapsed, "pages": pages}),
        )
    };
    items(typed).iter().filter_map(entry).collect()
}

pub(super) fn links(typed: &Value) -> Vec<Value> {
    // A menu's own groups are laid side by side.
    let inner = |item: &Value| {
        let leaves = items(&item["items"]).iter().flat_map(|it| {
            if it["items"].is_array() { items(&it["items"]) } else { std::slice::from_ref(it) }
        });
        leaves
            .filter_map(|leaf| header::link(words(&leaf["text"]), text(&leaf["link"]), Vec::new()))
            .collect()
    };
    items(typed)
        .iter()
        .filter_map(|item| header::link(words(&item["text"]), text(&item["link"]), inner(item)))
        .collect()
}

pub(super) fn look(project: &mut Project, config: &Value, source: &str) {
    let theme = &config["themeConfig"];
    if project.get("extra.links").is_null() {
        project.set("extra.links", links(&theme["nav"]));
    }
    let logo = &theme["logo"];
    project.set("extra.logo", text(logo).or(first_text(logo, &["src", "light"])));
    project.set("extra.logo_dark", text(&logo["dark"]));
    project.set("extra.logo_only", (theme["siteTitle"] == false).then_some(true));
    let icon = items(&config["head"])
        .iter()
        .find(|tag| tag[1]["rel"] == "icon")
        .and_then(|tag| text(&tag[1]["href"]));
    // Unlike all other paths, this one is written with the base.
    let base = text(&config["base"]).unwrap_or("/".into());
    project.set(
        "extra.favicon",
        icon.map(|icon| icon.strip_prefix(&base).map_or(icon.clone(), |rest| format!("/{rest}"))),
    );
    for link in items(&theme["socialLinks"]) {
        project.add_social(text(&link["link"]), text(&link["icon"]), text(&link["ariaLabel"]));
    }
    let footer = ["message", "copyright"].iter().filter_map(|key| words(&theme["footer"][key]));
    project.set("extra.footer", footer.reduce(|all, next| all + " " + &next));
    if let Some(address) =
        theme["editLink"]["pattern"].as_str().and_then(|pattern| pattern.strip_suffix(":path"))
    {
        project.set_edit_url(address, source);
    }
}
