//! KaTeX's stylesheet and fonts, for a site that serves them itself.

use super::published::Published;
use crate::config::Config;
use crate::diagnostic::Diagnostic;
use crate::source::{ReadError, Root};

const ROUTE: &str = "/assets/katex";
pub(crate) const STYLESHEET_ROUTE: &str = "/assets/katex/katex.min.css";

pub(crate) fn files(config: &Config) -> Result<Vec<Published>, Diagnostic> {
    let (Some(folder), Some(plan)) = (&config.settings.math.assets, &config.plan) else {
        return Ok(Vec::new());
    };
    let fonts = plan.root.list(&format!("{folder}/fonts")).into_iter().map(|name| format!("fonts/{name}"));
    let read = |name: String| {
        let path = format!("{}/{name}", folder.trim_end_matches('/'));
        let bytes = Root::read_bytes(&plan.root.join(&path)).map_err(|error| {
            let error = ReadError::from(error).explain(&path).at(config.place("math.assets"));
            error.with_hint("`math.assets` names the `dist` folder of the npm package katex 0.18.5")
        })?;
        Ok(Published { route: format!("{ROUTE}/{name}").into(), bytes: bytes.into() })
    };
    std::iter::once("katex.min.css".to_owned()).chain(fonts).map(read).collect()
}
