//! A command's keys. Most mean different things to different actions, so they keep their letters,
//! and each action names those that it reads.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Store,
    StoreAndPlace,
    Place,
    Query,
    Delete,
    AddFrame,
    ControlAnimation,
    ComposeFrames,
}

/// Where the data is. All but the first send a name in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Direct,
    File,
    /// To be deleted once it is read.
    TemporaryFile,
    SharedMemory,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Command {
    /// By the key's distance from `A`. A letter is kept as its code, and zero stands for no value.
    values: [u32; (b'z' - b'A' + 1) as usize],
}

impl Command {
    /// `None` if it is malformed, which kitty passes over in silence.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let mut command = Self { values: [0; _] };
        for pair in text.split(|&byte| byte == b',').filter(|pair| !pair.is_empty()) {
            let [key @ (b'A'..=b'Z' | b'a'..=b'z'), b'=', value @ ..] = pair else { return None };
            command.values[usize::from(key - b'A')] = match (key, value) {
                (b'a' | b'd' | b'o' | b't', &[letter]) => letter.into(),
                (b'z' | b'H' | b'V', _) => {
                    str::from_utf8(value).ok()?.parse::<i32>().ok()?.cast_unsigned()
                }
                _ => str::from_utf8(value).ok()?.parse().ok()?,
            };
        }
        Some(command)
    }

    pub fn number(&self, key: u8) -> u32 {
        self.values[usize::from(key - b'A')]
    }

    pub fn count(&self, key: u8) -> usize {
        self.number(key) as usize
    }

    pub fn signed(&self, key: u8) -> i32 {
        self.number(key).cast_signed()
    }

    pub fn letter(&self, key: u8) -> Option<u8> {
        u8::try_from(self.number(key)).ok().filter(|&letter| letter != 0)
    }

    pub fn set(&mut self, key: u8, value: u32) {
        self.values[usize::from(key - b'A')] = value;
    }

    pub fn action(&self) -> Option<Action> {
        Some(match self.letter(b'a').unwrap_or(b't') {
            b't' => Action::Store,
            b'T' => Action::StoreAndPlace,
            b'p' => Action::Place,
            b'q' => Action::Query,
            b'd' => Action::Delete,
            b'f' => Action::AddFrame,
            b'a' => Action::ControlAnimation,
            b'c' => Action::ComposeFrames,
            _ => return None,
        })
    }

    pub fn medium(&self) -> Option<Medium> {
        Some(match self.letter(b't').unwrap_or(b'd') {
            b'd' => Medium::Direct,
            b'f' => Medium::File,
            b't' => Medium::TemporaryFile,
            b's' => Medium::SharedMemory,
            _ => return None,
        })
    }

    pub fn image_id(&self) -> u32 {
        self.number(b'i')
    }

    /// A name that many images may have, and that means the newest of them.
    pub fn image_number(&self) -> u32 {
        self.number(b'I')
    }

    pub fn placement_id(&self) -> u32 {
        self.number(b'p')
    }

    pub fn has_data(&self) -> bool {
        matches!(
            self.action(),
            Some(Action::Store | Action::StoreAndPlace | Action::Query | Action::AddFrame)
        )
    }

    /// Later chunks have no keys but `m`, or repeat some of the first's.
    pub fn may_continue(&self, first: &Self) -> bool {
        let agrees = |&key: &u8| self.number(key) == 0 || self.number(key) == first.number(key);
        let is_same_action =
            matches!(self.action(), Some(Action::Store | Action::StoreAndPlace)) || agrees(&b'a');
        is_same_action && b"iIfsv".iter().all(agrees)
    }
}
