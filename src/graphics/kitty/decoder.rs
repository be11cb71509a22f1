//! Joins the chunks of a command.

use super::command::{Action, Command, Medium};
use super::pixels::check_header;
use super::reply::Fault;
use crate::graphics::base64::{Base64, DataFault};

const MAX_KEYS: usize = 1 << 10;

/// A whole command.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub command: Command,
    pub data: Result<Vec<u8>, Fault>,
}

#[derive(Clone)]
struct Upload {
    first: Command,
    data: Result<Base64, Fault>,
}

#[derive(Clone)]
enum Part {
    Keys(Vec<u8>),
    /// It belongs to the upload.
    Data {
        is_last: bool,
    },
    /// That of a command which takes none, or is malformed.
    Unused(Option<Box<Command>>),
}

#[derive(Clone)]
pub struct Decoder {
    part: Part,
    upload: Option<Upload>,
}

impl Default for Decoder {
    fn default() -> Self {
        Self { part: Part::Keys(Vec::new()), upload: None }
    }
}

impl Decoder {
    /// More of the current string, after its `G`.
    pub fn feed(&mut self, mut body: &[u8]) {
        if let Part::Keys(keys) = &mut self.part {
            let length = memchr::memchr(b';', body).unwrap_or(body.len());
            if keys.len() + length > MAX_KEYS {
                return self.part = Part::Unused(None);
            }
            keys.extend_from_slice(&body[..length]);
            let Some(data) = body.get(length + 1..) else { return };
            self.end_keys();
            body = data;
        }
        if let (Part::Data { .. }, Some(Upload { data: Ok(data), .. })) =
            (&self.part, &mut self.upload)
        {
            data.push(body);
        }
    }

    pub fn has_upload(&self) -> bool {
        self.upload.is_some()
    }

    pub fn is_over_limit(&self) -> bool {
        matches!(&self.upload, Some(Upload { data: Ok(data), .. }) if data.is_too_long())
    }

    pub fn end_string(&mut self) -> Option<Message> {
        self.end_keys();
        match std::mem::replace(&mut self.part, Part::Keys(Vec::new())) {
            Part::Keys(_) | Part::Data { is_last: false } => None,
            Part::Unused(command) => Some(Message { command: *command?, data: Ok(Vec::new()) }),
            Part::Data { is_last: true } => {
                let Upload { first, data } = self.upload.take()?;
                let data = data.and_then(|data| {
                    data.finish().map_err(|fault| match fault {
                        DataFault::NotBase64 => Fault::NotBase64,
                        DataFault::TooLong => Fault::TooMuchData,
                    })
                });
                Some(Message { command: first, data })
            }
        }
    }

    fn end_keys(&mut self) {
        let Part::Keys(keys) = &self.part else { return };
        let Some(command) = Command::parse(keys) else { return self.part = Part::Unused(None) };
        let has_more = command.number(b'm') == 1;
        match &mut self.upload {
            Some(Upload { first, .. }) if command.may_continue(first) => {
                first.set(b'q', first.number(b'q').max(command.number(b'q')));
                self.part = Part::Data { is_last: !has_more };
            }
            _ if command.has_data() => {
                // mpv sets `m` even for shared memory, where kitty ignores it.
                self.part =
                    Part::Data { is_last: !has_more || command.medium() != Some(Medium::Direct) };
                self.upload = Some(Upload {
                    data: check_header(&command).map(|()| Base64::default()),
                    first: command,
                });
            }
            _ => {
                self.upload.take_if(|_| command.action() == Some(Action::Delete));
                self.part = Part::Unused(Some(Box::new(command)));
            }
        }
    }
}
