//! Files that were never meant for a terminal.

use crate::ascii::ESC;

const UNPACK: &str = "unpack it first";
const CONVERT: &str = "convert it to PNG first";
/// How each starts, what it is, and what to do with it.
const SIGNATURES: [(&[u8], &str, &str); 10] = [
    (b"\x1f\x8b", "compressed with gzip", UNPACK),
    (b"\x1f\x9d", "compressed with compress", UNPACK),
    (b"\xfd7zXZ", "compressed with xz", UNPACK),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK),
    (b"PK\x03\x04", "a ZIP archive", UNPACK),
    (b"\xff\xd8\xff", "a JPEG", "try: tekwrap img2sixel FILE"),
    (b"GIF8", "a GIF", "try: tekwrap img2sixel FILE"),
    (b"%PDF-", "a PDF", CONVERT),
    (b"%!PS", "PostScript", CONVERT),
    (b"\x7fELF", "a program", "to run it, write: tekwrap PROGRAM"),
];
const READABLE: &str = "Tek, Sixel, text, ANSI art, a recording, PNG or TIFF";
const SAMPLE_LENGTH: usize = 4096;

/// Why `file` cannot be read, worded to follow its name.
pub fn complaint(file: &[u8]) -> Option<String> {
    match SIGNATURES.iter().find(|(signature, ..)| file.starts_with(signature)) {
        Some((_, what, cure)) => Some(format!("is {what}, not {READABLE}; {cure}")),
        None => is_binary(file).then(|| format!("is of an unknown kind: not {READABLE}")),
    }
}

/// The controls that no terminal acts on are one byte in 25 of random data, and more of most files.
fn is_binary(file: &[u8]) -> bool {
    let sample = &file[..file.len().min(SAMPLE_LENGTH)];
    let is_stray = |pair: &&[u8]| {
        pair[0] != ESC && matches!(pair[1], 0x01..=0x04 | 0x06 | 0x10 | 0x12 | 0x14 | 0x15 | 0x19)
    };
    sample.windows(2).filter(is_stray).count() > (sample.len() / 50).max(3)
}
