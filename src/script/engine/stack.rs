//! Follows a stack trace back to the files that the chunks were made from.

use std::collections::BTreeMap;

use oxc_sourcemap::SourceMap;

use crate::script::bundle::{Bundle, Place};

/// The lines read like `at name (chunk.js:3:14)`. Those of built-in functions have no place, and are left out.
pub(super) fn places(stack: &str, bundle: &Bundle) -> Vec<Place> {
    let mut maps = BTreeMap::new();
    let mut place = |frame: &str| {
        let mut parts = frame.trim_end_matches(')').rsplitn(3, ':');
        let (column, line) = (parts.next()?.parse::<u32>().ok()?, parts.next()?.parse::<u32>().ok()?);
        let before = parts.next()?;
        let (name, chunk) = bundle.chunks.iter().find(|(name, _)| before.ends_with(name.as_str()))?;
        let map = maps
            .entry(name)
            .or_insert_with(|| SourceMap::from_json_string(chunk.map.as_deref()?).ok())
            .as_ref()?;
        let token = map.lookup_source_view_token_approx(
            &map.generate_lookup_table(),
            line.checked_sub(1)?,
            column.saturating_sub(1),
        )?;
        let file = token.get_source()?.trim_start_matches('/').to_owned();
        Some(Place { file, line: token.get_src_line() as usize + 1, column: token.get_src_col() as usize })
    };
    stack.lines().filter_map(&mut place).collect()
}
