//! Turns MiniJinja's errors into diagnostics that name the template's line and its callers.

use minijinja::{Environment, Error, ErrorKind};

use crate::components::TemplateTexts;
use crate::diagnostic::{Code, Diagnostic, Location, suggest};

const FILTERS: &str = "abs attr batch bool capitalize chain count date default dictsort escape first float format groupby indent int items \
    join last length lines list lower map markdown max min plain pprint reject rejectattr replace reverse round safe select selectattr slice \
    slugify sort split string sum title tojson trim truncate unique upper urlencode zip";

/// A runaway has as many callers as the limit allows, and a few tell the story.
const MOST_CALLERS: usize = 4;

/// Carries a diagnostic out through the templates that called the one that failed.
pub(super) fn wrap(diagnostic: Diagnostic) -> Error {
    Error::from(ErrorKind::InvalidOperation).with_source(diagnostic)
}

pub(super) fn explain(error: &Error, environment: &Environment, texts: &TemplateTexts) -> Diagnostic {
    let causes =
        || std::iter::successors(Some(error as &(dyn std::error::Error + 'static)), |error| error.source());
    let errors: Vec<&Error> = causes().filter_map(|cause| cause.downcast_ref()).collect();
    let mut places = errors.iter().rev().filter_map(|error| place(error, texts));
    let mut diagnostic = match causes().find_map(|cause| cause.downcast_ref::<Diagnostic>()) {
        Some(carried) => carried.clone(),
        None => describe(errors.last().unwrap_or(&error), environment, texts),
    };
    if diagnostic.location().is_none() {
        diagnostic = diagnostic.at(places.next());
    }
    let callers = places.take(MOST_CALLERS.saturating_sub(diagnostic.trace().len()));
    callers.fold(diagnostic, |diagnostic, place| diagnostic.with_trace("called from here", place))
}

fn place(error: &Error, texts: &TemplateTexts) -> Option<Location> {
    let source = texts.source(error.name()?)?;
    Some(error.range().map_or_else(|| source.at_line(error.line().unwrap_or(1)), |range| source.at(range)))
}

/// The error's message and a hint, without a place.
pub(super) fn describe(error: &Error, environment: &Environment, texts: &TemplateTexts) -> Diagnostic {
    let message = error
        .detail()
        .map_or_else(|| error.kind().to_string(), |detail| format!("{}: {detail}", error.kind()));
    let diagnostic = Diagnostic::error(Code::Template, message);
    let name = error
        .detail()
        .and_then(|detail| detail.strip_suffix(" is unknown")?.rsplit(' ').next())
        .unwrap_or_default();
    match error.kind() {
        ErrorKind::OutOfFuel => out_of_fuel(),
        ErrorKind::UnknownFilter if name == "markdown" => {
            diagnostic.with_hint("content cannot make HTML; give the text to a prop of type `markdown`")
        }
        ErrorKind::UnknownFilter => diagnostic.suggesting(
            suggest::nearest(name, FILTERS.split(' ')),
            "the filters are MiniJinja's, `markdown`, `date`, `slugify`, `plain` and `truncate`",
        ),
        ErrorKind::UnknownFunction => {
            let names: Vec<&str> = environment.globals().map(|(name, _)| name).collect();
            diagnostic.suggesting(
                suggest::nearest(name, names.iter().copied()),
                format!("the functions are {}", suggest::list(&names)),
            )
        }
        ErrorKind::SyntaxError => {
            diagnostic.with_hint("check that each `{{`, `{%`, quote and block before this place is closed")
        }
        ErrorKind::TemplateNotFound => {
            let wanted = error.detail().and_then(|detail| detail.split('"').nth(1)).unwrap_or_default();
            let names = texts.layouts();
            let nearest = suggest::nearest(&format!("{}.html", wanted.trim_end_matches(".html")), names);
            diagnostic.suggesting(nearest, "names count from `layouts/`, and end in `.html`")
        }
        _ if error.detail().is_some_and(|detail| detail.contains("cycle in template inheritance")) => {
            diagnostic
                .with_hint("to extend the theme's file of the same name, write it like `@docs/page.html`")
        }
        _ if error
            .detail()
            .is_some_and(|detail| detail.contains("- operator") && detail.contains("undefined")) =>
        {
            diagnostic.with_hint(
                "a name with a hyphen is read as a subtraction; write it like `props[\"file-name\"]`",
            )
        }
        _ => diagnostic.with_hint(
            "check the values here; one that is absent can be given a stand-in with `| default(...)`",
        ),
    }
}

pub(super) fn out_of_fuel() -> Diagnostic {
    Diagnostic::error(Code::Limit, "this page's templates and expressions take too many steps")
        .with_hint("look for a loop inside a loop over many items")
}
