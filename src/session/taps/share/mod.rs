//! `--share`: shows the screen to others over TCP. Nothing here ever waits for a spectator.

mod spectator;

use std::io::{self, Write};
use std::net::{SocketAddr, TcpListener};

use std::time::{Duration, Instant};

use crate::failure::{Failure, cause};
use crate::line::Endpoint;
use crate::scene::Scene;
use crate::settings::Sharing;
use crate::sys::{self, Until};
use crate::vt::{Line, Position};
use spectator::Spectator;

const MAX_SPECTATORS: usize = 32;
const FRAME_INTERVAL: Duration = Duration::from_millis(40);
/// Without the letters and digits that are easily confused. Each holds five bits.
const SECRET_ALPHABET: &[u8; 32] = b"abcdefghijkmnpqrstuvwxyz23456789";
const SECRET_LENGTH: usize = 16;

/// What the spectators are to see.
#[derive(Default)]
pub struct Broadcast {
    pub lines: Vec<Line>,
    pub cols: usize,
    pub cursor: Option<Position>,
    /// DECCKM, which the terminal of a spectator who types has to follow.
    pub has_application_arrows: bool,
}

pub struct Share {
    listener: TcpListener,
    address: SocketAddr,
    secret: Option<String>,
    options: Sharing,
    spectators: Vec<Spectator>,
    next_frame: Instant,
    /// How many spectators the user has last been told of.
    told_audience: usize,
}

impl Share {
    /// For a live terminal, whose screen may show anything.
    pub fn with_secret(endpoint: &Endpoint, options: Sharing) -> Result<Self, Failure> {
        let secret = new_secret().map_err(|error| Failure::io("cannot make a secret", &error))?;
        Ok(Self { secret: Some(secret), ..Self::for_anyone(endpoint, options)? })
    }

    pub fn for_anyone(endpoint: &Endpoint, options: Sharing) -> Result<Self, Failure> {
        let open = || {
            let listener = TcpListener::bind((endpoint.host.as_str(), endpoint.port))?;
            listener.set_nonblocking(true)?;
            Ok(Self {
                address: listener.local_addr()?,
                listener,
                secret: None,
                told_audience: 0,
                options,
                spectators: Vec::new(),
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
        self.spectators.iter().filter(|spectator| spectator.is_admitted()).count()
    }

    /// What to tell the user, if the audience has changed.
    pub fn take_news(&mut self) -> Option<String> {
        let audience = self.audience();
        (std::mem::replace(&mut self.told_audience, audience) != audience).then(|| {
            format!("Shared with {audience} {}", if audience == 1 { "viewer" } else { "viewers" })
        })
    }

    pub fn interests(&self) -> impl Iterator<Item = Until<'_>> {
        self.spectators
            .iter()
            .flat_map(Spectator::interests)
            .chain([Until::Readable(sys::handle(&self.listener))])
    }

    pub fn scene_changed(&mut self) {
        self.spectators.iter_mut().for_each(Spectator::outdate);
    }

    pub fn forget_pictures(&mut self) {
        self.spectators.iter_mut().for_each(Spectator::forget_pictures);
    }

    /// Lets spectators in and out, and returns what they have typed, if they may.
    pub fn listen(&mut self) -> Vec<u8> {
        while let Ok((mut stream, _)) = self.listener.accept() {
            // Those who never give the secret must not keep out those who would.
            if self.spectators.len() == MAX_SPECTATORS
                && let Some(idler) =
                    self.spectators.iter().position(|spectator| !spectator.is_admitted())
            {
                self.spectators.remove(idler);
            }
            if self.spectators.len() < MAX_SPECTATORS {
                self.spectators
                    .extend(Spectator::greet(stream, self.secret.clone(), self.options).ok());
            } else {
                let _ = stream.write(b"There is no room for another viewer.\r\n");
            }
        }
        let mut typed = Vec::new();
        self.spectators.retain_mut(|spectator| spectator.listen(&mut typed).is_ok());
        if self.options.takes_input { typed } else { Vec::new() }
    }

    /// A spectator that is still busy with the last frame skips this one.
    pub fn show(&mut self, scene: &Scene, broadcast: impl FnOnce() -> Broadcast) {
        let now = Instant::now();
        if now >= self.next_frame && self.spectators.iter().any(Spectator::wants_frame) {
            let broadcast = broadcast();
            self.spectators
                .iter_mut()
                .filter(|spectator| spectator.wants_frame())
                .for_each(|spectator| spectator.show(&broadcast, scene));
            // However costly the frames, they get a quarter of the time at most.
            self.next_frame = Instant::now() + FRAME_INTERVAL.max(3 * now.elapsed());
        }
        self.spectators.retain_mut(|spectator| spectator.flush().is_ok());
    }

    /// When to [show](Self::show) again, if nothing happens before.
    pub fn due(&self) -> Option<Instant> {
        let frame = self.spectators.iter().any(Spectator::wants_frame).then_some(self.next_frame);
        self.spectators.iter().filter_map(Spectator::due).chain(frame).min()
    }
}

fn new_secret() -> io::Result<String> {
    let mut random = [0; SECRET_LENGTH];
    getrandom::fill(&mut random).map_err(io::Error::other)?;
    Ok(random.iter().map(|byte| char::from(SECRET_ALPHABET[usize::from(byte % 32)])).collect())
}
