//! Tells whether an SVG, HTML or XML file could run script when a reader opens it by itself.

use html5gum::{DefaultEmitter, Token, Tokenizer};

use crate::source::{File, Root, path};
use crate::url;

const ACTIVE_ELEMENTS: [&str; 8] =
    ["script", "iframe", "frame", "object", "embed", "base", "handler", "stylesheet"];

pub(crate) fn may_run_script(file: &File) -> bool {
    let is_document = path::has_extension(
        &file.name,
        &["svg", "html", "htm", "xhtml", "xht", "shtml", "xml", "xsl", "xslt"],
    );
    let read = || file.disk_path().and_then(|path| Root::read_text(path, &file.name).ok());
    // One that is too large to read cannot be vouched for.
    is_document
        && *file
            .may_run_script
            .get_or_init(|| read().is_none_or(|decoded| is_active(&decoded.source.text.to_ascii_lowercase())))
}

fn is_active(text: &str) -> bool {
    // An entity could spell out anything, but those that drawing programs write hold only an address.
    let mut entities = text.split("<!entity").skip(1).map(|rest| rest.split('>').next().unwrap_or_default());
    let hides_markup =
        entities.any(|entity| entity.contains(['<', '&', '%']) || !entity.contains("\"http://"));
    // XML and HTML disagree on where text is raw, so the tags are read both ways.
    hides_markup
        || text.contains("<?xml-stylesheet")
        || text.contains("<script")
        || [false, true].into_iter().any(|as_html| has_active_tag(text, as_html))
}

fn has_active_tag(text: &str, as_html: bool) -> bool {
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(as_html);
    Tokenizer::new_with_emitter(text, emitter).flatten().any(|token| {
        let Token::StartTag(tag) = token else { return false };
        let name = String::from_utf8_lossy(&tag.name);
        let is_active_url = |value: &str| match url::scheme(value).as_deref() {
            Some("data") => !value.contains("data:image/"),
            other => matches!(other, Some("javascript" | "vbscript")),
        };
        ACTIVE_ELEMENTS.contains(&name.rsplit(':').next().unwrap_or_default())
            || tag.attributes.iter().any(|(name, value)| {
                name.starts_with(b"on") || String::from_utf8_lossy(value).split(';').any(is_active_url)
            })
    })
}

#[cfg(test)]
mod tests {
    use super::is_active;

    #[test]
    fn drawings_pass_and_scripts_do_not() {
        assert!(!is_active(
            "<!entity ns \"http://a.example/\"><svg><image href=\"data:image/png;base64,a\"/><text>on=script</text></svg>"
        ));
        let active = [
            "<svg onload=a>",
            "<x:script/>",
            "<a href=' java&#9;script:a'>",
            "<animate values='a;javascript:b'/>",
            "<!entity a \"&#60;b\">",
            "<title><a id='</title><img onerror=a>'>",
        ];
        assert_eq!(active.map(is_active), [true; 6]);
    }
}
