//! iTerm2's inline images: the bodies of OSC 1337.
//!
//! A file comes as `File=KEYS:DATA`, or as `MultipartFile=KEYS`, any number of `FilePart=DATA` and
//! `FileEnd`.

use super::base64::{Base64, DataFault};

/// The keys hold a file's name.
const MAX_HEAD: usize = 1 << 14;
/// None of them makes a terminal answer, ask the user or touch a file.
const SHELL_REPORTS: [&str; 4] =
    ["CurrentDir=", "RemoteHost=", "SetUserVar=", "ShellIntegrationVersion="];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Length {
    #[default]
    Auto,
    Cells(u16),
    Pixels(u16),
    /// Of the screen.
    Percent(u16),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Keys {
    pub width: Length,
    pub height: Length,
    /// It fills the width and the height, and does not only fit inside them.
    pub stretches: bool,
    pub keeps_cursor: bool,
    is_inline: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Message {
    Image(Keys, Vec<u8>),
    /// A file to be saved. Its data is not kept.
    Download,
    Damaged(DataFault),
    ReportCellSize,
    /// What a shell's integration tells the terminal.
    ShellReport(String),
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Head,
    WholeFile,
    Part,
    Skipping,
}

#[derive(Clone, Default)]
pub struct Decoder {
    state: State,
    head: Vec<u8>,
    file: Option<(Keys, Base64)>,
}

impl Decoder {
    /// More of the current string, after its `1337;`.
    pub fn feed(&mut self, mut body: &[u8]) {
        while self.state == State::Head
            && let Some(&byte) = body.split_off_first()
        {
            self.head.push(byte);
            if self.head == b"FilePart=" {
                self.state = State::Part;
            } else if byte == b':' && self.head.starts_with(b"File=") {
                self.file = Some((
                    Keys::parse(&self.head["File=".len()..self.head.len() - 1]),
                    Base64::default(),
                ));
                self.state = State::WholeFile;
            } else if self.head.len() > MAX_HEAD {
                self.state = State::Skipping;
            }
        }
        if let (State::WholeFile | State::Part, Some((keys, data))) = (self.state, &mut self.file)
            && keys.is_inline
        {
            data.push(body);
        }
    }

    pub fn has_upload(&self) -> bool {
        self.file.is_some()
    }

    pub fn is_over_limit(&self) -> bool {
        self.file.as_ref().is_some_and(|(_, data)| data.is_too_long())
    }

    pub fn end_string(&mut self) -> Option<Message> {
        let head = std::mem::take(&mut self.head);
        match (std::mem::take(&mut self.state), &head[..]) {
            (State::Head, b"ReportCellSize") => Some(Message::ReportCellSize),
            (State::Head, _)
                if SHELL_REPORTS.iter().any(|key| head.starts_with(key.as_bytes())) =>
            {
                Some(Message::ShellReport(
                    String::from_utf8_lossy(&head).replace(char::is_control, ""),
                ))
            }
            (State::Head, b"FileEnd") | (State::WholeFile, _) => {
                let (keys, data) = self.file.take()?;
                let image =
                    data.finish().map_or_else(Message::Damaged, |file| Message::Image(keys, file));
                Some(if keys.is_inline { image } else { Message::Download })
            }
            (State::Head, _) => {
                self.file =
                    Some((Keys::parse(head.strip_prefix(b"MultipartFile=")?), Base64::default()));
                None
            }
            (State::Part | State::Skipping, _) => None,
        }
    }
}

impl Keys {
    fn parse(text: &[u8]) -> Self {
        let mut keys = Self::default();
        for (key, value) in
            String::from_utf8_lossy(text).split(';').filter_map(|pair| pair.split_once('='))
        {
            match key {
                "width" => keys.width = Length::parse(value),
                "height" => keys.height = Length::parse(value),
                "preserveAspectRatio" => keys.stretches = value == "0",
                "doNotMoveCursor" => keys.keeps_cursor = value == "1",
                "inline" => keys.is_inline = value == "1",
                _ => {}
            }
        }
        keys
    }
}

impl Length {
    fn parse(text: &str) -> Self {
        let (digits, unit): (_, fn(u16) -> Self) =
            match (text.strip_suffix("px"), text.strip_suffix('%')) {
                (Some(digits), _) => (digits, Self::Pixels),
                (_, Some(digits)) => (digits, Self::Percent),
                _ => (text, Self::Cells),
            };
        // The cast saturates.
        let number = digits.parse::<f32>().ok().map(|number| number.round() as u16);
        number.filter(|&number| number > 0).map_or(Self::Auto, unit)
    }
}
