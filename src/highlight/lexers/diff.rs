//! Differences between files.

use super::cursor::Cursor;
use crate::highlight::classes::Class::{Comment, Deleted, Heading, Inserted, Plain};

pub(super) fn lex(cursor: &mut Cursor) {
    while !cursor.is_done() {
        let line = cursor.line();
        let class = match cursor.peek() {
            _ if ["diff ", "--- ", "+++ ", "@@"].iter().any(|start| line.starts_with(start)) => Heading,
            b'+' | b'>' => Inserted,
            b'-' | b'<' => Deleted,
            b'#' => Comment,
            _ => Plain,
        };
        cursor.take(line.len() + 1, class);
    }
}
