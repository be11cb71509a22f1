//! Cuts the bytes of commands into items. What is inside brackets or parentheses waits for their end.

use super::options::Position;

/// Far more than a whole colour map takes. The rest is skipped.
const MAX_GATHERED: usize = 1 << 12;

#[derive(Debug, PartialEq)]
pub enum Item<'a> {
    /// A letter, a digit or any other byte that stands by itself.
    Byte(u8),
    Position(Position),
    /// What follows the opening parenthesis.
    Options(&'a [u8]),
    /// Of a string.
    Character(u8),
    /// `;`
    Resynchronize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Between,
    Position,
    Options {
        depth: usize,
        is_in_brackets: bool,
        quote: Option<u8>,
    },
    String {
        quote: u8,
    },
    /// The same quote again would stand for itself.
    AfterString {
        quote: u8,
    },
}

#[derive(Clone, Default)]
pub struct Reader {
    state: State,
    gathered: Vec<u8>,
}

impl Reader {
    pub fn is_between_items(&self) -> bool {
        self.state == State::Between
    }

    pub fn is_in_string(&self) -> bool {
        matches!(self.state, State::String { .. } | State::Options { quote: Some(_), .. })
    }

    /// A `;` first ends what is open, and must then be read again.
    pub fn must_read_twice(&self, byte: u8) -> bool {
        byte == b';' && matches!(self.state, State::Position | State::Options { quote: None, .. })
    }

    /// `opens_commands` says that a parenthesis would hold commands and not options, as after F.
    pub fn read(&mut self, byte: u8, opens_commands: bool) -> Option<Item<'_>> {
        match (&mut self.state, byte) {
            (&mut State::String { quote }, _) if byte == quote => {
                self.state = State::AfterString { quote }
            }
            (State::String { .. }, _) => return Some(Item::Character(byte)),
            (&mut State::AfterString { quote }, _) if byte == quote => {
                self.state = State::String { quote };
                return Some(Item::Character(byte));
            }
            (State::AfterString { .. }, _) => {
                self.state = State::Between;
                return self.read(byte, opens_commands);
            }
            (State::Options { quote: quote @ Some(_), .. }, _) => {
                quote.take_if(|quote| *quote == byte);
                self.gather(byte);
            }
            (_, ..=b' ' | 0x7f) => {}
            (State::Position, b']' | b';') => {
                self.state = State::Between;
                return Some(Item::Position(Position::parse(&self.gathered)));
            }
            (State::Position, _) => self.gather(byte),
            (State::Options { depth: 1, .. }, b')') | (State::Options { .. }, b';') => {
                self.state = State::Between;
                return Some(Item::Options(&self.gathered));
            }
            (State::Options { depth, is_in_brackets, quote }, _) => {
                match byte {
                    b'(' => *depth += 1,
                    b')' => *depth -= 1,
                    b'[' | b']' => *is_in_brackets = byte == b'[',
                    b'"' | b'\'' if !*is_in_brackets => *quote = Some(byte),
                    _ => {}
                }
                self.gather(byte);
            }
            (State::Between, b'[') => self.begin(State::Position),
            (State::Between, b'(') if !opens_commands => {
                self.begin(State::Options { depth: 1, is_in_brackets: false, quote: None });
            }
            (State::Between, b'"' | b'\'') => self.state = State::String { quote: byte },
            (State::Between, b';') => return Some(Item::Resynchronize),
            (State::Between, _) => return Some(Item::Byte(byte)),
        }
        None
    }

    fn begin(&mut self, state: State) {
        self.state = state;
        self.gathered.clear();
    }

    fn gather(&mut self, byte: u8) {
        if self.gathered.len() < MAX_GATHERED {
            self.gathered.push(byte);
        }
    }
}
