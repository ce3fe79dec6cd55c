//! The table from TextMate scopes to the few classes that the stylesheet colours.

use self::Class::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Class {
    Attribute,
    Bold,
    Comment,
    Deleted,
    Escape,
    Function,
    Tag,
    Heading,
    Inserted,
    Keyword,
    Italic,
    Constant,
    Operator,
    Property,
    Quoted,
    Type,
    Builtin,
    Variable,
    Invalid,
    #[default]
    Plain,
}

/// Each class in order, with its name and the scope that a colour theme is asked about.
pub(super) const CLASSES: &[(Class, &str, &str)] = &[
    (Attribute, "ha", "entity.other.attribute-name"),
    (Bold, "hb", "markup.bold"),
    (Comment, "hc", "comment"),
    (Deleted, "hd", "markup.deleted"),
    (Escape, "he", "constant.character.escape"),
    (Function, "hf", "entity.name.function"),
    (Tag, "hg", "entity.name.tag"),
    (Heading, "hh", "markup.heading"),
    (Inserted, "hi", "markup.inserted"),
    (Keyword, "hk", "keyword"),
    (Italic, "hm", "markup.italic"),
    (Constant, "hn", "constant.numeric"),
    (Operator, "ho", "keyword.operator"),
    (Property, "hp", "support.type.property-name"),
    (Quoted, "hs", "string"),
    (Type, "ht", "entity.name.type"),
    (Builtin, "hu", "support.function"),
    (Variable, "hv", "variable"),
    (Invalid, "hx", "invalid.illegal"),
];

impl Class {
    /// Plain text has none.
    pub fn name(self) -> Option<&'static str> {
        CLASSES.get(self as usize).map(|(_, name, _)| *name)
    }
}

/// The class that one scope asks for, if it has an opinion.
fn of_scope(scope: &str) -> Option<Class> {
    let mut parts = scope.split('.');
    let mut next = || parts.next().unwrap_or_default();
    Some(match (next(), next(), next()) {
        ("comment", ..) => Comment,
        ("string", "unquoted", "argument") => Plain,
        ("string", ..) => Quoted,
        ("constant", "character", "escape") | ("constant", "other", "placeholder") => Escape,
        ("constant", ..) | ("variable", "language", _) | ("variable", "other", "constant" | "enummember") => {
            Constant
        }
        ("keyword", "operator", "new" | "expression" | "word") => Keyword,
        ("keyword", "operator", _) => Operator,
        ("storage", "modifier", "package" | "import") => Plain,
        ("keyword" | "storage", ..) => Keyword,
        ("entity", "name", "function" | "command") | ("variable", "function", _) => Function,
        ("entity", "name", "tag") | ("support", "class", "component") => Tag,
        ("entity", "name", "section") | ("markup", "heading", _) | ("meta", "diff", "header" | "range") => {
            Heading
        }
        ("entity", "name", _) | ("entity", "other", "inherited-class") => Type,
        ("entity", ..) => Attribute,
        ("support", "type", "property-name") | ("meta", "property-name", _) => Property,
        ("support", ..) | ("markup", "inline" | "raw", _) => Builtin,
        // Code inside a string or a fence starts afresh.
        ("variable", "other", _)
        | ("meta", "embedded" | "interpolation", _)
        | ("meta", "template", "expression") => Plain,
        ("variable", ..) => Variable,
        ("markup", "bold", _) => Bold,
        ("markup", "italic", _) => Italic,
        ("markup", "inserted", _) => Inserted,
        ("markup", "deleted", _) => Deleted,
        ("invalid", "illegal", _) => Invalid,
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
        for &(class, name, scope) in CLASSES {
            assert_eq!((of_scope(scope), class.name()), (Some(class), Some(name)));
        }
    }

    #[test]
    fn the_innermost_opinion_wins() {
        assert_eq!(
            of_scopes(["source.js", "string.quoted", "punctuation.definition.string"].into_iter()),
            Quoted
        );
        assert_eq!(of_scopes(["string.template", "meta.template.expression.js"].into_iter()), Plain);
    }
}
