//! A real terminal on a private X server, seen through the server's frame buffer.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::net::UnixStream;
use std::path::Path;

use super::image::{Image, Rect, Rgb};
use super::process::Process;
use super::sandbox::Sandbox;
use super::{Check, ensure, eventually, poll};

/// Prints a blue block that tests can find without reading text.
pub const PRINT_MARK: &str = "sh mark.sh";
const MARK_COLOR: Rgb = [0, 0, 255];

/// Narrow and tall, so that two plots fit.
const CELLS: (usize, usize) = (70, 66);
const SCREEN: &str = "800x1400x24";
const FONT: &str = "DejaVu Sans Mono";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terminal {
    Kitty,
    XtermWithSixel,
    XtermWithoutSixel,
    Mlterm,
}

impl Terminal {
    pub fn shows_pixels(self) -> bool {
        self != Self::XtermWithoutSixel
    }

    /// The program, and the options that go before its command. Text is white on black.
    fn invocation(self) -> (&'static str, String) {
        let (cols, rows) = CELLS;
        let xterm = |model| {
            let look = format!("-fa '{FONT}:rgba=none' -fs 12 -fg white -bg black");
            ("xterm", format!("-ti {model} -u8 -geometry {cols}x{rows} {look} -e"))
        };
        match self {
            Self::Kitty => {
                let settings = [
                    &format!("font_family={FONT}"),
                    &format!("initial_window_width={cols}c"),
                    &format!("initial_window_height={rows}c"),
                    "remember_window_size=no",
                    "font_size=12",
                    "cursor_blink_interval=0",
                    "update_check_interval=0",
                    "allow_remote_control=yes",
                    "scrollback_lines=10000",
                ];
                let settings = settings.map(|setting| format!("-o '{setting}'")).join(" ");
                ("kitty", format!("--config NONE --listen-on unix:$PWD/kitty.socket {settings}"))
            }
            Self::XtermWithSixel => xterm("vt340"),
            Self::XtermWithoutSixel => xterm("vt420"),
            Self::Mlterm => {
                let look = "--fg=white --bg=black --sb=false --km=UTF-8";
                ("mlterm", format!("--name=mlterm --geometry={cols}x{rows} {look} -e"))
            }
        }
    }
}

/// The fields drop in order: the terminal before its server.
pub struct Desktop {
    _terminal: Process,
    _server: Process,
    display: String,
    sandbox: Sandbox,
}

impl Desktop {
    /// Runs a shell command line in `terminal`. The mark is printed after it, if it succeeds.
    pub fn run(terminal: Terminal, sandbox: &Sandbox, line: &str) -> Self {
        let (program, options) = terminal.invocation();
        ["Xvfb", "xdotool", program].into_iter().for_each(|program| sandbox.require(program));
        sandbox.write("mark.sh", r"printf '\033[48;2;0;0;255m    \033[m\n'");
        let greeting = format!(r"{PRINT_MARK}; read go; printf '\033[H\033[J'; : >started");
        sandbox.write("session.sh", format!("{greeting}\n{line} && {PRINT_MARK}\nexec cat"));

        let server = format!("exec Xvfb -displayfd 1 -screen 0 {SCREEN} -fbdir . -nolisten tcp");
        let server = format!("{server} -nocursor -noreset 2>server.log");
        let server = Process::spawn(sandbox.shell(&server).stdout(sandbox.create("display")));
        let display = eventually(|| match sandbox.text("display").strip_suffix('\n') {
            Some(number) => Ok(format!(":{number}")),
            None => Err("Xvfb has not started".into()),
        });
        let terminal = Process::spawn(
            sandbox
                .shell(&format!("exec {program} {options} sh session.sh"))
                .stderr(sandbox.create("terminal.log"))
                .env("DISPLAY", &display)
                .env("LIBGL_ALWAYS_SOFTWARE", "1"),
        );
        let desktop =
            Self { _terminal: terminal, _server: server, display, sandbox: sandbox.clone() };

        // A terminal that is still starting would miss tekwrap's questions, as a user's does not.
        desktop.wait_until(find_mark);
        // There is no window manager to give it the keyboard.
        desktop.xdotool(&format!("search --onlyvisible --class {program} windowfocus --sync"));
        desktop.type_line("");
        sandbox.wait_for_file("started");
        desktop
    }

