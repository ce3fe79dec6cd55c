//! What a file is, by its name.

use crate::source::path;

pub(in crate::serve) fn media_type(name: &str) -> String {
    let extension = path::split_extension(name).1;
    let known = match (path::file_name(name), extension) {
        ("atom.xml", _) => "application/atom+xml",
        ("rss.xml", _) => "application/rss+xml",
        (_, "xml") => "application/xml",
        _ => mime_guess::from_ext(extension).first_raw().unwrap_or("application/octet-stream"),
    };
    match known {
        "application/javascript" => "text/javascript; charset=utf-8".to_owned(),
        _ if known.starts_with("text/") => format!("{known}; charset=utf-8"),
        _ => known.to_owned(),
    }
}
