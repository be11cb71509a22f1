//! What would give the wrapper away in a day's use.

use std::time::Duration;

use crate::support::desktop::{Desktop, Terminal};
use crate::support::host::{Host, MENU_KEY, MENU_KEY_IN_FULL_SCREEN, RAW_AND_READY, WAIT_FOR_KEY};
use crate::support::image::is_light;
use crate::support::line::Line;
use crate::support::profile::{Delivery, Profile};
use crate::support::samples::{find_zigzag, sixel_flag, tek_plot};
use crate::support::sandbox::Sandbox;
use crate::support::tmux::Tmux;
use crate::support::{ensure, eventually};

const FULL_SCREEN: &str = "\x1b[?1049h";
const LIGHT: Profile = Profile::answering(&[
    ("\x1b[c", "\x1b[?62;c"),
    ("\x1b]10;?", "\x1b]10;rgb:0000/0000/0000\x1b\\"),
    ("\x1b]11;?", "\x1b]11;rgb:ffff/ffff/ffff\x1b\\"),
]);
/// Longer than the lull after which tekwrap doubts what it knows of the host.
const LULL: Duration = Duration::from_millis(400);

#[test]
#[cfg(target_os = "linux")]
fn our_folder_follows_the_childs_and_named_files_stay() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("plot", tek_plot());
    let script =
        r"cat plot; mkdir inner; cd inner; echo moved; read go; printf '\033[5iprinted\033[4i'";
    host.wrap_with("--log log --set dump-file=dump --set printer=paper", script).wait_for("moved");
    let (link, inner) = (format!("/proc/{}/cwd", host.process_id()), host.sandbox.path("inner"));
    host.wait_until(|_| {
        ensure(std::fs::read_link(&link).ok() == inner.canonicalize().ok(), "it has stayed")
    });
    host.send([MENU_KEY, "f"].concat())
        .wait_for("Added")
        .send([MENU_KEY, "w"].concat())
        .wait_for("Saved");
    assert_eq!(host.send("\r").finish(), 0);
    assert!(
        host.sandbox.text("dump").contains("moved") && host.sandbox.text("log").contains("printed")
    );
    assert_eq!(host.sandbox.text("paper"), "printed");
    assert!(inner.join("tekwrap-001.png").exists());
}

#[test]
#[ignore = "needs tmux and bash"]
fn tmux_sees_the_folder_and_the_program_and_takes_commands() {
    let sandbox = Sandbox::new();
    let tmux = Tmux::run(&sandbox, "set -m; PS1=prompt: tekwrap bash --norc; echo ended");
    let shows = |expected: &str| {
        eventually(|| {
            let found = tmux.ask("display -p '#{pane_current_path} #{window_name} #{@mine}'");
            ensure(found.trim_end().ends_with(expected), found)
        })
    };
    tmux.wait_for("prompt:");
    tmux.send(r#"'cd /usr/share; tmux set -p @mine "[$TMUX]"; cat' Enter"#);
    shows("/usr/share cat []");
    tmux.send("C-d");
    shows("/usr/share bash []");
    tmux.send("exit Enter");
    tmux.wait_for("ended");
    assert_eq!(tmux.ask("show -w automatic-rename-format") + &tmux.ask("show -p"), "@mine []\n");
}

#[test]
fn a_full_screen_program_gets_the_escape_key_and_the_menu_stays_in_reach() {
    let mut host = Host::new(Profile::KITTY);
    host.listen_after("", FULL_SCREEN).send([MENU_KEY, "v"].concat());
    host.send(MENU_KEY_IN_FULL_SCREEN).wait_for("Exit").send("0").wait_for_no("Exit");
    host.send(MENU_KEY.repeat(3)).wait_for("Exit").send("0");
    assert_eq!(host.heard(), "\x1dv\0\x1d\x1d\0");
}

#[test]
fn a_picture_a_setting_or_a_line_keeps_the_escape_key() {
    let with_picture = FULL_SCREEN.to_owned() + &sixel_flag();
    for (options, output) in [("", &*with_picture), ("--set escape-key-always=true", FULL_SCREEN)] {
        Host::new(Profile::KITTY).listen_after(options, output).send(MENU_KEY).wait_for("Exit");
    }
    Line::tcp("").show(format!("{FULL_SCREEN}there"), "there").press(MENU_KEY).shows("Exit");
}

#[test]
fn the_child_is_told_the_colours_of_the_moment_in_the_order_it_asked() {
    let mut host = Host::new(Profile::TEXT_ONLY);
    let questions = r"printf '\033]11;?\007\033]11;navy\007\033[5n\033]11;?\007'";
    host.wrap(&format!("{RAW_AND_READY}; {WAIT_FOR_KEY}; {questions}; head -c 52 >heard"));
    assert_eq!(host.wait_for("ready").change_profile(LIGHT).send(" ").finish(), 0);
    let expected = "\x1b]11;rgb:ffff/ffff/ffff\x07\x1b[0n\x1b]11;rgb:0000/0000/8080\x07";
    assert_eq!(host.sandbox.text("heard"), expected);
}

#[test]
fn a_reported_change_of_theme_reaches_the_child_and_the_plot() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("plot", tek_plot());
    host.wrap_raw("", r"cat plot; printf '\033[?2031h'; head -c 9 >heard");
    host.wait_until(|display| find_zigzag(&display.pixels().ink(is_light), 2));
    host.wait_until(|display| ensure(display.changed_modes() == [2031], "the host is not asked"));
    assert_eq!(host.change_profile(LIGHT).send("\x1b[?997;2n").finish(), 0);
    assert_eq!(host.sandbox.text("heard"), "\x1b[?997;2n");
    assert!(host.display.pixels().find([255; 3]).is_some_and(|paper| paper.width() > 400));
    assert!(find_zigzag(&host.display.pixels().ink(is_light), 2).is_err());
    assert_eq!(host.display.changed_modes(), []);
}

