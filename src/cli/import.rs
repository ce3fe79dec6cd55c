//! `import`.

use super::build::without_output;
use super::create::create_file;
use super::terminal::{Terminal, counted};
use super::{schema, yaml};
use crate::build::{Build, Request};
use crate::config::{SETTINGS_FILE, SETTINGS_FILES};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::import::{Imported, Tool};
use crate::source::Root;

const TRUST: &str = "\
# Scripts, frames and styles in pages are removed. If you trust every author, keep them with:
# markdown.html: allow
";

pub(super) fn run(request: Request, terminal: &Terminal) -> bool {
    let root = match free_folder(&request) {
        Ok(root) => root,
        Err(error) => return terminal.outcome(Err(error)),
    };
    let (build, _) = without_output(request);
    let errors: Vec<Diagnostic> =
        build.diagnostics.iter().filter(|found| found.is_error()).cloned().collect();
    terminal.diagnostics(&errors);
    let Some(imported) = build.state.as_ref().map(|state| &state.config().imported) else { return false };
    let imported = imported.without_variables.as_deref().unwrap_or(imported);
    let Some(tool) = imported.tool else {
        let error = Diagnostic::error(Code::Import, "there is no project of another generator here");
        return terminal
            .outcome(Err(error.with_hint("a folder of markdown builds as it is, and needs no settings")));
    };
    if !terminal.outcome(create_file(&root.join(SETTINGS_FILE), settings_file(imported, tool).as_bytes())) {
        return false;
    }
    terminal.say(&format!("Created {SETTINGS_FILE} from the project of {}", tool.name()));
    let left = what_is_left(imported, &build);
    if !left.is_empty() {
        terminal.say(&format!("\nThis does not carry over:\n  - {}", left.join("\n  - ")));
    }
    true
}

fn free_folder(request: &Request) -> Result<Root, Diagnostic> {
    let root = Root::open(&request.folder)?;
    match SETTINGS_FILES.into_iter().find(|name| root.exists(name)) {
        Some(name) => {
            Err(Diagnostic::error(Code::Usage, format!("`{name}` exists already, and is never replaced"))
                .with_hint("to import again, remove it first"))
        }
        None => Ok(root),
    }
}

/// Each setting under its description, in the order of the schema.
fn settings_file(imported: &Imported, tool: Tool) -> String {
    let mut text =
        format!("# Imported from the project of {}, whose configuration is no longer read.\n", tool.name());
    for (key, about) in schema::of_settings()["properties"].as_object().into_iter().flatten() {
        if let Some(value) = imported.settings.get(key) {
            let comment = about["description"].as_str().unwrap_or_default().replace('\n', " ");
            text += &format!("\n# {comment}\n{}", yaml::entry(key, value, 0));
        }
    }
    text + "\n" + TRUST
}

fn what_is_left(imported: &Imported, build: &Build) -> Vec<String> {
    let warnings = imported.notes.iter().filter(|note| note.severity() == Severity::Warning);
    let mut left = imported.left.clone();
    left.extend(warnings.map(|note| format!("{}: {}", note.file().unwrap_or_default(), note.message())));
    for (name, missing) in &build.missing {
        let props = Vec::from_iter(missing.props.iter().map(String::as_str)).join(", ");
        let props = if props.is_empty() { props } else { format!(", with the props {props}") };
        left.push(format!("the component {name}: {}{props}", counted(missing.uses, "use")));
    }
    left.iter().map(|line| line.replace(char::is_control, " ")).collect()
}
