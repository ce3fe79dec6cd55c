//! Says where a component failed, and what to do about it.

use crate::assets;
use crate::components::{Definition, ReactComponent};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::limits;
use crate::render::job::Job;
use crate::script::{Cause, Thrown};

const BROWSER_GLOBALS: &str = "window document self localStorage sessionStorage navigator location history matchMedia \
    HTMLElement Element customElements requestAnimationFrame getComputedStyle IntersectionObserver ResizeObserver";
const SKIP_THE_BUILD: &str = "or give the tag `client:only`";

pub(super) fn explain(
    thrown: &Thrown,
    job: &Job,
    definition: &Definition,
    component: &ReactComponent,
) -> Diagnostic {
    let name = &definition.name;
    let limit =
        |what: String, hint| Diagnostic::error(Code::Limit, format!("`{name}` {what}")).with_hint(hint);
    let endless = "check that each loop ends";
    let diagnostic = match thrown.cause {
        Cause::OutOfSteps => {
            limit(format!("takes this page past {} million steps", limits::SCRIPT_STEPS / 1_000_000), endless)
        }
        Cause::OutOfTime => {
            limit(format!("takes this page past {} seconds", limits::SCRIPT_SECONDS), endless)
        }
        Cause::OutOfMemory => limit(
            format!("takes this page past {} MB", limits::SCRIPT_BYTES >> 20),
            "look for a list or a text that keeps growing",
        ),
        Cause::Error => of_error(name, &thrown.message),
    };
    let diagnostic = diagnostic.at(own_place(thrown, job, component));
    match thrown.stack.first().and_then(|place| place.file.rsplit_once("node_modules/")) {
        Some((_, file)) if !file.starts_with("react") && !file.starts_with("preact") => {
            let hint = format!("this happens in `{file}`; {}", diagnostic.hint().unwrap_or_default());
            diagnostic.with_hint(hint)
        }
        _ => diagnostic,
    }
}

fn of_error(name: &str, message: &str) -> Diagnostic {
    let absent = |global: &str, advice: &str| {
        Diagnostic::error(
            Code::Script,
            format!("`{name}` uses `{global}`, which does not exist during the build"),
        )
        .with_hint(format!("{advice}, {SKIP_THE_BUILD}"))
    };
    let hint = match message.strip_suffix(" is not defined") {
        Some(global) if BROWSER_GLOBALS.split_whitespace().any(|known| known == global) => {
            return absent(global, "use it in `useEffect` or in a handler");
        }
        Some("Intl") => return absent("Intl", "format the value in a template or in `useEffect`"),
        Some(global @ ("fetch" | "XMLHttpRequest" | "require" | "process")) => {
            return absent(global, "import the data or pass it as a prop, or load it in `useEffect`");
        }
        _ if message.contains("Invalid tag") => "an imported image is its URL: write `<img src={name} />`",
        _ if message.contains("call stack size") => {
            "a component or function that calls itself needs a condition that ends it"
        }
        _ if message.contains("suspen") || message.contains("[object Promise]") => {
            "nothing can be waited for during the build; load it in `useEffect`, or give the tag `client:only`"
        }
        _ => "mend the component, or check the props of this call",
    };
    let message: String = message.lines().next().unwrap_or_default().chars().take(400).collect();
    Diagnostic::error(Code::Script, format!("`{name}` failed: {message}")).with_hint(hint)
}

/// What the engine does otherwise than a browser.
pub(super) fn of_difference(warning: &Thrown, job: &Job, component: &ReactComponent) -> Diagnostic {
    let hint =
        format!("a browser would show another text; format it by hand or in `useEffect`, {SKIP_THE_BUILD}");
    Diagnostic::warning(Code::Script, &warning.message).with_hint(hint).at(own_place(warning, job, component))
}

/// The innermost call in the site's own code. Where there is none, as when React refuses a result, the file's start.
fn own_place(thrown: &Thrown, job: &Job, component: &ReactComponent) -> Location {
    let own = thrown.stack.iter().filter(|place| !place.file.contains("node_modules/"));
    for place in own {
        if let Some(text) = job.view.text_of(&place.file) {
            return assets::locate(place, Some(text));
        }
    }
    component.source.at(0..0)
}
