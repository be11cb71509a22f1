//! A pipe whose writer may take its time.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use crate::{files, sys};

/// A writer that is silent for this long is not about to finish.
const PAUSE: Duration = Duration::from_millis(100);
/// Nor is one that goes on for this long.
const LONGEST_WAIT: Duration = Duration::from_millis(500);
const PIECE: usize = 1 << 16;

pub struct Pipe {
    pieces: Receiver<io::Result<Vec<u8>>>,
}

impl Pipe {
    /// `None` if `path` is an ordinary file or the keyboard, or cannot be opened.
    pub fn open(path: &Path) -> Option<Self> {
        let is_stdin = path == Path::new("-");
        if !sys::fs::is_stream(files::real_path(path)) || is_stdin && io::stdin().is_terminal() {
            return None;
        }
        let mut reader: Box<dyn Read + Send> =
            if is_stdin { Box::new(io::stdin()) } else { Box::new(File::open(path).ok()?) };
        let (sender, pieces) = mpsc::sync_channel(4);
        let forward = move || {
            let mut buffer = vec![0; PIECE];
            loop {
                let piece = match reader.read(&mut buffer) {
                    Ok(0) => return,
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                    read => read.map(|count| buffer[..count].to_vec()),
                };
                let has_failed = piece.is_err();
                if sender.send(piece).is_err() || has_failed {
                    return;
                }
            }
        };
        std::thread::Builder::new().name("pipe".into()).spawn(forward).ok()?;
        Some(Self { pieces })
    }

    /// Waits for bytes, and adds them to `head` until the writer pauses. Returns false at the end.
    pub fn read_burst(&self, head: &mut Vec<u8>) -> io::Result<bool> {
        let Ok(first) = self.pieces.recv() else { return Ok(false) };
        head.extend(first?);
        let deadline = Instant::now() + LONGEST_WAIT;
        while Instant::now() < deadline {
            match self.pieces.recv_timeout(PAUSE) {
                Ok(piece) => head.extend(piece?),
                Err(RecvTimeoutError::Timeout) => break,
                Err(RecvTimeoutError::Disconnected) => return Ok(false),
            }
        }
        Ok(true)
    }

    /// What is still to come, up to the end or an error.
    pub fn into_pieces(self) -> impl Iterator<Item = Vec<u8>> + Send {
        self.pieces.into_iter().map_while(Result::ok)
    }
}
