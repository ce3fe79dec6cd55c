//! `serve`.

use std::sync::Arc;

use super::arguments::{ServeArguments, Shared};
use super::terminal::Terminal;
use crate::build::Request;
use crate::diagnostic::{Code, Diagnostic};
use crate::serve::{self, Notice, Options};

pub(super) fn run(arguments: ServeArguments, shared: &Shared) -> Result<(), Diagnostic> {
    let ServeArguments { folder, port, host, open, edit, poll, drafts } = arguments;
    let request = Request { drafts, uses_cache: true, is_preview: true, ..shared.request(folder) };
    let (terminal, is_quiet, shows_timings) = (Terminal::new(shared.quiet), shared.quiet, shared.timings);
    let report = move |notice: Notice| match notice {
        Notice::Listening { site, editor, is_public } => {
            if !is_quiet {
                terminal.print(&format!("Preview: {site}\n"));
            }
            // Without this line there is no way into the editor.
            if let Some(editor) = editor {
                terminal.print(&format!("Editor:  {editor}\n"));
            }
            if is_public {
                let rest =
                    if drafts { "drafts included" } else { "so drafts are left out; `--drafts` shows them" };
                terminal.say(&format!("Anyone who can reach this computer can read the preview, {rest}."));
            }
            terminal.say("Press Ctrl-C to stop.");
            if open {
                open_browser(editor.unwrap_or(site), &terminal);
            }
        }
        Notice::Built { build, news, is_first, elapsed } => {
            terminal.diagnostics(news);
            if shows_timings {
                terminal.timings(build);
            }
            if is_first || build.has_errors() {
                terminal.summary(build, "Built {}", elapsed);
            } else {
                terminal.update(build, elapsed);
            }
        }
        Notice::Polling { reason } => {
            terminal.say(&format!("Looking for changes four times a second, because {reason}."))
        }
    };
    serve::run(Options { request, host, port, has_editor: edit, polls: poll }, Arc::new(report))
}

fn open_browser(address: &str, terminal: &Terminal) {
    if let Err(error) = open::that_detached(address) {
        let warning = Diagnostic::warning(Code::Io, format!("cannot open a browser: {error}"));
        terminal.diagnostics(&[warning.with_hint("open the address above yourself")]);
    }
}
