//! A scripted terminal on a pty.
//!
//! It has no thread: it reads, answers and sends keys only while the test waits for something.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::ExitStatus;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::fs::{Mode, OFlags};
use rustix::process::Signal;
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, OptionalActions, Winsize};

pub use super::display::{ALTERNATE_SCREEN, Display};
pub use super::pictures::Protocol;
use super::process::Process;
use super::profile::{Delivery, Profile};
use super::sandbox::Sandbox;
use super::{Check, PATIENCE, ensure, eventually};

/// A child's first commands, so that what is typed after `ready` appears is not cooked.
pub const RAW_AND_READY: &str = "stty raw -echo; printf 'ready\\r\\n'";
/// A command for a child whose tty is raw.
pub const WAIT_FOR_KEY: &str = "dd bs=1 count=1 >/dev/null 2>&1";
pub const MENU_KEY: &str = "\x1d";
/// With Alt, which a full-screen program does not get.
pub const MENU_KEY_IN_FULL_SCREEN: &str = "\x1b\x1d";

#[derive(Clone, Copy)]
pub struct Window {
    pub cols: u16,
    pub rows: u16,
    /// Width and height of a cell in pixels.
    pub cell: (u16, u16),
    /// Whether the pty's pixel fields are filled in.
    pub tells_pixels: bool,
}

impl Window {
    pub const STANDARD: Self = Self { cols: 80, rows: 24, cell: (10, 20), tells_pixels: true };

    fn apply(self, pty: &File) {
        let (width, height) = if self.tells_pixels { self.cell } else { (0, 0) };
        let size = Winsize {
            ws_col: self.cols,
            ws_row: self.rows,
            ws_xpixel: self.cols * width,
            ws_ypixel: self.rows * height,
        };
        termios::tcsetwinsize(pty, size).unwrap();
    }
}

pub(super) fn open_pty_master() -> File {
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY;
    // Other tests fork meanwhile, and their children must not hold this pty open.
    #[cfg(target_os = "linux")]
    let flags = flags | OpenptFlags::CLOEXEC;
    let master = File::from(pty::openpt(flags).unwrap());
    pty::grantpt(&master).and_then(|()| pty::unlockpt(&master)).unwrap();
    master
}

/// Anew for each use, because macOS revokes every descriptor of a terminal whose session has ended.
fn open_slave(master: &File) -> File {
    let name = pty::ptsname(master, Vec::new()).unwrap();
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    File::from(rustix::fs::open(name, flags, Mode::empty()).unwrap())
}

pub struct Host {
    pub display: Display,
    pub sandbox: Sandbox,
    process: Option<Process>,
    profile: Profile,
    window: Window,
    master: File,
    /// Held open so that the tty's settings and unread input outlast the process.
    _slave: File,
    unsent: VecDeque<u8>,
    held_replies: String,
}

impl Host {
    pub fn new(profile: Profile) -> Self {
        Self::with_window(profile, Window::STANDARD)
    }

    pub fn with_window(profile: Profile, window: Window) -> Self {
        let master = open_pty_master();
        let slave = open_slave(&master);
        rustix::io::ioctl_fionbio(&master, true).unwrap();
        window.apply(&master);
        let Window { cols, rows, cell: (width, height), .. } = window;
        Self {
            display: Display::new((cols.into(), rows.into()), (width.into(), height.into())),
            sandbox: Sandbox::new(),
            process: None,
            profile,
            window,
            master,
            _slave: slave,
            unsent: VecDeque::new(),
            held_replies: String::new(),
        }
    }

    /// Starts a shell command line with this pty as its controlling terminal.
    pub fn start(&mut self, line: &str) -> &mut Self {
        let slave = open_slave(&self.master);
        let [stdin, stdout, stderr] = [(); 3].map(|()| slave.try_clone().unwrap());
        let mut command = self.sandbox.shell(line);
        command.stdin(stdin).stdout(stdout).stderr(stderr);
        // SAFETY: between fork and exec this makes two system calls and does not allocate.
        unsafe {
            command.pre_exec(|| {
                rustix::process::setsid()?;
                Ok(rustix::process::ioctl_tiocsctty(rustix::stdio::stdin())?)
            });
        }
        self.process = Some(Process::spawn(&mut command));
        self
    }

