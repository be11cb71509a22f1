//! The side that sends a file.

use std::collections::VecDeque;
use std::io::Read;

use super::attributes::Attributes;
use super::link::{CANCELLED, GONE, LOSS_IN_STREAM, Link, MAX_TRIES, Party, SILENCE};
use super::packet::{Damaged, MAX_SHORT, Number, Packet, kind};
use super::parameters::{Agreement, Options, Parameters};
use crate::ascii::{CR, LF};
use crate::failure::cause;

/// So much is read, and so much is handed to the line, at a time.
const PORTION: usize = 1 << 16;
/// A packet holds no more than this share of what has lately arrived without a retry.
const CAUTION: usize = 8;

/// A packet that has not been acknowledged, or that follows one.
struct Sent {
    packet: Packet,
    tries: u32,
    is_acknowledged: bool,
}

pub struct Sender<R> {
    link: Link,
    options: Options,
    file: R,
    /// Read, and sent up to `next`.
    buffer: Vec<u8>,
    next: usize,
    /// The kind of packet to send next.
    stage: Option<u8>,
    window: VecDeque<Sent>,
    /// The characters that have arrived. Each retry halves it.
    trust: usize,
    /// Why the file is not sent to its end.
    interruption: Option<String>,
}

impl<R: Read> Sender<R> {
    /// It sends nothing until it is told to [go on](Party::go_on).
    pub fn new(options: Options, name: String, size: u64, file: R) -> Self {
        let mut link = Link::default();
        (link.progress.name, link.progress.size) = (name, Some(size));
        Self {
            link,
            options,
            file,
            buffer: Vec::new(),
            next: 0,
            stage: Some(kind::SEND_INIT),
            window: VecDeque::new(),
            trust: 0,
            interruption: None,
        }
    }

    /// The data of the packet that is due, and the kind that follows it.
    fn compose(&mut self, kind: u8) -> (Vec<u8>, Option<u8>) {
        let Agreement { outgoing, room, has_attributes, .. } = self.link.agreement;
        match kind {
            kind::SEND_INIT => (Parameters::ours(self.options).encode(), Some(kind::FILE)),
            kind::FILE => {
                let next = if has_attributes { kind::ATTRIBUTES } else { kind::DATA };
                (outgoing.encode(&mut self.link.progress.name.as_bytes(), room), Some(next))
            }
            kind::ATTRIBUTES => {
                let attributes =
                    Attributes { size: self.link.progress.size, is_text: self.options.is_text };
                (attributes.encode(room), Some(kind::DATA))
            }
            kind::DATA => {
                let mut rest = &self.buffer[self.next..];
                let data =
                    outgoing.encode(&mut rest, room.min((self.trust / CAUTION).max(MAX_SHORT - 5)));
                let taken = self.buffer.len() - rest.len() - self.next;
                self.next += taken;
                self.link.count(taken);
                (data, Some(kind::DATA))
            }
            kind::END_OF_FILE => (
                if self.interruption.is_some() { b"D".to_vec() } else { Vec::new() },
                Some(kind::END_OF_BATCH),
            ),
            _ => (Vec::new(), None),
        }
    }

    /// Returns whether there is more.
    fn read_ahead(&mut self) -> Result<bool, String> {
        if self.buffer.len() - self.next < self.link.agreement.room {
            let mut more = Vec::new();
            self.file
                .by_ref()
                .take(PORTION as u64)
                .read_to_end(&mut more)
                .map_err(|error| cause(&error))?;
            if self.options.is_7_bit
                && self.link.agreement.outgoing.high_bit.is_none()
                && !more.is_ascii()
            {
                return Err("the far Kermit cannot take 8-bit bytes over a 7-bit line".to_owned());
            }
            let mut last = self.buffer.last().copied();
            self.buffer.drain(..std::mem::take(&mut self.next));
            if self.options.is_text {
                for byte in more {
                    self.buffer
                        .extend((last.replace(byte) != Some(CR) && byte == LF).then_some(CR));
                    self.buffer.push(byte);
                }
            } else {
                self.buffer.append(&mut more);
            }
        }
        Ok(self.next < self.buffer.len())
    }

    fn acknowledge(&mut self, index: usize, data: &[u8]) {
        let sent = &mut self.window[index];
        sent.is_acknowledged = true;
        self.trust += sent.packet.data.len();
        match (sent.packet.kind, data.first()) {
            (kind::SEND_INIT, _) => {
                let ours = Parameters::ours(self.options);
                self.options.is_7_bit |= self.link.reader.has_seen_parity;
                self.link.agree(
                    Agreement::between(ours, Parameters::parse(data)),
                    self.options.is_7_bit,
                );
                self.link.progress.retries = 0;
            }
            (kind::ATTRIBUTES, Some(b'N')) | (kind::DATA, Some(b'X' | b'Z')) => self.note_refusal(),
            (kind::END_OF_BATCH, _) => self.finish(),
            _ => {}
        }
        while self.window.front().is_some_and(|sent| sent.is_acknowledged)
            && self.link.outcome.is_none()
        {
            self.window.pop_front();
        }
    }

