//! A photo in Base64, as in a `data:` URL, a notebook or a thumbnail in XMP.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;

use super::kind::{self, Kind};
use super::scanner::{PART_BYTES, Result, Scanner, from_hex, unremovable};
use super::search;

/// Searches the file whose first symbol is at `start`, and says where it ends.
pub(super) fn scan(scanner: &mut Scanner, start: u64) -> Result<u64> {
    let first = decoded(tokens(&scanner.read(start, 256)?));
    if kind::of(&first) != Kind::Media {
        return Ok(start);
    }
    let is_foreign =
        |byte: &u8| !is_symbol(*byte) && !byte.is_ascii_whitespace() && !b"\\%&#;".contains(byte);
    let text = scanner.read_until(start, |bytes| bytes.iter().position(is_foreign))?;
    if text.len() as u64 == PART_BYTES {
        return unremovable("a file in it is too large to be searched");
    }
    let Some(changed) = search::unpacked(scanner, &decoded(tokens(&text)), Kind::Media)? else {
        return Ok(start + tokens(&text).last().map_or(0, |token| token.at as u64));
    };
    let mut end = start;
    for (token, new) in tokens(&text).zip(STANDARD_NO_PAD.encode(changed).bytes()) {
        end = start + token.at as u64;
        match token.length {
            _ if new == token.symbol => {}
            1 => scanner.write(end, &[new]),
            // Readers of Base64 pass over a space.
            2 => scanner.write(end, &[new, b' ']),
            _ => scanner.write(end, format!("%{new:02X}").as_bytes()),
        }
    }
    Ok(end)
}

/// One symbol, as it is written.
struct Token {
    symbol: u8,
    at: usize,
    length: usize,
}

fn is_symbol(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'+' || byte == b'/'
}

/// Reads the escapes of JSON and of URLs, and passes over line breaks such as `\n`, `%0A` and `&#10;`.
fn tokens(text: &[u8]) -> impl Iterator<Item = Token> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let (symbol, length) = match text[at..] {
                [b'\\', b'/', ..] => (b'/', 2),
                [b'\\', b'n' | b'r' | b'\n', ..] => (b' ', 2),
                [b'%', high, low, ..] => (*from_hex(&[high, low]).first()?, 3),
                [b'&', b'#', ..] => (b' ', text[at..].iter().take(8).position(|&byte| byte == b';')? + 1),
                [byte, ..] => (byte, 1),
                [] => return None,
            };
            at += length;
            if !symbol.is_ascii_whitespace() {
                return is_symbol(symbol).then_some(Token { symbol, at: at - length, length });
            }
        }
    })
}

/// Zeros fill up the last group of four symbols.
fn decoded(tokens: impl Iterator<Item = Token>) -> Vec<u8> {
    let mut symbols: Vec<u8> = tokens.map(|token| token.symbol).collect();
    symbols.resize(symbols.len().next_multiple_of(4), b'A');
    STANDARD_NO_PAD.decode(symbols).unwrap_or_default()
}
