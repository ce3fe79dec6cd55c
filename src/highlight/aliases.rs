//! Other highlighters' names for the bundled languages.

use std::sync::LazyLock;

use foldhash::HashMap;

/// Each grammar, with the further names that fences give it.
const ALIASES: &[(&str, &str)] = &[
    ("asm", "assembly nasm x86asm"),
    ("diff", "patch udiff"),
    ("go", "golang"),
    ("groovy", "gradle"),
    ("html", "htm xhtml"),
    ("ini", "cfg dosini editorconfig gitconfig"),
    ("javascript", "node nodejs"),
    ("jinja", "django html+django html+jinja j2 jinja2 njk nunjucks tera"),
    ("objective-c", "obj-c objectivec"),
    ("powershell", "posh pwsh"),
    ("python", "ipython py3 pycon python-repl python2 python3"),
    ("ruby", "irb"),
    ("shellscript", "ksh shell-script"),
    ("shellsession", "bash-session sh-session shell-session shell_session terminal"),
    ("sql", "mariadb mysql pgsql plpgsql postgres postgresql psql sqlite sqlite3 tsql"),
    ("xml", "atom plist rss svg xsd xslt"),
];

pub(super) fn grammar_for(name: &str) -> Option<&'static str> {
    static BY_NAME: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
        ALIASES.iter().flat_map(|(grammar, names)| names.split(' ').map(|name| (name, *grammar))).collect()
    });
    BY_NAME.get(name).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_alias_leads_to_a_grammar() {
        let catalog = syntaxmate::Catalog::bundled();
        for (grammar, _) in ALIASES {
            assert!(catalog.canonical_language(grammar).is_some(), "{grammar}");
        }
    }
}
