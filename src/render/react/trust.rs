//! Keeps props from becoming script, on a page whose author is not trusted.
//!
//! Components often spread their props over an element, and those of a nested map too. So every level is judged.

use serde_json::Value as Json;

use crate::components::Declaration;
use crate::diagnostic::{Code, Diagnostic};
use crate::render::job::{Caller, Job};
use crate::render::props;
use crate::transform::sanitize::Policy;
use crate::tree::{Attribute, hast_names, markup, names};
use crate::{limits, url};

/// In lower case. The last would let any of the others be inherited.
const MARKUP: [&str; 5] = ["dangerouslysetinnerhtml", "innerhtml", "outerhtml", "srcdoc", "__proto__"];
/// Words that start like an event's handler, and are none.
const NOT_HANDLERS: [&str; 6] = ["on", "onboarding", "once", "one", "online", "only"];
/// The props that often hold a URL, and as often something else, by how their names end.
const URL_ENDINGS: [&str; 6] = ["href", "image", "link", "src", "to", "url"];

pub(super) struct Guard<'a> {
    job: &'a Job,
    caller: Caller,
    declaration: &'a Declaration,
}

impl<'a> Guard<'a> {
    /// `None` if the caller is trusted.
    pub fn of(job: &'a Job, declaration: &'a Declaration) -> Option<Self> {
        let caller = job.caller();
        (!caller.settings.html.is_trusted()).then_some(Self { job, caller, declaration })
    }

    /// Says whether a prop may stay, and takes out of its value what may not. Each loss is reported.
    pub fn admits(&self, name: &str, value: &mut Json) -> bool {
        let is_declared = self.declaration.prop(name).is_some();
        if let (Json::String(id), "id", false) = (&mut *value, name, is_declared) {
            id.insert_str(0, &self.caller.settings.id_prefix);
        }
        self.clean(name, value, is_declared)
    }

    /// A slot becomes its text wherever a component uses it as an attribute.
    pub fn admits_slot(&self, name: &str, html: &str) -> bool {
        let is_declared = self.declaration.prop(name).is_some();
        let raw_text: String = markup::pieces(html).map(|(text, _)| text).collect();
        name == "children" || self.clean(name, &mut htmlize::unescape(raw_text).into(), is_declared)
    }

    fn policy(&self) -> Policy<'_> {
        props::policy(self.job, &self.caller)
    }

    fn report(&self, warning: Diagnostic) {
        self.job.report(warning.at(self.caller.at.clone()));
    }

    fn clean(&self, name: &str, value: &mut Json, is_declared: bool) -> bool {
        let lower = name.to_ascii_lowercase();
        let is_word = NOT_HANDLERS.contains(&name)
            || (is_declared && name == lower)
            || value.is_boolean()
            || value.is_number();
        if MARKUP.contains(&lower.as_str()) || (lower.starts_with("on") && !is_word) {
            let warning = Diagnostic::warning(
                Code::UnsafeHtml,
                format!("the prop `{name}` is removed, because `markdown.html` is not `allow`"),
            );
            self.report(warning.with_hint(
                "set it in the component, rename it, or set `markdown.html: allow` if you trust every author",
            ));
            return false;
        }
        match value {
            // A list becomes its items' text where a string is expected.
            Json::Array(items) => {
                items.retain_mut(|item| limits::with_stack(|| self.clean(name, item, is_declared)))
            }
            Json::Object(style) if lower == "style" => {
                style.retain(|name, value| self.clean_style(&mut hast_names::css_declaration(name, value)))
            }
            Json::Object(map) => {
                map.retain(|name, item| limits::with_stack(|| self.clean(name, item, false)))
            }
            Json::String(css) if lower == "style" && css.contains(':') => {
                return self.clean_style(css) || !css.is_empty();
            }
            Json::String(text) => {
                if let Some(warning) = self.refusal(&lower, text) {
                    self.report(warning);
                    return false;
                }
            }
            _ => {}
        }
        true
    }

    /// Leaves what may stay, and says whether that was all.
    fn clean_style(&self, css: &mut String) -> bool {
        let mut attribute = Attribute { name: "style".into(), value: css.as_str().into() };
        let Some((warning, _)) = self.policy().clean_attribute("div", &mut attribute) else { return true };
        self.report(warning);
        *css = attribute.value.to_string();
        false
    }

    fn refusal(&self, name: &str, text: &str) -> Option<Diagnostic> {
        let policy = self.policy();
        let refuse_script = |url: &str| {
            let may_run = matches!(url::scheme(url).as_deref(), Some("javascript" | "vbscript" | "data"));
            if may_run { policy.refuse_url(url, true) } else { None }
        };
        match name {
            "as" | "component" => policy.refuse_element(text),
            "srcset" => url::candidates(text).find_map(|(url, _)| policy.refuse_url(url, true)),
            "href" | "src" | "poster" => policy.refuse_url(text, name != "href"),
            // Preact sets it on the element, where it changes the scheme of a link.
            "protocol" => refuse_script(&format!("{text}:")),
            _ if names::is_url_attribute(name) || URL_ENDINGS.iter().any(|ending| name.ends_with(ending)) => {
                refuse_script(text)
            }
            _ => None,
        }
    }
}
