//! Each dialect, MDX among them.

#![no_main]

use std::sync::LazyLock;

use marquetry::Marquetry;
use marquetry_fuzz::{builder, check};

static DIALECTS: LazyLock<[Marquetry; 5]> = LazyLock::new(|| {
    ["mkdocs", "mdbook", "vitepress", "docusaurus", "obsidian"]
        .map(|name| builder().set("markdown.dialect", name).finish().expect("the settings are valid"))
});

libfuzzer_sys::fuzz_target!(|text: &str| DIALECTS.iter().for_each(|dialect| check(dialect, text)));
