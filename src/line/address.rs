//! Where a remote line leads, and how to dial it.

use std::fmt;

use super::endpoint::{Endpoint, EndpointError};
use super::serial::{Port, Serial};
use super::tcp::{self, Tcp};
use super::telnet::Telnet;
use super::{Connection, DialError};

const TELNET_PORT: u16 = 23;

#[derive(Debug, thiserror::Error)]
pub enum AddressError {
    #[error("for a serial port, run: tekwrap serial {0}")]
    Device(String),
    #[error("for ssh, run: tekwrap ssh {0}")]
    Ssh(String),
    #[error("leave out the user; the far end will ask")]
    User,
    #[error("write telnet://HOST[:PORT] or tcp://HOST:PORT")]
    Scheme,
    #[error(transparent)]
    Endpoint(#[from] EndpointError),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Address {
    Serial(Port),
    Telnet(Endpoint),
    Tcp(Endpoint),
}

impl Address {
    /// With no scheme it is telnet.
    pub fn parse_url(url: &str) -> Result<Self, AddressError> {
        let (scheme, rest) = url.trim().split_once("://").unwrap_or(("telnet", url.trim()));
        if !url.contains("://") && rest.starts_with(['/', '.']) {
            return Err(AddressError::Device(rest.to_owned()));
        } else if rest.contains('@') && !scheme.eq_ignore_ascii_case("ssh") {
            return Err(AddressError::User);
        }
        let rest = rest.trim_end_matches('/');
        match scheme.to_ascii_lowercase().as_str() {
            "telnet" => Ok(Self::Telnet(Endpoint::parse(rest, Some(TELNET_PORT))?)),
            "tcp" => Ok(Self::Tcp(Endpoint::parse(rest, None)?)),
            "ssh" => Err(AddressError::Ssh(rest.to_owned())),
            _ => Err(AddressError::Scheme),
        }
    }

    /// Waits for the far end.
    pub fn dial(&self, term: &str) -> Result<Box<dyn Connection + Send>, DialError> {
        Ok(match self {
            Self::Serial(port) => Box::new(Serial::open(port)?),
            Self::Telnet(endpoint) => {
                Box::new(Telnet::new(Tcp::new(tcp::connect(endpoint)?), term))
            }
            Self::Tcp(endpoint) => Box::new(Tcp::new(tcp::connect(endpoint)?)),
        })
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
            assert!(
                Address::parse_url(written).unwrap_err().to_string().contains(cure),
                "{written}"
            );
        }
    }
}
