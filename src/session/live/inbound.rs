//! What happens to a received byte before the terminal gets it, in the order of Kermit's manual:
//! debug display, 7-bit display, translation, the log, and the mapping of line ends. Parity and
//! flow control come earlier, in the serial line.

use crate::ascii::{CR, DEL, LF};
use crate::settings::{Newline, Reception};
use crate::terminal::Terminal;

#[derive(Default)]
pub struct Inbound {
    pub reception: Reception,
    /// So many bytes at the front of the input are logged already, and stay as they are.
    cleared: usize,
    /// What a byte became, as far as the terminal has not taken it.
    changed: Vec<u8>,
    after_cr: bool,
}

impl Inbound {
    pub fn new(reception: Reception) -> Self {
        Self { reception, ..Self::default() }
    }

    pub fn has_pending(&self) -> bool {
        !self.changed.is_empty()
    }

    /// The rest of the input has gone elsewhere.
    pub fn forget_input(&mut self) {
        self.cleared = 0;
    }

    /// How many bytes at the front of the input are in the log already.
    pub fn logged_ahead(&self) -> usize {
        self.cleared
    }

    /// So many of those have come back from elsewhere.
    pub fn recall_input(&mut self, logged: usize) {
        self.cleared = logged;
    }

    /// Consumes `input` until the terminal wants a pause. What is left must be passed again.
    pub fn feed(&mut self, input: &mut &[u8], terminal: &mut Terminal, mut log: impl FnMut(&[u8])) {
        if self.cleared == 0 && self.reception == Reception::default() {
            // Logged first, so that the log holds even what we might crash on.
            log(input);
            self.cleared = input.len();
        }
        let mut logged = Vec::new();
        while (self.has_pending() || !input.is_empty()) && !terminal.needs_attention() {
            let left = if self.has_pending() {
                let taken = feed(terminal, &self.changed);
                self.changed.drain(..taken);
                self.changed.len()
            } else if self.cleared > 0 {
                let taken = feed(terminal, &input[..self.cleared]);
                *input = &input[taken..];
                self.cleared -= taken;
                self.after_cr = false;
                self.cleared
            } else {
                self.cleared =
                    input.iter().position(|&byte| self.may_change(byte)).unwrap_or(input.len());
                logged.extend_from_slice(&input[..self.cleared]);
                if self.cleared == 0 {
                    logged.extend(input.split_off_first().map(|&byte| self.change(byte, terminal)));
                }
                0
            };
            if left > 0 {
                break;
            }
        }
        log(&logged);
    }

    fn may_change(&self, byte: u8) -> bool {
        let Reception { debug, is_7_bit, ref translation, newline } = self.reception;
        debug
            || is_7_bit && !byte.is_ascii()
            || newline != Newline::CrLf && matches!(byte, CR | LF)
            || translation.contains_key(&byte)
    }

    /// Returns what to log.
    fn change(&mut self, byte: u8, terminal: &mut Terminal) -> u8 {
        if self.reception.debug {
            terminal.print(spelt_out(byte).as_bytes());
            return byte;
        } else if terminal.is_printing_transparently() {
            self.changed.push(byte);
            return byte;
        }
        let (is_text, byte) =
            (terminal.expects_text(), if self.reception.is_7_bit { byte & 0x7f } else { byte });
        let byte =
            self.reception.translation.get(&byte).filter(|_| is_text).copied().unwrap_or(byte);
        match (self.reception.newline, byte) {
            _ if !is_text => self.changed.push(byte),
            (Newline::Any, LF) if self.after_cr => {}
            (Newline::Cr | Newline::Any, CR) | (Newline::Lf | Newline::Any, LF) => {
                self.changed.extend([CR, LF])
            }
            _ => self.changed.push(byte),
        }
        self.after_cr = byte == CR && is_text;
        byte
    }
}

