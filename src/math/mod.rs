//! TeX to HTML, with KaTeX.

mod guard;
mod stable;

use std::sync::LazyLock;

use katex::macros::MacroDefinition;
use katex::{KatexContext, OutputFormat, Settings, StrictMode, StrictSetting};

use crate::cache::{Cache, Outcome};
use crate::config::{self, MathOutput};
use crate::hash;

/// The stylesheet of the KaTeX version that `katex-rs` implements, and its integrity hash.
pub(crate) const STYLESHEET_URL: &str = "https://cdn.jsdelivr.net/npm/katex@0.18.5/dist/katex.min.css";
pub(crate) const STYLESHEET_INTEGRITY: &str =
    "sha384-2dNi/m6JtSiviznrOIZ5fTiZ5As0In2QwkuXSgoqcQtCNplvJAbt+jveeN+8en73";
/// Hides the HTML copy of each formula until KaTeX's stylesheet overrides this and hides the MathML.
pub(crate) const FALLBACK_STYLE: &str = include_str!("fallback.css");

/// KaTeX recurses for each level of a formula, and tokens such as `\sqrt` nest without braces.
const STACK_BYTES_PER_BYTE: usize = 4 << 10;

static CONTEXT: LazyLock<KatexContext> = LazyLock::new(KatexContext::default);

/// Renders one page's formulas in order, so that a `\gdef` holds for the rest of that page.
pub(crate) struct Typesetter<'a> {
    settings: &'a config::Math,
    cache: &'a Cache,
    digest: hash::Digest,
    /// KaTeX's settings, which hold the macros.
    katex: Option<Settings>,
    /// Set once a formula has defined a macro for the page. Nothing after it can be memoised.
    page_expansions: Option<usize>,
}

impl<'a> Typesetter<'a> {
    pub fn new(settings: &'a config::Math, cache: &'a Cache) -> Self {
        Self { settings, cache, digest: hash::of(settings), katex: None, page_expansions: None }
    }

    pub fn render(&mut self, tex: &str, display: bool) -> Outcome {
        guard::check(tex)?;
        let expansions = guard::allowed_expansions(tex).min(self.page_expansions.unwrap_or(usize::MAX));
        if self.page_expansions.is_some() || guard::defines_for_page(tex) {
            self.page_expansions = Some(expansions);
            return self.run(tex, display, expansions).map(Into::into).map_err(Into::into);
        }
        self.cache.get_or_make(hash::of(&(self.digest, tex, display)), || self.run(tex, display, expansions))
    }

    fn run(&mut self, tex: &str, display: bool, expansions: usize) -> Result<String, String> {
        let has_macros =
            self.page_expansions.is_some() || !self.settings.macros.is_empty() || guard::defines(tex);
        let stack = if has_macros {
            guard::MOST_STACK
        } else {
            (tex.len() * STACK_BYTES_PER_BYTE).clamp(256 << 10, guard::MOST_STACK)
        };
        let mut katex = self.katex.take().unwrap_or_else(|| katex_settings(self.settings));
        (katex.display_mode, katex.max_expand) = (display, expansions);
        let render = || stacker::maybe_grow(stack, stack, || katex::render_to_string(&CONTEXT, tex, &katex));
        let rendered = std::panic::catch_unwind(std::panic::AssertUnwindSafe(render))
            .map_err(|_| "KaTeX cannot lay it out")?;
        // A formula can leave definitions behind, above all one that fails halfway.
        if self.page_expansions.is_some()
            || (rendered.is_ok()
                && !guard::defines(tex)
                && !tex.contains("\\tag")
                && !tex.contains("\\color"))
        {
            self.katex = Some(katex);
        }
        rendered.map(|html| stable::sort_attributes(&html)).map_err(|error| error.kind.to_string())
    }
}

fn katex_settings(settings: &config::Math) -> Settings {
    let katex = Settings {
        output: if settings.output == MathOutput::Mathml {
            OutputFormat::Mathml
        } else {
            OutputFormat::HtmlAndMathml
        },
        throw_on_error: true,
        strict: StrictSetting::Mode(StrictMode::Ignore),
        // Keeps a `\rule` from covering the page.
        max_size: 100.0,
        ..Settings::default()
    };
    // These three would print to the terminal.
    let silenced = ["\\message", "\\errmessage", "\\show"]
        .map(|name| (name.to_owned(), MacroDefinition::StaticStr("\\@firstoftwo{}")));
    let own = settings.macros.iter().map(|(name, body)| {
        let name = if name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            format!("\\{name}")
        } else {
            name.clone()
        };
        (name, MacroDefinition::String(body.clone()))
    });
    katex.macros.borrow_mut().extend(silenced.into_iter().chain(own));
    katex
}

#[cfg(test)]
mod tests {
    use super::*;

    fn render_all(formulas: &[&str]) -> Vec<Outcome> {
        let (settings, cache) = (config::Math::default(), Cache::default());
        let mut typesetter = Typesetter::new(&settings, &cache);
        formulas.iter().map(|tex| typesetter.render(tex, true)).collect()
    }

    #[test]
    fn bytes_are_the_same_every_time() {
        let formulas =
            [r"\sqrt{\left(\frac{a}{b}\right)} \begin{array}{c|c} 1 & \vec x \end{array} \boxed{\cancel y}"];
        let first = render_all(&formulas);
        assert!(first[0].is_ok());
        assert!((0..20).all(|_| render_all(&formulas) == first));
    }

    #[test]
    fn only_global_definitions_reach_later_formulas() {
        let outcomes = render_all(&[r"\a", r"\def\a{x}\a", r"\a{}", r"\gdef\a{y}", r"\a"]);
        assert_eq!(outcomes.iter().map(Result::is_ok).collect::<Vec<_>>(), [false, true, false, true, true]);
    }

    #[test]
    fn runaway_formulas_are_refused() {
        let runaways = [
            "{".repeat(201) + &"}".repeat(201),
            r"\def\a#1{\a{#1#1}}\a{x}".into(),
            r"\color{red}".repeat(5000),
            r"\def\a{{\a}}\a".into(),
        ];
        for tex in runaways {
            assert!(render_all(&[&tex])[0].is_err(), "{}", &tex[..12]);
        }
    }
}