    pub fn type_line(&self, line: &str) {
        self.sandbox.write("keys", line);
        self.xdotool("type --file keys");
        self.xdotool("key Return");
    }

    pub fn send_to_kitty(&self, keys: &str) {
        let data = base64_simd::STANDARD.encode_to_string(keys);
        self.tell_kitty("send-text", &format!(r#""data": "base64:{data}""#));
    }

    pub fn resize_kitty(&self, cols: usize, rows: usize) {
        self.tell_kitty(
            "resize-os-window",
            &format!(r#""action": "resize", "unit": "cells", "width": {cols}, "height": {rows}"#),
        );
    }

    /// With wrapped rows joined. Tabs and what is not ASCII are left in JSON's escapes.
    pub fn kittys_text(&self, extent: &str) -> String {
        let socket = self.tell_kitty("get-text", &format!(r#""extent": "{extent}""#));
        let answer = BufReader::new(socket).split(0x1b).nth(1).expect("an answer").unwrap();
        let answer = String::from_utf8(answer).unwrap();
        let text = answer.split_once(r#""data": ""#).and_then(|(_, rest)| rest.strip_suffix("\"}"));
        text.unwrap_or_default().replace(r"\n", "\n")
    }

    /// By its remote control. `payload` is the members of a JSON object.
    fn tell_kitty(&self, command: &str, payload: &str) -> UnixStream {
        let mut socket = UnixStream::connect(self.sandbox.path("kitty.socket")).unwrap();
        let head = format!(
            r#""cmd": "{command}", "version": [0, 26, 0], "no_response": {}"#,
            command != "get-text"
        );
        socket
            .write_all(
                format!("\x1bP@kitty-cmd{{{head}, \"payload\": {{{payload}}}}}\x1b\\").as_bytes(),
            )
            .unwrap();
        socket
    }

    pub fn resize_window(&self, class: &str, width: usize, height: usize) {
        self.xdotool(&format!(
            "search --onlyvisible --class {class} windowsize --sync {width} {height}"
        ));
    }

    /// Takes screenshots until one passes. If none does, the last is kept for a look.
    #[track_caller]
    pub fn wait_until<T>(&self, mut check: impl FnMut(&Image) -> Check<T>) -> T {
        match poll(|| check(&self.screenshot())) {
            Ok(value) => value,
            Err(complaint) => {
                let test = std::thread::current().name().unwrap_or("test").replace("::", "-");
                let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(test + ".png");
                std::fs::write(&path, self.screenshot().to_png()).unwrap();
                let log = self.sandbox.text("terminal.log");
                panic!("gave up waiting: {complaint}. See {}\n{log}", path.display());
            }
        }
    }

    #[track_caller]
    fn xdotool(&self, arguments: &str) {
        self.sandbox.output(&format!("DISPLAY={} exec xdotool {arguments}", self.display));
    }

    /// Xvfb keeps its screen as an XWD file: big-endian header words, a colour map, then BGRX.
    fn screenshot(&self) -> Image {
        let file = self.sandbox.read("Xvfb_screen0");
        let word = |index: usize| u32::from_be_bytes(file.as_chunks().0[index]) as usize;
        let (header_size, width, colors) = (word(0), word(4), word(19));
        let pixels = file[header_size + 12 * colors..].chunks_exact(4);
        Image::from_pixels(width, pixels.map(|bgrx| Some([bgrx[2], bgrx[1], bgrx[0]])))
    }
}

fn find_mark(screen: &Image) -> Check<Rect> {
    screen.find(MARK_COLOR).ok_or("there is no mark".into())
}

/// Checks that text went on under `picture`.
pub fn mark_is_below(picture: Rect, screen: &Image) -> Check {
    let mark = find_mark(screen)?;
    ensure(mark.top >= picture.bottom, format!("the mark at {mark:?} is not below {picture:?}"))
}
