//! What the fuzz targets share. Each puts its input where one of our parsers reads it.

use std::sync::LazyLock;

use marquetry::{Builder, Code, Marquetry, Severity};

const TYPED: &str = "---\nprops: {n: number, b: boolean, l: list, m: map, u: url, md: markdown}\nslots: [s]\n---\n\
    <i{{ attrs }}>{{ n }}{{ md }}{{ slots.s }}{{ children }}</i>";

/// A renderer with a block, an inline and a typed component.
pub fn builder() -> Builder {
    Marquetry::builder()
        .component("A", "<div{{ attrs }}>{{ node.source }}{{ node.position.line }}{{ children }}</div>")
        .component("B", "---\ninline: true\n---\n<b>{{ children }}</b>")
        .component("T", TYPED)
        .set("markdown.expressions", true)
        .set("markdown.source_positions", true)
}

pub static PLAIN: LazyLock<Marquetry> =
    LazyLock::new(|| builder().finish().expect("the templates are valid"));

/// Renders `text`, and fails if that crashes or lets a script through.
pub fn check(marquetry: &Marquetry, text: &str) {
    let diagnostics = match marquetry.render(text) {
        Ok(page) => {
            assert!(!page.html.to_ascii_lowercase().contains("<script"));
            assert!(page.warnings.iter().all(|found| found.severity() != Severity::Error));
            page.warnings
        }
        Err(error) => error.diagnostics().to_vec(),
    };
    for found in diagnostics {
        assert_ne!(found.code(), Code::Internal);
        assert!(found.to_string().contains(found.code().name()));
    }
}
