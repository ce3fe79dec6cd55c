//! Finds the file that an include, a fence or another tool's tag asks for.

use std::sync::Arc;

use super::{Context, Findings};
use crate::diagnostic::{Code, Diagnostic, Location, Severity, SourceText};
use crate::source::{ReadError, path};

/// A request for a file or a part of one.
pub(super) struct Request<'a> {
    /// `path`, `path#L3-L9` or `path#region`, as typed.
    pub target: &'a str,
    pub at: Location,
    /// Whether it is another tool's syntax, whose sites reach further than ours may.
    pub is_dialect: bool,
}

pub(super) struct Loaded<'a> {
    pub source: Arc<SourceText>,
    /// What follows the `#`.
    pub part: &'a str,
}

impl<'a> Request<'a> {
    /// Reads the file, or reports why not.
    pub fn load(&self, context: &Context, findings: &mut Findings) -> Option<Loaded<'a>> {
        let (typed, part) = self.target.rsplit_once('#').unwrap_or((self.target, ""));
        let typed = path::nfc(typed.trim());
        let content = context.config.content_folder();
        let candidates = match (typed.strip_prefix("@/"), typed.strip_prefix('/')) {
            (Some(rest), _) => {
                let further = context.config.settings.snippets.iter().map(String::as_str);
                further
                    .chain([context.config.project_folder(), content])
                    .map(|folder| path::join(folder, rest))
                    .collect()
            }
            (_, Some(rest)) => vec![path::join("", rest), path::join(content, rest)],
            _ if context.config.settings.lenient => {
                [path::parent(self.at.file()), content].map(|folder| path::join(folder, &typed)).into()
            }
            _ => vec![path::join(path::parent(self.at.file()), &typed)],
        };
        for candidate in &candidates {
            if let Ok(text) = &*context.site.included(candidate) {
                findings.diagnostics.extend(text.warning.clone());
                return Some(Loaded { source: text.source.clone(), part });
            }
        }
        let is_draft =
            |candidate: &&String| matches!(*context.site.included(candidate), Err(ReadError::Draft));
        let name = candidates.iter().find(is_draft).unwrap_or(&candidates[0]);
        let first = context.site.included(name);
        let diagnostic = match first.as_ref().as_ref().err()? {
            ReadError::Missing => {
                Diagnostic::warning(Code::Include, format!("the included file `{name}` does not exist"))
                    .with_hint("the path counts from the file that it stands in")
            }
            error @ ReadError::Refused if self.is_dialect => {
                error.explain(name).with_severity(Severity::Warning)
            }
            error => error.explain(name),
        };
        findings.diagnostics.push(diagnostic.at(self.at.clone()));
        None
    }

    pub fn report_missing_part(&self, loaded: &Loaded, findings: &mut Findings) {
        let warning = Diagnostic::warning(
            Code::Include,
            format!("`{}` has no part `{}`", loaded.source.name, loaded.part),
        );
        findings.diagnostics.push(warning.at(self.at.clone()).with_hint(
            "name lines like `#L3-L9`, or mark a region with `#region NAME` and `#endregion` comments",
        ));
    }
}
