//! The table from TextMate scopes to the few classes that the stylesheet colours.

/// A class name; empty for plain text.
pub(super) type Class = &'static str;

/// Each class, with the scope that a colour theme is asked about.
pub(super) const CLASSES: &[(Class, &str)] = &[
    ("ha", "entity.other.attribute-name"),
    ("hb", "markup.bold"),
    ("hc", "comment"),
    ("hd", "markup.deleted"),
    ("he", "constant.character.escape"),
    ("hf", "entity.name.function"),
    ("hg", "entity.name.tag"),
    ("hh", "markup.heading"),
    ("hi", "markup.inserted"),
    ("hk", "keyword"),
    ("hm", "markup.italic"),
    ("hn", "constant.numeric"),
    ("ho", "keyword.operator"),
    ("hp", "support.type.property-name"),
    ("hs", "string"),
    ("ht", "entity.name.type"),
    ("hu", "support.function"),
    ("hv", "variable"),
    ("hx", "invalid.illegal"),
];

/// The class that one scope asks for, if it has an opinion.
fn of_scope(scope: &str) -> Option<Class> {
    let mut parts = scope.split('.');
    let mut next = || parts.next().unwrap_or_default();
    Some(match (next(), next(), next()) {
        ("comment", ..) => "hc",
        ("string", "unquoted", "argument") => "",
        ("string", ..) => "hs",
        ("constant", "character", "escape") | ("constant", "other", "placeholder") => "he",
        ("constant", ..) | ("variable", "language", _) | ("variable", "other", "constant" | "enummember") => {
            "hn"
        }
        ("keyword", "operator", "new" | "expression" | "word") => "hk",
        ("keyword", "operator", _) => "ho",
        ("storage", "modifier", "package" | "import") => "",
        ("keyword" | "storage", ..) => "hk",
        ("entity", "name", "function" | "command") | ("variable", "function", _) => "hf",
        ("entity", "name", "tag") | ("support", "class", "component") => "hg",
        ("entity", "name", "section") | ("markup", "heading", _) | ("meta", "diff", "header" | "range") => {
            "hh"
        }
        ("entity", "name", _) | ("entity", "other", "inherited-class") => "ht",
        ("entity", ..) => "ha",
        ("support", "type", "property-name") | ("meta", "property-name", _) => "hp",
        ("support", ..) | ("markup", "inline" | "raw", _) => "hu",
        // Code inside a string or a fence starts afresh.
        ("variable", "other", _)
        | ("meta", "embedded" | "interpolation", _)
        | ("meta", "template", "expression") => "",
        ("variable", ..) => "hv",
        ("markup", "bold", _) => "hb",
        ("markup", "italic", _) => "hm",
        ("markup", "inserted", _) => "hi",
        ("markup", "deleted", _) => "hd",
        ("invalid", "illegal", _) => "hx",
        _ => return None,
    })
}

/// The class of a token whose scopes are given from the outermost in.
pub(super) fn of_scopes<'a>(scopes: impl Iterator<Item = &'a str>) -> Class {
    scopes.flat_map(|scope| scope.split(' ')).filter_map(of_scope).last().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_class_answers_to_its_own_scope() {
        for (class, scope) in CLASSES {
            assert_eq!(of_scope(scope), Some(*class));
        }
    }

    #[test]
    fn the_innermost_opinion_wins() {
        assert_eq!(
            of_scopes(["source.js", "string.quoted", "punctuation.definition.string"].into_iter()),
            "hs"
        );
        assert_eq!(of_scopes(["string.template", "meta.template.expression.js"].into_iter()), "");
    }
}