    /// Starts tekwrap, as the process that signals go to, around a shell script.
    pub fn wrap(&mut self, script: &str) -> &mut Self {
        self.wrap_with("", script)
    }

    pub fn wrap_with(&mut self, options: &str, script: &str) -> &mut Self {
        self.sandbox.write("child.sh", script);
        self.start(&format!("exec tekwrap {options} sh child.sh"))
    }

    /// Runs `script` on a raw tty, once tekwrap has had the answers to its questions.
    pub fn wrap_raw(&mut self, options: &str, script: &str) -> &mut Self {
        self.wrap_with(options, &format!("{RAW_AND_READY}; {WAIT_FOR_KEY}; {script}"));
        self.wait_for("ready").send(" ")
    }

    /// What the host shows once a child that writes `stream` has ended.
    #[track_caller]
    pub fn after(mut self, options: &str, stream: &str) -> Display {
        self.sandbox.write("stream", stream);
        assert_eq!(self.wrap_raw(options, "cat stream").finish(), 0);
        self.display
    }

    /// Runs a child that writes `output` and then records its input, for [`Self::heard`].
    #[track_caller]
    pub fn listen_after(&mut self, options: &str, output: impl AsRef<[u8]>) -> &mut Self {
        self.sandbox.write("output", output);
        self.wrap_raw(options, "cat output; printf listening; head -n 1 >heard");
        self.wait_for("listening")
    }

    /// Ends the child of [`Self::listen_after`], and returns what it read.
    #[track_caller]
    pub fn heard(&mut self) -> String {
        assert_eq!(self.send("\n").finish(), 0);
        self.sandbox.text("heard").trim_end_matches('\n').into()
    }

    pub fn send(&mut self, keys: impl AsRef<[u8]>) -> &mut Self {
        self.unsent.extend(keys.as_ref());
        self
    }

    /// Sends what a late host has kept back. From here on it answers promptly.
    pub fn release_replies(&mut self) -> &mut Self {
        self.profile.delivery = Delivery::Prompt;
        let replies = std::mem::take(&mut self.held_replies);
        assert!(!replies.is_empty(), "no reply was held");
        self.send(replies)
    }

    /// It answers as `profile` does from now on.
    pub fn change_profile(&mut self, profile: Profile) -> &mut Self {
        self.profile = profile;
        self
    }

    /// Acts on the screen, as the host's own keys do, with no word to the process.
    pub fn do_by_itself(&mut self, sequence: &str) -> &mut Self {
        self.display.feed(sequence.as_bytes(), &self.profile);
        self
    }

