//! Turns bytes as people save them into text with `\n` line ends.

use std::sync::Arc;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::diagnostic::{Code, Diagnostic, SourceText};

/// How a file was saved, so that it can be saved the same way again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Format {
    pub encoding: &'static Encoding,
    pub byte_order_mark: bool,
    pub line_end: &'static str,
}

pub(crate) struct Decoded {
    pub source: Arc<SourceText>,
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the editor saves files"))]
    pub format: Format,
    /// Says that the encoding was guessed, or that bytes were damaged.
    pub warning: Option<Diagnostic>,
}

pub(crate) fn decode(name: &str, bytes: &[u8]) -> Decoded {
    let marked = Encoding::for_bom(bytes);
    let unicode = marked.or_else(|| unmarked_utf16(bytes).map(|encoding| (encoding, 0)));
    let (encoding, text, damaged) = match unicode {
        Some((encoding, mark)) => read_as(encoding, &bytes[mark..]),
        None => match UTF_8.decode_without_bom_handling_and_without_replacement(bytes) {
            Some(text) => (UTF_8, text.into_owned(), false),
            None => read_as(guess(bytes), bytes),
        },
    };
    let format = Format { encoding, byte_order_mark: marked.is_some(), line_end: line_end(&text) };
    let source = SourceText::new(name, normalise(text));
    let first = |wanted: fn(char) -> bool| {
        let at = source.text.find(wanted).unwrap_or(0);
        source.at(at..at + 1)
    };
    let warning = if damaged {
        let message = format!("some bytes are not valid {}, and are shown as \u{fffd}", encoding.name());
        Some(Diagnostic::warning(Code::Encoding, message).at(first(|c| c == '\u{fffd}')))
    } else if unicode.is_none() && encoding != UTF_8 {
        let message = format!("this file is not UTF-8; it was read as {}", encoding.name());
        Some(Diagnostic::warning(Code::Encoding, message).at(first(|c| !c.is_ascii())))
    } else {
        None
    };
    let warning =
        warning.map(|warning| warning.with_hint("check this character, and save the file as UTF-8"));
    Decoded { source, format, warning }
}

fn read_as(encoding: &'static Encoding, bytes: &[u8]) -> (&'static Encoding, String, bool) {
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    // A tool that does not know the byte-order mark keeps it, and the next one adds another.
    (encoding, text.trim_start_matches('\u{feff}').to_owned(), damaged)
}

/// Markup is mostly ASCII, so UTF-16 shows as zeros in every second byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(512)];
    memchr::memchr(0, start)?;
    let zeros = |skip| start.iter().skip(skip).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let plain =
        bytes.len().is_multiple_of(2) && even.max(odd) > start.len() / 8 && even.min(odd) * 8 < even.max(odd);
    plain.then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let count = |(good, bad), chunk: std::str::Utf8Chunk| {
        (good + chunk.valid().chars().filter(|c| !c.is_ascii()).count(), bad + chunk.invalid().len())
    };
    let (good, bad) = bytes.utf8_chunks().fold((0, 0), count);
    if good >= bad {
        return UTF_8;
    }
    // A few accents are too little for statistics, and most such files are Western.
    if bad < 4 {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}

fn line_end(text: &str) -> &'static str {
    match memchr::memchr2(b'\r', b'\n', text.as_bytes()).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

/// Makes line ends `\n`, replaces NUL as CommonMark asks, and drops the end-of-file mark of DOS.
pub(crate) fn normalise(mut text: String) -> String {
    if text.ends_with('\x1a') {
        text.pop();
    }
    if memchr::memchr2(b'\r', 0, text.as_bytes()).is_none() {
        return text;
    }
    text.replace("\r\n", "\n").replace('\r', "\n").replace('\0', "\u{fffd}")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(bytes: &[u8]) -> String {
        decode("a", bytes).source.text.clone()
    }

    #[test]
    fn every_unicode_form_gives_the_same_text() {
        let little: Vec<u8> = "é a\r\nb".encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = "\u{feff}é a\rb".encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [&little, &big, "\u{feff}é a\nb".as_bytes()] {
            assert_eq!(text(bytes), "é a\nb");
            assert!(decode("a", bytes).warning.is_none());
        }
    }

    #[test]
    fn a_legacy_code_page_is_guessed_and_named() {
        let russian = "Привет, это страница о том, как устроен сайт.";
        let decoded = decode("a", &encoding_rs::WINDOWS_1251.encode(russian).0);
        assert_eq!(decoded.source.text, russian);
        assert!(decoded.warning.unwrap().message().contains("windows-1251"));
    }

    #[test]
    fn one_bad_byte_does_not_spoil_a_utf8_file() {
        assert_eq!(text(&["déjà ".as_bytes(), b"\xff"].concat()), "déjà \u{fffd}");
    }
}
