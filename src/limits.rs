//! The bounds past which input gets a message instead of a crash or a hang.
//!
//! Seconds are CPU time, of one thread or of a child process, so that a busy or paused machine changes no result.

/// Bytes in a page, with all that it includes.
pub(crate) const PAGE_BYTES: usize = 16 << 20;
/// Levels of nesting in markdown, HTML and YAML.
pub(crate) const NESTING: usize = 200;
/// Values in a YAML file, and how many its aliases may add.
pub(crate) const YAML_NODES: usize = 3_000_000;
pub(crate) const YAML_ALIAS_NODES: usize = 250_000;
/// Nested component calls, and nested includes.
pub(crate) const CALLS: usize = 64;
/// Includes in one page.
pub(crate) const INCLUDES: usize = 10_000;
/// Template instructions for one page's body, and again for its layout.
pub(crate) const FUEL: u64 = 20_000_000;
/// Bytes of HTML that one page's body may grow to.
pub(crate) const RENDERED_BYTES: usize = 256 << 20;
/// Bytes in a text that a template joins to another or passes to a filter.
pub(crate) const OPERAND_BYTES: usize = 32 << 20;
/// The time and the memory for one Sass stylesheet.
#[cfg(feature = "cli")]
pub(crate) const SASS_SECONDS: u64 = 7;
#[cfg(feature = "cli")]
pub(crate) const SASS_BYTES: usize = 400 << 20;
/// The time and the memory for bundling a site's scripts.
#[cfg(feature = "scripts")]
pub(crate) const BUNDLE_SECONDS: u64 = 120;
#[cfg(feature = "scripts")]
pub(crate) const BUNDLE_BYTES: usize = 2 << 30;
/// For the React components of one page's body, and again of its layout: calls and turns of a loop, time, memory.
pub(crate) const SCRIPT_STEPS: u64 = 50_000_000;
pub(crate) const SCRIPT_SECONDS: u64 = 8;
pub(crate) const SCRIPT_BYTES: usize = 256 << 20;
/// Bytes in an expression. MiniJinja recurses once for each operator in a chain.
pub(crate) const EXPRESSION_BYTES: usize = 8 << 10;
/// Bytes in a formula.
pub(crate) const FORMULA_BYTES: usize = 64 << 10;
/// The size of a diagram's source, and the time for one scheme of it.
#[cfg(feature = "diagrams")]
pub(crate) const DIAGRAM_BYTES: usize = 50 << 10;
#[cfg(feature = "diagrams")]
pub(crate) const DIAGRAM_SECONDS: u64 = 4;
/// Bytes in a code block that is highlighted, and the time for it in syntect, which loops on some input.
pub(crate) const CODE_BYTES: usize = 1 << 20;
pub(crate) const CODE_SECONDS: u64 = 5;
/// The stack of a thread that builds, which recurses as deep as these limits allow. What is never touched
/// costs nothing.
pub(crate) const THREAD_STACK_BYTES: usize = 16 << 20;

/// Runs one step of a recursion, on a new stack if this one is nearly used up.
///
/// The limits above bound the depth, but a library's caller may have a small stack.
pub(crate) fn with_stack<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(512 << 10, 8 << 20, step)
}