    #[cfg(target_os = "linux")]
    pub fn process_id(&self) -> u32 {
        self.process.as_ref().expect("a process").id()
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Self {
        self.process.as_mut().expect("a process").signal(signal);
        self
    }

    /// Ends the process with no chance to tidy up.
    pub fn kill(&mut self) {
        self.signal(Signal::KILL).process = None;
    }

    /// Closes the terminal, as when its window goes. The process runs on while it is kept.
    pub fn close(self) -> (Sandbox, Option<Process>) {
        (self.sandbox, self.process)
    }

    pub fn resize(&mut self, cols: u16, rows: u16) -> &mut Self {
        self.window = Window { cols, rows, ..self.window };
        self.display.resize(cols.into(), rows.into());
        self.window.apply(&self.master);
        self
    }

    /// Runs the terminal until `check` passes, and fails with the screen if it never does.
    #[track_caller]
    pub fn wait_until<T>(&mut self, mut check: impl FnMut(&Display) -> Check<T>) -> T {
        self.run_until(|host| check(&host.display))
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait_until(|display| display.line_of(text).ok_or(format!("{text:?} is not shown")));
        self
    }

    #[track_caller]
    pub fn wait_for_no(&mut self, text: &str) -> &mut Self {
        self.wait_until(|display| {
            ensure(display.line_of(text).is_none(), format!("{text:?} stays"))
        });
        self
    }

    #[track_caller]
    pub fn wait_for_stop(&mut self) -> &mut Self {
        self.run_until(|host| {
            ensure(host.process.as_ref().expect("a process").is_stopped(), "it has not stopped")
        });
        while self.receive() {}
        self
    }

    /// Waits for the process to end, reads the rest of its output and returns its status.
    #[track_caller]
    pub fn finish(&mut self) -> i32 {
        let status = self.end();
        status.code().unwrap_or_else(|| panic!("it ended by {status}"))
    }

    /// The same for a process that must die of SIGINT.
    #[track_caller]
    pub fn dies_of_interrupt(&mut self) {
        assert_eq!(self.end().signal(), Some(libc::SIGINT));
    }

    #[track_caller]
    fn end(&mut self) -> ExitStatus {
        let status = self.run_until(|host| {
            host.process.as_mut().expect("a process").status().ok_or("it is still running".into())
        });
        while self.receive() {}
        status
    }

    /// The tty's settings, in a form to compare.
    pub fn termios(&self) -> String {
        format!("{:?}", termios::tcgetattr(open_slave(&self.master)).unwrap())
    }

    /// What an outer shell would read now.
    pub fn unread_input(&mut self) -> String {
        const END: &str = "<end>";
        let mut slave = open_slave(&self.master);
        let mut settings = termios::tcgetattr(&slave).unwrap();
        settings.make_raw();
        termios::tcsetattr(&slave, OptionalActions::Now, &settings).unwrap();
        rustix::io::ioctl_fionbio(&slave, true).unwrap();
        self.send(END);
        let mut input = String::new();
        eventually(|| {
            self.transmit();
            let _would_block = slave.read_to_string(&mut input);
            ensure(input.ends_with(END), "the tty delivers nothing")
        });
        input.replace(END, "")
    }

    #[track_caller]
    fn run_until<T>(&mut self, mut check: impl FnMut(&mut Self) -> Check<T>) -> T {
        let deadline = Instant::now() + PATIENCE;
        loop {
            match check(self) {
                Ok(value) => return value,
                Err(complaint) if Instant::now() > deadline => {
                    let lines = self.display.lines();
                    let last = lines[lines.len().saturating_sub(60)..].join("\n");
                    panic!("gave up waiting: {complaint}. The host shows:\n{last}");
                }
                Err(_) => self.exchange(),
            }
        }
    }

    /// Moves bytes both ways until there is a lull, or for a short while.
    fn exchange(&mut self) {
        const LULL: Timespec = Timespec { tv_sec: 0, tv_nsec: 5_000_000 };
        let end = Instant::now() + Duration::from_millis(100);
        while Instant::now() < end {
            let mut events = PollFlags::IN;
            events.set(PollFlags::OUT, !self.unsent.is_empty());
            if rustix::event::poll(&mut [PollFd::new(&self.master, events)], Some(&LULL)) == Ok(0) {
                return;
            }
            self.receive();
            self.transmit();
        }
    }

    fn receive(&mut self) -> bool {
        let mut buffer = [0; 1 << 14];
        let count = self.master.read(&mut buffer).unwrap_or(0);
        let replies = self.display.feed(&buffer[..count], &self.profile);
        match self.profile.delivery {
            Delivery::Prompt | Delivery::Bytewise => self.unsent.extend(replies.bytes()),
            Delivery::Twice => self.unsent.extend(replies.repeat(2).bytes()),
            Delivery::Late => self.held_replies += &replies,
            Delivery::Never => {}
        }
        count > 0
    }

    fn transmit(&mut self) {
        let mut bytes = self.unsent.as_slices().0;
        if self.profile.delivery == Delivery::Bytewise && !bytes.is_empty() {
            // As on a slow line, so that each byte is read alone.
            std::thread::sleep(Duration::from_micros(500));
            bytes = &bytes[..1];
        }
        let count = self.master.write(bytes).unwrap_or(0);
        self.unsent.drain(..count);
    }
}
