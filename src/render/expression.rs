//! One expression that an author has typed, in a page's text or in the front matter of generated pages.

use minijinja::{State, Value};

use super::operands;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;

pub(super) const UNDEFINED_HINT: &str = "check the spelling, or add `| default(\"\")`";
const STACK_BYTES_PER_BYTE: usize = 4 << 10;

/// A template that evaluates it, because only a template reports its fuel. The error has no place yet.
pub(super) fn template(typed: &str) -> Result<String, Diagnostic> {
    if typed.len() > limits::EXPRESSION_BYTES {
        let message = format!("this expression is longer than {} KB", limits::EXPRESSION_BYTES >> 10);
        let hint = "plain JSON5 may be longer; or move the values to `data/`";
        return Err(Diagnostic::error(Code::Expression, message).with_hint(hint));
    }
    Ok(operands::guarded(&format!("{{% set value = ({typed}\n) %}}"), None).into_owned())
}

/// Its value, from the state that its [`template`] has left.
pub(super) fn value_in(state: &State) -> Value {
    state.lookup("value").unwrap_or_default()
}

/// Runs `work` on a stack that is deep enough to compile it.
pub(super) fn with_stack_for<T>(typed: &str, work: impl FnOnce() -> T) -> T {
    let stack = (512 << 10) + typed.len().min(limits::EXPRESSION_BYTES) * STACK_BYTES_PER_BYTE;
    stacker::maybe_grow(stack, 2 * stack, work)
}

/// `a if b` is undefined on purpose.
pub(super) fn may_be_undefined(typed: &str) -> bool {
    typed.contains(" if ")
}
