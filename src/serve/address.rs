//! Where the preview listens, and which names a request may call it by.

use std::io;
use std::net::{IpAddr, Ipv4Addr, SocketAddr, TcpListener, ToSocketAddrs};

use crate::diagnostic::{Code, Diagnostic};

const USUAL_PORT: u16 = 4800;
/// How many ports are tried, one after the other.
const ATTEMPTS: u16 = 100;

pub(super) struct Socket {
    pub listener: TcpListener,
    address: SocketAddr,
}

/// Takes exactly `port`, or without one the first free port from the usual one on.
pub(super) fn bind(host: &str, port: Option<u16>) -> Result<Socket, Diagnostic> {
    let found = (host.trim_matches(['[', ']']), 0).to_socket_addrs().ok();
    // `localhost` has two addresses, and more programs can reach the older kind.
    let ip = found.and_then(|found| found.map(|address| address.ip()).min_by_key(IpAddr::is_ipv6));
    let ip = ip.ok_or_else(|| {
        Diagnostic::error(Code::Usage, format!("`{host}` is not an address of this computer"))
            .with_hint("write it like `127.0.0.1`, or `0.0.0.0` to let other devices in")
    })?;
    first_free(ip, port.unwrap_or(USUAL_PORT), if port.is_some() { 1 } else { ATTEMPTS })
}

fn first_free(ip: IpAddr, first: u16, attempts: u16) -> Result<Socket, Diagnostic> {
    let bind = |port| {
        let listener = TcpListener::bind((ip, port))?;
        Ok(Socket { address: listener.local_addr()?, listener })
    };
    let is_busy = |error: &io::Error| error.kind() == io::ErrorKind::AddrInUse;
    let mut others = (first..=first.saturating_add(attempts - 1)).skip(1);
    let mut outcome = bind(first);
    while outcome.as_ref().is_err_and(is_busy)
        && let Some(port) = others.next()
    {
        outcome = bind(port);
    }
    outcome.map_err(|error| {
        if is_busy(&error) {
            return Diagnostic::error(Code::Io, format!("port {first} is in use"))
                .with_hint("stop the program that has it, or pass `--port 0` to take any free port");
        }
        Diagnostic::error(Code::Io, format!("cannot listen on {}: {error}", SocketAddr::new(ip, first)))
            .with_hint("`--host` must be an address of this computer, and `--port` 1024 or more")
    })
}

impl Socket {
    pub fn is_loopback(&self) -> bool {
        self.address.ip().is_loopback()
    }

    /// Such as `http://127.0.0.1:4800`, spelled as a browser spells it.
    pub fn origin(&self) -> String {
        let ip = Some(self.address.ip()).filter(|ip| !ip.is_unspecified());
        let origin = format!(
            "http://{}",
            SocketAddr::new(ip.unwrap_or(Ipv4Addr::LOCALHOST.into()), self.address.port())
        );
        origin.strip_suffix(":80").unwrap_or(&origin).to_owned()
    }

    /// A port of its own makes the editor another origin, which the site's scripts cannot reach into.
    pub fn bind_editor(&self) -> Result<Self, Diagnostic> {
        if !self.is_loopback() {
            return Err(Diagnostic::error(Code::Usage, "the editor can only be served on loopback")
                .with_hint("leave out `--host` or `--edit`"));
        }
        let ip = self.address.ip();
        first_free(ip, self.address.port().saturating_add(1), ATTEMPTS).or_else(|_| first_free(ip, 0, 1))
    }
}

/// Whether a `Host` header can mean us. Any other name may be a web site's, pointed here to read the preview.
pub(super) fn is_own_host(header: &str, given_host: &str) -> bool {
    let has_port = |(_, port): &(&str, &str)| port.parse::<u16>().is_ok();
    let name = header.rsplit_once(':').filter(has_port).map_or(header, |(name, _)| name).to_ascii_lowercase();
    name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok()
        || name == "localhost"
        || name.ends_with(".localhost")
        || name.eq_ignore_ascii_case(given_host)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_busy_port_gives_way_to_a_later_one() {
        let taken = bind("127.0.0.1", Some(0)).unwrap();
        let next = first_free(taken.address.ip(), taken.address.port(), ATTEMPTS).unwrap();
        assert!(next.address.port() > taken.address.port());
    }

    #[test]
    fn only_addresses_and_local_names_are_our_own() {
        for host in ["127.0.0.1:80", "[::1]:4800", "[::1]", "LocalHost", "a.localhost:1", "desk.lan:4800"] {
            assert!(is_own_host(host, "desk.lan"), "{host}");
        }
        for host in ["", "example.org", "localhost.example.org:4800", "127.0.0.1.example.org"] {
            assert!(!is_own_host(host, "desk.lan"), "{host}");
        }
    }
}