    fn finish(&mut self) {
        let name = self.link.progress.name.clone();
        self.link.outcome.get_or_insert(self.interruption.clone().map_or(Ok(vec![name]), Err));
    }

    fn note_refusal(&mut self) {
        self.interruption
            .get_or_insert(format!("the far Kermit refused {}", self.link.progress.name));
    }

    /// The file has arrived, and only the end of the batch is unanswered.
    fn is_closing(&self) -> bool {
        self.window.front().is_some_and(|oldest| oldest.packet.kind == kind::END_OF_BATCH)
    }

    fn send_again(&mut self, index: usize, complaint: &str) {
        let Some(sent) = self.window.get_mut(index) else { return };
        sent.tries += 1;
        // A receiver asks for the oldest packet for each later one that is damaged.
        if sent.tries > MAX_TRIES * self.link.agreement.window as u32 && self.link.has_begun {
            return self.link.fail(complaint);
        }
        self.link.progress.retries += 1;
        self.trust /= 2;
        self.link.send(&sent.packet);
    }

    fn index_of(&self, number: Number) -> Option<usize> {
        self.window.iter().position(|sent| sent.packet.number == number)
    }
}

impl<R: Read> Party for Sender<R> {
    fn link(&self) -> &Link {
        &self.link
    }

    fn link_mut(&mut self) -> &mut Link {
        &mut self.link
    }

    fn go_on(&mut self) {
        let Agreement { window, streams, .. } = self.link.agreement;
        while let Some(mut kind) =
            self.stage.filter(|_| self.link.outcome.is_none() && self.link.output.len() < PORTION)
        {
            let only_data = self.window.iter().all(|sent| sent.packet.kind == kind::DATA);
            if !only_data || self.window.len() >= window {
                return;
            }
            if kind == kind::DATA {
                match self.read_ahead() {
                    Ok(true) if self.interruption.is_none() => {}
                    Ok(_) if self.window.is_empty() => kind = kind::END_OF_FILE,
                    Ok(_) => return,
                    Err(complaint) => return self.link.fail(&complaint),
                }
            }
            let data;
            (data, self.stage) = self.compose(kind);
            let packet = Packet { number: self.link.number, kind, data };
            self.link.send(&packet);
            self.link.number = self.link.number + 1;
            if streams && kind == kind::DATA {
                self.trust += packet.data.len();
            } else {
                self.window.push_back(Sent { packet, tries: 0, is_acknowledged: false });
            }
        }
    }

    fn take(&mut self, packet: Result<Packet, Damaged>) {
        const DAMAGE: &str = "too many retries";
        let Ok(Packet { kind, number, data }) = packet else {
            if self.window.len() == 1 && self.link.has_begun && self.link.outcome.is_none() {
                self.send_again(0, DAMAGE);
            }
            return;
        };
        let is_streaming =
            self.link.agreement.streams && self.stage == Some(kind::DATA) && self.window.is_empty();
        match (kind, self.index_of(number)) {
            (kind::NAK, Some(index)) => self.send_again(index, DAMAGE),
            _ if self.link.outcome.is_some() => {}
            (kind::ACK, Some(index)) => self.acknowledge(index, &data),
            (kind::ACK, None) if is_streaming && matches!(data.first(), Some(b'X' | b'Z')) => {
                self.note_refusal()
            }
            (kind::NAK, None) if is_streaming => self.link.fail(LOSS_IN_STREAM),
            // The answer to the first packet holds the peer's parameters, and must come itself.
            (kind::NAK, None) if !self.link.has_begun => self.send_again(0, DAMAGE),
            // Asking for the next packet acknowledges the one before.
            (kind::NAK, None) if number == self.link.number && self.window.len() == 1 => {
                self.acknowledge(0, &[])
            }
            (kind::NAK, None) if number == self.link.number => self.send_again(0, DAMAGE),
            _ => {}
        }
    }

    fn time_out(&mut self) {
        self.link.reader.forget_packet();
        if self.is_closing() {
            return self.finish();
        }
        let Some(oldest) = self.window.front_mut() else { return };
        oldest.tries += self.link.agreement.window as u32 - 1;
        self.send_again(0, SILENCE);
    }

    /// The receiver is asked to discard the file. A second cancelling does not wait for that.
    fn cancel(&mut self) {
        let is_in_file = matches!(self.stage, Some(kind::FILE | kind::ATTRIBUTES | kind::DATA));
        if self.link.has_begun && is_in_file && self.interruption.is_none() {
            self.interruption = Some(format!("{CANCELLED}; the far end may keep a part"));
        } else {
            self.link.fail(CANCELLED);
        }
    }

    fn peer_left(&mut self) {
        if self.is_closing() {
            self.finish();
        }
        self.link.outcome.get_or_insert(Err(GONE.to_owned()));
    }

    fn bytes_under_way(&self) -> usize {
        self.window.iter().map(|sent| sent.packet.data.len()).sum()
    }
}
