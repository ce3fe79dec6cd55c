//! Names this version of the program for its cache, and makes Cargo watch the folders that are embedded.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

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
