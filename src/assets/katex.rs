//! The stylesheet and the fonts of formulas: ours, or those in the folder that `math.assets` names.

use std::sync::LazyLock;

use super::published::Published;
use crate::config::{Config, MathOutput};
use crate::diagnostic::Diagnostic;
use crate::math;
use crate::source::{ReadError, Root, path};

const FOLDER: &str = "assets/katex";
const SITES_STYLESHEET_ROUTE: &str = "/assets/katex/katex.min.css";
const FONT_NOTICE: &str = "/* The fonts are © 2009-2010 Design Science, Inc. and © 2014-2018 Khan Academy, \
    under the SIL Open Font License 1.1. */\n";

/// The stylesheet, and then its fonts.
static BUILT_IN: LazyLock<Vec<Published>> = LazyLock::new(|| {
    let (mut css, mut files) = (FONT_NOTICE.to_owned(), Vec::new());
    for (name, bytes) in math::FONTS {
        let font = Published::fingerprinted(&format!("{FOLDER}/{name}.woff2"), bytes);
        css += &font_face(name, path::file_name(&font.route));
        files.push(font);
    }
    css += math::STYLESHEET;
    files.insert(0, Published::fingerprinted(&format!("{FOLDER}/formulas.css"), css.as_bytes()));
    files
});

/// `name` is like `KaTeX_Main-BoldItalic`. Another font would show other letters, so the browser waits for this one.
fn font_face(name: &str, url: &str) -> String {
    let (family, face) = name.split_once('-').unwrap_or((name, ""));
    let weight = if face.contains("Bold") { "bold" } else { "normal" };
    let style = if face.contains("Italic") { "italic" } else { "normal" };
    format!(
        "@font-face {{ font-family: {family}; font-weight: {weight}; font-style: {style}; font-display: block; \
         src: url({url}); }}\n"
    )
}

/// `None` for MathML, which needs none.
pub(crate) fn stylesheet_route(config: &Config) -> Option<&'static str> {
    let math = &config.settings.math;
    if math.output == MathOutput::Mathml {
        return None;
    }
    Some(if math.assets.is_some() { SITES_STYLESHEET_ROUTE } else { &BUILT_IN[0].route })
}

pub(crate) fn files(config: &Config) -> Result<Vec<Published>, Diagnostic> {
    let math = &config.settings.math;
    match (&math.assets, &config.plan) {
        (Some(folder), Some(plan)) => read_folder(&plan.root, folder, config),
        _ if math.output == MathOutput::Mathml => Ok(Vec::new()),
        _ => Ok(BUILT_IN.clone()),
    }
}

fn read_folder(root: &Root, folder: &str, config: &Config) -> Result<Vec<Published>, Diagnostic> {
    let fonts = root.list(&format!("{folder}/fonts")).into_iter().map(|name| format!("fonts/{name}"));
    let read = |name: String| {
        let path = format!("{}/{name}", folder.trim_end_matches('/'));
        let bytes = Root::read_bytes(&root.join(&path)).map_err(|error| {
            let error = ReadError::from(error).explain(&path).at(config.place("math.assets"));
            error.with_hint("`math.assets` names the `dist` folder of the npm package katex 0.18.5")
        })?;
        Ok(Published { route: format!("/{FOLDER}/{name}").into(), bytes: bytes.into() })
    };
    std::iter::once("katex.min.css".to_owned()).chain(fonts).map(read).collect()
}
