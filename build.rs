//! Names this version of the program for its cache, makes Cargo watch the folders that are embedded, and
//! says how to link.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs};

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
    link_at_a_fixed_address();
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
