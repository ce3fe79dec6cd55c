//! The variables `site` and `page`, as Jekyll has them.

use serde_json::{Map, Value};

use crate::source::path;
use crate::transform::Context;

/// The fields of `site` that Jekyll has and we have not.
pub(super) const LACKING: [&str; 5] =
    ["collections", "documents", "html_files", "related_posts", "static_files"];

/// A page's `path` counts from the project's folder, and its `collection` is the folder there that starts with `_`.
pub(super) fn page(mut facts: Value, context: &Context) -> Value {
    let file = path::relative(context.config.project_folder(), facts["path"].as_str().unwrap_or_default());
    facts["collection"] = file.split('/').find_map(|part| part.strip_prefix('_')).into();
    facts["name"] = path::file_name(&file).into();
    facts["id"] = facts["url"].clone();
    facts["path"] = file.into();
    facts
}

/// `site.NAME`. Addresses have no base path, because every link gets that later.
pub(super) fn field(name: &str, context: &Context) -> Value {
    let (config, settings) = (context.config, &context.config.settings);
    let in_collection = |collection: Value| -> Vec<Value> {
        let pages = context.site.all_facts().into_iter().map(|facts| page(facts, context));
        pages.filter(|page| page["collection"] == collection).collect()
    };
    let posts = || {
        let mut posts = in_collection("posts".into());
        posts.sort_by(|a, b| b["date"].as_str().cmp(&a["date"].as_str()));
        posts
    };
    let mut mounts = config.plan.iter().flat_map(|plan| &plan.mounts);
    match name {
        "baseurl" => "".into(),
        "url" if config.base_url.is_absolute() => config.base_url.permalink("").into(),
        "title" => settings.title.clone().into(),
        "description" => settings.description.clone().into(),
        "time" => time(context).into(),
        "data" => context.site.data_at(""),
        "posts" => posts().into(),
        "pages" | "html_pages" => in_collection(Value::Null).into(),
        "tags" | "categories" => by_term(posts(), name),
        _ if mounts.any(|mount| path::file_name(&mount.folder).strip_prefix('_') == Some(name)) => {
            in_collection(name.into()).into()
        }
        _ => settings.extra.get("params").map(|params| params[name].clone()).unwrap_or_default(),
    }
}

/// `site.time`, written as a page's date is, so that the two compare.
pub(super) fn time(context: &Context) -> String {
    context.site.today().strftime("%Y-%m-%dT%H:%M:%S+00:00").to_string()
}

fn by_term(posts: Vec<Value>, taxonomy: &str) -> Value {
    let mut terms = Map::new();
    for post in &posts {
        for term in post[taxonomy].as_array().into_iter().flatten().filter_map(Value::as_str) {
            if let Value::Array(list) = terms.entry(term).or_insert_with(|| Vec::<Value>::new().into()) {
                list.push(post.clone());
            }
        }
    }
    terms.into()
}
