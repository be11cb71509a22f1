//! A conversation with an `sh` at the far end of one ssh connection.

use std::ffi::OsString;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use crate::failure::Failure;

/// Starts the lines that are ours, among whatever a shell's start-up files print.
const PREFIX: &str = "tekwrap-setup ";

pub struct FarShell {
    ssh: Child,
    input: Option<ChildStdin>,
    output: Option<BufReader<ChildStdout>>,
}

/// Pairs of a subject and what was said of it.
#[derive(Default)]
pub struct Report(Vec<(String, String)>);

impl Report {
    pub fn all(&self, subject: &str) -> Vec<&str> {
        self.0.iter().filter(|(known, _)| known == subject).map(|(_, text)| &text[..]).collect()
    }

    pub fn one(&self, subject: &str) -> &str {
        self.all(subject).first().copied().unwrap_or_default()
    }
}

impl FarShell {
    /// Everything else goes by standard input, so the user's shell has nothing to misread.
    pub fn open(arguments: &[OsString]) -> Result<Self, Failure> {
        let mut command = Command::new("ssh");
        command.args(["-T", "-o", "RemoteCommand=none"]).args(arguments).arg("sh");
        let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut ssh = spawned.map_err(|error| Failure::io("cannot run ssh", &error))?;
        Ok(Self { input: ssh.stdin.take(), output: ssh.stdout.take().map(BufReader::new), ssh })
    }

    /// A failure shows in the next report, with its cause.
    pub fn send(&mut self, bytes: &[u8]) {
        self.input.take_if(|input| input.write_all(bytes).is_err());
    }

    pub fn end_input(&mut self) {
        self.input = None;
    }

    /// What it says until it is ready.
    pub fn listen(&mut self) -> Result<Report, Failure> {
        let mut report = Report::default();
        for line in
            self.output.iter_mut().flat_map(|output| output.split(b'\n')).map_while(Result::ok)
        {
            let line = String::from_utf8_lossy(&line).replace(char::is_control, "");
            let Some(message) = line.strip_prefix(PREFIX) else { continue };
            match message.split_once(' ').unwrap_or((message, "")) {
                ("ready", _) => return Ok(report),
                ("error", cause) => return Err(Failure::new(format!("at the far end: {cause}"))),
                (subject, text) => report.0.push((subject.to_owned(), text.to_owned())),
            }
        }
        Err(Failure::new("ssh ended before the set-up did; it is safe to try again"))
    }
}

impl Drop for FarShell {
    fn drop(&mut self) {
        self.end_input();
        self.output = None;
        let _ = self.ssh.wait();
    }
}
