//! `check_name()`: lets a component say, at its call, that it does not know a name.

use minijinja::value::Kwargs;
use minijinja::{Error, State, Value};

use super::failure::wrap;
use super::job::Job;
use super::plain::as_text;
use super::setup::Setup;
use crate::diagnostic::{Code, Diagnostic, Severity, suggest};

const NAMES_SHOWN: usize = 20;

/// The known names are those `among` a list or a map, or the values that an attribute is `styled` for.
pub(super) fn check_name(state: &State, name: &Value, what: &str, options: Kwargs) -> Result<String, Error> {
    let (job, text) = (Job::of(state)?, as_text(name));
    let (among, styled) = (options.get::<Option<Value>>("among")?, options.get::<Option<&str>>("styled")?);
    options.assert_all_used()?;
    let among = among.unwrap_or_default();
    let is_key = among.get_item(&Value::from(text.as_str())).is_ok_and(|found| !found.is_undefined());
    let styles = styled.map(|attribute| job.view.styled_values(attribute)).unwrap_or_default();
    if text.is_empty() || is_key || styles.binary_search(&text).is_ok() {
        return Ok(String::new());
    }
    let mut known: Vec<String> =
        among.try_iter().into_iter().flatten().take(10_000).map(|known| as_text(&known)).collect();
    job.spend(known.len() as u64).map_err(wrap)?;
    known.extend(styles.iter().cloned());
    if !known.contains(&text) {
        job.report(unknown(&text, what, &known, styled.is_some()).at(job.caller().at));
    }
    Ok(String::new())
}

/// `icon_svg(name)`: an icon as SVG, or nothing if a stylesheet draws it or nothing does.
pub(super) fn icon(state: &State, name: &Value, options: Kwargs) -> Result<Value, Error> {
    let (job, name) = (Job::of(state)?, as_text(name));
    let (is_brand, is_checked) =
        (options.get::<Option<bool>>("brand")?, options.get::<Option<bool>>("check")?);
    options.assert_all_used()?;
    let svg = icon_svg(&job, &name, is_brand.unwrap_or(false));
    let styled = job.view.styled_values("data-icon");
    if svg.is_none() && is_checked == Some(true) && !name.is_empty() && !styled.contains(&name) {
        job.report(unknown_icon(&name, job.view.setup(), &styled).at(job.caller().at));
    }
    Ok(Value::from_safe_string(svg.unwrap_or_default()))
}

/// A stylesheet's own icon wins over ours of the same name.
pub(super) fn icon_svg(job: &Job, name: &str, prefers_brand: bool) -> Option<String> {
    let is_styled = job.view.styled_values("data-icon").iter().any(|styled| styled == name);
    if is_styled { None } else { job.view.setup().icons.svg(name, prefers_brand) }
}

pub(super) fn unknown_icon(name: &str, setup: &Setup, styled: &[String]) -> Diagnostic {
    let slip = suggest::slip(name, setup.icons.names().chain(styled.iter().map(String::as_str)));
    let severity =
        if slip.is_some() && !setup.config.settings.lenient { Severity::Warning } else { Severity::Hint };
    Diagnostic::new(severity, Code::UnknownName, format!("there is no icon `{name}`"))
        .suggesting(slip, format!("use a name of Lucide or of Simple Icons, or add `icons/{name}.svg`"))
}

fn unknown(name: &str, what: &str, known: &[String], has_default_look: bool) -> Diagnostic {
    let names = || known.iter().map(String::as_str);
    let slip = suggest::slip(name, names());
    let severity = if has_default_look && slip.is_none() { Severity::Hint } else { Severity::Warning };
    let advice = match known.len() {
        0 => "none is defined".to_owned(),
        1..=NAMES_SHOWN => format!("the known ones are {}", suggest::list(names())),
        _ => format!("the known ones start with {}", suggest::list(names().take(NAMES_SHOWN))),
    };
    Diagnostic::new(severity, Code::UnknownName, format!("there is no {what} `{name}`"))
        .suggesting(slip.or_else(|| suggest::nearest(name, names())), advice)
}
