//! Front matter in each syntax, and dates.

#![no_main]

use marquetry_fuzz::{PLAIN, check};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for page in [format!("---\n{text}\n---\n"), format!("+++\n{text}\n+++\n"), format!("{{\n{text}\n}}\n")] {
        check(&PLAIN, &page);
    }
    check(&PLAIN, &format!("---\ndate: {text:?}\n---\n"));
});
