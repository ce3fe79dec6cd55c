//! Gives each name that an MDX file imports its meaning: a component, or a markdown file to include.

use foldhash::HashMap;

use super::{Context, Findings};
use crate::diagnostic::{Code, Diagnostic};
use crate::images::is_image;
use crate::source::path;
use crate::tree::{Form, Kind, NodeId, Prop, PropValue, Statement, Tree};

/// How projects name their own folder, and the folders that each may stand for.
const ROOTS: [(&str, [&str; 2]); 4] =
    [("@site/", ["", ""]), ("@/", ["src", ""]), ("~/", ["src", ""]), ("/", ["", ""])];

enum Binding {
    Component(String),
    Include(String),
    /// A file of code that is in no folder of components.
    Elsewhere(String),
}

pub(super) fn run(tree: &mut Tree, context: &Context, findings: &mut Findings) {
    bind(tree, 0, Tree::ROOT, context, findings);
}

/// Binds the calls under `top`, which have just been parsed from one of the tree's files.
pub(super) fn bind(tree: &mut Tree, file: u32, top: NodeId, context: &Context, findings: &mut Findings) {
    let (mut bindings, mut constants) = (HashMap::default(), Vec::new());
    for (_, statement) in tree.statements.iter().rev().take_while(|(known, _)| *known == file) {
        if let Statement::Import { name, export, from } = statement {
            let importer = &tree.files[file as usize].source.name;
            constants.extend(value_of(importer, from, context).map(|value| (name.clone(), value)));
            bindings
                .extend(binding(importer, name, export, from, context).map(|found| (name.clone(), found)));
        }
    }
    tree.statements.extend(
        constants.into_iter().map(|(name, value)| (file, Statement::Constant { name, value: value.into() })),
    );
    if bindings.is_empty() {
        return;
    }
    for id in tree.descendants(top).collect::<Vec<_>>() {
        // The parser may have taken the name for another spelling of a known one.
        let typed = tree
            .source_of(id)
            .strip_prefix('<')
            .and_then(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next());
        let Some(binding) = typed.and_then(|name| bindings.get(name)) else { continue };
        let span = tree.span(id);
        let Kind::Component(call) = tree.kind_mut(id) else { continue };
        match binding {
            Binding::Component(name) => call.name = name.into(),
            Binding::Include(src) => {
                let lost = call.props.iter().find(|prop| prop.name != "slot").map(|prop| prop.name.clone());
                call.props.retain(|prop| prop.name == "slot");
                call.props.push(Prop {
                    name: "src".into(),
                    value: PropValue::Literal(src.as_str().into()),
                    span,
                });
                (call.name, call.form) = ("Include".into(), Form::Dialect);
                if let Some(lost) = lost {
                    let warning = Diagnostic::warning(
                        Code::UnknownProp,
                        format!("`{lost}` is left out, because a markdown file takes no props"),
                    );
                    findings.report(
                        warning
                            .with_hint("define it with `Let` before this tag, and write `{{ }}` in the file"),
                        tree,
                        id,
                    );
                }
            }
            Binding::Elsewhere(from) => {
                let hint =
                    Diagnostic::advice(Code::UnknownTag, format!("`{from}` is no component of this site"));
                findings.report(
                    hint.with_hint("check the path, and name its folder in the setting `components`"),
                    tree,
                    id,
                );
            }
        }
    }
}

/// The paths in the site that an import may mean. A package has none.
fn paths_of(importer: &str, from: &str, context: &Context) -> Vec<String> {
    let from_root = ROOTS.iter().find_map(|(start, folders)| Some((from.strip_prefix(start)?, folders)));
    match from_root {
        Some((rest, folders)) => folders
            .iter()
            .map(|folder| path::join(&path::join(context.config.project_folder(), folder), rest))
            .collect(),
        None if from.starts_with('.') => vec![path::join(path::parent(importer), from)],
        None => Vec::new(),
    }
}

/// What an import stands for that is no component: a file's text with `?raw`, or the path of an image.
fn value_of(importer: &str, from: &str, context: &Context) -> Option<String> {
    if let Some(file) = from.strip_suffix("?raw").or(from.strip_prefix("!!raw-loader!")) {
        let text_at =
            |path: &String| Some(context.site.included(path).as_ref().as_ref().ok()?.source.text.clone());
        return paths_of(importer, file, context).iter().find_map(text_at);
    }
    let path = paths_of(importer, from, context).into_iter().next().filter(|path| is_image(path))?;
    Some(path::relative(path::parent(importer), &path))
}

fn binding(importer: &str, name: &str, export: &str, from: &str, context: &Context) -> Option<Binding> {
    let paths = paths_of(importer, from, context);
    if path::is_markdown(from) && export == "default" {
        let found = paths.iter().find(|path| context.site.included(path).is_ok()).or(paths.first())?;
        return Some(Binding::Include(format!("/{found}")));
    }
    let mapping = context.mapping;
    if let Some(found) = paths.iter().find_map(|path| mapping.imported(path, export)) {
        return Some(Binding::Component(found.to_owned()));
    }
    // A package's or an index's component is taken for ours of the same name.
    match mapping.vocabulary.get(if export == "default" { name } else { export }) {
        Some(known) => Some(Binding::Component(known.name.to_string())),
        None if paths.is_empty() || mapping.vocabulary.get(name).is_some() => None,
        None => Some(Binding::Elsewhere(from.to_owned())),
    }
}
