//! One client of a shared screen.

use std::io::{self, ErrorKind, Read, Write};
use std::net::TcpStream;

use std::time::{Duration, Instant};

use super::Broadcast;
use crate::host::Mirror;
use crate::line::is_transient;
use crate::line::telnet::{IAC, Protocol, Role};
use crate::scene::Scene;
use crate::settings::Sharing;
use crate::sys::{self, Until};

/// A spectator that takes nothing for this long is dropped.
const STALL_PATIENCE: Duration = Duration::from_secs(10);
const SECRET_PATIENCE: Duration = Duration::from_secs(120);
const PROBE_INTERVAL: Duration = Duration::from_secs(1);
/// Changes nothing between two frames.
const PROBE: &[u8] = b"\x1b[m";
/// WILL SUPPRESS-GO-AHEAD. On any port but 23 a telnet client stays in line mode until it is asked.
const NUDGE: &[u8] = &[IAC, 251, 3];
/// Takes the telnet offers off the screen of a raw client, which has printed them.
const ERASE_LINE: &[u8] = b"\r\x1b[K";
const MAX_ANSWER: usize = 64;
/// With little in the system's buffer, a slow spectator skips frames and does not lag.
const SEND_BUFFER: usize = 1 << 16;

pub struct Spectator {
    stream: TcpStream,
    options: Sharing,
    telnet: Option<Protocol>,
    has_spoken: bool,
    /// Set once it has closed its side. A client such as `nc </dev/null` goes on watching, and only
    /// a write tells it from one that has left.
    next_probe: Option<Instant>,
    /// The secret and the answer so far, until it is right.
    challenge: Option<(String, Vec<u8>)>,
    mirror: Mirror,
    has_application_arrows: bool,
    is_outdated: bool,
    unsent: Vec<u8>,
    last_progress: Instant,
}

impl Spectator {
    pub fn greet(stream: TcpStream, secret: Option<String>, options: Sharing) -> io::Result<Self> {
        stream.set_nonblocking(true)?;
        stream.set_nodelay(true)?;
        sys::socket::limit_send_buffer(&stream, SEND_BUFFER)?;
        let mut spectator = Self {
            stream,
            options,
            telnet: options
                .telnet
                .unwrap_or(options.takes_input)
                .then(|| Protocol::new(Role::Server)),
            has_spoken: false,
            next_probe: None,
            challenge: secret.map(|secret| (secret, Vec::new())),
            mirror: Mirror::new(options.graphics),
            has_application_arrows: false,
            is_outdated: true,
            unsent: Vec::new(),
            last_progress: Instant::now(),
        };
        if spectator.telnet.is_none() && options.telnet.is_none() {
            spectator.say(NUDGE);
        }
        if options.telnet != Some(false) {
            spectator.say(ERASE_LINE);
        }
        spectator.say(if spectator.is_admitted() { Mirror::GREETING } else { b"Secret: " });
        Ok(spectator)
    }

    pub fn is_admitted(&self) -> bool {
        self.challenge.is_none()
    }

