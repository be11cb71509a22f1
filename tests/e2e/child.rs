//! How the child is started, what it finds, and how its end is reported.

use crate::support::host::{Host, RAW_AND_READY, Window};
use crate::support::profile::Profile;
use crate::support::{ensure, eventually};

fn run(line: &str) -> (i32, String) {
    let mut host = Host::with_window(Profile::KITTY, Window { cols: 200, ..Window::STANDARD });
    (host.start(line).finish(), host.display.text())
}

#[track_caller]
fn assert_fails(line: &str, status: i32, message: &str) {
    let (found, text) = run(line);
    assert!(found == status && text.contains(message), "`{line}` gave {found}: {text}");
}

#[test]
fn the_exit_status_is_the_childs() {
    for status in [0, 1, 42, 255] {
        assert_eq!(run(&format!("tekwrap sh -c 'exit {status}'")).0, status);
    }
}

#[test]
fn a_child_killed_by_a_signal_gives_128_plus_its_number() {
    for (signal, status) in [("KILL", 137), ("TERM", 143)] {
        assert_eq!(Host::new(Profile::KITTY).wrap(&format!("kill -{signal} $$")).finish(), status);
    }
}

#[test]
fn a_missing_command_gives_127_and_its_name() {
    assert_fails("tekwrap no-such-plotter", 127, "tekwrap: no-such-plotter: command not found");
}

#[test]
fn a_command_in_this_folder_only_gets_a_hint() {
    assert_fails(": >plotter; tekwrap plotter", 127, "write ./plotter");
}

#[test]
fn a_missing_interpreter_is_told_from_a_missing_command() {
    let line = "echo '#!/no/such/shell' >plotter; chmod +x plotter; tekwrap ./plotter";
    assert_fails(line, 127, "./plotter: the interpreter on its first line was not found");
}

#[test]
fn a_file_that_cannot_be_run_gives_126_and_the_reason() {
    assert_fails(": >data; tekwrap ./data", 126, "tekwrap: cannot run ./data: Permission denied");
}

#[test]
fn the_child_starts_in_the_callers_folder() {
    let (_, text) = run("mkdir inner; cd inner; : >landmark; tekwrap ls");
    assert!(text.contains("landmark"), "{text}");
}

#[test]
fn arguments_reach_the_child_as_they_are() {
    let (_, text) = run("tekwrap printf '[%s]' 'a b' '' '*' --graphics --");
    assert!(text.contains("[a b][][*][--graphics][--]"), "{text}");
}

#[test]
fn without_a_command_the_users_shell_runs() {
    let (_, text) = run("SHELL=$(command -v env) tekwrap");
    assert!(text.contains("TEKWRAP="), "{text}");
}

#[test]
fn without_a_shell_variable_sh_runs() {
    let mut host = Host::new(Profile::KITTY);
    host.start("unset SHELL; PS1=prompt: tekwrap").wait_for("prompt:");
    assert_eq!(host.send("exit $((6 * 7))\r").finish(), 42);
}

#[test]
fn the_hosts_identity_is_taken_out_of_the_environment() {
    let identity = "KITTY_WINDOW_ID=1 TERM_PROGRAM=x TMUX=x WINDOWID=1 COLUMNS=9 TERM=xterm-kitty";
    let (_, text) = run(&format!("env {identity} EDITOR=ed tekwrap env"));
    let has = |variable| text.lines().any(|line| line == variable);
    assert!(has("EDITOR=ed") && has("TERM=xterm-256color"), "{text}");
    assert!(!identity.split(' ').any(has), "{text}");
}

#[test]
fn the_child_has_the_users_erase_key() {
    let (_, text) = run("stty erase ^H; tekwrap stty -a");
    assert!(text.contains(" erase = ^H"), "{text}");
}

/// No POSIX tool prints the pixel fields, so the test asks the child's tty itself.
fn childs_window(host: &Host) -> [u16; 4] {
    use rustix::fs::{Mode, OFlags};
    let name = host.sandbox.text("tty");
    let tty = rustix::fs::open(name.trim(), OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty());
    let size = rustix::termios::tcgetwinsize(tty.unwrap()).unwrap();
    [size.ws_col, size.ws_row, size.ws_xpixel, size.ws_ypixel]
}

#[test]
fn the_childs_window_has_the_hosts_cells_and_pixels() {
    let window = Window { cols: 100, rows: 30, cell: (9, 17), tells_pixels: true };
    let mut host = Host::with_window(Profile::XTERM_SIXEL, window);
    host.wrap("tty >tty; echo ready; read end").wait_for("ready");
    assert_eq!(childs_window(&host), [100, 30, 900, 510]);
}

