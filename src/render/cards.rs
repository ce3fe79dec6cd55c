//! `social_card()` and `fit_lines`: a page's social card, from `layouts/card.svg`. It is drawn when it is published.

use minijinja::value::Kwargs;
use minijinja::{Error, State, Value};

use super::failure::wrap;
use super::job::Job;
use super::plain::as_text;
use super::{partial, pictures};
use crate::assets::{Card, Need};
use crate::diagnostic::{Code, Diagnostic};
use crate::{card, hash, url};

const TEMPLATE: &str = "layouts/card.svg";

/// The card's URL, with the host if the site has one, or nothing if the page gets none.
pub(super) fn card(state: &State) -> Result<String, Error> {
    let job = Job::of(state)?;
    let (config, setup) = (job.view.config(), job.view.setup());
    if !config.settings.cards {
        return Ok(String::new());
    }
    let mut svg =
        as_text(&partial::render(&job, TEMPLATE).map_err(wrap)?).trim().replace(is_barred_in_xml, " ");
    let contents = card::read(&svg).map_err(|reason| {
        let error = Diagnostic::error(Code::Template, format!("this gives no card: {reason}"));
        wrap(
            error
                .at(job.view.template_source(TEMPLATE).map(|source| source.at(0..0)))
                .with_hint("it must give an SVG image"),
        )
    })?;
    let missing: Vec<char> =
        contents.text.chars().filter(|&c| !c.is_ascii() && setup.fonts.advance(c, false).is_none()).collect();
    if missing.iter().any(|c| c.is_alphanumeric()) {
        let hint = Diagnostic::advice(
            Code::Image,
            "some words are left off cards, because no font has their letters",
        );
        let hint = hint
            .at(config.place("cards"))
            .with_hint("put a `.ttf` or `.otf` that has them in `assets/fonts/`");
        job.report(
            hint.with_trace("this page has some", job.view.own_text().map(|text| text.source.at(0..0))),
        );
        if !contents.text.chars().any(|c| c.is_alphabetic() && !missing.contains(&c)) {
            return Ok(String::new());
        }
    }
    // Each would be an empty box, as an emoji would.
    svg.retain(|c| !missing.contains(&c));
    if !missing.is_empty() {
        svg = svg.replace(" ()", "");
    }
    let found = |address: String| {
        let route = pictures::copied_route(&job, &address)?;
        Some((job.view.image_digest(&route)?, (address, route)))
    };
    let (digests, images): (Vec<_>, Vec<_>) =
        contents.images.into_iter().filter(|it| !url::is_absolute(it)).filter_map(found).unzip();
    let inputs = digests.iter().chain([&setup.fonts_digest]).flat_map(|digest| digest.to_le_bytes());
    let key = hash::of_bytes(&svg.bytes().chain(inputs).collect::<Vec<u8>>());
    let route = format!("/assets/cards/{:016x}.png", key as u64);
    let href = config.base_url.permalink(&route);
    job.need(Need::Card(Box::new(Card { route, key, svg, images })));
    Ok(href)
}

fn is_barred_in_xml(c: char) -> bool {
    (c.is_control() && !c.is_ascii_whitespace()) || matches!(c, '\u{c}' | '\u{fffe}' | '\u{ffff}')
}

pub(super) fn fit_lines(
    state: &State,
    text: &Value,
    width: f32,
    size: f32,
    options: Kwargs,
) -> Result<Vec<String>, Error> {
    let (most, is_bold) = (options.get::<Option<usize>>("lines")?, options.get::<Option<bool>>("bold")?);
    options.assert_all_used()?;
    let (job, text) = (Job::of(state)?, as_text(text));
    job.spend(text.len() as u64).map_err(wrap)?;
    let advance =
        |letter| job.view.setup().fonts.advance(letter, is_bold.unwrap_or(false)).unwrap_or(0.0) * size;
    Ok(card::fit(&text, width, most.unwrap_or(3), advance))
}
