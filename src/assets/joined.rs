//! `asset()`: files of `assets/` and `static/`, compiled, joined and fingerprinted.

use std::sync::Arc;

use super::published::Published;
use super::sass;
use crate::cache::Cache;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::images::location;
use crate::source::{File, ReadError, Support, path};

/// No file's name can hold it.
const SEPARATOR: &str = "\0";

#[derive(Debug)]
pub(crate) struct Joined {
    /// The recipe, as [`Joined::recipe`] writes it.
    pub names: Arc<str>,
    /// The error has a place only if it lies in one of the files.
    pub file: Result<Published, Diagnostic>,
}

impl Joined {
    pub fn recipe(names: &[String]) -> String {
        names.join(SEPARATOR)
    }

    pub fn make(names: &str, support: &Support, config: &Config, cache: &Cache) -> Self {
        Self { names: names.into(), file: join(names, support, config, cache) }
    }
}

fn join(names: &str, support: &Support, config: &Config, cache: &Cache) -> Result<Published, Diagnostic> {
    let files = names.split(SEPARATOR).map(|name| find(name, support)).collect::<Result<Vec<_>, _>>()?;
    let content = |(key, file): &(&str, &Arc<File>)| match file.text {
        Some(_) => sass::compile(key, support, cache).map(|css| css.as_bytes().to_vec()),
        None => {
            let bytes =
                file.bytes().map_err(|error| ReadError::from(error).explain(&file.name))?.into_owned();
            let hides_location = location::is_photo(key) && !config.settings.images.keep_location;
            Ok(if hides_location { location::removed(bytes) } else { bytes })
        }
    };
    let parts = files.iter().map(content).collect::<Result<Vec<_>, _>>()?;
    let name = files.first().map_or("", |(key, _)| key.strip_prefix("static/").unwrap_or(key));
    let name = if path::has_extension(name, &["scss", "sass"]) {
        format!("{}.css", path::split_extension(name).0)
    } else {
        name.to_owned()
    };
    Ok(Published::fingerprinted(&name, &parts.join(&b'\n')))
}

fn find<'a>(name: &str, support: &'a Support) -> Result<(&'a str, &'a Arc<File>), Diagnostic> {
    let name = name.trim_start_matches('/');
    let sass = name
        .strip_suffix(".css")
        .into_iter()
        .flat_map(|stem| ["scss", "sass"].map(|extension| format!("{stem}.{extension}")));
    let keys = std::iter::once(name.to_owned())
        .chain(sass)
        .flat_map(|name| [format!("assets/{name}"), format!("static/{name}"), name]);
    let found = keys
        .filter(|key| key.starts_with("assets/") || key.starts_with("static/"))
        .filter_map(|key| support.files.get_key_value(&key))
        .min_by_key(|(key, file)| file.name != **key);
    found.map(|(key, file)| (key.as_str(), file)).ok_or_else(|| {
        let names =
            ["assets", "static"].into_iter().flat_map(|folder| support.folder(folder).map(|(name, _)| name));
        Diagnostic::error(Code::Template, format!("there is no asset `{name}`"))
            .suggesting(suggest::nearest(name, names), "give its path in `assets/` or `static/`")
    })
}
