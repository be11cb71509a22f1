//! Real tmux and screen, with their default settings, inside tekwrap.

use crate::support::host::MENU_KEY_IN_FULL_SCREEN;
use crate::support::host::{Display, Host, MENU_KEY, Window};
use crate::support::image::Rect;
use crate::support::ink::{Ink, Shape};
use crate::support::process::Process;
use crate::support::profile::Profile;
use crate::support::sandbox::Sandbox;
use crate::support::sshd::Sshd;
use crate::support::tek::find_crosshair_among_colors;
use crate::support::{Check, ensure, eventually};

const WINDOW: Window = Window { cols: 100, rows: 40, ..Window::STANDARD };
/// In red.
const SINE: &str = "set term tek410x; unset key; set samples 400; plot sin(x)";
const BY_TEKWRAP: &str = "tekwrap gnuplot sine.gp";
const BY_FILTER: &str = "gnuplot sine.gp | sh filter";

/// A server with one session, to which nothing is attached yet.
struct Server {
    _process: Process,
    sandbox: Sandbox,
}

impl Server {
    fn start() -> Self {
        let sandbox = Sandbox::new();
        ["tmux", "gnuplot"].into_iter().for_each(|program| sandbox.require(program));
        sandbox.write("sine.gp", SINE).output("tekwrap remote-filter >filter");
        let process = Process::spawn(&mut sandbox.shell("exec tmux -D -S socket -f /dev/null"));
        let server = Self { _process: process, sandbox };
        eventually(|| {
            ensure(
                server.sandbox.run("tmux -N -S socket new -d -x 100 -y 39 sh").status == 0,
                "no tmux",
            )
        });
        server
    }

    fn ask(&self, command: &str) -> String {
        self.sandbox.output(&format!("tmux -N -S socket {command}"))
    }

    /// Runs a line in the current pane, to its end.
    fn run(&self, line: &str) {
        self.ask(&format!("send-keys '{line}; : >done' Enter"));
        self.sandbox.wait_for_file("done");
        self.sandbox.output("rm done");
    }

    fn attach_command(&self) -> String {
        format!("tmux -N -S {} attach", self.sandbox.path("socket").display())
    }

    fn attach(&self) -> Host {
        let mut host = Host::with_window(Profile::KITTY, WINDOW);
        host.start(&format!("exec tekwrap --graphics kitty {}", self.attach_command()));
        self.wait_for_tekwrap(&mut host);
        host
    }

    fn wait_for_tekwrap(&self, host: &mut Host) {
        host.wait_until(|_| {
            ensure(
                self.ask("list-clients -F '#{client_termtype}'").contains("tekwrap"),
                "no client",
            )
        });
    }
}

/// Where the one curve is.
fn sine(display: &Display) -> Check<Rect> {
    let ink = display.pixels().ink(|[red, green, _]| red.saturating_sub(green) > 60);
    let bounds: Vec<_> = ink.figures(10).iter().filter_map(Ink::bounds).collect();
    ensure(bounds.len() == 1, format!("the curves are {bounds:?} in\n{}", display.text()))?;
    ink.traces(&Shape::wave(f64::sin), bounds[0], 4).map(|()| bounds[0])
}

fn no_sine(display: &Display) -> Check {
    ensure(sine(display).is_err(), "the plot still shows")
}

#[test]
#[ignore = "needs tmux and gnuplot"]
fn a_plot_survives_what_a_user_does_in_tmux() {
    for line in [BY_TEKWRAP, BY_FILTER] {
        let server = Server::start();
        let mut host = server.attach();
        server.run(line);
        let whole = host.wait_until(sine);
        server.ask("new-window sh");
        host.wait_until(no_sine);
        server.ask("last-window");
        assert_eq!(host.wait_until(sine), whole);

        server.run("seq 100");
        host.wait_until(no_sine);
        server.ask(r"copy-mode \; send-keys -X history-top");
        host.wait_until(sine);
        server.ask("send-keys -X cancel");

        host.send([MENU_KEY_IN_FULL_SCREEN, "v"].concat())
            .wait_for("page 1/1")
            .send("s")
            .wait_for("Saved");
    }
}

