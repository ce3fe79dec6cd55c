//! Sets of bytes that a hot loop can ask with one look-up.

pub(crate) const fn table_of(bytes: &[u8]) -> [bool; 256] {
    let (mut table, mut index) = ([false; 256], 0);
    while index < bytes.len() {
        table[bytes[index] as usize] = true;
        index += 1;
    }
    table
}

/// The place of the first byte that is in the set. It looks at eight for each branch.
#[inline]
pub(crate) fn first_of(set: &[bool; 256], bytes: &[u8]) -> Option<usize> {
    let (chunks, rest) = bytes.as_chunks::<8>();
    for (number, chunk) in chunks.iter().enumerate() {
        let found = u64::from_le_bytes(chunk.map(|byte| u8::from(set[usize::from(byte)])));
        if found != 0 {
            return Some(8 * number + found.trailing_zeros() as usize / 8);
        }
    }
    Some(8 * chunks.len() + rest.iter().position(|&byte| set[usize::from(byte)])?)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_first_is_found_at_any_place() {
        let set = super::table_of(b"<$");
        for place in 0..30 {
            let text = format!("{}$<", "a".repeat(place));
            assert_eq!(super::first_of(&set, text.as_bytes()), Some(place));
            assert_eq!(super::first_of(&set, &text.as_bytes()[..place]), None);
        }
    }
}
