//! Finds the names in templates, front matter and settings that stand for nothing, without rendering.
//!
//! An absent value is no fault: it prints as nothing, and templates rely on that. So a name is reported only if it
//! can never have a value, or if it is plainly a slip for one that has. `verdict` has the rule.

mod facts;
mod verdict;

mod survey;

mod blocks;
mod calls;
mod fields;
mod front_matter;
mod icons;
mod overrides;
mod settings;
mod variables;

use self::survey::Survey;
use super::state::SiteState;
use crate::diagnostic::Diagnostic;

pub(crate) fn check_names(state: &SiteState) -> Vec<Diagnostic> {
    let (survey, mut found) = (Survey::of(state), Vec::new());
    for template in survey.own() {
        found.extend(variables::check(template, &survey));
        found.extend(fields::check(template, &survey));
        found.extend(blocks::check(template, &survey));
        found.extend(calls::check(template, &survey));
    }
    found.extend(icons::check(&survey));
    found.extend(overrides::check(&survey));
    found.extend(front_matter::check(&survey));
    found.extend(settings::check(&survey));
    found
}
