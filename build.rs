//! Names this version of the program for its cache, makes Cargo watch the folders that are embedded, compresses the
//! fonts of formulas, and says how to link.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs};

const MATH_FONTS: &str = "AMS-Regular Caligraphic-Bold Caligraphic-Regular Fraktur-Bold Fraktur-Regular Main-Bold \
    Main-BoldItalic Main-Italic Main-Regular Math-BoldItalic Math-Italic SansSerif-Bold SansSerif-Italic \
    SansSerif-Regular Script-Regular Size1-Regular Size2-Regular Size3-Regular Size4-Regular Typewriter-Regular";

fn main() {
    // The version number stays the same while the code changes, and a cache must not outlive the code.
    let mut hasher = DefaultHasher::new();
    for name in ["src", "themes", "starters", "Cargo.toml", "Cargo.lock"] {
        if Path::new(name).exists() {
            println!("cargo::rerun-if-changed={name}");
            add(Path::new(name), &mut hasher);
        }
    }
    println!("cargo::rustc-env=MARQUETRY_SOURCE_DIGEST={:016x}", hasher.finish());
    compress_math_fonts(Path::new(&env::var_os("OUT_DIR").expect("Cargo names it")));
    link_at_a_fixed_address();
}

/// Writes each font as WOFF2, and `math_fonts.rs`, which lists them. Here it costs no site's build anything.
fn compress_math_fonts(out: &Path) {
    let mut list = String::new();
    for face in MATH_FONTS.split_whitespace() {
        let name = format!("KaTeX_{face}");
        let (file, partial) = (out.join(format!("{name}.woff2")), out.join("partial"));
        // This script runs again after each edit of the source, and compressing takes seconds.
        if !file.exists() {
            let font = ratex_katex_fonts::ttf_bytes(&format!("{name}.ttf")).expect("the crate has it");
            let compressed = ttf2woff2::encode(&font, Default::default()).expect("it is TrueType");
            fs::write(&partial, compressed)
                .and_then(|()| fs::rename(&partial, &file))
                .expect("it is writable");
        }
        list += &format!("({name:?}, include_bytes!({file:?})),\n");
    }
    fs::write(out.join("math_fonts.rs"), format!("&[{list}]")).expect("it is writable");
}

/// A program that can be loaded anywhere must fix 270,000 addresses in its dependencies' tables at each start,
/// which costs 3 ms and 11 MB whether or not a site uses them.
fn link_at_a_fixed_address() {
    let target = |key: &str| env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    // Whoever passes flags of their own, as a distribution does, decides for themselves.
    let has_own_flags = env::var("CARGO_ENCODED_RUSTFLAGS").is_ok_and(|flags| !flags.is_empty());
    if target("OS") == "linux" && target("ENV") == "gnu" && !has_own_flags {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}

fn add(path: &Path, hasher: &mut DefaultHasher) {
    path.hash(hasher);
    let Ok(entries) = fs::read_dir(path) else {
        return fs::read(path).ok().hash(hasher);
    };
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    for path in paths {
        add(&path, hasher);
    }
}
