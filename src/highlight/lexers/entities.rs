//! Character references, which HTML, JSX and markdown share.

use super::cursor::{Cursor, prefix};
use crate::highlight::classes::Class::Constant;

/// Takes the `&` that is next, and the reference if it starts one.
pub(super) fn take(cursor: &mut Cursor) {
    let name = prefix(&cursor.rest()[1..], |byte| byte.is_ascii_alphanumeric() || byte == b'#');
    if !name.is_empty() && cursor.peek_at(name.len() + 1) == b';' {
        cursor.take(name.len() + 2, Constant);
    } else {
        cursor.skip(1);
    }
}
