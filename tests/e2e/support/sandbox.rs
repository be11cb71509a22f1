//! A temporary folder that is the home and working folder of everything a test runs.

use std::fs::{self, File};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::rc::Rc;
use std::sync::LazyLock;

use tempfile::TempDir;

use super::process::Process;
use super::{ensure, eventually};

const TEKWRAP: &str = env!("CARGO_BIN_EXE_tekwrap");

/// Clones share the folder, so a host can keep it alive.
#[derive(Clone)]
pub struct Sandbox(Rc<TempDir>);

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        // On macOS the folder is reached through a link, which programs would tell by its real name.
        Self(Rc::new(TempDir::new_in(std::env::temp_dir().canonicalize().unwrap()).unwrap()))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn create(&self, name: &str) -> File {
        File::create(self.path(name)).unwrap()
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.read(name)).into_owned()
    }

    #[track_caller]
    pub fn wait_for_file(&self, name: &str) {
        eventually(|| ensure(self.path(name).exists(), format!("there is no file {name}")));
    }

    /// Nothing of the developer's environment gets in but `PATH`, led by the binary under test.
    pub fn command(&self, program: &str) -> Command {
        let binaries = Path::new(TEKWRAP).parent().unwrap().display();
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .stdin(Stdio::null())
            .env_clear()
            .env("PATH", format!("{binaries}:{}", std::env::var("PATH").unwrap()))
            .env("HOME", self.0.path())
            .env("XDG_CONFIG_HOME", self.path("config"))
            .env("XDG_STATE_HOME", state_of_a_returning_user())
            .env("LANG", "C.UTF-8")
            .env("SHELL", "/bin/sh")
            .env("TERM", "xterm-256color");
        // The tests may have been started by `nohup` or `&`, and tekwrap respects what they ignore.
        // SAFETY: between fork and exec this makes only system calls, and installs no handler.
        unsafe {
            command.pre_exec(|| {
                for signal in [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT] {
                    libc::signal(signal, libc::SIG_DFL);
                }
                Ok(())
            });
        }
        command
    }

    pub fn shell(&self, line: &str) -> Command {
        let mut command = self.command("sh");
        command.args(["-c", line]);
        command
    }

    /// Runs a shell command line with no terminal on any of its streams.
    #[track_caller]
    pub fn run(&self, line: &str) -> Outcome {
        let mut process = Process::spawn(
            self.shell(line).stdout(self.create(".stdout")).stderr(self.create(".stderr")),
        );
        let status = eventually(|| process.status().ok_or(format!("`{line}` is still running")));
        Outcome {
            status: status.code().expect("the shell was killed"),
            stdout: self.text(".stdout"),
            stderr: self.text(".stderr"),
        }
    }

    /// The standard output of a command line that must succeed.
    #[track_caller]
    pub fn output(&self, line: &str) -> String {
        let outcome = self.run(line);
        assert_eq!(outcome.status, 0, "`{line}`: {}", outcome.stderr);
        outcome.stdout
    }

    /// Fails at once for a missing program, where a terminal would only be waited for in vain.
    #[track_caller]
    pub fn require(&self, program: &str) {
        assert_eq!(self.run(&format!("command -v {program}")).status, 0, "install {program}");
    }
}

/// One who has seen the hint that comes with the first plot.
fn state_of_a_returning_user() -> &'static Path {
    static STATE: LazyLock<PathBuf> = LazyLock::new(|| {
        let state = Path::new(env!("CARGO_TARGET_TMPDIR")).join("state");
        fs::create_dir_all(state.join("tekwrap")).unwrap();
        fs::write(state.join("tekwrap/hint-seen"), "").unwrap();
        state
    });
    &STATE
}
