//! The built program on Windows, or under Wine. Those in `e2e` need a POSIX system.

#![cfg(windows)]

use std::fs;
use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Command, Output, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};
use tempfile::TempDir;

const TEKWRAP: &str = env!("CARGO_BIN_EXE_tekwrap");
const PATIENCE: Duration = Duration::from_secs(20);
/// A page with a diagonal and a label.
const PLOT: &[u8] = b"\x1b\x0c\x1d#d#D4d<D\x1d,d#D\x1fVolts\x1b\x03";
const MENU_KEY: &str = "\x1d";

fn folder_with_plot() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("plöt.tek"), PLOT).unwrap();
    folder
}

fn tekwrap(folder: &TempDir, arguments: &str) -> Command {
    let mut command = Command::new(TEKWRAP);
    command.args(arguments.split(' ')).current_dir(folder).env("APPDATA", folder.path());
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

#[track_caller]
fn assert_shows_plot(output: &Output) {
    let text = String::from_utf8_lossy(&output.stdout);
    let dots = text.chars().filter(|character| ('\u{2801}'..='\u{28ff}').contains(character));
    assert!(text.contains("Volts") && dots.count() > 20, "{output:?}");
}

fn listen() -> (TcpListener, u16) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    (listener, port)
}

fn accept(listener: &TcpListener) -> TcpStream {
    let (stream, _) = listener.accept().unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream
}

#[track_caller]
fn hears(far: &mut TcpStream, expected: &[u8]) {
    let mut heard = vec![0; expected.len()];
    far.read_exact(&mut heard).unwrap();
    assert_eq!(heard, expected);
}

/// tekwrap in a console of its own.
struct Window {
    child: Box<dyn Child + Send + Sync>,
    master: Option<Box<dyn MasterPty + Send>>,
    keys: Box<dyn Write + Send>,
    pieces: Receiver<Vec<u8>>,
    shown: Vec<u8>,
}

impl Window {
    fn open(folder: &TempDir, arguments: &str) -> Self {
        Self::running(folder, TEKWRAP, arguments)
    }

