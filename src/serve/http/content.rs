//! Sends a file of the site: its media type, and all of it or the range that was asked for.

use std::io::{self, Read, Seek};
use std::ops::Range;

use hyper::body::Bytes;
use hyper::header;
use tokio::task::spawn_blocking;

use super::Request;
use super::reply::{Reply, Sender, Status, With, stream, text, whole};

/// A larger file is sent in pieces of this size, so that a video is never in memory.
const PIECE_BYTES: u64 = 1 << 20;

pub(in crate::serve) fn send_bytes(request: &Request, media_type: &str, bytes: Bytes) -> Reply {
    let part = Part::of(request, bytes.len() as u64);
    part.describe(whole(media_type, bytes.slice(part.range.start as usize..part.range.end as usize)))
}

pub(in crate::serve) fn send_file(
    request: &Request,
    media_type: &str,
    mut file: impl Read + Seek + Send + 'static,
) -> io::Result<Reply> {
    let part = Part::of(request, file.seek(io::SeekFrom::End(0))?);
    file.seek(io::SeekFrom::Start(part.range.start))?;
    let length = part.range.end - part.range.start;
    let mut rest = file.take(length);
    if length <= PIECE_BYTES {
        return Ok(part.describe(whole(media_type, next_piece(&mut rest)?)));
    }
    let (sender, reply) = stream(media_type);
    tokio::spawn(send_pieces(rest, sender));
    Ok(part.describe(reply.with("content-length", &length.to_string())))
}

/// Ends early if the file or the client fails. The reply is then shorter than it said, which clients notice.
async fn send_pieces(mut rest: io::Take<impl Read + Send + 'static>, mut sender: Sender) -> Option<()> {
    loop {
        let piece;
        (piece, rest) = spawn_blocking(move || (next_piece(&mut rest), rest)).await.ok()?;
        sender.send_data(piece.ok().filter(|piece| !piece.is_empty())?.into()).await.ok()?;
    }
}

fn next_piece(rest: &mut io::Take<impl Read>) -> io::Result<Vec<u8>> {
    let mut piece = Vec::with_capacity(rest.limit().min(PIECE_BYTES) as usize);
    rest.take(PIECE_BYTES).read_to_end(&mut piece)?;
    Ok(piece)
}

/// The bytes of a file that a request asks for.
struct Part {
    range: Range<u64>,
    is_partial: bool,
    length: u64,
}

impl Part {
    fn of(request: &Request, length: u64) -> Self {
        // No validators are sent, so the condition of an `If-Range` never holds.
        let asked =
            if request.header(header::IF_RANGE).is_some() { None } else { request.header(header::RANGE) };
        let range = asked.and_then(|asked| parse_range(asked, length));
        Self { is_partial: range.is_some(), range: range.unwrap_or(0..length), length }
    }

    fn describe(&self, reply: Reply) -> Reply {
        let Self { range, is_partial, length } = self;
        let reply = match (is_partial, range.is_empty()) {
            (false, _) => reply,
            (true, true) => text(Status::RANGE_NOT_SATISFIABLE, "The file has no such range.")
                .with("content-range", &format!("bytes */{length}")),
            (true, false) => reply
                .with_status(Status::PARTIAL_CONTENT)
                .with("content-range", &format!("bytes {}-{}/{length}", range.start, range.end - 1)),
        };
        reply.with("accept-ranges", "bytes")
    }
}

/// One range, cut to the file. Anything else, several ranges too, is answered with the whole file.
fn parse_range(header: &str, length: u64) -> Option<Range<u64>> {
    let (start, end) = match header.strip_prefix("bytes=")?.trim().split_once('-')? {
        ("", count) => (length.saturating_sub(count.parse().ok()?), length),
        (first, "") => (first.parse().ok()?, length),
        (first, last) => {
            let (first, last): (u64, u64) = (first.parse().ok()?, last.parse().ok()?);
            (first <= last).then_some((first, last.saturating_add(1)))?
        }
    };
    Some(start.min(length)..end.min(length))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_is_cut_to_the_file() {
        assert_eq!(parse_range("bytes=2-4", 10), Some(2..5));
        assert_eq!(parse_range("bytes=2-", 10), Some(2..10));
        assert_eq!(parse_range("bytes=-30", 10), Some(0..10));
        assert_eq!(parse_range("bytes=0-18446744073709551615", 10), Some(0..10));
        assert_eq!(parse_range("bytes=12-", 10), Some(10..10));
    }

    #[test]
    fn an_odd_range_is_passed_over() {
        for header in ["bytes=4-2", "bytes=0-1,3-4", "lines=1-2", "bytes=-", "bytes=a-b"] {
            assert_eq!(parse_range(header, 10), None, "{header}");
        }
    }
}
