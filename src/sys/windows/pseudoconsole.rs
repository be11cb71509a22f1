//! A child on ConPTY.

use std::io::{self, Read, Write};
use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, mpsc};
use std::time::Duration;

use portable_pty::{CommandBuilder, MasterPty};

use super::bridge;
use super::process::shell_status;
use crate::sys::socket::LocalStream;
use crate::sys::{SpawnError, WindowSize};

const WHERE_IS_THE_CURSOR: &[u8] = b"\x1b[6n";
const AT_HOME: &[u8] = b"\x1b[1;1R";
/// ConPTY starts by asking that, and waits for ever. A Tek emulation never answers.
const ANSWER_PATIENCE: Duration = Duration::from_secs(2);

type Master = Arc<Mutex<Option<Box<dyn MasterPty + Send>>>>;

pub struct Pseudoconsole {
    master: Master,
}

/// Windows's own ConPTY draws the screen anew, and drops what it does not know. That of Windows
/// Terminal 1.22 passes everything on, and portable-pty takes it if it lies beside us.
pub fn passes_everything() -> bool {
    std::env::current_exe().is_ok_and(|own| {
        ["conpty.dll", "OpenConsole.exe"].iter().all(|name| own.with_file_name(name).is_file())
    })
}

impl Pseudoconsole {
    /// `status` is set before the loop's end of `far` sees the end of the output.
    pub fn spawn(
        program: &Path,
        command: &Command,
        size: WindowSize,
        far: &LocalStream,
        status: Arc<OnceLock<u8>>,
    ) -> Result<Self, SpawnError> {
        let pair =
            portable_pty::native_pty_system().openpty(size.into()).map_err(SpawnError::Pty)?;
        let has_asked = Arc::new(AtomicBool::new(false));
        let output = Output {
            pipe: pair.master.try_clone_reader().map_err(SpawnError::Pty)?,
            has_asked: Some(Arc::clone(&has_asked)),
        };
        let input = pair.master.take_writer().map_err(SpawnError::Pty)?;
        let (ended, end) = mpsc::channel();
        bridge::carry_in(far, output, move || {
            status.get_or_init(|| end.recv().unwrap_or(1));
        })?;
        let for_input = far.try_clone()?;
        bridge::in_background("first answer", move || {
            drop(start_input(&for_input, input, &has_asked))
        })?;

        let spawned = pair.slave.spawn_command(builder(program, command)?);
        let mut child = spawned.map_err(|error| SpawnError::Exec(io::Error::other(error)))?;
        drop(pair.slave);
        let master = Arc::new(Mutex::new(Some(pair.master)));
        let for_thread = Arc::clone(&master);
        bridge::in_background("child", move || {
            let _ = ended.send(child.wait().map_or(1, |status| shell_status(status.exit_code())));
            // Only this ends the output.
            close(&for_thread);
        })?;
        Ok(Self { master })
    }

    pub fn resize(&self, size: WindowSize) {
        if let Ok(Some(master)) = self.master.lock().as_deref() {
            let _ = master.resize(size.into());
        }
    }

    /// Its programs are told that their window is closing.
    pub fn hang_up(&self) -> io::Result<()> {
        // Closing can wait for the output to be read, which the caller is there to do.
        let master = Arc::clone(&self.master);
        bridge::in_background("hang up", move || close(&master))
    }
}

fn close(master: &Master) {
    let taken = master.lock().map(|mut master| master.take());
    drop(taken);
}

/// The builder would otherwise take its variables from the registry, and start in the user's home.
fn builder(program: &Path, command: &Command) -> io::Result<CommandBuilder> {
    let mut builder = CommandBuilder::new(program);
    builder.args(command.get_args());
    builder.cwd(std::env::current_dir()?);
    builder.env_clear();
    std::env::vars_os().for_each(|(name, value)| builder.env(name, value));
    for (name, value) in command.get_envs() {
        match value {
            Some(value) => builder.env(name, value),
            None => builder.env_remove(name),
        }
    }
    Ok(builder)
}

fn start_input(
    far: &LocalStream,
    mut input: Box<dyn Write + Send>,
    has_asked: &AtomicBool,
) -> io::Result<()> {
    let deadline = std::time::Instant::now() + ANSWER_PATIENCE;
    let readable = crate::sys::Until::Readable(crate::sys::handle(far));
    if crate::sys::wait([Some(readable)], &[], Some(deadline)) == [false]
        && has_asked.load(Ordering::SeqCst)
    {
        input.write_all(AT_HOME)?;
    }
    bridge::carry_out(far, input)
}

/// Notes whether the output starts with the question.
struct Output {
    pipe: Box<dyn Read + Send>,
    has_asked: Option<Arc<AtomicBool>>,
}

impl Read for Output {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.pipe.read(buffer)?;
        if let Some(has_asked) = self.has_asked.take() {
            let question = memchr::memmem::find(&buffer[..count], WHERE_IS_THE_CURSOR);
            has_asked.store(question.is_some(), Ordering::SeqCst);
        }
        Ok(count)
    }
}
