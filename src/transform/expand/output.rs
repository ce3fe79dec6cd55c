//! A text that is being made from another.

use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::{SourceText, Stretch};

pub(super) struct Output {
    pub source: Arc<SourceText>,
    text: String,
    stretches: Vec<Stretch>,
}

impl Output {
    pub fn new(source: &Arc<SourceText>) -> Self {
        Self { source: source.clone(), text: String::new(), stretches: Vec::new() }
    }

    pub fn copy(&mut self, range: Range<usize>) {
        self.stretches.push(Stretch { start: self.text.len(), from: range.clone(), is_copy: true });
        self.text.push_str(&self.source.text[range]);
    }

    /// Adds text that stands for a range of the source.
    pub fn write(&mut self, text: &str, from: Range<usize>) {
        self.stretches.push(Stretch { start: self.text.len(), from, is_copy: false });
        self.text.push_str(text);
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Takes back all after the first `length` bytes.
    pub fn split_off(&mut self, length: usize) -> String {
        self.stretches.truncate(self.stretches.partition_point(|stretch| stretch.start < length));
        self.text.split_off(length)
    }

    /// The quote marks and the indentation that the present line starts with.
    pub fn margin(&self) -> &str {
        let line = &self.text[self.text.rfind('\n').map_or(0, |end| end + 1)..];
        &line[..line.len() - line.trim_start_matches([' ', '\t', '>']).len()]
    }

    /// Adds a fenced block of code, on lines of its own.
    pub fn write_code(&mut self, info: &str, code: &str, from: Range<usize>) {
        let (fence, margin) = (fence_for(code), self.margin().to_owned());
        let opening = if self.text.ends_with(&format!("\n{margin}")) { "" } else { "\n" };
        let code = crate::tree::dedent(code, 0);
        let block = format!("{opening}{fence}{}\n{code}\n{fence}\n", info.replace(['`', '\n'], ""));
        self.write(&block.replace('\n', &format!("\n{margin}")), from);
    }

    pub fn write_code_span(&mut self, code: &str, from: Range<usize>) {
        let fence = fence_for(code);
        self.write(&format!("{fence} {} {fence}", code.trim().replace('\n', " ")), from);
    }

    pub fn finish(self) -> Arc<SourceText> {
        SourceText::made_from(&self.source, self.text, self.stretches)
    }
}

/// More backticks than any run in the code.
fn fence_for(code: &str) -> String {
    let longest = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(longest.max(2) + 1)
}
