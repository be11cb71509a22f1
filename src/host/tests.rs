use std::io::Read;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use super::*;
use crate::terminal::{Config, Terminal};

const ON_PTY: &str = "TEKWRAP_TEST_PANIC";

/// Runs itself again on a pty, where it takes over the terminal and panics.
#[test]
fn a_panic_leaves_the_terminal_as_it_was() {
    if std::env::var_os(ON_PTY).is_some() {
        let mut host = Host::open(Preferences::default()).unwrap();
        let mut terminal = Terminal::new(host.size(), Config::default());
        terminal.feed(&mut &b"\x1b[?1049h\x1b[?1003;2004h\x1b[?25l"[..]);
        let _ = host.paint(&Scene::of(&terminal), &Overlay::default(), Urgency::Settled);
        assert!(host.is_interactive());
        panic!("on purpose");
    }
    let pty = native_pty_system().openpty(PtySize::default()).unwrap();
    let before = pty.master.get_termios().unwrap();
    let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
    command.args(["--exact", "host::tests::a_panic_leaves_the_terminal_as_it_was"]);
    command.env(ON_PTY, "1");
    command.env("TERM", "xterm");
    let mut child = pty.slave.spawn_command(command).unwrap();
    drop(pty.slave);
    let mut output = String::new();
    pty.master.try_clone_reader().unwrap().read_to_string(&mut output).unwrap();

    assert!(!child.wait().unwrap().success() && output.contains("on purpose"), "{output:?}");
    assert_eq!(pty.master.get_termios().unwrap(), before);
    for (changed, restored) in
        [("?1049h", "?1049l"), ("?1003h", "?1003l"), ("?2004h", "?2004l"), ("?25l", "?25h")]
    {
        assert!(output.rfind(changed).unwrap() < output.rfind(restored).unwrap(), "{changed}");
    }
}
