//! Tags among any other markdown.

#![no_main]

use marquetry_fuzz::{PLAIN, check};

libfuzzer_sys::fuzz_target!(|text: &str| {
    check(&PLAIN, text);
});