#[test]
#[ignore = "needs tmux and gnuplot"]
fn a_narrowed_pane_shows_the_plot_smaller_and_whole() {
    for line in [BY_TEKWRAP, BY_FILTER] {
        let server = Server::start();
        let mut host = server.attach();
        server.run(line);
        let whole = host.wait_until(sine);
        server.ask("split-window -h sh");
        host.wait_until(|display| {
            ensure(sine(display)?.width() < whole.width() * 3 / 4, "it is as wide")
        });
    }
}

#[test]
#[ignore = "needs tmux and gnuplot"]
fn narrowing_a_live_tekwrap_leaves_no_second_copy_in_the_history() {
    let server = Server::start();
    let mut host = server.attach();
    let whole = host.send("tekwrap sh -c 'gnuplot sine.gp; read key'\r").wait_until(sine);
    server.ask("split-window -d -h sh");
    let spooled = |kind: &str, count: &str| {
        let found =
            server.sandbox.output(&format!("grep -l kind={kind} .cache/tekwrap/spool/*.* | wc -l"));
        ensure(found.trim() == count, format!("{found} of kind {kind}"))
    };
    host.wait_until(|display| spooled("none", "1").and(sine(display)));
    server.ask("resize-pane -Z");
    host.wait_until(|display| ensure(sine(display)?.width() == whole.width(), "it is narrow"));
    host.wait_until(|_| spooled("none", "2").and(spooled("drawing", "1")));
}

#[test]
#[ignore = "needs tmux and gnuplot"]
fn a_plot_made_while_detached_shows_in_the_next_terminal() {
    for line in [BY_TEKWRAP, BY_FILTER] {
        let server = Server::start();
        let mut first = server.attach();
        server.run(line);
        first.wait_until(sine);
        server.ask("detach-client");
        first.finish();
        server.ask("new-window sh");
        server.run(line);

        let mut second = server.attach();
        second.wait_until(sine);
        second.send([MENU_KEY, "v"].concat()).wait_for("page 2/2");
    }
}

#[test]
#[ignore = "needs tmux and gnuplot"]
fn another_terminal_on_the_same_tmux_gets_nothing_for_its_clipboard() {
    let server = Server::start();
    let (mut host, mut other) = (server.attach(), Host::with_window(Profile::VTE, WINDOW));
    // Only its bytes are wanted: the scripted host insists on marks in every placeholder.
    other.sandbox.write("received", "");
    other.start(&format!("exec script -qfc '{}' received >/dev/null", server.attach_command()));
    let has_received = |text: &str| other.sandbox.text("received").contains(text);
    eventually(|| ensure(has_received("[0]"), "it has not attached"));
    for line in [BY_TEKWRAP, BY_FILTER] {
        server.run(&format!("clear; {line}"));
        host.wait_until(sine);
    }
    // What this puts there shows that the terminal could have been written to.
    let terminal = server.ask(
        "list-clients -F '#{client_tty} #{client_termtype}' | grep -v tekwrap | cut -d' ' -f1",
    );
    assert_eq!(server.ask("list-buffers"), "");
    server.ask(&format!("set-buffer -w -t {} mine", terminal.trim()));
    eventually(|| ensure(has_received("bWluZQ=="), "nothing was copied"));
    assert!(!has_received("dGVrd3JhcC") && !host.display.received("]52;"));
}

#[test]
#[ignore = "needs tmux and gnuplot"]
fn the_spool_is_private_and_bounded() {
    let server = Server::start();
    let spool = ".cache/tekwrap/spool";
    server
        .sandbox
        .output(&format!("mkdir -p {spool}; cd {spool}; for n in $(seq 150); do : >1.$n; done"));
    server.sandbox.output(&format!(
        "head -c 40000000 /dev/zero >{spool}/1.0; touch -t 200001010000 {spool}/1.*"
    ));
    let _host = server.attach();
    server.run(BY_TEKWRAP);
    let number = |line: &str| server.sandbox.output(line).trim().parse::<usize>().unwrap();
    assert!(number(&format!("ls {spool} | wc -l")) <= 102);
    assert!(number(&format!("du -sk {spool} | cut -f1")) <= 32768);
    assert_eq!(number(&format!("find {spool} -perm /077 ! -name '1.*' | wc -l")), 0);
    assert_eq!(number(&format!("grep -l '^tekwrap-picture' {spool}/*.* | wc -l")), 1);
}

