//! Just enough HTTP to send any request, also those that a real client would tidy up.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};

use serde_json::Value;

use crate::server::PATIENCE;

pub struct Response {
    pub status: u16,
    head: String,
    pub body: Vec<u8>,
}

impl Response {
    pub fn header(&self, name: &str) -> &str {
        self.head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": ")).unwrap_or_default()
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }

    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap_or_else(|_| panic!("not JSON: {}", self.text()))
    }
}

/// `line` is a method and a target, such as `GET /`.
fn start(port: u16, line: &str, headers: &[(&str, &str)], body: &[u8]) -> BufReader<TcpStream> {
    let mut connection = TcpStream::connect((Ipv4Addr::LOCALHOST, port)).unwrap();
    connection.set_read_timeout(Some(PATIENCE)).unwrap();
    let mut head = format!("{line} HTTP/1.1\r\nconnection: close\r\ncontent-length: {}\r\n", body.len());
    if !headers.iter().any(|(name, _)| *name == "host") {
        head += &format!("host: 127.0.0.1:{port}\r\n");
    }
    head.extend(headers.iter().map(|(name, value)| format!("{name}: {value}\r\n")));
    connection.write_all(&[head.as_bytes(), b"\r\n", body].concat()).unwrap();
    BufReader::new(connection)
}

pub fn send(port: u16, line: &str, headers: &[(&str, &str)], body: impl AsRef<[u8]>) -> Response {
    let mut connection = start(port, line, headers, body.as_ref());
    let lines = connection.by_ref().lines().map(Result::unwrap).take_while(|line| !line.is_empty());
    let head = lines.collect::<Vec<_>>().join("\n");
    let mut body = Vec::new();
    connection.read_to_end(&mut body).unwrap();
    Response { status: head.split(' ').nth(1).unwrap().parse().unwrap(), head, body }
}

/// What an open page hears.
pub struct Events(BufReader<TcpStream>);

impl Events {
    pub fn open(port: u16, since: &str) -> Self {
        Self(start(port, &format!("GET /__marquetry/events?since={since}"), &[], b""))
    }

    /// The next event that `is_wanted`.
    pub fn until(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        let deadline = std::time::Instant::now() + PATIENCE;
        let lines =
            self.0.by_ref().lines().map(Result::unwrap).take_while(|_| std::time::Instant::now() < deadline);
        let mut events = lines.filter_map(|line| serde_json::from_str(line.strip_prefix("data: ")?).ok());
        events.find(is_wanted).expect("the event did not come")
    }

    pub fn first(mut self) -> Value {
        self.until(|_| true)
    }
}
