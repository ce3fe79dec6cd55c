//! The only user of `merman`.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use merman::svg::{RenderResourcePolicy, SvgPipeline, SvgRenderOptions};
use merman::{
    Engine, MermaidConfig, OperationControl, ParseOptions, RenderError, RenderOutput, RenderRequest,
    Renderer, SvgEnvironment, SvgRequest,
};
use serde_json::json;

use super::outcome::Fault;
use super::style::ROOT_ID;
use super::{labels, svg};
use crate::diagnostic::suggest;
use crate::{limits, timeout};

/// The first word of each kind that is compiled in.
const KINDS: [&str; 12] = [
    "flowchart",
    "graph",
    "sequenceDiagram",
    "classDiagram",
    "stateDiagram",
    "erDiagram",
    "gantt",
    "pie",
    "gitGraph",
    "mindmap",
    "timeline",
    "journey",
];
/// What a diagram's own configuration cannot change.
const FIXED: [&str; 9] = [
    "secure",
    "securityLevel",
    "theme",
    "themeCSS",
    "look",
    "layout",
    "htmlLabels",
    "fontFamily",
    "maxTextSize",
];
/// The dark theme's own colours for slices and branches are nearly black.
const DARK_SERIES: [&str; 8] =
    ["#3d4f9e", "#2b6a5a", "#7a5320", "#7b3a6b", "#2a6286", "#843c3c", "#566428", "#57479b"];
/// The light theme's first slices are nearly white.
const LIGHT_SLICES: [&str; 8] =
    ["#8fa3f0", "#6cc5a8", "#f0b45e", "#d992c8", "#74bde8", "#ee8f8f", "#b4c862", "#ad9cec"];
const STACK_BYTES: usize = 64 << 20;
/// The longest task of a chart that leaves days out. The renderer goes through them one by one, and cannot be stopped.
const MOST_DAYS: f64 = 36_600.0;

pub(super) fn both_schemes(source: &str) -> Result<String, Fault> {
    if source.len() > limits::DIAGRAM_BYTES {
        return Err(fault(format!("it is longer than {} KB", limits::DIAGRAM_BYTES >> 10)));
    }
    let kind = kind_of(source).unwrap_or_default();
    if kind == "gantt"
        && let Some(line) = endless_task(source)
    {
        return Err(Fault { line, ..fault("a task lasts more than 100 years".into()) });
    }
    let source = labels::prepared(source, kind).map_err(fault)?;
    let light = render_in_time(&source, "default")?;
    let dark = if has_own_colours(&source) { None } else { Some(render_in_time(&source, "dark")?) };
    // The parser of XML recurses too.
    stacker::grow(STACK_BYTES, || svg::merge(&light, dark.as_deref())).map_err(fault)
}

/// The line of a task such as `Wait :2020-01-01, 9999999d`.
fn endless_task(source: &str) -> Option<usize> {
    let days = |line: &str| {
        let duration = line.rsplit([',', ':']).next()?.trim();
        let units = [("h", 1.0 / 24.0), ("d", 1.0), ("w", 7.0), ("M", 30.0), ("y", 365.0)];
        units.iter().find_map(|(unit, days)| Some(duration.strip_suffix(unit)?.parse::<f64>().ok()? * days))
    };
    source.contains("excludes").then(|| source.lines().position(|line| days(line) > Some(MOST_DAYS)))?
}

fn render_in_time(source: &str, theme: &'static str) -> Result<String, Fault> {
    let control = OperationControl::new();
    let (source, own_control) = (source.to_owned(), control.clone());
    let work = move || {
        catch_unwind(AssertUnwindSafe(|| stacker::grow(STACK_BYTES, || render(&source, theme, own_control))))
            .unwrap_or_else(|_| Err(fault("it cannot be laid out".into())))
    };
    timeout::run(Duration::from_secs(limits::DIAGRAM_SECONDS), work).unwrap_or_else(|_| {
        control.cancel();
        let reason = format!("it takes more than {} seconds", limits::DIAGRAM_SECONDS);
        Err(Fault { is_timed_out: true, ..fault(reason) })
    })
}

