//! Turns MiniJinja's errors into diagnostics that name the template's line and its callers.

use minijinja::{Environment, Error, ErrorKind};

use super::operands;
use crate::components::TemplateTexts;
use crate::diagnostic::{Code, Diagnostic, Location, suggest};
use crate::limits;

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
    let mut diagnostic = describe(errors.last().unwrap_or(&error), environment, texts);
    if diagnostic.location().is_none() {
        diagnostic = diagnostic.at(places.next());
    }
    if errors.last().is_some_and(|error| error.kind() == ErrorKind::SyntaxError)
        && let Some(place) = diagnostic.location()
        && let Some(hint) = jinja_spelling(&place.source.text, place.range.start)
    {
        diagnostic = diagnostic.with_hint(hint);
    }
    let callers = places.take(MOST_CALLERS.saturating_sub(diagnostic.trace().len()));
    callers.fold(diagnostic, |diagnostic, place| diagnostic.with_trace("called from here", place))
}

fn place(error: &Error, texts: &TemplateTexts) -> Option<Location> {
    let source = texts.source(error.name()?)?;
    let Some(mut range) = error.range() else { return Some(source.at_line(error.line().unwrap_or(1))) };
    if let Some(text) = texts.find(error.name()?).filter(|text| !text.is_embedded()) {
        let template = text.without_header();
        range = operands::original_offset(&template, text.mark.as_deref(), range.start)
            ..operands::original_offset(&template, text.mark.as_deref(), range.end);
    }
    Some(source.at(range))
}

/// How Jinja writes what stands at a syntax error, if that is JavaScript's or Liquid's way.
pub(super) fn jinja_spelling(text: &str, at: usize) -> Option<&'static str> {
    const SPELLINGS: [(&str, &str); 10] = [
        ("??", "write `a | default(b)`, or `a or b`"),
        ("?.", "write `a.b`; a field of an absent value is absent too"),
        ("?", "write `b if a else c` for `a ? b : c`"),
        ("&&", "write `and`"),
        ("||", "write `or`"),
        ("===", "write `==`"),
        ("!==", "write `!=`"),
        ("=>", "there are no arrow functions; use filters, as in `list | map(attribute=\"name\")`"),
        ("!", "write `not`"),
        ("`", "join texts with `~`, as in `\"Hi \" ~ name`"),
    ];
    // The parser may have taken the first signs of an operator for one of its own.
    let is_there = |sign: &str| {
        (0..sign.len())
            .any(|back| text.get(at.saturating_sub(back)..).is_some_and(|rest| rest.starts_with(sign)))
    };
    SPELLINGS.into_iter().find(|(sign, _)| is_there(sign)).map(|(_, hint)| hint)
}

/// The filter or test that does what a method of Python or JavaScript does.
fn method_hint(method: &str) -> String {
    let spelling = match method {
        "join" => "list | join(\", \")",
        "toUpperCase" => "text | upper",
        "toLowerCase" => "text | lower",
        "strip" => "text | trim",
        "toString" => "value | string",
        "includes" | "contains" | "indexOf" => "part in whole",
        "startsWith" | "startswith" => "text is startingwith(\"a\")",
        "endsWith" | "endswith" => "text is endingwith(\"a\")",
        "keys" => "map | list",
        "values" => "map | items | map(\"last\")",
        "get" => "map[key] | default(other)",
        "filter" => "list | selectattr(\"name\")",
        "strftime" => "value | date(\"%Y\")",
        _ if FILTERS.split(' ').any(|filter| filter == method) => {
            return format!("write it as a filter: `value | {method}`");
        }
        _ => return "values have no methods; use a filter, as in `text | upper`".into(),
    };
    format!("write it like `{spelling}`")
}

/// The error's message and a hint. Only one that was carried has a place.
pub(super) fn describe(error: &Error, environment: &Environment, texts: &TemplateTexts) -> Diagnostic {
    let mut causes = std::iter::successors(std::error::Error::source(error), |cause| cause.source());
    if let Some(carried) = causes.find_map(|cause| cause.downcast_ref::<Diagnostic>()) {
        return carried.clone();
    }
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
        ErrorKind::WriteFailure => Diagnostic::error(
            Code::Limit,
            format!("this template prints more than {} MB", limits::RENDERED_BYTES >> 20),
        )
        .with_hint("look for a loop inside a loop over many items"),
        ErrorKind::UnknownMethod => diagnostic.with_hint(method_hint(
            error.detail().and_then(|detail| detail.rsplit(' ').next()).unwrap_or_default(),
        )),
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
