//! The side that receives files.

use std::collections::VecDeque;
use std::io;

use super::attributes::Attributes;
use super::link::{LOSS_IN_STREAM, Link, MAX_TRIES, Party, SILENCE};
use super::packet::{Check, Damaged, Number, Packet, kind};
use super::parameters::{Agreement, Options, Parameters};
use crate::ascii::{CR, LF};
use crate::failure::cause;

const MAX_NAME: usize = 200;

/// Where files go, one at a time.
pub trait Folder {
    fn begin(&mut self) -> io::Result<()>;

    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// `name` has no folder in it. Returns the name that the file got.
    fn keep(&mut self, name: &str) -> io::Result<String>;

    fn discard(&mut self);
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Opening,
    BetweenFiles,
    InFile,
}

pub struct Receiver<F> {
    link: Link,
    options: Options,
    pub folder: F,
    stage: Stage,
    /// From the packet that is due on.
    window: VecDeque<Option<Packet>>,
    /// What was said to the first packet, which may have to be said again.
    greeting: Vec<u8>,
    attributes: Attributes,
    /// A CR of a text file waits to see whether an LF follows.
    holds_cr: bool,
    tries: u32,
    kept: Vec<String>,
    /// A file that its sender gave up.
    dropped: Option<String>,
}

impl<F: Folder> Receiver<F> {
    pub fn new(options: Options, folder: F) -> Self {
        Self {
            link: Link::default(),
            options,
            folder,
            stage: Stage::Opening,
            window: VecDeque::new(),
            greeting: Vec::new(),
            attributes: Attributes::default(),
            holds_cr: false,
            tries: 0,
            kept: Vec::new(),
            dropped: None,
        }
    }

    fn greet(&mut self, data: &[u8]) {
        if self.stage == Stage::Opening {
            self.options.is_7_bit |= self.link.reader.has_seen_parity;
            let theirs = Parameters::parse(data);
            let ours = Parameters::ours(self.options).in_answer_to(theirs);
            self.link.agree(Agreement::between(ours, theirs), self.options.is_7_bit);
            self.greeting = ours.encode();
            self.link.progress.retries = 0;
            self.greeting.truncate(self.link.agreement.room.max(9));
            (self.stage, self.link.number) = (Stage::BetweenFiles, Number::default() + 1);
        }
        let check = std::mem::replace(&mut self.link.agreement.check, Check::Sum6);
        self.link.send(&Packet {
            number: Number::default(),
            kind: kind::ACK,
            data: self.greeting.clone(),
        });
        self.link.agreement.check = check;
    }

    fn answer(&mut self, number: Number, kind: u8) {
        self.link.send(&Packet { number, kind, data: Vec::new() });
    }

    fn ask_again(&mut self, number: Number) {
        self.link.progress.retries += 1;
        self.answer(number, kind::NAK);
    }

    /// Nothing has come that could be used.
    fn miss(&mut self) {
        self.tries += 1;
        if self.tries > MAX_TRIES * self.link.agreement.window as u32 {
            self.link.fail("too many retries");
        }
    }

    fn sort_in(&mut self, packet: Packet) {
        let (Agreement { window, streams, .. }, ahead) =
            (self.link.agreement, packet.number.since(self.link.number));
        if ahead >= window {
            self.miss();
            if self.link.number.since(packet.number) <= window {
                self.link.progress.retries += 1;
                self.answer(packet.number, kind::ACK);
            } else if streams {
                self.link.fail(LOSS_IN_STREAM);
            }
            return;
        }
        self.tries = 0;
        for missing in self.window.len()..ahead {
            self.ask_again(self.link.number + missing);
        }
        self.window.resize(self.window.len().max(ahead + 1), None);
        let (number, is_data) = (packet.number, packet.kind == kind::DATA);
        self.window[ahead] = Some(packet);
        while let Some(packet) = self.window.front_mut().and_then(Option::take) {
            self.window.pop_front();
            if let Err(error) = self.obey(packet) {
                return self.link.fail(&cause(&error));
            }
            self.link.number = self.link.number + 1;
        }
        // The sender takes the answer to the end of a file for proof that all is written.
        if if is_data { !streams } else { ahead == 0 } {
            self.answer(number, kind::ACK);
        }
    }

