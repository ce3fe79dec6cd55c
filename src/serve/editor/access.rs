//! Who may use the editor: whoever has this run's token, from the editor's own page.

use hyper::header;

use crate::serve::http::Request;

pub(super) struct Token(String);

impl Token {
    pub fn new() -> Result<Self, getrandom::Error> {
        Ok(Self(format!("{:016x}{:016x}", getrandom::u64()?, getrandom::u64()?)))
    }

    pub fn text(&self) -> &str {
        &self.0
    }

    /// Whether an `Authorization` header holds it. The time taken does not tell how much of it was right.
    pub fn is_in(&self, header: &str) -> bool {
        let given = header.strip_prefix("Bearer ").unwrap_or_default();
        let difference = given.bytes().zip(self.0.bytes()).fold(0, |difference, (a, b)| difference | (a ^ b));
        given.len() == self.0.len() && std::hint::black_box(difference) == 0
    }
}

/// Whether a request is addressed to `origin`, and was not made by a page from anywhere else.
pub(super) fn is_from(request: &Request, origin: &str) -> bool {
    request.header(header::HOST) == origin.strip_prefix("http://")
        && request.header(header::ORIGIN).is_none_or(|sender| sender == origin)
}
