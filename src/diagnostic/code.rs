//! The stable names of the kinds of problem.

macro_rules! codes {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// The kind of a [`Diagnostic`](super::Diagnostic).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $($(#[$doc])* $variant,)*
        }

        impl Code {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name that is printed, such as `broken-link`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

codes! {
    /// A file or folder cannot be read or written.
    Io = "io",
    /// A file is not in a Unicode encoding.
    Encoding = "encoding",
    /// A setting is unknown or has a wrong value.
    Settings = "settings",
    /// A page's front matter does not parse, or a known key has a wrong value.
    FrontMatter = "front-matter",
    /// A date is impossible or ambiguous.
    Date = "date",
    /// A data file does not parse.
    Data = "data",
    /// Two things ask for the same place in the output.
    UrlConflict = "url-conflict",
    /// A path leads out of the site or out of the output.
    OutsideSite = "outside-site",
    /// A page names a layout that does not exist.
    UnknownLayout = "unknown-layout",
    /// A tag or directive names no component.
    UnknownTag = "unknown-tag",
    /// A tag is left open, closed wrongly or malformed.
    TagSyntax = "tag-syntax",
    /// A prop is missing or has a wrong value.
    Prop = "prop",
    /// A component does not declare this prop.
    UnknownProp = "unknown-prop",
    /// A component does not declare a slot, or never shows some content.
    Slot = "slot",
    /// An expression in content cannot be evaluated.
    Expression = "expression",
    /// A template does not parse, or fails while it runs.
    Template = "template",
    /// An include is missing or includes itself.
    Include = "include",
    /// A link or image leads nowhere.
    BrokenLink = "broken-link",
    /// A link names an anchor that its page does not have.
    BrokenAnchor = "broken-anchor",
    /// Two headings ask for the same id.
    DuplicateId = "duplicate-id",
    /// A footnote is defined twice, never defined or never used.
    Footnote = "footnote",
    /// A table's row has more cells than its header.
    Table = "table",
    /// A formula cannot be rendered.
    Math = "math",
    /// A grammar, a colour theme or a fence's option is faulty.
    Highlight = "highlight",
    /// An image cannot be decoded.
    Image = "image",
    /// A Sass file does not compile.
    Sass = "sass",
    /// The sanitiser removed some HTML.
    UnsafeHtml = "unsafe-html",
    /// A URL has a scheme that is not allowed.
    UnsafeUrl = "unsafe-url",
    /// Another tool's syntax was found or dropped.
    Dialect = "dialect",
    /// A plugin is not allowed, failed, or returned a faulty tree.
    Plugin = "plugin",
    /// The input is past a limit on size, depth or work.
    Limit = "limit",
    /// The output folder cannot be used.
    Output = "output",
    /// The command cannot do what was asked.
    Usage = "usage",
    /// Marquetry itself failed.
    Internal = "internal",
    /// A draft reaches further, or less far, than its author may expect.
    Draft = "draft",
    /// An address is one that some systems cannot hold.
    Address = "address",
    /// A variable, block, key or other name is not known.
    UnknownName = "unknown-name",
    /// A script cannot be bundled, or a React component fails.
    Script = "script",
    /// A stylesheet names a file that is not there.
    Stylesheet = "stylesheet",
    /// Another tool's project cannot be read, or does not carry over whole.
    Import = "import",
    /// A diagram cannot be drawn.
    Diagram = "diagram",
    /// A file is kept from readers, because it holds passwords or a private key.
    Secret = "secret",
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_code_is_documented() {
        let manual =
            std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/diagnostics.md")).unwrap();
        for code in super::Code::ALL {
            assert!(manual.contains(&format!("| `{}` |", code.name())), "{code:?}");
        }
    }
}
