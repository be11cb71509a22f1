//! A child on plain pipes, which change no byte.

use std::io::{self, Read, Write};
use std::os::windows::io::{AsHandle, AsRawHandle, OwnedHandle};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use windows_sys::Win32::System::Threading::TerminateProcess;

use super::bridge;
use super::console::{self, Console, is_console};
use super::process::shell_status;
use crate::sys::socket::LocalStream;
use crate::sys::{Signal, SpawnError, Until, handle, wait};

/// How often we look whether ssh has logged in, while the far end is silent.
const LOGIN_CHECK: Duration = Duration::from_millis(100);

pub struct PipedChild {
    process: OwnedHandle,
    /// Until then its messages go straight to the console, among its questions.
    is_ours: Arc<AtomicBool>,
    pub has_keyboard: bool,
}

impl PipedChild {
    /// `status` is set before the loop's end of `far` sees the end of the output.
    pub fn spawn(
        command: &mut Command,
        far: &LocalStream,
        status: Arc<OnceLock<u8>>,
    ) -> Result<Self, SpawnError> {
        let has_keyboard = is_console(&io::stdin());
        command.stdin(if has_keyboard { Stdio::piped() } else { Stdio::inherit() });
        command.stdout(Stdio::piped());
        if is_console(&io::stderr()) {
            command.stderr(Stdio::piped());
        }
        let mut child = command.spawn().map_err(SpawnError::Exec)?;
        let (process, is_ours) =
            (child.as_handle().try_clone_to_owned()?, Arc::<AtomicBool>::default());
        match child.stdin.take() {
            Some(input) => bridge::carry_out(far, input)?,
            None => bridge::carry_out(far, io::sink())?,
        }
        let mut messages = Messages { screen: far.try_clone()?, is_ours: Arc::clone(&is_ours) };
        let errors = child.stderr.take().map(|mut errors| {
            std::thread::Builder::new()
                .name("messages".into())
                .spawn(move || io::copy(&mut errors, &mut messages))
        });
        let (errors, output) = (errors.transpose()?, child.stdout.take());
        let pipe = output.ok_or_else(|| io::Error::other("it has no output"))?;
        let adds_returns = !command.get_args().any(|word| word == "-tt");
        let output = WithReturns { pipe, adds_returns };
        bridge::carry_in(far, output, move || {
            let code = child.wait().ok().and_then(|status| status.code()).unwrap_or(1);
            let _ = errors.map(|thread| thread.join());
            console::attached().map(Console::insist);
            status.get_or_init(|| shell_status(code as u32));
        })?;
        Ok(Self { process, is_ours, has_keyboard })
    }

    /// ssh asks for passwords on the console itself. It is done with that when it writes, ends or
    /// takes the console raw.
    pub fn await_login(&self, near: &LocalStream) {
        let has_output = || {
            wait([Some(Until::Readable(handle(near)))], &[], Some(Instant::now() + LOGIN_CHECK))
                == [true]
        };
        while self.has_keyboard
            && !has_output()
            && !console::attached().is_some_and(Console::has_vt_input)
        {}
        self.is_ours.store(true, Ordering::SeqCst);
    }

    /// A program with no terminal can be told in no gentler way.
    pub fn end(&self, signal: Signal) {
        // SAFETY: the handle is that of our own child.
        unsafe { TerminateProcess(self.process.as_raw_handle(), signal.exit_status().into()) };
    }
}

struct Messages {
    screen: LocalStream,
    is_ours: Arc<AtomicBool>,
}

impl Write for Messages {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.is_ours.load(Ordering::SeqCst) {
            true => self.screen.write_all(bytes),
            false => io::stderr().write_all(String::from_utf8_lossy(bytes).as_bytes()),
        }
        .map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Puts a CR before each LF, as a terminal device does, unless a far one has done that.
struct WithReturns<Pipe> {
    pipe: Pipe,
    adds_returns: bool,
}

impl<Pipe: Read> Read for WithReturns<Pipe> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.adds_returns {
            return self.pipe.read(buffer);
        }
        let mut piece = vec![0; buffer.len() / 2];
        let count = self.pipe.read(&mut piece)?;
        let lines: Vec<_> = piece[..count].split(|&byte| byte == b'\n').collect();
        lines.join(&b"\r\n"[..]).as_slice().read(buffer)
    }
}
