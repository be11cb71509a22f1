//! A terminal on a pty that answers as kitty does, and reads as fast as it can.

use std::io::{Read, Write};
use std::time::{Duration, Instant};

use memchr::memmem;
use portable_pty::{Child, CommandBuilder, PtySize};

/// With cells of this size an inline page is 1000 pixels wide.
const SIZE: PtySize = PtySize { cols: 100, rows: 36, pixel_width: 1400, pixel_height: 1008 };
const ANSWERS: [(&str, &str); 7] = [
    ("\x1b[6n", "\x1b[1;1R"),
    ("\x1b[>0q", "\x1bP>|kitty(0.26.5)\x1b\\"),
    ("\x1b[>c", "\x1b[>1;4000;26c"),
    ("\x1b]10;?", "\x1b]10;rgb:dd/dd/dd\x1b\\"),
    ("\x1b]11;?", "\x1b]11;rgb:00/00/00\x1b\\"),
    ("\x1b_Gi=31", "\x1b_Gi=31;OK\x1b\\"),
    ("\x1b[c", "\x1b[?62;c"),
];
/// Questions are looked for only so far, to keep that out of the measurement.
const QUESTIONS_END: usize = 1 << 13;

pub struct Host {
    reader: Box<dyn Read + Send>,
    writer: Box<dyn Write + Send>,
    child: Box<dyn Child + Send + Sync>,
    buffer: Vec<u8>,
    pub received: Vec<u8>,
    searched: usize,
    /// Otherwise what has been searched is dropped now and then.
    pub keeps_all: bool,
}

impl Host {
    pub fn start(command: &[&str]) -> Self {
        let pty = portable_pty::native_pty_system().openpty(SIZE).unwrap();
        let (mut builder, folder) = (
            CommandBuilder::from_argv(command.iter().map(Into::into).collect()),
            std::env::current_dir().unwrap(),
        );
        builder.env_clear();
        builder.env("PATH", std::env::var_os("PATH").unwrap());
        [("TERM", "xterm-256color"), ("LANG", "C.UTF-8"), ("SHELL", "/bin/sh")]
            .iter()
            .for_each(|(name, value)| builder.env(name, value));
        builder.env("HOME", &folder);
        builder.env("SCREENDIR", folder.join("screen"));
        builder.cwd(folder);
        let child = pty.slave.spawn_command(builder).unwrap();
        let (reader, writer) =
            (pty.master.try_clone_reader().unwrap(), pty.master.take_writer().unwrap());
        Self {
            reader,
            writer,
            child,
            buffer: vec![0; 1 << 16],
            received: Vec::with_capacity(64 << 20),
            searched: 0,
            keeps_all: true,
        }
    }

    pub fn process_id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn count(&self, text: &str) -> usize {
        memmem::find_iter(&self.received, text).count()
    }

    /// From typing `keys` until `text` shows.
    pub fn time(&mut self, keys: &str, text: &str) -> Duration {
        let started = Instant::now();
        self.writer.write_all(keys.as_bytes()).unwrap();
        self.wait_for(text);
        started.elapsed()
    }

    pub fn wait_for(&mut self, text: &str) {
        let finder = memmem::Finder::new(text);
        loop {
            if let Some(start) = finder.find(&self.received[self.searched..]) {
                return self.searched += start + text.len();
            }
            self.searched = self.searched.max(self.received.len().saturating_sub(text.len()));
            if !self.keeps_all && self.searched > 1 << 20 {
                self.received
                    .drain(QUESTIONS_END..std::mem::replace(&mut self.searched, QUESTIONS_END));
            }
            self.read();
        }
    }

    pub fn read(&mut self) {
        let count = self.reader.read(&mut self.buffer).unwrap();
        let tail = &self.received[self.received.len().saturating_sub(300)..];
        assert!(count > 0, "it ended early: {}", tail.escape_ascii());
        let piece = &self.buffer[..count];
        if self.received.len() < QUESTIONS_END {
            let asked = ANSWERS
                .iter()
                .filter(|(question, _)| memmem::find(piece, question.as_bytes()).is_some());
            self.writer
                .write_all(asked.map(|(_, answer)| *answer).collect::<String>().as_bytes())
                .unwrap();
        }
        self.received.extend_from_slice(piece);
    }
}

impl Drop for Host {
    /// The child is waiting for a last key.
    fn drop(&mut self) {
        if std::thread::panicking() {
            return drop(self.child.kill());
        }
        let _ = self.writer.write_all(b"\r");
        let _ = std::io::copy(&mut self.reader, &mut std::io::sink());
        let _ = self.child.wait();
    }
}