    fn running(folder: &TempDir, program: &str, arguments: &str) -> Self {
        let pair = portable_pty::native_pty_system().openpty(PtySize::default()).unwrap();
        // Wine needs a program in between, which `.ci/wine` names.
        let programs = std::env::var_os("TEKWRAP_TEST_STARTER").into_iter().chain([program.into()]);
        let mut command = CommandBuilder::from_argv(programs.collect());
        command.args(arguments.split(' '));
        command.cwd(folder.path());
        command.env("APPDATA", folder.path());
        let (mut output, (sender, pieces)) =
            (pair.master.try_clone_reader().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = output.read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        let keys = pair.master.take_writer().unwrap();
        let child = pair.slave.spawn_command(command).unwrap();
        Self { child, master: Some(pair.master), keys, pieces, shown: Vec::new() }
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        while !self.text().contains(text) {
            let Ok(piece) = self.pieces.recv_timeout(PATIENCE) else {
                panic!("{text:?} is not in {:?}", self.text());
            };
            // A console does not start until it has this answer.
            if self.shown.is_empty() && piece.starts_with(b"\x1b[6n") {
                self.press("\x1b[1;1R");
            }
            self.shown.extend(piece);
        }
        self
    }

    fn text(&self) -> String {
        String::from_utf8_lossy(&self.shown).into_owned()
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}

#[test]
fn render_writes_a_picture_and_never_over_its_input() {
    let folder = folder_with_plot();
    for _ in 0..2 {
        assert!(tekwrap(&folder, "render plöt.tek -o out.png").status().unwrap().success());
    }
    let png = fs::read(folder.path().join("out.png")).unwrap();
    let info = png::Decoder::new(std::io::Cursor::new(&png)).read_info().unwrap().info().size();
    assert_eq!(info, (1024, 780));
    assert!(!tekwrap(&folder, "render out.png -o OUT.PNG").status().unwrap().success());
    assert_eq!(fs::read(folder.path().join("out.png")).unwrap(), png);
}

#[test]
fn show_draws_a_file_and_a_pipe() {
    let folder = folder_with_plot();
    assert_shows_plot(&tekwrap(&folder, "show plöt.tek").output().unwrap());
    let mut child = tekwrap(&folder, "show -").stdin(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(PLOT).unwrap();
    assert_shows_plot(&child.wait_with_output().unwrap());
}

#[test]
fn a_command_on_pipes_keeps_its_plot_and_status_and_its_recording_plays() {
    let folder = folder_with_plot();
    let output =
        tekwrap(&folder, "--record out.cast cmd /c type plöt.tek & exit 7").output().unwrap();
    assert_shows_plot(&output);
    assert_eq!(output.status.code(), Some(7));
    Window::open(&folder, "play out.cast").shows("Volts");
}

#[test]
fn what_is_missing_is_named() {
    let folder = folder_with_plot();
    for (arguments, status, message) in
        [("no-such-program", 127, "command not found"), ("serial COM250", 1, "is it plugged in?")]
    {
        let output = tekwrap(&folder, arguments).output().unwrap();
        assert!(String::from_utf8_lossy(&output.stderr).contains(message), "{output:?}");
        assert_eq!(output.status.code(), Some(status));
    }
}

#[test]
fn settings_come_from_the_roaming_folder() {
    let folder = folder_with_plot();
    fs::create_dir(folder.path().join("tekwrap")).unwrap();
    fs::write(folder.path().join(r"tekwrap\config.toml"), "graphics = 'ascii'\r\n").unwrap();
    let output = tekwrap(&folder, "show plöt.tek").output().unwrap();
    assert!(output.stdout.is_ascii() && output.stdout.contains(&b'V'), "{output:?}");
}

#[test]
fn a_network_line_carries_keys_and_plots_and_the_menu_has_no_suspending() {
    let (folder, (listener, port)) = (folder_with_plot(), listen());
    let mut window = Window::open(&folder, &format!("connect tcp://127.0.0.1:{port}"));
    window.shows("connected");
    let mut far = accept(&listener);
    far.write_all(&[PLOT, "grüße".as_bytes()].concat()).unwrap();
    window.shows("Volts").shows("grüße").press("aé");
    hears(&mut far, "aé".as_bytes());
    window.press(MENU_KEY).shows("Reconnect").shows("closes");
    assert!(!window.text().contains("Suspend"));
    assert_eq!(window.press("x").child.wait().unwrap().exit_code(), 0);
}

#[test]
fn a_command_that_is_handed_the_line_writes_to_it_and_the_keys_come_back() {
    let (folder, (listener, port)) = (folder_with_plot(), listen());
    let mut window = Window::open(&folder, &format!("connect tcp://127.0.0.1:{port}"));
    window.shows("connected");
    let mut far = accept(&listener);
    far.write_all(b"ready").unwrap();
    window.shows("ready").press(MENU_KEY).press("|type plöt.tek\r");
    hears(&mut far, PLOT);
    window.shows("done").press("k");
    hears(&mut far, b"k");
}

#[test]
fn the_console_edits_lines_again_afterwards() {
    let (folder, (listener, port)) = (folder_with_plot(), listen());
    let script = format!(
        "@\"{TEKWRAP}\" connect tcp://127.0.0.1:{port}\r\n@echo after\r\n@set /p word=\r\n@echo [%word%]\r\n"
    );
    fs::write(folder.path().join("both.cmd"), script).unwrap();
    let mut window = Window::running(&folder, "cmd.exe", "/d /c both.cmd");
    window.shows("connected");
    let mut far = accept(&listener);
    far.write_all(b"ready").unwrap();
    window
        .shows("ready")
        .press(MENU_KEY)
        .press("x")
        .shows("after")
        .press("ab\x7fc\r")
        .shows("[ac]");
}

#[test]
fn telnet_tells_the_size_of_the_window() {
    let (folder, (listener, port)) = (folder_with_plot(), listen());
    let mut window = Window::open(&folder, &format!("connect telnet://127.0.0.1:{port}"));
    window.shows("connected");
    let (mut far, mut heard) = (accept(&listener), Vec::new());
    far.write_all(&[255, 253, 31]).unwrap();
    while !heard.ends_with(&[255, 250, 31, 0, 80, 0, 24, 255, 240]) {
        heard.push(0);
        far.read_exact(heard.rchunks_mut(1).next().unwrap()).unwrap();
    }
}

#[test]
fn a_command_runs_on_a_pseudoconsole_and_gives_its_status() {
    let folder = folder_with_plot();
    let script =
        "@echo ready>CONOUT$\r\n@set /p word=<CONIN$\r\n@echo [%word%]>CONOUT$\r\n@exit 5\r\n";
    fs::write(folder.path().join("ask.cmd"), script).unwrap();
    let mut window = Window::open(&folder, "cmd /d /c ask.cmd");
    window.shows("ready").press("word\r").shows("[word]");
    assert_eq!(window.child.wait().unwrap().exit_code(), 5);
}

#[test]
fn ssh_gets_pipes_and_a_terminal_of_our_size_at_the_far_end() {
    let folder = folder_with_plot();
    let script = "@if \"%1\"==\"-G\" exit 0\r\n@echo %* >arguments\r\n@type plot.tek\r\n";
    fs::write(folder.path().join("ssh.cmd"), script).unwrap();
    fs::copy(folder.path().join("plöt.tek"), folder.path().join("plot.tek")).unwrap();
    Window::open(&folder, r".\ssh far").shows("Volts");
    let arguments = fs::read_to_string(folder.path().join("arguments")).unwrap();
    assert!(
        arguments.starts_with("-tt far ") && arguments.contains("stty rows 24 cols 80"),
        "{arguments}"
    );
}

#[test]
fn closing_the_window_hangs_up_and_leaves_the_log_whole() {
    let (folder, (listener, port)) = (folder_with_plot(), listen());
    let mut window = Window::open(&folder, &format!("--log log connect tcp://127.0.0.1:{port}"));
    window.shows("connected");
    let mut far = accept(&listener);
    far.write_all(b"last").unwrap();
    drop(window.shows("last").master.take());
    assert_eq!(far.read(&mut [0]).unwrap(), 0);
    assert_eq!(fs::read(folder.path().join("log")).unwrap(), b"last");
}
