//! Files that were never meant for a terminal.

use crate::ascii::{ESC, is_stray_control};

const UNPACK: &str = "unpack it first";
const CONVERT: &str = "convert it to PNG first";
/// How each starts, what it is, and what to do with it.
const SIGNATURES: [(&[u8], &str, &str); 8] = [
    (b"\x1f\x8b", "compressed with gzip", UNPACK),
    (b"\x1f\x9d", "compressed with compress", UNPACK),
    (b"\xfd7zXZ", "compressed with xz", UNPACK),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK),
    (b"PK\x03\x04", "a ZIP archive", UNPACK),
    (b"%PDF-", "a PDF", CONVERT),
    (b"%!PS", "PostScript", CONVERT),
    (b"\x7fELF", "a program", "to run it, write: tekwrap PROGRAM"),
];
const READABLE: &str = "Tek, Sixel, text, ANSI art, a recording, PNG, JPEG, GIF, WebP, BMP or TIFF";
const SAMPLE_LENGTH: usize = 4096;

#[derive(Debug, thiserror::Error)]
pub enum Foreign {
    #[error("is {what}, not {READABLE}; {cure}")]
    Known { what: &'static str, cure: &'static str },
    #[error("is of an unknown kind: not {READABLE}")]
    Unknown,
}

pub fn check(file: &[u8]) -> Result<(), Foreign> {
    match SIGNATURES.into_iter().find(|(signature, ..)| file.starts_with(signature)) {
        Some((_, what, cure)) => Err(Foreign::Known { what, cure }),
        None if is_binary(file) => Err(Foreign::Unknown),
        None => Ok(()),
    }
}

/// The controls that no terminal acts on are one byte in 25 of random data, and more of most files.
fn is_binary(file: &[u8]) -> bool {
    let sample = &file[..file.len().min(SAMPLE_LENGTH)];
    let is_stray = |pair: &&[u8]| pair[0] != ESC && is_stray_control(pair[1]);
    sample.windows(2).filter(is_stray).count() > (sample.len() / 50).max(3)
}
