//! Shortcodes whose templates keep them from readers, like a `todo` that prints nothing.

use serde_json::Value;

use crate::import::template::{self, Language, Shown};
use crate::source::path;
use crate::transform::Context;

/// What the other tool's template shows of a shortcode. It is the project's own, or else a theme's.
pub(super) fn shown(name: &str, language: Language, context: &Context) -> Shown {
    let folders: &[&str] = match language {
        Language::Go => &["layouts/_shortcodes", "layouts/shortcodes"],
        Language::Tags => &["templates/shortcodes"],
    };
    let settings = &context.config.settings;
    let tops =
        [context.config.project_folder()].into_iter().chain(settings.snippets.iter().map(String::as_str));
    for folder in tops.flat_map(|top| folders.iter().map(move |folder| path::join(top, folder))) {
        for extension in ["html", "md"] {
            if let Ok(text) = &*context.site.included(&path::join(&folder, &format!("{name}.{extension}"))) {
                let params = settings.extra.get("params").unwrap_or(&Value::Null);
                return template::shown_by(&text.source.text, language, params);
            }
        }
    }
    Shown::All
}
