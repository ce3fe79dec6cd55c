//! Code in each language that has a lexer of our own.

#![no_main]

use marquetry_fuzz::{PLAIN, check};

const LANGUAGES: [&str; 20] = [
    "astro", "c", "console", "cpp", "css", "diff", "html", "js", "json", "jsx", "md", "mdx", "rust", "sh",
    "svelte", "toml", "ts", "tsx", "vue", "yaml",
];

libfuzzer_sys::fuzz_target!(|input: (u8, &str)| {
    let (language, code) = (LANGUAGES[usize::from(input.0) % LANGUAGES.len()], input.1);
    check(&PLAIN, &format!("~~~~~~~~{language}\n{code}\n~~~~~~~~"));
});