#[test]
#[ignore = "needs tmux, gnuplot, iraf, ssh and sshd"]
fn irafs_crosshair_works_in_a_tmux_beyond_ssh() {
    let server = Server::start();
    let mut host = Host::with_window(Profile::KITTY, WINDOW);
    let mut sshd = Sshd::listen(&host.sandbox);
    let attach = format!("LANG=C.UTF-8 PATH=\"$PATH\" {}", server.attach_command());
    host.start(&format!("exec tekwrap --graphics kitty {} {attach}", Sshd::SSH));
    sshd.accept();
    server.wait_for_tekwrap(&mut host);
    host.send("USER=tester tekwrap irafcl\r").wait_for("cl>").send("implot dev$pix\r");
    let crosshair = |display: &Display| find_crosshair_among_colors(&display.pixels());
    let start = host.wait_for("x  512 y 390").wait_until(crosshair);
    host.send("\x1b[1;2C")
        .wait_until(|display| ensure(crosshair(display)?.0 > start.0, "it has not moved"));
    host.send(" ").wait_for("pixel=[");
}

#[test]
#[ignore = "needs tmux and gnuplot"]
fn a_garbled_plot_brings_a_notice_and_doctor_names_the_route() {
    for terminal in ["tek40xx", "xterm", "tek410x"] {
        let server = Server::start();
        let mut host = server.attach();
        server.run("tekwrap doctor");
        host.wait_for("Handed to the tekwrap outside");
        server.run(&format!("gnuplot -e \"set term {terminal}; set samples 400; plot sin(x)\""));
        host.wait_for("has garbled a Tek plot");
    }
}

#[test]
#[ignore = "needs screen and gnuplot"]
fn a_plot_survives_a_window_switch_in_screen() {
    for line in [BY_TEKWRAP, BY_FILTER, "gnuplot sine.gp"] {
        let mut host = Host::with_window(Profile::KITTY, WINDOW);
        ["screen", "gnuplot"].into_iter().for_each(|program| host.sandbox.require(program));
        host.sandbox
            .write("sine.gp", SINE)
            .write("screenrc", "startup_message off\nautodetach off\n");
        host.sandbox.output("tekwrap remote-filter >filter; mkdir -m 700 sockets");
        host.start(
            "PS1=ready SCREENDIR=$PWD/sockets exec tekwrap --graphics kitty screen -c screenrc",
        );
        let whole = host.wait_for("ready").send(format!("{line}\r")).wait_until(sine);
        host.send("\x01c").wait_until(no_sine);
        assert_eq!(host.send("\x01\x01").wait_until(sine), whole, "{line}");
    }
}

#[test]
fn the_filter_leaves_alone_what_needs_no_help() {
    let sandbox = Sandbox::new();
    sandbox.output("tekwrap remote-filter >filter");
    assert_eq!(sandbox.output(r"printf '\035plot' | sh filter"), "\x1dplot");
    assert_eq!(sandbox.output("echo text | STY=1.x sh filter"), "text\n");
    let outcome = sandbox.run("head -c 6000001 /dev/zero | STY=1.x sh filter");
    assert!(outcome.status == 1 && outcome.stderr.contains("exceeds 6 MB"), "{outcome:?}");
}

#[test]
fn what_the_filter_writes_in_screen_is_a_picture_once_screen_has_passed_it_on() {
    let mut host = Host::with_window(Profile::KITTY, WINDOW);
    let pass_on = r#"sed "s/$(printf '\033')[P\\]//g""#;
    host.sandbox.output("tekwrap remote-filter >filter");
    host.wrap(&format!(r"printf '\033\014\035 ` @7z?_' | STY=1.x sh filter | {pass_on}; read key"));
    host.wait_until(|display| ensure(display.stored_images() > 0, display.text()));
    host.send([MENU_KEY, "v"].concat()).wait_for("page 1/1");
}
