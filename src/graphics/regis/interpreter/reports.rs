//! `R`: reports and graphics input.

use super::{Event, InputMode, Interpreter};
use crate::graphics::regis::macrographs::{MAX_STORED, Macrographs};
use crate::graphics::regis::options::Arguments;

/// The latest mistake, as `R(E)` tells it.
#[derive(Clone, Copy)]
pub struct Error {
    code: u8,
    byte: u8,
}

impl Error {
    pub const NONE: Self = Self { code: 0, byte: 0 };
    pub const TOO_MANY_CORNERS: Self = Self { code: 2, byte: 0 };
    pub const TOO_MANY_COORDINATES: Self = Self { code: 3, byte: 0 };
    pub const BAD_ALPHABET: Self = Self { code: 4, byte: 0 };
    pub const BAD_TEXT_SIZE: Self = Self { code: 9, byte: 0 };

    pub fn ignored(byte: u8) -> Self {
        Self { code: 1, byte }
    }

    pub fn stack_full(byte: u8) -> Self {
        Self { code: 7, byte }
    }

    pub fn stack_empty(byte: u8) -> Self {
        Self { code: 8, byte }
    }
}

impl Interpreter {
    pub(super) fn report(&mut self, option: u8, arguments: Arguments, macrographs: &Macrographs) {
        let detail = arguments.options().next().map(|(letter, _)| letter);
        // What the stream has stored must not be typed back, unless the user allows that.
        let stored = |text: &[u8]| if self.tells_text { text.to_vec() } else { Vec::new() };
        let reply = match (option, detail) {
            (b'P', Some(b'I')) => return self.events.push_back(Event::InputWanted),
            (b'P', _) => {
                format!("[{},{}]", self.at.0.round() as i32, self.at.1.round() as i32).into()
            }
            (b'M', Some(b'=')) => format!("\"{},{MAX_STORED}\"", macrographs.free_bytes()).into(),
            (b'M', Some(name)) => {
                [&[b'@', b'=', name], &stored(macrographs.text(name))[..], b"@;"].concat()
            }
            (b'L', _) => [b"A'", &stored(self.text.name_being_loaded())[..], b"'"].concat(),
            (b'E', _) => format!("\"{},{}\"", self.error.code, self.error.byte).into(),
            (b'I', _) => {
                let is_multiple = arguments.whole_number() == Some(1);
                self.input_mode =
                    if is_multiple { InputMode::Multiple } else { InputMode::OneShot };
                Vec::new()
            }
            _ => Vec::new(),
        };
        // A reply is no cheaper than a line across the page.
        self.work += 1 << 20;
        self.events.push_back(Event::Reply(reply));
    }
}
