//! HTTP/1.1 on a socket. Handlers are plain functions that may block; only the transfer is asynchronous.

mod content;
mod media_type;
mod reply;

use std::convert::Infallible;
use std::io;
use std::sync::Arc;
use std::time::Duration;

use http_body_util::{BodyExt, Limited};
use hyper::body::{Bytes, Incoming};
use hyper::header::{AsHeaderName, HeaderValue};
use hyper::http::request::Parts;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{StatusCode, header};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpListener;

pub(super) use self::content::{send_bytes, send_file};
pub(super) use self::media_type::media_type;
pub(super) use self::reply::{Reply, Sender, Status, With, embedded, json, redirect, stream, text, whole};
use super::state::{State, States};
use crate::url;

/// How long to wait when no connection can be accepted, as when open files have run out.
const BREATHER: Duration = Duration::from_millis(50);

pub(super) struct Request(Parts);

impl Request {
    pub fn method(&self) -> &str {
        self.0.method.as_str()
    }

    /// As it was sent, not decoded.
    pub fn path(&self) -> &str {
        self.0.uri.path()
    }

    pub fn query(&self) -> Option<&str> {
        self.0.uri.query()
    }

    pub fn parameter(&self, name: &str) -> Option<String> {
        let value = self.query()?.split('&').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))?;
        Some(url::decode(&value.replace('+', " ")).into_owned())
    }

    pub fn header(&self, name: impl AsHeaderName) -> Option<&str> {
        self.0.headers.get(name).map(|value| value.to_str().unwrap_or_default())
    }
}

pub(super) trait Handler: Send + Sync + 'static {
    /// The largest body that a request may have.
    const BODY_BYTES: usize;

    /// Turns a request away before its body is read.
    fn refusal(&self, request: &Request) -> Option<Reply>;

    /// `None` if the answer is not known yet. It is then asked again with the next state.
    fn answer(&self, request: &Request, body: &[u8], state: &State) -> Option<Reply>;
}

/// Answers on `listener` from now on, for as long as the runtime lives.
pub(super) fn listen(
    listener: std::net::TcpListener,
    handler: Arc<impl Handler>,
    states: States,
) -> io::Result<()> {
    listener.set_nonblocking(true)?;
    let listener = TcpListener::from_std(listener)?;
    tokio::spawn(async move {
        loop {
            let Ok((connection, _)) = listener.accept().await else {
                tokio::time::sleep(BREATHER).await;
                continue;
            };
            // Otherwise the end of a reply can wait 40 ms for an acknowledgement.
            let _ = connection.set_nodelay(true);
            let (handler, states) = (handler.clone(), states.clone());
            let service = service_fn(move |request| respond(request, handler.clone(), states.clone()));
            tokio::spawn(
                http1::Builder::new()
                    .timer(TokioTimer::new())
                    .serve_connection(TokioIo::new(connection), service),
            );
        }
    });
    Ok(())
}

async fn respond<H: Handler>(
    request: hyper::Request<Incoming>,
    handler: Arc<H>,
    mut states: States,
) -> Result<Reply, Infallible> {
    let (head, body) = request.into_parts();
    let request = Arc::new(Request(head));
    let answer = async move {
        if let Some(refusal) = handler.refusal(&request) {
            return Some(refusal);
        }
        let body: Bytes = match Limited::new(body, H::BODY_BYTES).collect().await {
            Ok(body) => body.to_bytes(),
            Err(_) => return Some(text(StatusCode::PAYLOAD_TOO_LARGE, "The request is too large.")),
        };
        loop {
            let state = states.wait_for(|state| state.number > 0).await.ok()?.clone();
            let (handler, request, body) = (handler.clone(), request.clone(), body.clone());
            let answer = tokio::task::spawn_blocking(move || handler.answer(&request, &body, &state));
            if let Some(reply) = answer.await.ok()? {
                return Some(reply);
            }
            states.changed().await.ok()?;
        }
    };
    let failure =
        || text(StatusCode::INTERNAL_SERVER_ERROR, "Marquetry failed. This is a bug; please report it.");
    let mut reply = answer.await.unwrap_or_else(failure);
    reply.headers_mut().entry(header::CACHE_CONTROL).or_insert(HeaderValue::from_static("no-store"));
    Ok(reply.with("x-content-type-options", "nosniff"))
}