#[test]
fn cells_are_10_by_20_pixels_if_the_host_does_not_say() {
    let window = Window { cell: (9, 17), tells_pixels: false, ..Window::STANDARD };
    let mut host = Host::with_window(Profile::TEXT_ONLY, window);
    host.wrap("tty >tty; echo ready; read end").wait_for("ready");
    assert_eq!(childs_window(&host), [80, 24, 800, 480]);
}

#[test]
fn a_resize_reaches_the_child_as_a_signal_and_a_new_size() {
    for profile in [Profile::KITTY, Profile::SILENT] {
        let mut host = Host::new(profile);
        host.wrap("tty >tty; trap 'stty size' WINCH; echo ready; while sleep 0.05; do :; done");
        host.wait_for("ready").resize(100, 30).wait_for("30 100");
        assert_eq!(childs_window(&host), [100, 30, 1000, 600]);
        host.resize(40, 10).wait_for("10 40");
    }
}

#[test]
fn the_child_is_offered_sixel_even_on_a_text_only_host() {
    let mut host = Host::new(Profile::TEXT_ONLY);
    let read_reply = r#"until [ "$byte" = c ]; do
        byte=$(dd bs=1 count=1 2>/dev/null); printf %s "$byte" >>reply; done"#;
    host.wrap(&format!(r"{RAW_AND_READY}; printf '\033[c'; {read_reply}")).finish();
    let reply = host.sandbox.text("reply");
    assert!(reply.starts_with("\x1b[?6") && reply.split([';', 'c']).any(|item| item == "4"));
}

#[test]
fn a_background_process_that_keeps_the_tty_does_not_delay_the_exit() {
    let mut host = Host::new(Profile::KITTY);
    // The loop ends with the sandbox.
    let script = "trap '' HUP; while [ -e child.sh ]; do sleep 0.1; done & exit 3";
    assert_eq!(host.wrap(script).finish(), 3);
}

#[test]
fn a_command_that_was_meant_otherwise_is_answered_with_the_way() {
    for (line, status, advice) in [
        ("tekwrap shwo plot.tek", 127, "did you mean tekwrap show?"),
        ("tekwrap help", 127, "did you mean tekwrap --help?"),
        ("tekwrap telnet://vax", 127, "run: tekwrap connect telnet://vax"),
        ("tekwrap /dev/null", 126, "run: tekwrap serial /dev/null"),
        ("tekwrap 'ls -l'", 127, "leave out the quotes"),
        (r"printf '\033\014' >plot.tek; tekwrap plot.tek", 127, "run: tekwrap show plot.tek"),
        ("tekwrap render a.tek a.pdf", 2, "for example: tekwrap render plot.tek -o plot.pdf"),
        ("tekwrap --baud 300 serial port", 2, "for example: tekwrap serial /dev/ttyUSB0 --baud"),
    ] {
        assert_fails(line, status, advice);
    }
}

#[test]
fn a_plot_that_is_piped_in_with_no_command_is_shown_and_a_script_is_run() {
    let (status, text) = run(r"printf '\033\014\035 ` @7z?_\037>made\n' | tekwrap; ls made");
    assert!(status != 0 && !text.contains("not found"), "{text}");
    let script = "(yes : | head -n 50000; echo 'echo the end; exit 5') | tekwrap";
    assert_fails(script, 5, "the end");
}

#[test]
fn inside_another_tekwrap_the_plot_still_reaches_the_viewer() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("child.sh", r"printf '\033\014\035 ` @7z?_\030drawn'; read key");
    host.start("exec tekwrap tekwrap sh child.sh").wait_for("drawn");
    host.send("\x1dv").wait_for("page 1/1").send("q").wait_for("drawn");
    assert_eq!(host.send("\r").finish(), 0);

    let mut host = Host::new(Profile::KITTY);
    host.start("exec tekwrap tekwrap --theme green sh -c 'read key'").wait_for("Ctrl-] twice");
    assert_eq!(host.send("\r").finish(), 0);
}

#[test]
fn fish_is_told_when_its_prompt_is_rewrapped() {
    for (profile, expected) in [(Profile::VTE, "0."), (Profile::KITTY, ".")] {
        // The child starts without the host's answers if a busy machine delays them.
        eventually(|| {
            let mut host = Host::new(profile);
            host.wrap("echo $fish_handle_reflow.").finish();
            ensure(host.display.text() == expected, host.display.text())
        });
    }
}

#[test]
#[cfg(target_os = "linux")]
fn an_answer_leaves_a_script_time_to_turn_its_echo_off() {
    let mut host = Host::new(Profile::KITTY);
    let ask = r"printf '\033[5n'; dd bs=1 count=4 >/dev/null 2>&1";
    host.wrap(&format!("stty -icanon; date +%s%N >times; {ask}; date +%s%N >>times")).finish();
    let times: Vec<u128> = host.sandbox.text("times").lines().flat_map(str::parse).collect();
    assert!(times[1] - times[0] >= 10_000_000);
}
