//! What the site's stylesheets have a look for.

use std::collections::BTreeSet;

use crate::source::{Support, path};

/// Each `value` in a selector `[attribute="value"]`, sorted.
pub(crate) fn values_of(attribute: &str, support: &Support) -> Vec<String> {
    let (opener, mut values) = (format!("[{attribute}="), BTreeSet::new());
    for (_, file) in
        support.files.iter().filter(|(key, _)| path::has_extension(key, &["css", "sass", "scss"]))
    {
        let bytes = match &file.text {
            Some(text) => text.source.text.as_bytes().into(),
            None => file.bytes().unwrap_or_default(),
        };
        for rest in String::from_utf8_lossy(&bytes).split(&opener).skip(1) {
            values.extend(
                rest.split_once(']').map(|(value, _)| value.trim_matches(['"', '\'', ' ']).to_owned()),
            );
        }
    }
    values.into_iter().collect()
}
