//! A fence's first line, and the marks in its code.

#![no_main]

use marquetry_fuzz::{PLAIN, check};

libfuzzer_sys::fuzz_target!(|text: &str| {
    check(&PLAIN, &format!("~~~text {text}\nlet a = \"<é>\";\n~~~\n\n~~~T {text}\n~~~"));
});
