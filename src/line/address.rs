//! Where a remote line leads, and how to dial it.

use std::fmt;
use std::net::Ipv6Addr;

use super::Connection;
use super::serial::{Port, Serial};
use super::tcp::{self, Tcp};
use super::telnet::Telnet;

const TELNET_PORT: u16 = 23;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Endpoint {
    pub host: String,
    pub port: u16,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Address {
    Serial(Port),
    Telnet(Endpoint),
    Tcp(Endpoint),
}

impl Address {
    /// With no scheme it is telnet. An error says what is wrong.
    pub fn parse_url(url: &str) -> Result<Self, String> {
        let (scheme, rest) = url.trim().split_once("://").unwrap_or(("telnet", url.trim()));
        if !url.contains("://") && rest.starts_with(['/', '.']) {
            return Err(format!("for a serial port, run: tekwrap serial {rest}"));
        } else if rest.contains('@') && !scheme.eq_ignore_ascii_case("ssh") {
            return Err("leave out the user; the far end will ask".to_owned());
        }
        let rest = rest.trim_end_matches('/');
        match scheme.to_ascii_lowercase().as_str() {
            "telnet" => Endpoint::parse(rest, Some(TELNET_PORT)).map(Self::Telnet),
            "tcp" => Endpoint::parse(rest, None).map(Self::Tcp),
            "ssh" => Err(format!("for ssh, run: tekwrap ssh {rest}")),
            _ => Err("write telnet://HOST[:PORT] or tcp://HOST:PORT".to_owned()),
        }
    }

    /// Waits for the far end. An error names the cause and the cure.
    pub fn dial(&self, term: &str) -> Result<Box<dyn Connection + Send>, String> {
        Ok(match self {
            Self::Serial(port) => Box::new(Serial::open(port)?),
            Self::Telnet(endpoint) => {
                Box::new(Telnet::new(Tcp::new(tcp::connect(endpoint)?), term))
            }
            Self::Tcp(endpoint) => Box::new(Tcp::new(tcp::connect(endpoint)?)),
        })
    }
}

impl Endpoint {
    /// `HOST:PORT`, with an IPv6 address in brackets if it has a port.
    pub fn parse(text: &str, default_port: Option<u16>) -> Result<Self, String> {
        let (host, port) = match text.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            Some((host, "")) => (host, None),
            Some((host, rest)) => (host, Some(rest.strip_prefix(':').unwrap_or(rest))),
            None => match text.split_once(':') {
                Some((host, port)) if !is_ipv6(text) => (host, Some(port)),
                _ => (text, None),
            },
        };
        let port = match port {
            Some(port) => {
                port.parse().ok().ok_or(format!("the port '{port}' is not a number up to 65535"))?
            }
            None => default_port.ok_or("it needs a port, as in HOST:2323 or [::1]:2323")?,
        };
        if host.is_empty() {
            return Err("it needs a host, such as localhost".to_owned());
        }
        Ok(Self { host: host.to_owned(), port })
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

impl fmt::Display for Address {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Serial(port) => port.fmt(out),
            Self::Telnet(endpoint) => write!(out, "telnet://{endpoint}"),
            Self::Tcp(endpoint) => write!(out, "tcp://{endpoint}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_to_write_an_address_reads_the_same() {
        for (written, meant) in [
            ("pdp11", "telnet://pdp11:23"),
            ("TELNET://pdp11:2323/", "telnet://pdp11:2323"),
            ("telnet://::1", "telnet://[::1]:23"),
            ("telnet://[::1]", "telnet://[::1]:23"),
            ("tcp://[fe80::1]:5025", "tcp://[fe80::1]:5025"),
        ] {
            assert_eq!(Address::parse_url(written).unwrap().to_string(), meant);
        }
    }

    #[test]
    fn a_wrong_address_says_what_it_lacks() {
        for (written, cure) in [
            ("tcp://scope", "needs a port"),
            ("tcp://:23", "needs a host"),
            ("scope:99999", "65535"),
            ("scope:23:24", "65535"),
            ("ssh://vax", "tekwrap ssh vax"),
            ("me@vax", "leave out the user"),
            ("/dev/ttyS0", "tekwrap serial /dev/ttyS0"),
            ("http://vax", "telnet://HOST"),
        ] {
            assert!(Address::parse_url(written).unwrap_err().contains(cure), "{written}");
        }
    }
}
