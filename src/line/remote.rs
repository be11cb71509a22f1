//! A serial or network line, which can go down and come back while the terminal stays.

use std::io::{self, ErrorKind};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::{Address, Break, Connection, DialError, News, is_transient};
use crate::failure::cause;
use crate::sys::{Handle, Signal, WindowSize};

const RETRY_INTERVAL: Duration = Duration::from_millis(500);
const DIAL_CHECK_INTERVAL: Duration = Duration::from_millis(20);

type Link = Box<dyn Connection + Send>;

enum State {
    Up(Link),
    Down {
        retry_at: Option<Instant>,
    },
    /// On a thread, since a name lookup or a silent host can take long.
    Dialling(JoinHandle<Result<Link, DialError>>),
    Ended(Ending),
}

/// Why a line that does not reconnect is over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ending {
    pub message: String,
    /// To exit with.
    pub status: u8,
}

pub struct Remote {
    address: Address,
    term: String,
    reconnects: bool,
    state: State,
    size: Option<WindowSize>,
    news: Option<News>,
    /// Why the latest attempt to get the line back failed.
    refusal: Option<DialError>,
}

impl Remote {
    /// By default only a serial line `reconnects` by itself.
    pub fn dial(address: Address, term: &str, reconnects: Option<bool>) -> Result<Self, DialError> {
        Ok(Self {
            state: State::Up(address.dial(term)?),
            reconnects: reconnects.unwrap_or(matches!(address, Address::Serial(_))),
            address,
            term: term.to_owned(),
            size: None,
            news: None,
            refusal: None,
        })
    }

    pub fn ending(&self) -> Option<&Ending> {
        if let State::Ended(ending) = &self.state { Some(ending) } else { None }
    }

    fn link(&mut self) -> io::Result<&mut Link> {
        if let State::Up(link) = &mut self.state {
            Ok(link)
        } else {
            Err(io::Error::other("the line is down"))
        }
    }

    fn go_down(&mut self, reason: String, retries: bool) {
        self.state = State::Down { retry_at: retries.then(|| Instant::now() + RETRY_INTERVAL) };
        self.news = Some(News::Down { reason, retries });
    }

    fn lose(&mut self, error: Option<io::Error>) {
        let is_orderly = error.is_none() && !matches!(self.address, Address::Serial(_));
        let reason = match (&self.address, error) {
            (Address::Serial(port), _) => format!("{} was unplugged", port.device),
            (address, None) => format!("{address} closed the connection"),
            (address, Some(error)) => format!("lost {address}: {}", cause(&error)),
        };
        if self.reconnects {
            return self.go_down(reason, true);
        }
        let cure = if is_orderly { "" } else { "; connect again, or add --set line.reconnect=on" };
        self.state = State::Ended(Ending { message: reason + cure, status: u8::from(!is_orderly) });
    }

    fn start_dialling(&mut self) -> io::Result<()> {
        // The old line must be closed first: a port is exclusive, and so is an emulator's console.
        self.state = State::Down { retry_at: None };
        let (address, term) = (self.address.clone(), self.term.clone());
        self.state = State::Dialling(
            thread::Builder::new().name("dial".into()).spawn(move || address.dial(&term))?,
        );
        Ok(())
    }

    fn finish_dialling(&mut self) {
        let State::Dialling(thread) =
            std::mem::replace(&mut self.state, State::Down { retry_at: None })
        else {
            return;
        };
        let outcome =
            thread.join().unwrap_or_else(|_| Err(DialError::new("cannot connect", "try again")));
        self.refusal = outcome.as_ref().err().cloned();
        match outcome {
            Ok(mut link) => {
                if let Some(size) = self.size {
                    link.resize(size);
                }
                self.state = State::Up(link);
                self.news = Some(News::Up);
            }
            Err(_) if self.reconnects => {
                self.state = State::Down { retry_at: Some(Instant::now() + RETRY_INTERVAL) }
            }
            Err(error) => self.go_down(error.cause, false),
        }
    }
}

impl Connection for Remote {
    fn handle(&self) -> Option<Handle<'_>> {
        if let State::Up(link) = &self.state { link.handle() } else { None }
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let State::Up(link) = &mut self.state {
            match link.read(buffer) {
                Ok(0) => self.lose(None),
                Err(error) if !is_transient(&error) => self.lose(Some(error)),
                result => return result,
            }
        }
        if self.ending().is_some() { Ok(0) } else { Err(ErrorKind::WouldBlock.into()) }
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.link()?.write(bytes)
    }

    fn flush(&mut self) -> bool {
        self.link().is_ok_and(|link| link.flush())
    }

    fn resize(&mut self, size: WindowSize) {
        self.size = Some(size);
        if let Ok(link) = self.link() {
            link.resize(size);
        }
    }

    fn exit_status(&mut self) -> Option<u8> {
        self.ending().map(|ending| ending.status)
    }

    fn name(&self) -> String {
        self.address.to_string()
    }

    fn details(&self) -> Option<String> {
        Some(match (&self.state, &self.refusal) {
            (State::Up(link), _) => link.name(),
            (_, Some(refusal)) => format!("down: {refusal}"),
            (_, None) => "down".to_owned(),
        })
    }

    fn interrupt(&mut self) {
        let status = Signal::Interrupt.exit_status();
        self.state = State::Ended(Ending { message: "interrupted".to_owned(), status });
    }

    fn leaves_echo_to_us(&self) -> bool {
        matches!(&self.state, State::Up(link) if link.leaves_echo_to_us())
    }

    fn byte_time(&self) -> Duration {
        if let Address::Serial(port) = &self.address { port.byte_time() } else { Duration::ZERO }
    }

    fn send_break(&mut self, length: Break) -> io::Result<()> {
        self.link()?.send_break(length)
    }

    fn hang_up(&mut self) -> io::Result<()> {
        if matches!(self.address, Address::Serial(_)) {
            return self.link()?.hang_up();
        }
        self.go_down("Hung up".to_owned(), false);
        Ok(())
    }

    fn reconnect(&mut self) -> io::Result<()> {
        self.news =
            Some(News::Down { reason: format!("Connecting to {}", self.address), retries: true });
        self.start_dialling()
    }

    fn attend(&mut self) -> Option<Instant> {
        match &self.state {
            State::Down { retry_at: Some(at) } if *at <= Instant::now() => {
                if let Err(error) = self.start_dialling() {
                    self.go_down(cause(&error), true);
                }
            }
            State::Dialling(thread) if thread.is_finished() => self.finish_dialling(),
            _ => {}
        }
        match self.state {
            State::Down { retry_at } => retry_at,
            State::Dialling(_) => Some(Instant::now() + DIAL_CHECK_INTERVAL),
            State::Up(_) | State::Ended(_) => None,
        }
    }

    fn take_news(&mut self) -> Option<News> {
        self.news.take()
    }
}
