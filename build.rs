//! Makes Cargo build again when an embedded folder changes, which it cannot see by itself.

fn main() {
    println!("cargo::rerun-if-changed=themes");
    println!("cargo::rerun-if-changed=starters");
}
