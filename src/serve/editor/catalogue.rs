//! What the editor can complete: the site's components, its images and the anchors of a page.

use serde_json::{Value, json};

use crate::components::{Definition, PropSpec};
use crate::images::is_image;
use crate::render::SiteState;
use crate::site::PageId;

/// Those that a tag can name, in the order of their names.
pub(super) fn components(site: &SiteState) -> Vec<Value> {
    let catalog = &site.inputs.templates.catalog;
    let aliases = || site.inputs.support.themes.iter().flat_map(|theme| theme.manifest.aliases.keys());
    let is_callable = |(id, definition): &(usize, &Definition)| {
        catalog.names.component(&definition.name) == Some(*id) && !definition.name.starts_with('_')
    };
    let mut callable: Vec<_> = catalog.definitions.iter().enumerate().filter(is_callable).collect();
    callable.sort_by_key(|(_, definition)| definition.name.to_lowercase());
    let describe = |(id, definition): (usize, &Definition)| {
        let declaration = definition.declaration.as_ref().ok();
        let props = declaration.into_iter().flat_map(|declared| declared.props.iter().flatten());
        json!({
            "name": definition.name,
            "aliases": aliases().filter(|alias| catalog.names.component(alias) == Some(id)).collect::<Vec<_>>(),
            "description": declaration.and_then(|declared| declared.description.as_ref()),
            "props": props.map(prop).collect::<Value>(),
        })
    };
    callable.into_iter().map(describe).collect()
}

fn prop((name, spec): &(String, PropSpec)) -> Value {
    json!({
        "name": name,
        "type": spec.kind.to_string(),
        "isRequired": spec.required,
        "values": spec.values.as_deref().unwrap_or_default(),
        "default": spec.default,
        "description": spec.description,
    })
}

/// The images in the content, by their paths in the site.
pub(super) fn images(site: &SiteState) -> Vec<&str> {
    let names = site.inputs.content.entries.iter().map(|entry| entry.file.name.as_str());
    names.filter(|name| is_image(name)).collect()
}

pub(super) fn page_named(site: &SiteState, name: &str) -> Option<PageId> {
    (0..site.site().pages.len()).find(|&id| site.text(id).is_some_and(|text| text.source.name == name))
}

pub(super) fn anchors(site: &SiteState, name: &str) -> Vec<Value> {
    let body = page_named(site, name).and_then(|id| site.body(id));
    let headings = body.into_iter().flat_map(|body| body.headings());
    headings.map(|(id, title)| json!({"id": id, "title": title})).collect()
}
