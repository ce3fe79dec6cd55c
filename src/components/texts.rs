//! The text of each template, as MiniJinja gets it.

use std::sync::Arc;

use foldhash::HashMap;

use crate::diagnostic::SourceText;
use crate::hash::Digest;
use crate::source::path;
use crate::source::theme;

/// A template as MiniJinja gets it, and the file that its offsets refer to.
pub(crate) struct TemplateText {
    pub source: Arc<SourceText>,
    /// Stands for its file's name and text.
    pub digest: Digest,
    /// What a scoped component adds to each of its tags.
    pub mark: Option<String>,
    pub(super) body_start: usize,
}

impl TemplateText {
    pub fn is_embedded(&self) -> bool {
        path::is_embedded(&self.source.name)
    }

    /// The text with its header turned into a comment of the same size, so that every place stays true.
    pub fn without_header(&self) -> String {
        let (header, body) = self.source.text.split_at(self.body_start);
        // Blank lines that an editor left at the end would put a space after an inline component.
        let end = body.trim_ascii_end().len();
        let body = &body[..body[end..].find('\n').map_or(body.len(), |newline| end + newline + 1)];
        let Some(inside) = header.trim_end().len().checked_sub(5) else {
            return body.to_owned();
        };
        let blank: String =
            header.bytes().skip(2).take(inside).map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
        format!("{{#{blank}-#}}{}{body}", &header[header.trim_end().len()..])
    }
}

/// Every template, by its key among the support files.
#[derive(Default)]
pub(crate) struct TemplateTexts(pub(super) HashMap<String, TemplateText>);

impl TemplateTexts {
    /// The template that `{% include "name" %}` means: a layout, unless it names another folder.
    pub fn find(&self, name: &str) -> Option<&TemplateText> {
        self.0.get(name).or_else(|| self.0.get(["layouts/", name].concat().as_str()))
    }

    /// The file of a template, which may also be an embedded layout such as `@docs/page.html`.
    pub fn source(&self, name: &str) -> Option<Arc<SourceText>> {
        match self.find(name) {
            Some(text) => Some(text.source.clone()),
            None => Some(SourceText::new(name, theme::embedded_layout(name)?)),
        }
    }

    pub fn has(&self, key: &str) -> bool {
        self.0.contains_key(key)
    }

    /// The names of the layouts, in no order.
    pub fn layouts(&self) -> impl Iterator<Item = &str> {
        self.0.keys().filter_map(|key| key.strip_prefix("layouts/"))
    }
}
