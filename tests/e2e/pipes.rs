//! Standard input or output that is not a terminal.

use crate::support::host::Host;
use crate::support::profile::Profile;
use crate::support::samples::{LABEL, find_flag, noise, sixel_flag, tek_plot};
use crate::support::sandbox::Sandbox;

#[test]
fn piped_input_reaches_the_child_byte_for_byte_and_ends() {
    let (mut host, data) = (Host::new(Profile::KITTY), noise(1 << 20));
    host.sandbox.write("data", &data);
    assert_eq!(host.start("cat data | tekwrap sh -c 'cat >copy'").finish(), 0);
    assert!(host.sandbox.read("copy") == data);
}

#[test]
fn the_keyboard_still_works_when_input_is_piped() {
    let mut host = Host::new(Profile::KITTY);
    host.start("echo 3 | tekwrap sh -c 'read a; echo ready; read b </dev/tty; exit $a$b'");
    assert_eq!(host.wait_for("ready").send("4\r").finish(), 34);
}

#[test]
fn a_piped_picture_is_shown() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("flag", sixel_flag());
    host.start("cat flag | tekwrap --graphics kitty cat").finish();
    find_flag(&host.display.pixels(), 0).unwrap();
}

#[test]
fn a_pipe_gets_plain_text() {
    let line = r"tekwrap printf '\033[1;31mred\033[m\nwrong\rright\n\033]2;title\007' | cat";
    assert_eq!(Sandbox::new().output(line), "red\nright\n");
}

#[test]
fn a_pipe_gets_each_line_once() {
    let sandbox = Sandbox::new();
    assert!(sandbox.output("tekwrap seq 10000 | cat") == sandbox.output("seq 10000"));
}

#[test]
fn a_pipe_gets_a_plot_as_braille_between_its_text() {
    let sandbox = Sandbox::new();
    sandbox.write("stream", format!("before\n{}after\n", tek_plot()));
    let text = sandbox.output("tekwrap cat stream | cat");
    let braille = text.chars().filter(|character| ('⠁'..='⣿').contains(character)).count();
    assert!(text.starts_with("before\n") && text.ends_with("\nafter\n"), "{text}");
    assert!(braille > 40 && text.contains(LABEL) && !text.contains('\x1b'), "{text}");
}

#[test]
fn the_terminal_is_not_probed_when_output_is_piped() {
    let mut host = Host::new(Profile::KITTY);
    host.start("tekwrap echo hello | cat").finish();
    assert_eq!(host.display.raw(), b"hello\r\n");
}

#[test]
fn a_reader_that_leaves_ends_tekwrap_quietly() {
    let outcome = Sandbox::new().run("{ tekwrap yes; echo $? >&2; } | head -n 1");
    assert_eq!((&*outcome.stdout, &*outcome.stderr), ("y\n", "141\n"));
}

#[test]
fn the_status_is_the_childs_with_no_terminal_at_all() {
    assert_eq!(Sandbox::new().run("tekwrap sh -c 'cat; exit 7'").status, 7);
}
