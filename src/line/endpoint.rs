//! A host and a port.

use std::fmt;
use std::net::Ipv6Addr;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Endpoint {
    pub host: String,
    pub port: u16,
}

#[derive(Debug, thiserror::Error)]
pub enum EndpointError {
    #[error("the port '{0}' is not a number up to 65535")]
    WrongPort(String),
    #[error("it needs a port, as in HOST:2323 or [::1]:2323")]
    NoPort,
    #[error("it needs a host, such as localhost")]
    NoHost,
}

impl Endpoint {
    /// `HOST:PORT`, with an IPv6 address in brackets if it has a port.
    pub fn parse(text: &str, default_port: Option<u16>) -> Result<Self, EndpointError> {
        let (host, port) = match text.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            Some((host, "")) => (host, None),
            Some((host, rest)) => (host, Some(rest.strip_prefix(':').unwrap_or(rest))),
            None => match text.split_once(':') {
                Some((host, port)) if !is_ipv6(text) => (host, Some(port)),
                _ => (text, None),
            },
        };
        let port = match port {
            Some(port) => port.parse().map_err(|_| EndpointError::WrongPort(port.to_owned()))?,
            None => default_port.ok_or(EndpointError::NoPort)?,
        };
        if host.is_empty() {
            return Err(EndpointError::NoHost);
        }
        Ok(Self { host: host.to_owned(), port })
    }

    /// Where to listen: `PORT`, which is on loopback, or `ADDRESS:PORT`.
    pub fn parse_local(text: &str) -> Result<Self, EndpointError> {
        let port = text.trim_start_matches(':');
        let is_port = port.bytes().all(|byte| byte.is_ascii_digit());
        Self::parse(&if is_port { format!("127.0.0.1:{port}") } else { text.to_owned() }, None)
    }
}

/// With or without a zone, as in `fe80::1%eth0`.
fn is_ipv6(text: &str) -> bool {
    text.split('%').next().is_some_and(|address| address.parse::<Ipv6Addr>().is_ok())
}

impl fmt::Display for Endpoint {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { host, port } = self;
        if host.contains(':') {
            write!(out, "[{host}]:{port}")
        } else {
            write!(out, "{host}:{port}")
        }
    }
}
