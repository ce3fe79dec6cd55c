//! TeX to HTML, with KaTeX.

mod guard;
mod macros;
mod mathml;
mod stable;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};

use katex::macros::MacroDefinition;
use katex::{KatexContext, OutputFormat, Settings, StrictMode, StrictSetting};

use self::macros::Bound;
pub(crate) use self::mathml::without_styled_copies;
use crate::cache::{Cache, Outcome};
use crate::config::{self, MathOutput};
use crate::hash;
use crate::tree::plain;

/// The rules for what the typesetter writes, without those that load the fonts.
pub(crate) const STYLESHEET: &str = include_str!("formulas.css");
/// KaTeX's fonts as WOFF2, by names such as `KaTeX_Main-BoldItalic`.
pub(crate) const FONTS: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/math_fonts.rs"));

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
    page_bound: Option<Bound>,
    /// How many tokens the present formula has given to macros.
    weight: Arc<AtomicUsize>,
}

/// Whether some TeX reads well as it is.
fn is_readable(tex: &str) -> bool {
    !tex.contains(['\\', '{'])
}

/// A formula as plain text, for a title or a table of contents.
pub(crate) fn readable(tex: &str, settings: &config::Math) -> String {
    if is_readable(tex) {
        return tex.to_owned();
    }
    let settings = config::Math { output: MathOutput::Mathml, ..settings.clone() };
    let rendered = Typesetter::new(&settings, &Cache::default()).render(tex, false);
    rendered.map_or_else(|_| tex.to_owned(), |mathml| plain::of_formula(&mathml))
}

impl<'a> Typesetter<'a> {
    pub fn new(settings: &'a config::Math, cache: &'a Cache) -> Self {
        Self {
            settings,
            cache,
            digest: hash::of(settings),
            katex: None,
            page_bound: None,
            weight: Arc::default(),
        }
    }

    pub fn render(&mut self, typed: &str, display: bool) -> Outcome {
        guard::check(typed)?;
        let (bound, tex) = Bound::of(typed, self.page_bound);
        if self.page_bound.is_some() || macros::defines_for_page(typed) {
            self.page_bound = Some(bound);
            return self.run(&tex, display, bound.expansions).map(Into::into).map_err(Into::into);
        }
        let key = hash::of(&(self.digest, typed, display));
        self.cache.get_or_make(key, || self.run(&tex, display, bound.expansions))
    }

    fn run(&mut self, tex: &str, display: bool, expansions: usize) -> Result<String, String> {
        let has_macros =
            self.page_bound.is_some() || !self.settings.macros.is_empty() || macros::defines(tex);
        self.weight.store(0, Relaxed);
        let stack = if has_macros {
            guard::MOST_STACK
        } else {
            (tex.len() * STACK_BYTES_PER_BYTE).clamp(256 << 10, guard::MOST_STACK)
        };
        let mut katex = self.katex.take().unwrap_or_else(|| katex_settings(self.settings, &self.weight));
        (katex.display_mode, katex.max_expand) = (display, expansions);
        let render = || stacker::maybe_grow(stack, stack, || katex::render_to_string(&CONTEXT, tex, &katex));
        let rendered = std::panic::catch_unwind(std::panic::AssertUnwindSafe(render))
            .map_err(|_| "KaTeX cannot lay it out")?;
        // A formula can leave definitions behind, above all one that fails halfway.
        if self.page_bound.is_some()
            || (rendered.is_ok()
                && !macros::defines(tex)
                && !tex.contains("\\tag")
                && !tex.contains("\\color"))
        {
            self.katex = Some(katex);
        }
        let html = macros::unweighed(stable::sort_attributes(&rendered.map_err(|error| explain(&error))?));
        Ok(if self.settings.output == MathOutput::Mathml { mathml::to_core(&html) } else { html })
    }
}

/// `katex-rs` calls a macro undefined when it fails.
fn explain(error: &katex::ParseError) -> String {
    let message = error.kind.to_string();
    match message.strip_prefix("Undefined control sequence: ") {
        Some("\\ce" | "\\pu") => "`\\ce` and `\\pu` need the extension mhchem, which Marquetry lacks".into(),
        Some("\\newcommand" | "\\providecommand" | "\\renewcommand") => {
            "a command's definition is malformed, or renews one that does not exist".into()
        }
        Some(macros::WEIGH) => "its macros make it too large".into(),
        _ => message,
    }
}

fn katex_settings(settings: &config::Math, weight: &Arc<AtomicUsize>) -> Settings {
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
    let ours = [
        // KaTeX has commands that LaTeX lacks, such as `\R`, and authors define those too.
        ("\\newcommand".to_owned(), MacroDefinition::StaticStr("\\providecommand{#1}{}\\renewcommand{#1}")),
        (macros::WEIGH.to_owned(), macros::scales(weight.clone())),
    ];
    katex.macros.borrow_mut().extend(silenced.into_iter().chain(ours).chain(own));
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
