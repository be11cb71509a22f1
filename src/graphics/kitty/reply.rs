//! Replies. They are typed to the child, so they hold only numbers and fixed words.

use super::command::Command;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Invalid,
    NotBase64,
    NotZlib,
    NotPng,
    TooLittleData,
    TooMuchData,
    TooLarge,
    NoRoom,
    NoImage,
    NoFrame,
    NoParent,
    /// The same whether files are refused or this one cannot be read.
    NoFile,
}

impl Fault {
    fn text(self) -> &'static str {
        match self {
            Self::Invalid => "EINVAL:invalid keys",
            Self::NotBase64 => "EINVAL:invalid base64",
            Self::NotZlib => "EINVAL:invalid zlib",
            Self::NotPng => "EBADPNG:invalid PNG",
            Self::TooLittleData => "ENODATA:too little data",
            Self::TooMuchData => "EFBIG:too much data",
            Self::TooLarge => "EFBIG:image too large",
            Self::NoRoom => "ENOSPC:too many frames",
            Self::NoImage => "ENOENT:no such image",
            Self::NoFrame => "ENOENT:no such frame",
            Self::NoParent => "ENOPARENT:no such parent",
            Self::NoFile => "EBADF:not allowed",
        }
    }
}

/// Empty for a command that names no image, or has asked for quiet.
pub fn reply(command: &Command, outcome: Result<(), Fault>) -> Vec<u8> {
    let quiet_from = if outcome.is_ok() { 1 } else { 2 };
    if command.number(b'q') >= quiet_from || command.image_id() == 0 && command.image_number() == 0
    {
        return Vec::new();
    }
    let has_frame = command.action() == Some(super::command::Action::AddFrame);
    let keys = if has_frame { &b"iIpr"[..] } else { b"iIp" }
        .iter()
        .filter(|&&key| command.number(key) != 0);
    let names: Vec<_> =
        keys.map(|&key| format!("{}={}", char::from(key), command.number(key))).collect();
    format!("\x1b_G{};{}\x1b\\", names.join(","), outcome.map_or_else(Fault::text, |()| "OK"))
        .into_bytes()
}
