//! `--share`: shows the screen to others over TCP. Nothing here ever waits for a viewer.

mod viewer;

use std::fs::File;
use std::io::{self, Read, Write};
use std::net::{SocketAddr, TcpListener};
use std::os::fd::{AsFd, BorrowedFd};
use std::time::{Duration, Instant};

use super::failure::{Failure, cause};
use crate::host::Graphics;
use crate::line::Endpoint;
use crate::terminal::Terminal;
use crate::vt::{Line, Position};
use viewer::Viewer;

const MAX_VIEWERS: usize = 32;
const FRAME_INTERVAL: Duration = Duration::from_millis(40);
/// Without the letters and digits that are easily confused. Each holds five bits.
const SECRET_ALPHABET: &[u8; 32] = b"abcdefghijkmnpqrstuvwxyz23456789";
const SECRET_LENGTH: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub takes_input: bool,
    /// Whether to speak telnet. By default it is spoken if the viewer answers in it, or is to type.
    pub telnet: Option<bool>,
    pub graphics: Graphics,
}

impl Default for Options {
    fn default() -> Self {
        Self { takes_input: false, telnet: None, graphics: Graphics::Braille }
    }
}

/// What the viewers are to see.
#[derive(Default)]
pub struct Scene {
    pub lines: Vec<Line>,
    pub cols: usize,
    pub cursor: Option<Position>,
    /// DECCKM, which the terminal of a viewer who types has to follow.
    pub has_application_arrows: bool,
}

pub struct Share {
    listener: TcpListener,
    address: SocketAddr,
    secret: Option<String>,
    options: Options,
    viewers: Vec<Viewer>,
    next_frame: Instant,
}

/// `PORT`, which is on loopback, or `ADDRESS:PORT`.
pub fn parse_address(text: &str) -> Result<Endpoint, String> {
    let port = text.trim_start_matches(':');
    let is_port = port.bytes().all(|byte| byte.is_ascii_digit());
    Endpoint::parse(&if is_port { format!("127.0.0.1:{port}") } else { text.to_owned() }, None)
}

impl Share {
    pub fn open(endpoint: &Endpoint, options: Options, has_secret: bool) -> Result<Self, Failure> {
        let open = || {
            let listener = TcpListener::bind((endpoint.host.as_str(), endpoint.port))?;
            listener.set_nonblocking(true)?;
            let (address, secret) =
                (listener.local_addr()?, has_secret.then(new_secret).transpose()?);
            Ok(Self {
                listener,
                address,
                secret,
                options,
                viewers: Vec::new(),
                next_frame: Instant::now(),
            })
        };
        open().map_err(|error: io::Error| {
            Failure::new(format!(
                "cannot share on {endpoint}: {}; choose another port, or 0 for any free one",
                cause(&error)
            ))
        })
    }

    /// How to join.
    pub fn invitation(&self) -> String {
        let secret =
            self.secret.as_ref().map(|secret| format!(", secret {secret}")).unwrap_or_default();
        let rights = if self.options.takes_input { "viewers can type" } else { "read-only" };
        format!("telnet {} {}{secret}, {rights}", self.address.ip(), self.address.port())
    }

    pub fn audience(&self) -> usize {
        self.viewers.iter().filter(|viewer| viewer.is_admitted()).count()
    }

    /// What to wait on: each descriptor, and whether it is to be written.
    pub fn descriptors(&self) -> impl Iterator<Item = (BorrowedFd<'_>, bool)> {
        self.viewers.iter().flat_map(Viewer::descriptors).chain([(self.listener.as_fd(), false)])
    }

    pub fn scene_changed(&mut self) {
        self.viewers.iter_mut().for_each(Viewer::outdate);
    }

    pub fn forget_pictures(&mut self) {
        self.viewers.iter_mut().for_each(Viewer::forget_pictures);
    }

    /// Lets viewers in and out, and returns what they have typed, if they may.
    pub fn listen(&mut self) -> Vec<u8> {
        while let Ok((mut stream, _)) = self.listener.accept() {
            // Those who never give the secret must not keep out those who would.
            if self.viewers.len() == MAX_VIEWERS
                && let Some(idler) = self.viewers.iter().position(|viewer| !viewer.is_admitted())
            {
                self.viewers.remove(idler);
            }
            if self.viewers.len() < MAX_VIEWERS {
                self.viewers.extend(Viewer::greet(stream, self.secret.clone(), self.options).ok());
            } else {
                let _ = stream.write(b"There is no room for another viewer.\r\n");
            }
        }
        let mut typed = Vec::new();
        self.viewers.retain_mut(|viewer| viewer.listen(&mut typed).is_ok());
        if self.options.takes_input { typed } else { Vec::new() }
    }

    /// A viewer that is still busy with the last frame skips this one. Returns when to call again.
    pub fn show(&mut self, terminal: &Terminal, scene: impl FnOnce() -> Scene) -> Option<Instant> {
        let now = Instant::now();
        if now >= self.next_frame && self.viewers.iter().any(Viewer::wants_frame) {
            let scene = scene();
            self.viewers
                .iter_mut()
                .filter(|viewer| viewer.wants_frame())
                .for_each(|viewer| viewer.show(&scene, terminal));
            // However costly the frames, they get a quarter of the time at most.
            self.next_frame = Instant::now() + FRAME_INTERVAL.max(3 * now.elapsed());
        }
        self.viewers.retain_mut(|viewer| viewer.flush().is_ok());
        let frame = self.viewers.iter().any(Viewer::wants_frame).then_some(self.next_frame);
        self.viewers.iter().filter_map(Viewer::due).chain(frame).min()
    }
}

fn new_secret() -> io::Result<String> {
    let mut random = [0; SECRET_LENGTH];
    File::open("/dev/urandom")?.read_exact(&mut random)?;
    Ok(random.iter().map(|byte| char::from(SECRET_ALPHABET[usize::from(byte % 32)])).collect())
}
