//! The kinds of reply.

use std::convert::Infallible;

use http_body_util::{Channel, Either, Full};
pub(in crate::serve) use hyper::StatusCode as Status;
use hyper::body::Bytes;
use hyper::header::HeaderValue;

use super::media_type::media_type;

pub(in crate::serve) type Reply = hyper::Response<Either<Full<Bytes>, Channel<Bytes, Infallible>>>;
pub(in crate::serve) type Sender = http_body_util::channel::Sender<Bytes, Infallible>;

pub(in crate::serve) trait With {
    /// Sets a header. A value that no header can hold is left out.
    fn with(self, name: &'static str, value: &str) -> Self;

    fn with_status(self, status: Status) -> Self;
}

impl With for Reply {
    fn with(mut self, name: &'static str, value: &str) -> Self {
        if let Ok(value) = HeaderValue::from_str(value) {
            self.headers_mut().insert(name, value);
        }
        self
    }

    fn with_status(mut self, status: Status) -> Self {
        *self.status_mut() = status;
        self
    }
}

pub(in crate::serve) fn whole(media_type: &str, bytes: impl Into<Bytes>) -> Reply {
    Reply::new(Either::Left(Full::new(bytes.into()))).with("content-type", media_type)
}

/// A reply whose body is sent piece by piece, until the sender is dropped.
pub(in crate::serve) fn stream(media_type: &str) -> (Sender, Reply) {
    let (sender, body) = Channel::new(2);
    (sender, Reply::new(Either::Right(body)).with("content-type", media_type))
}

pub(in crate::serve) fn text(status: Status, message: &str) -> Reply {
    whole("text/plain; charset=utf-8", format!("{message}\n")).with_status(status)
}

pub(in crate::serve) fn json(value: &serde_json::Value) -> Reply {
    whole("application/json", value.to_string())
}

/// Never a permanent one: a browser would remember it for the next site on this port.
pub(in crate::serve) fn redirect(location: &str) -> Reply {
    text(Status::FOUND, location).with("location", location)
}

/// One of the program's own files, from a table of names and texts.
pub(in crate::serve) fn embedded(files: &[(&str, &'static str)], wanted: &str) -> Reply {
    match files.iter().find(|(name, _)| *name == wanted) {
        Some((name, text)) => whole(&media_type(name), *text),
        None => text(Status::NOT_FOUND, "There is no such file."),
    }
}