/// Returns how much was taken.
fn feed(terminal: &mut Terminal, bytes: &[u8]) -> usize {
    let mut rest = bytes;
    terminal.feed(&mut rest);
    bytes.len() - rest.len()
}

/// Kermit's notation. A line feed also ends the line, for easier reading.
fn spelt_out(byte: u8) -> String {
    let top_bit = if byte.is_ascii() { "" } else { "~" };
    match byte & 0x7f {
        LF => format!("{top_bit}^J\r\n"),
        control @ (..b' ' | DEL) => format!("{top_bit}^{}", char::from(control ^ 0x40)),
        printable => format!("{top_bit}{}", char::from(printable)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::export::screen_text;
    use crate::terminal::{Config, Event};
    use crate::vt::{PrintOrder, Setup, Size};

    fn receive(reception: &Reception, stream: &[u8], piece: usize) -> (Terminal, Vec<u8>) {
        let config =
            Config { setup: Setup { has_printer: true, ..Setup::default() }, ..Config::default() };
        let (mut terminal, mut inbound, mut log) =
            (Terminal::new(Size::STANDARD, config), Inbound::new(reception.clone()), Vec::new());
        for mut input in stream.chunks(piece) {
            while !input.is_empty() || inbound.has_pending() {
                inbound.feed(&mut input, &mut terminal, |bytes| log.extend_from_slice(bytes));
                terminal.screen_mut().commit_scrollback();
            }
        }
        (terminal, log)
    }

    /// The screen with `/` between lines, and the log. Neither may depend on how the bytes arrive.
    fn shown(reception: Reception, stream: &[u8]) -> (String, Vec<u8>) {
        let [whole, split] = [stream.len(), 1].map(|piece| receive(&reception, stream, piece)).map(
            |(terminal, log)| (screen_text(terminal.screen()).trim_end().replace('\n', "/"), log),
        );
        assert_eq!(whole, split);
        whole
    }

    #[test]
    fn the_debug_display_obeys_nothing_and_logs_the_bytes_as_they_came() {
        let stream = b"a\x1b[2J\xc1\x8d\x7f\nb";
        let reception = Reception { debug: true, is_7_bit: true, ..Reception::default() };
        assert_eq!(shown(reception, stream), ("a^[[2J~A~^M^?^J/b".to_owned(), stream.to_vec()));
    }

    #[test]
    fn translation_follows_the_7_bit_mask_spares_sequences_and_is_logged() {
        let reception = Reception {
            is_7_bit: true,
            translation: [(b'C', b'x')].into(),
            ..Reception::default()
        };
        assert_eq!(shown(reception, b"\xc3\x1b[2CC"), ("x  x".to_owned(), b"x\x1b[2Cx".to_vec()));
    }

    #[test]
    fn the_printer_gets_all_eight_bits() {
        let (mut terminal, _) = receive(
            &Reception { is_7_bit: true, ..Reception::default() },
            b"\x1b[5i\xe9\x1b[4i",
            99,
        );
        assert_eq!(terminal.take_events()[0], Event::Print(PrintOrder::Data(vec![0xe9])));
    }

    #[test]
    fn line_ends_are_mapped_on_the_screen_but_not_in_the_log() {
        let with = |newline, stream: &str| {
            shown(Reception { newline, ..Reception::default() }, stream.as_bytes())
        };
        assert_eq!(with(Newline::Cr, "a\rb"), ("a/b".to_owned(), b"a\rb".to_vec()));
        assert_eq!(with(Newline::Lf, "a\nb\rc").0, "a/c");
        assert_eq!(with(Newline::Any, "a\rb\nc\r\nd\n\ne").0, "a/b/c/d//e");
    }

    #[test]
    fn a_flood_is_logged_once() {
        let stream = "line\r\n".repeat(2000);
        for reception in
            [Reception::default(), Reception { newline: Newline::Any, ..Reception::default() }]
        {
            assert_eq!(shown(reception, stream.as_bytes()).1, stream.as_bytes());
        }
    }
}
