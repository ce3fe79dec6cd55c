//! What follows one, two and three colons.

#![no_main]

use marquetry_fuzz::{PLAIN, check};

libfuzzer_sys::fuzz_target!(|text: &str| {
    check(&PLAIN, &format!(":::{text}\n:::\n\n::{text}\n\nx :b{text}"));
});
