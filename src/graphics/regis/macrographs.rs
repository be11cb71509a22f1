//! Macrographs: text that is stored under a letter, and spliced in where `@` calls for it.

use std::sync::Arc;

pub const MAX_STORED: usize = 64 << 10;
const MAX_DEPTH: usize = 16;
/// What calls may cost, in bytes. Drawing counts too.
const MAX_CREDIT: usize = 1 << 20;
/// Each byte of the stream earns this much, so that its cost stays in proportion to its length.
const CREDIT_PER_BYTE: usize = 512;

#[derive(Clone)]
struct Call {
    name: usize,
    text: Arc<[u8]>,
    next: usize,
}

#[derive(Clone, Default)]
enum State {
    #[default]
    Passing,
    AfterAt,
    Naming,
    /// `name` is `None` if it is no letter. The text is then only skipped.
    Defining {
        name: Option<usize>,
        text: Vec<u8>,
        is_after_at: bool,
    },
}

#[derive(Clone, Default)]
pub struct Macrographs {
    texts: [Arc<[u8]>; 26],
    state: State,
    calls: Vec<Call>,
    spent: usize,
    has_exceeded_limit: bool,
}

impl Macrographs {
    pub fn is_calling(&self) -> bool {
        !self.calls.is_empty()
    }

    /// Whether the next byte of the stream would go straight to the reader, unless it is `@`.
    pub fn is_passing(&self) -> bool {
        matches!(self.state, State::Passing) && !self.is_calling()
    }

    /// The next byte of the innermost call. `None` once all have ended.
    pub fn next_byte(&mut self) -> Option<u8> {
        self.spend(1);
        while let Some(call) = self.calls.last_mut() {
            if let Some(&byte) = call.text.get(call.next) {
                call.next += 1;
                return Some(byte);
            }
            self.calls.pop();
        }
        None
    }

    pub fn earn(&mut self, bytes: usize) {
        self.spent = self.spent.saturating_sub(bytes * CREDIT_PER_BYTE);
    }

    /// Ends all calls once they have cost too much.
    pub fn spend(&mut self, cost: usize) {
        self.spent = (self.spent + cost).min(MAX_CREDIT);
        if self.spent == MAX_CREDIT {
            self.has_exceeded_limit |= self.is_calling();
            self.calls.clear();
        }
    }

    pub fn take_limit_flag(&mut self) -> bool {
        std::mem::take(&mut self.has_exceeded_limit)
    }

    /// Returns whether `byte` is the reader's. Inside a string `@` is plain.
    #[inline]
    pub fn passes(&mut self, byte: u8, is_in_string: bool) -> bool {
        match (&mut self.state, byte) {
            (State::Passing, b'@') if !is_in_string => self.state = State::AfterAt,
            (State::Passing, _) => return true,
            (State::AfterAt | State::Naming, ..=b' ') => {}
            (State::AfterAt, b':') => self.state = State::Naming,
            (State::AfterAt, _) => {
                self.state = State::Passing;
                match index_of(byte) {
                    Some(name) => self.call(name),
                    None if byte == b'.' => self.texts = Default::default(),
                    None => {}
                }
            }
            (State::Naming, _) => {
                self.state =
                    State::Defining { name: index_of(byte), text: Vec::new(), is_after_at: false };
            }
            (State::Defining { is_after_at: true, .. }, b';') => self.store(),
            (State::Defining { text, is_after_at, .. }, _) => {
                *is_after_at = byte == b'@';
                if text.len() <= MAX_STORED {
                    text.push(byte);
                }
            }
        }
        false
    }

    /// Abandons the calls, and any definition.
    pub fn interrupt(&mut self) {
        self.state = State::Passing;
        self.calls.clear();
    }

    pub fn text(&self, letter: u8) -> &[u8] {
        index_of(letter).map_or(&[], |name| &self.texts[name])
    }

    pub fn free_bytes(&self) -> usize {
        MAX_STORED - self.texts.iter().map(|text| text.len()).sum::<usize>()
    }

    fn call(&mut self, name: usize) {
        if self.calls.len() < MAX_DEPTH && self.calls.iter().all(|call| call.name != name) {
            self.calls.push(Call { name, text: self.texts[name].clone(), next: 0 });
        }
    }

    fn store(&mut self) {
        if let State::Defining { name: Some(name), mut text, .. } = std::mem::take(&mut self.state)
        {
            let is_cut = text.len() > MAX_STORED;
            text.pop();
            self.texts[name] = Arc::default();
            if is_cut || text.len() > self.free_bytes() {
                self.has_exceeded_limit = true;
            } else {
                self.texts[name] = text.into();
            }
        }
    }
}

fn index_of(letter: u8) -> Option<usize> {
    letter.is_ascii_alphabetic().then(|| usize::from(letter.to_ascii_uppercase() - b'A'))
}
