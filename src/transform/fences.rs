//! Completes each code block's text: includes, a dialect's comments, and `[!code]` marks.

use super::regions::{self, Parts};
use super::request::Request;
use super::{Context, Findings, code_marks};
use crate::config::{Construct, Constructs};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::limits;
use crate::markdown::dialect;
use crate::source::path;
use crate::tree::{CodeBlock, Kind, Tree, dedent};

pub(super) fn run(tree: &mut Tree, context: &Context, findings: &mut Findings) {
    let mut filler = Filler { context, findings, parts: Parts::default(), bytes: 0, count: 0 };
    for id in tree.select(|kind| matches!(kind, Kind::Code(_))) {
        let (settings, at) = (tree.file(id).markdown.clone(), tree.location(id));
        let Kind::Code(block) = tree.kind_mut(id) else { continue };
        if block.code.trim().is_empty()
            && let Some(target) = block.fence.file.take()
        {
            filler.fill(
                block,
                &Request { target: &target, at: at.clone(), is_dialect: block.fence.is_dialect },
            );
        }
        if !settings.constructs().is_empty() {
            filler.fill_lines(block, settings.constructs(), &at);
            dialect::lower_code(&settings, block);
        }
        if block.code.contains("[!code ") {
            code_marks::take(block);
        }
        if settings.has(Construct::Snippets) && dialect::hide_executed(block) {
            if block.code.is_empty() {
                tree.remove(id);
            }
            let warning =
                Diagnostic::warning(Code::Dialect, "this block is not run, so its output is missing");
            filler.findings.diagnostics.push(warning.at(at).with_hint("write the output into the page"));
        }
    }
}

struct Filler<'a> {
    context: &'a Context<'a>,
    findings: &'a mut Findings,
    parts: Parts,
    /// How much the page's code blocks have included so far.
    bytes: usize,
    count: usize,
}

impl Filler<'_> {
    fn fill(&mut self, block: &mut CodeBlock, request: &Request) {
        block.code = self
            .read(request)
            .map(|text| dedent(&text, 0))
            .unwrap_or_else(|| format!("file={}", request.target))
            + "\n";
        if block.fence.language.is_empty() {
            block.fence.language =
                path::split_extension(request.target.split('#').next().unwrap_or_default())
                    .1
                    .to_lowercase()
                    .into();
        }
    }

    /// Replaces the includes that a dialect writes inside the code. One that fails stays as typed.
    fn fill_lines(&mut self, block: &mut CodeBlock, constructs: Constructs, at: &Location) {
        let mut code = String::new();
        for (index, line) in block.code.split_inclusive('\n').enumerate() {
            let included = dialect::included_in_code(constructs, line).and_then(|(target, range)| {
                let at = at.source.at_line(at.start().line + 1 + index);
                Some((self.read(&Request { target: &target, at, is_dialect: true })?, range))
            });
            match included {
                Some((text, range)) => {
                    let before = &line[..range.start];
                    let indent = if before.trim().is_empty() { before } else { "" };
                    // mdBook's includes are meant to join the code around them as they stand.
                    let text = if constructs.has(Construct::Helpers) { text } else { dedent(&text, 0) };
                    code.extend([before, &text.replace('\n', &format!("\n{indent}")), &line[range.end..]]);
                }
                None => code.push_str(line),
            }
        }
        block.code = code;
    }

    /// The requested text, without region marks or a last line end.
    fn read(&mut self, request: &Request) -> Option<String> {
        let is_past_limit =
            |filler: &Self| filler.bytes > limits::PAGE_BYTES || filler.count > limits::INCLUDES;
        if is_past_limit(self) {
            return None;
        }
        let loaded = request.load(self.context, self.findings)?;
        let Some(range) = self.parts.find(&loaded.source, loaded.part) else {
            request.report_missing_part(&loaded, self.findings);
            return None;
        };
        (self.bytes, self.count) = (self.bytes + range.len(), self.count + 1);
        if is_past_limit(self) {
            let error = Diagnostic::error(
                Code::Limit,
                format!(
                    "this page's code blocks read more than {} MB or {} files",
                    limits::PAGE_BYTES >> 20,
                    limits::INCLUDES
                ),
            );
            self.findings
                .diagnostics
                .push(error.at(request.at.clone()).with_hint("include less, or split the page"));
        }
        let keeps_marks = loaded.part.is_empty() && !request.is_dialect;
        let lines = loaded.source.text[range]
            .split_inclusive('\n')
            .filter(|line| keeps_marks || !regions::is_mark(line));
        Some(lines.collect::<String>().trim_end_matches('\n').to_owned())
    }
}
