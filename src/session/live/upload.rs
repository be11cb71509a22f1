//! Typing a file to the far end, no faster than it can take it.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::time::{Duration, Instant};

use crate::ascii::{CR, LF};
use crate::settings::Typing;

/// Little enough that stopping takes effect soon on a slow line.
const PIECE: usize = 128;

pub struct Upload {
    name: String,
    reader: BufReader<File>,
    typing: Typing,
    size: u64,
    sent: u64,
    due: Instant,
}

/// With its name and its size.
pub fn open_plain_file(path: &Path) -> io::Result<(String, u64, File)> {
    // Opening a pipe would wait for its writer.
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a plain file"));
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy().into();
    Ok((name, metadata.len(), File::open(path)?))
}

impl Upload {
    pub fn open(path: &Path, typing: Typing) -> io::Result<Self> {
        let (name, size, file) = open_plain_file(path)?;
        Ok(Self { name, reader: BufReader::new(file), typing, size, sent: 0, due: Instant::now() })
    }

    pub fn due(&self) -> Instant {
        self.due
    }

    pub fn progress(&self) -> String {
        format!(
            "{}: {} of {} bytes, {}%",
            self.name,
            self.sent,
            self.size,
            (100 * self.sent).checked_div(self.size).unwrap_or(100)
        )
    }

    /// The next bytes to send, or `None` at the end. The pause after them starts once the line,
    /// which takes `byte_time` for each, has carried them.
    pub fn next_piece(&mut self, enter: &[u8], byte_time: Duration) -> io::Result<Option<Vec<u8>>> {
        let is_line_end = |byte: &u8| matches!(*byte, CR | LF);
        let most = if self.typing.char_delay.is_zero() { PIECE } else { 1 };
        let ahead = self.reader.fill_buf()?;
        let length =
            ahead.iter().position(is_line_end).map_or(ahead.len(), |index| index + 1).min(most);
        let mut piece = ahead[..length].to_vec();
        self.consume(length);
        let Some(&last) = piece.last() else { return Ok(None) };
        let is_crlf = last == CR && self.reader.fill_buf()?.first() == Some(&LF);
        if is_line_end(&last) && !self.typing.keeps_newlines {
            self.consume(usize::from(is_crlf));
            piece.splice(length - 1.., enter.iter().copied());
        }
        let ends_line = is_line_end(&last) && !(is_crlf && self.typing.keeps_newlines);
        let pause = self.typing.char_delay + self.typing.line_delay * u32::from(ends_line);
        self.due = Instant::now() + byte_time * piece.len() as u32 + pause;
        Ok(Some(piece))
    }

    fn consume(&mut self, count: usize) {
        self.reader.consume(count);
        self.sent += count as u64;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOUR: Duration = Duration::from_secs(3600);

    /// Each piece, followed by the whole hours of its pause.
    fn pieces(contents: &str, typing: Typing) -> String {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, contents).unwrap();
        let (mut upload, start, mut pieces) =
            (Upload::open(file.path(), typing).unwrap(), Instant::now(), String::new());
        while let Some(piece) = upload.next_piece(b"\r", Duration::ZERO).unwrap() {
            pieces += &format!(
                "{}{}",
                String::from_utf8(piece).unwrap(),
                (upload.due() - start).as_secs() / 3600
            );
        }
        assert!(upload.progress().ends_with("100%"));
        pieces
    }

    #[test]
    fn every_kind_of_line_end_is_one_enter_and_one_pause() {
        let typing = Typing { line_delay: HOUR, ..Typing::default() };
        assert_eq!(pieces("ab\nc\r\n\r\nd\re", typing), "ab\r1c\r1\r1d\r1e0");
        assert_eq!(pieces("a\r\nb\n", Typing { keeps_newlines: true, ..typing }), "a\r0\n1b\n1");
        assert_eq!(pieces("ab\r\n", Typing { char_delay: 2 * HOUR, ..typing }), "a2b2\r3");
    }
}