fn fault(reason: String) -> Fault {
    Fault { reason, line: 0, is_timed_out: false }
}

/// A fill that was chosen for dark words would hide light ones.
fn has_own_colours(source: &str) -> bool {
    source.lines().map(str::trim_start).any(|line| {
        let is_style = line.starts_with("style ") || line.starts_with("classDef ");
        let is_backdrop = (line.starts_with("rect ") || line.starts_with("box ")) && line.contains("rgb(");
        (is_style && line.contains("fill") != line.contains("color"))
            || is_backdrop
            || line.contains("themeVariables")
    })
}

fn render(source: &str, theme: &str, control: OperationControl) -> Result<String, Fault> {
    let mut config = json!({
        "theme": theme, "look": "classic", "layout": "dagre", "securityLevel": "strict", "secure": FIXED, "htmlLabels": false,
        "flowchart": {"htmlLabels": false, "minNodeWidth": 0}, "state": {"minNodeWidth": 0}, "gantt": {"useWidth": 720},
    });
    // Any variable makes the light theme derive its other colours anew, so only a pie gets these.
    if theme != "dark" && kind_of(source) == Some("pie") {
        for (index, colour) in LIGHT_SLICES.into_iter().enumerate() {
            config["themeVariables"][format!("pie{}", index + 1)] = colour.into();
        }
    }
    if theme == "dark" {
        for (index, colour) in DARK_SERIES.into_iter().enumerate() {
            config["themeVariables"][format!("cScale{index}")] = colour.into();
            config["themeVariables"][format!("pie{}", index + 1)] = colour.into();
        }
    }
    let engine = Engine::new().with_site_config(MermaidConfig::from_value(config));
    let request = SvgRequest {
        environment: SvgEnvironment::deterministic()
            .with_resource_policy(RenderResourcePolicy::interactive()),
        options: SvgRenderOptions { diagram_id: Some(ROOT_ID.to_owned()), ..Default::default() },
        pipeline: Some(SvgPipeline::resvg_safe()),
        ..SvgRequest::default()
    };
    let renderer = Renderer::new().with_engine(engine).with_parse_options(ParseOptions::strict());
    match renderer.render(RenderRequest::svg(source, control, request)) {
        Ok(RenderOutput::Svg(Some(drawn))) => Ok(drawn.into_parts().0),
        Ok(_) => Err(explain(&RenderError::NoDiagram, source)),
        Err(error) => Err(explain(&error, source)),
    }
}

fn explain(error: &RenderError, source: &str) -> Fault {
    if let Some(kind) = kind_of(source).filter(|kind| !KINDS.iter().any(|known| kind.starts_with(known))) {
        return fault(format!("the kind `{kind}` is not compiled in; there are {}", suggest::list(KINDS)));
    }
    match error {
        RenderError::Parse(parse) => {
            let at = parse.terminal_diagnostic_details().span.map_or(0, |span| span.start);
            let line =
                source.bytes().take(at.min(source.trim_end().len())).filter(|&byte| byte == b'\n').count();
            Fault { line, ..fault(labels::restored(&parse.terminal_safe_message())) }
        }
        _ if source.contains("$$") => fault("a label holds a formula".into()),
        other => fault(other.to_string()),
    }
}

/// The first word after its front matter and comments.
fn kind_of(source: &str) -> Option<&str> {
    let body = source.trim_start().strip_prefix("---").and_then(|rest| Some(rest.split_once("\n---")?.1));
    let mut lines = body.unwrap_or(source).rsplit("}%%").next()?.lines().map(str::trim);
    lines.find(|line| !line.is_empty() && !line.starts_with("%%"))?.split_whitespace().next()
}