#[test]
fn a_host_that_can_report_its_theme_is_asked_to_and_the_child_hears_nothing() {
    let profile = Profile::answering(&[
        ("\x1b[c", "\x1b[?62;c"),
        ("\x1b[>0q", "\x1bP>|kitty(0.41.1)\x1b\\"),
        ("\x1b[?2031$p", "\x1b[?2031;2$y"),
    ]);
    let mut host = Host::new(profile);
    host.listen_after("", tek_plot());
    host.wait_until(|display| ensure(display.changed_modes() == [2031], "the host is not asked"));
    assert_eq!(host.send("\x1b[?997;1n").heard(), "");
}

/// tekwrap waits only briefly for the host, so a busy machine can spoil an attempt.
#[test]
fn after_the_hosts_own_clear_key_positions_count_from_its_screen() {
    eventually(|| {
        let mut host = Host::new(Profile::KITTY);
        let after = r"printf '\033[6n\033[10;1Hten\033[Hone'; head -c 6 >heard";
        host.wrap_raw(
            "",
            &format!(r"printf 'old\r\n%.0s' $(seq 40); printf end; {WAIT_FOR_KEY}; {after}"),
        );
        host.wait_for("end").do_by_itself("\x1b[H\x1b[2Jend");
        std::thread::sleep(LULL);
        host.send(" ").wait_for("ten").send("......").finish();
        let found = (host.sandbox.text("heard"), host.display.screen().join("|"));
        ensure(found == ("\x1b[1;4R".into(), "one|||||||||ten".into()), format!("{found:?}"))
    });
}

#[test]
fn ctrl_c_ends_a_loop_in_a_script_and_at_a_prompt() {
    let looping = "for round in 1 2; do tekwrap sh -c 'echo in$0; exec cat' $round; done";
    let mut host = Host::new(Profile::KITTY);
    host.start(looping).wait_for("in1").send("\x03").dies_of_interrupt();

    let mut host = Host::new(Profile::KITTY);
    host.start("PS1=outer: exec sh -i")
        .wait_for("outer:")
        .send(format!("{looping}\r"))
        .wait_for("in1");
    host.send("\x03").wait_until(|display| ensure(display.text().ends_with("outer:"), "no prompt"));
    assert_eq!(host.send("exit $?\r").finish(), 130);
}

#[test]
fn a_child_that_only_exits_with_130_ends_no_loop() {
    let mut host = Host::new(Profile::KITTY);
    assert_eq!(host.start("tekwrap sh -c 'exit 130'; exit $(($? - 100))").finish(), 30);
}

#[test]
fn redirected_errors_go_where_they_were_sent() {
    let mut host = Host::new(Profile::KITTY);
    host.start("tekwrap sh -c 'echo out; echo error >&2' 2>errors").finish();
    assert_eq!(
        (host.display.text(), host.sandbox.text("errors")),
        ("out".into(), "error\n".into())
    );
    let joined = Sandbox::new().output("tekwrap sh -c 'echo 1; echo 2 >&2; echo 3' 2>&1");
    assert_eq!(joined, "1\n2\n3\n");
}

/// A busy machine can spoil an attempt. With a shorter wait all fail.
#[test]
fn answers_that_take_most_of_a_second_miss_the_outer_shell() {
    let attempt = || {
        let mut host = Host::new(Profile::KITTY.delivered(Delivery::Late));
        host.start("exec tekwrap true");
        host.wait_until(|display| ensure(display.received("\x1b[c"), "nothing was asked"));
        std::thread::sleep(Duration::from_millis(800));
        host.release_replies().finish();
        host.unread_input()
    };
    assert!((0..10).any(|_| attempt().is_empty()));
}

#[test]
#[ignore = "needs Xvfb and xterm"]
fn a_plot_is_whole_again_when_xterm_has_grown_back() {
    let sandbox = Sandbox::new();
    let sized = |test: &str| format!("until [ $(tput cols) {test} 60 ]; do sleep 0.05; done");
    let script = format!(
        "seq 80; cat plot; {}; : >small; {}; : >large; read go",
        sized("-lt"),
        sized("-gt")
    );
    sandbox.write("plot", tek_plot()).write("child.sh", script);
    let desktop = Desktop::run(Terminal::XtermWithSixel, &sandbox, "tekwrap sh child.sh");
    let whole = desktop.wait_until(|screen| find_zigzag(&screen.ink(is_light), 2));
    desktop.resize_window("xterm", 400, 250);
    sandbox.wait_for_file("small");
    desktop.resize_window("xterm", 710, 1300);
    sandbox.wait_for_file("large");
    desktop.wait_until(|screen| {
        let again = find_zigzag(&screen.ink(is_light), 2)?;
        ensure(again.width() == whole.width(), format!("{again:?} was {whole:?}"))
    });
}

#[test]
#[ignore = "needs neovim, infocmp and tic"]
fn neovim_draws_a_curly_underline() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("text", "bad word\n");
    host.wrap("nvim -n -u NONE -c 'set tgc|hi X gui=undercurl guisp=red|match X /bad/' text");
    host.wait_until(|display| ensure(display.received("4:3;58:2::255:0:0"), "there is no curl"));
}
