//! The inside of a tag.

#![no_main]

use marquetry_fuzz::{PLAIN, check};

libfuzzer_sys::fuzz_target!(|text: &str| {
    check(&PLAIN, &format!("<T {text}>x</T>"));
});
