//! What a sender and a receiver have in common.

use super::packet::{Damaged, Number, Packet, Reader, kind};
use super::parameters::Agreement;

/// For one packet.
pub const MAX_TRIES: u32 = 16;
pub const SILENCE: &str = "the far Kermit does not answer";
pub const CANCELLED: &str = "cancelled";
pub const GONE: &str = "the far Kermit has gone";
pub const LOSS_IN_STREAM: &str = "the line lost data while streaming; set kermit.streaming=false";

/// The names of the files that crossed whole, or why it stopped.
pub type Outcome = Result<Vec<String>, String>;

#[derive(Clone, Debug, Default)]
pub struct Progress {
    /// Of the current file.
    pub name: String,
    pub size: Option<u64>,
    pub bytes: u64,
    /// In all files.
    pub total_bytes: u64,
    pub retries: u32,
}

/// One side of a transfer.
pub trait Party {
    fn link(&self) -> &Link;

    fn link_mut(&mut self) -> &mut Link;

    fn take(&mut self, packet: Result<Packet, Damaged>);

    /// The peer has been silent for too long.
    fn time_out(&mut self);

    /// The line has room for more.
    fn go_on(&mut self) {}

    /// At the user's wish.
    fn cancel(&mut self) {
        self.link_mut().fail(CANCELLED);
    }

    /// The peer has ended, and whatever has taken its place must be sent nothing.
    fn peer_left(&mut self) {
        self.link_mut().outcome.get_or_insert(Err(GONE.to_owned()));
    }

    /// The transfer is over, and a file that is not whole must go.
    fn give_up_file(&mut self) {}

    /// How many bytes have been sent, but may not have arrived.
    fn bytes_under_way(&self) -> usize {
        0
    }

    /// Takes `input` up to the end of the transfer.
    fn feed(&mut self, input: &mut &[u8]) {
        let was_over = self.link().outcome.is_some();
        while self.link().outcome.is_some() == was_over {
            let link = self.link_mut();
            match link.reader.next(input, link.agreement.check) {
                Some(Ok(Packet { kind: kind::ERROR, data, .. })) => {
                    let words = String::from_utf8_lossy(&link.agreement.incoming.decode(&data))
                        .replace(char::is_control, " ");
                    link.outcome
                        .get_or_insert(Err(format!("the far Kermit says: {}", words.trim())));
                }
                Some(packet) => self.take(packet),
                None => break,
            }
        }
    }
}

#[derive(Default)]
pub struct Link {
    /// To be sent.
    pub output: Vec<u8>,
    pub outcome: Option<Outcome>,
    pub progress: Progress,
    /// The peer has answered.
    pub has_begun: bool,
    pub(super) agreement: Agreement,
    pub(super) reader: Reader,
    /// That of the packet that is due next.
    pub(super) number: Number,
}

impl Link {
    pub fn is_inside_packet(&self) -> bool {
        self.reader.is_inside_packet()
    }

    /// Ends the transfer, and tells the peer why.
    pub fn fail(&mut self, reason: &str) {
        if self.has_begun && self.outcome.is_none() {
            let data =
                self.agreement.outgoing.encode(&mut reason.as_bytes(), self.agreement.room.min(80));
            self.send(&Packet { number: self.number, kind: kind::ERROR, data });
        }
        self.outcome.get_or_insert(Err(reason.to_owned()));
    }

    /// A packet as the peer would send it now, for the fuzzer.
    #[cfg(any(test, fuzzing))]
    pub fn framed(&self, number: u8, kind: u8, data: &[u8]) -> Vec<u8> {
        let (packet, mut out) = (
            Packet {
                number: Number::default() + number.into(),
                kind,
                data: data[..data.len().min(999)].to_vec(),
            },
            Vec::new(),
        );
        packet.write(self.agreement.check, &mut out);
        out
    }

    pub(super) fn send(&mut self, packet: &Packet) {
        let Agreement { check, padding: (count, padding), line_end, .. } = self.agreement;
        self.output.extend(std::iter::repeat_n(padding, count));
        packet.write(check, &mut self.output);
        self.output.push(line_end);
    }

    pub(super) fn agree(&mut self, agreement: Agreement, is_7_bit: bool) {
        self.agreement = agreement;
        self.reader.keeps_high_bit = !is_7_bit && agreement.incoming.high_bit.is_none();
        self.has_begun = true;
    }

    pub(super) fn count(&mut self, bytes: usize) {
        self.progress.bytes += bytes as u64;
        self.progress.total_bytes += bytes as u64;
    }
}
