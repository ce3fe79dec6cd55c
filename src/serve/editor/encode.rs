//! Turns edited text back into bytes, the way its file was saved.
//!
//! A line that was not edited keeps its exact bytes, so mixed line ends and damaged bytes survive,
//! and version control shows only the edit.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use foldhash::HashMap;

use crate::source::decode::{self, Format};

/// `text`, which has `\n` line ends, in the format of the file `old`. The error names a character that does not fit.
pub(super) fn encode_like(old: &[u8], text: &str, as_utf8: bool) -> Result<Vec<u8>, String> {
    let decoded = decode::decode("", old);
    let Format { encoding, byte_order_mark, line_end } = decoded.format;
    if as_utf8 {
        return Ok(text.replace('\n', line_end).into_bytes());
    }
    let mark = if byte_order_mark { encode("\u{feff}", encoding)? } else { Vec::new() };
    let raw = raw_lines(&old[mark.len()..], encoding);
    let before: Vec<(&str, &[u8])> = decoded.source.text.split_inclusive('\n').zip(raw).collect();
    let after: Vec<&str> = text.split_inclusive('\n').collect();
    let is_same = |((old, _), new): &(&(&str, &[u8]), &&str)| old == *new;
    let head = before.iter().zip(&after).take_while(is_same).count();
    let tail = before[head..].iter().rev().zip(after[head..].iter().rev()).take_while(is_same).count();
    let between: HashMap<&str, &[u8]> = before[head..before.len() - tail].iter().copied().collect();

    let mut bytes = mark.clone();
    bytes.extend(before[..head].iter().flat_map(|(_, raw)| *raw));
    for line in &after[head..after.len() - tail] {
        match between.get(line) {
            Some(raw) => bytes.extend(*raw),
            None => bytes.extend(encode(&line.replace('\n', line_end), encoding)?),
        }
    }
    bytes.extend(before[before.len() - tail..].iter().flat_map(|(_, raw)| *raw));

    // A kept `\r` that now stands before a kept `\n` would make one line end of two.
    let (read, _) = encoding.decode_without_bom_handling(&bytes[mark.len()..]);
    if decode::normalise(read.into_owned()) == text {
        return Ok(bytes);
    }
    Ok([mark, encode(&text.replace('\n', line_end), encoding)?].concat())
}

/// Each line with its end, which is `\n`, `\r\n` or `\r`.
fn raw_lines<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Vec<&'a [u8]> {
    let [newline, carriage_return] = ["\n", "\r"].map(|end| encode(end, encoding).unwrap_or_default());
    let width = newline.len().max(1);
    let (mut lines, mut start) = (Vec::new(), 0);
    for (index, unit) in bytes.chunks(width).enumerate() {
        let end = index * width + unit.len();
        if unit == newline
            || (unit == carriage_return && !bytes[end..].starts_with(&newline))
            || end == bytes.len()
        {
            lines.push(&bytes[start..end]);
            start = end;
        }
    }
    lines
}

fn encode(text: &str, encoding: &'static Encoding) -> Result<Vec<u8>, String> {
    if encoding == UTF_16LE || encoding == UTF_16BE {
        let to_bytes = if encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
        return Ok(text.encode_utf16().flat_map(to_bytes).collect());
    }
    let lacks = |c: &char| !c.is_ascii() && encoding.encode(c.encode_utf8(&mut [0; 4])).2;
    match text.chars().find(|c| encoding != UTF_8 && lacks(c)) {
        Some(c) => Err(format!("This file is in {}, which has no “{c}”.", encoding.name())),
        None => Ok(encoding.encode(text).0.into_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn saved(old: &[u8], text: &str) -> Vec<u8> {
        encode_like(old, text, false).unwrap()
    }

    #[test]
    fn new_lines_end_as_the_first_does() {
        assert_eq!(saved(b"\xef\xbb\xbfa\r\nb\r\n", "a\nnew\nb\n"), b"\xef\xbb\xbfa\r\nnew\r\nb\r\n");
        assert_eq!(saved(b"a\rb", "a\nb\nc"), b"a\rb\rc");
        assert_eq!(saved(b"", "a\n"), b"a\n");
    }

    #[test]
    fn untouched_lines_keep_their_bytes() {
        let old = ["déjà\r\none\n".as_bytes(), b"bad \xff\ntwo\nend\r\n\x1a"].concat();
        let new = ["déjà\r\n1\r\n".as_bytes(), b"bad \xff\n2\r\nend\r\n"].concat();
        assert_eq!(saved(&old, "déjà\n1\nbad \u{fffd}\n2\nend\n"), new);
    }

    #[test]
    fn kept_line_ends_do_not_run_together() {
        assert_eq!(saved(b"a\rb\n\nc", "a\n\nc"), b"a\r\rc");
    }

    #[test]
    fn utf16_stays_utf16() {
        let wide = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
        assert_eq!(
            saved(&wide("\u{feff}\u{10a}\r\nb"), "\u{10a}\n😀\nb"),
            wide("\u{feff}\u{10a}\r\n😀\r\nb")
        );
    }

    #[test]
    fn a_character_outside_the_code_page_is_refused() {
        assert_eq!(saved(b"caf\xe9\n", "café\nthé\n"), b"caf\xe9\nth\xe9\n");
        assert!(encode_like(b"caf\xe9\n", "café 日\n", false).unwrap_err().contains('日'));
        assert_eq!(encode_like(b"caf\xe9\r\n", "café 日\n", true).unwrap(), "café 日\r\n".as_bytes());
    }
}