    pub fn interests(&self) -> impl Iterator<Item = Until<'_>> {
        let stream = sys::handle(&self.stream);
        let reading = self.next_probe.is_none().then_some(Until::Readable(stream));
        reading.into_iter().chain((!self.unsent.is_empty()).then_some(Until::Writable(stream)))
    }

    /// When to [flush](Self::flush) again, if nothing happens before.
    pub fn due(&self) -> Option<Instant> {
        self.deadline().into_iter().chain(self.next_probe).min()
    }

    /// When it will be dropped if nothing changes.
    fn deadline(&self) -> Option<Instant> {
        let patience = if self.unsent.is_empty() {
            self.challenge.as_ref().map(|_| SECRET_PATIENCE)
        } else {
            Some(STALL_PATIENCE)
        };
        patience.map(|patience| self.last_progress + patience)
    }

    pub fn outdate(&mut self) {
        self.is_outdated = true;
    }

    pub fn forget_pictures(&mut self) {
        self.mirror.start_over();
    }

    pub fn wants_frame(&self) -> bool {
        self.is_outdated && self.is_admitted() && self.unsent.is_empty()
    }

    pub fn show(&mut self, broadcast: &Broadcast, scene: &Scene) {
        let frame = self.mirror.frame(&broadcast.lines, broadcast.cursor, broadcast.cols, scene);
        self.is_outdated = self.mirror.has_drafts();
        if self.options.takes_input
            && self.has_application_arrows != broadcast.has_application_arrows
        {
            self.has_application_arrows = broadcast.has_application_arrows;
            self.say(if broadcast.has_application_arrows { b"\x1b[?1h" } else { b"\x1b[?1l" });
        }
        self.say(&frame);
    }

    /// Adds its keys to `typed`. An error means that it is to be dropped.
    pub fn listen(&mut self, typed: &mut Vec<u8>) -> io::Result<()> {
        let mut buffer = [0; 1 << 10];
        let mut count = match self.stream.read(&mut buffer) {
            Err(error) if is_transient(&error) => return Ok(()),
            Ok(0) if self.is_admitted() => {
                self.next_probe.get_or_insert_with(Instant::now);
                return Ok(());
            }
            Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
            count => count?,
        };
        if !std::mem::replace(&mut self.has_spoken, true)
            && buffer[0] == IAC
            && self.options.telnet.is_none()
        {
            self.telnet.get_or_insert_with(|| Protocol::new(Role::Server));
        }
        if let Some(telnet) = &mut self.telnet {
            count = telnet.receive(&mut buffer[..count]);
            self.say(b"");
        }
        match self.is_admitted() {
            true => self.take_keys(&buffer[..count], typed),
            false => self.take_answer(&buffer[..count]),
        }
    }

    /// An error means that it is to be dropped.
    pub fn flush(&mut self) -> io::Result<()> {
        if self.next_probe.is_some_and(|due| due <= Instant::now()) {
            self.next_probe = Some(Instant::now() + PROBE_INTERVAL);
            self.say(PROBE);
        }
        while !self.unsent.is_empty() {
            match self.stream.write(&self.unsent) {
                Err(error) if is_transient(&error) => break,
                written => drop(self.unsent.drain(..written?)),
            }
            self.last_progress = Instant::now();
        }
        let is_stalled = self.deadline().is_some_and(|deadline| deadline <= Instant::now());
        if is_stalled || self.unsent.len() > 64 << 20 {
            Err(ErrorKind::TimedOut.into())
        } else {
            Ok(())
        }
    }

    /// A spectator that may not type can leave by `q` or Ctrl-C.
    fn take_keys(&mut self, keys: &[u8], typed: &mut Vec<u8>) -> io::Result<()> {
        if !self.options.takes_input && keys.iter().any(|key| b"q\x03".contains(key)) {
            return Err(ErrorKind::Interrupted.into());
        }
        // Telnet clients send Enter as CR NUL or CR LF.
        let is_tail = |index: usize| {
            index > 0 && keys[index - 1] == b'\r' && matches!(keys[index], 0 | b'\n')
        };
        typed.extend((0..keys.len()).filter(|&index| !is_tail(index)).map(|index| keys[index]));
        Ok(())
    }

    /// There is one try for each connection. What came with the answer is not typed.
    fn take_answer(&mut self, keys: &[u8]) -> io::Result<()> {
        let Some((secret, answer)) = &mut self.challenge else { return Ok(()) };
        for &key in keys {
            match key {
                b'\x7f' | b'\x08' => drop(answer.pop()),
                b'!'..=b'~' if answer.len() < MAX_ANSWER => answer.push(key.to_ascii_lowercase()),
                b'\r' | b'\n' if is_same(answer, secret.as_bytes()) => {
                    self.challenge = None;
                    self.say(&[b"\r\n", Mirror::GREETING].concat());
                    break;
                }
                b' ' => {}
                _ => {
                    self.say(b"\r\nThat is not the secret.\r\n");
                    return Err(ErrorKind::PermissionDenied.into());
                }
            }
        }
        Ok(())
    }

    fn say(&mut self, bytes: &[u8]) {
        if self.unsent.is_empty() && self.is_admitted() {
            self.last_progress = Instant::now();
        }
        match &mut self.telnet {
            Some(telnet) => {
                telnet.send(bytes);
                self.unsent.append(&mut telnet.outgoing);
            }
            None => self.unsent.extend_from_slice(bytes),
        }
    }
}

impl Drop for Spectator {
    /// Puts its terminal back, if it takes that at once.
    fn drop(&mut self) {
        if self.is_admitted() {
            self.say(Mirror::FAREWELL);
        }
        let _ = self.stream.write(&self.unsent);
    }
}

/// In a time that does not tell how much of it is right.
fn is_same(answer: &[u8], secret: &[u8]) -> bool {
    answer.len() == secret.len()
        && answer.iter().zip(secret).fold(0, |difference, (one, other)| difference | one ^ other)
            == 0
}
