//! Writes asciicast version 2, with the exact bytes beside any output that is not whole UTF-8.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, SystemTime};

use serde_json::Value;

use super::{
    EXACT_BYTES, EXTENSION_FIELD, EXTENSION_VERSION, RecordedSettings, SETTINGS_FIELD, ScreenSize,
};

/// Each call is one unbuffered write, so a crash loses nothing that came before it.
pub struct Recorder {
    file: File,
    /// The start of a character, which goes into the text of the next event.
    unfinished: Vec<u8>,
}

impl Recorder {
    /// Fails with `AlreadyExists` rather than overwrite a file. `term` is the far end's `TERM`.
    pub fn create(
        path: &Path,
        size: ScreenSize,
        term: &str,
        settings: RecordedSettings,
    ) -> io::Result<Self> {
        let ScreenSize { cols, rows } = size;
        let timestamp = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
        // Written out so that the version comes first, where `file` and others look for it.
        let header = format!(
            "{{\"version\": 2, \"width\": {cols}, \"height\": {rows}, \"timestamp\": {timestamp}, \
             \"env\": {{\"TERM\": {}}}, \"{EXTENSION_FIELD}\": {EXTENSION_VERSION}, \
             \"{SETTINGS_FIELD}\": {}}}\n",
            Value::from(term),
            Value::from_iter(settings)
        );
        let mut file = File::create_new(path)?;
        file.write_all(header.as_bytes())?;
        Ok(Self { file, unfinished: Vec::new() })
    }

    pub fn output(&mut self, elapsed: Duration, bytes: &[u8]) -> io::Result<()> {
        if bytes.is_empty() {
            return Ok(());
        }
        let (text, mut lines) = (self.decode(bytes), String::new());
        if text.as_bytes() != bytes {
            lines = event(elapsed, EXACT_BYTES, base64_simd::STANDARD.encode_to_string(bytes));
        }
        lines += &event(elapsed, "o", text);
        self.file.write_all(lines.as_bytes())
    }

    pub fn resize(&mut self, elapsed: Duration, size: ScreenSize) -> io::Result<()> {
        self.file.write_all(event(elapsed, "r", format!("{}x{}", size.cols, size.rows)).as_bytes())
    }

    /// The text for other players: whole characters, and Latin-1 for bytes that are not UTF-8.
    fn decode(&mut self, bytes: &[u8]) -> String {
        let bytes = [&std::mem::take(&mut self.unfinished), bytes].concat();
        let (mut text, mut chunks) = (String::new(), bytes.utf8_chunks().peekable());
        while let Some(chunk) = chunks.next() {
            text += chunk.valid();
            let may_go_on = chunks.peek().is_none()
                && str::from_utf8(chunk.invalid()).is_err_and(|error| error.error_len().is_none());
            if may_go_on {
                self.unfinished = chunk.invalid().to_vec();
            } else {
                text.extend(chunk.invalid().iter().copied().map(char::from));
            }
        }
        text
    }
}

fn event(elapsed: Duration, code: &str, data: String) -> String {
    let (seconds, micros) = (elapsed.as_secs(), elapsed.subsec_micros());
    format!("[{seconds}.{micros:06}, \"{code}\", {}]\n", Value::from(data))
}