    fn obey(&mut self, Packet { kind, data, .. }: Packet) -> io::Result<()> {
        let decoded = || self.link.agreement.incoming.decode(&data);
        match (self.stage, kind) {
            (Stage::BetweenFiles, kind::FILE) => {
                self.link.progress.name =
                    safe_name(&decoded(), self.link.agreement.has_literal_names);
                (self.link.progress.size, self.link.progress.bytes, self.holds_cr) =
                    (None, 0, false);
                self.attributes = Attributes { size: None, is_text: self.options.is_text };
                self.stage = Stage::InFile;
                self.folder.begin()?;
            }
            (Stage::InFile, kind::ATTRIBUTES) => {
                self.attributes.add(&data);
                self.link.progress.size = self.attributes.size;
            }
            (Stage::InFile, kind::DATA) => {
                let bytes = if self.attributes.is_text {
                    self.with_own_line_ends(decoded())
                } else {
                    decoded()
                };
                self.link.count(bytes.len());
                self.folder.write(&bytes)?;
            }
            (Stage::InFile, kind::END_OF_FILE) => {
                self.stage = Stage::BetweenFiles;
                if data.starts_with(b"D") {
                    self.dropped = Some(self.link.progress.name.clone());
                } else {
                    self.folder.write(if self.holds_cr { &[CR] } else { &[] })?;
                    self.kept.push(self.folder.keep(&self.link.progress.name)?);
                }
            }
            (Stage::BetweenFiles, kind::END_OF_BATCH) => {
                let complaint =
                    self.dropped.take().map(|name| format!("the far Kermit gave up {name}"));
                self.link.outcome = Some(complaint.map_or(Ok(self.kept.clone()), Err));
            }
            _ => {
                return Err(io::Error::other(format!(
                    "an unexpected packet of type {}",
                    kind.escape_ascii()
                )));
            }
        }
        Ok(())
    }

    fn with_own_line_ends(&mut self, text: Vec<u8>) -> Vec<u8> {
        let mut changed = Vec::with_capacity(text.len());
        for byte in text {
            let follows_cr = std::mem::replace(&mut self.holds_cr, byte == CR);
            changed.extend((follows_cr && byte != LF).then_some(CR));
            changed.extend((byte != CR).then_some(byte));
        }
        changed
    }
}

impl<F: Folder> Party for Receiver<F> {
    fn link(&self) -> &Link {
        &self.link
    }

    fn link_mut(&mut self) -> &mut Link {
        &mut self.link
    }

    fn take(&mut self, packet: Result<Packet, Damaged>) {
        match packet {
            // Our last answer was lost.
            Ok(Packet { kind: kind::END_OF_BATCH, number, .. }) if self.link.outcome.is_some() => {
                self.answer(number, kind::ACK)
            }
            _ if self.link.outcome.is_some() => {}
            Ok(Packet { kind: kind::SEND_INIT, data, .. }) => self.greet(&data),
            _ if self.stage == Stage::Opening => {}
            // The echo of our own.
            Ok(Packet { kind: kind::ACK | kind::NAK, .. }) => {}
            Ok(packet) => self.sort_in(packet),
            Err(Damaged) if self.link.agreement.streams => self.link.fail(LOSS_IN_STREAM),
            Err(Damaged) => {
                self.ask_again(self.link.number);
                self.miss();
            }
        }
    }

    fn give_up_file(&mut self) {
        self.folder.discard();
    }

    fn time_out(&mut self) {
        self.link.reader.forget_packet();
        self.tries += self.link.agreement.window as u32;
        if self.tries > MAX_TRIES * self.link.agreement.window as u32 {
            self.link.fail(SILENCE);
        } else if !self.link.agreement.streams {
            self.ask_again(self.link.number);
        }
    }
}

/// The far end chooses no folder, and makes no hidden file nor one that looks like an option.
fn safe_name(name: &[u8], is_literal: bool) -> String {
    let name = String::from_utf8_lossy(name);
    let base = name.rsplit(['/', '\\', ':', ']']).next().unwrap_or_default();
    // VMS adds a version.
    let base = base
        .rsplit_once(';')
        .filter(|(_, version)| version.parse::<u32>().is_ok())
        .map_or(base, |(base, _)| base)
        .trim();
    let is_plain = |index, character: char| {
        !(character.is_control() || index == 0 && ".-~".contains(character))
    };
    let characters = base.char_indices().take_while(|&(index, _)| index < MAX_NAME);
    let name: String = characters
        .map(|(index, character)| if is_plain(index, character) { character } else { '_' })
        .collect();
    match name {
        name if name.is_empty() => "unnamed".to_owned(),
        name if is_literal || name.contains(char::is_lowercase) => name,
        name => name.to_ascii_lowercase(),
    }
}
