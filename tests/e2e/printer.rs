//! What the child prints goes where the `printer` setting says, and nowhere without it.

use crate::support::host::Host;
use crate::support::profile::Profile;

/// Two jobs: one for the printer controller, and the cursor's line.
const JOBS: &str = r"printf 'shown\033[5iprinted \033[1monly\033[4i too\033[?1i'";

fn run(options: &str, script: &str) -> Host {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("paper", "earlier|");
    assert_eq!(host.wrap_with(options, script).finish(), 0);
    host
}

#[test]
fn jobs_are_added_to_a_file() {
    let host = run("--set printer=paper", JOBS);
    assert_eq!(host.sandbox.text("paper"), "earlier|printed \x1b[1monlyshown too\n");
    assert_eq!(host.display.text(), "shown too");
}

#[test]
fn a_command_is_run_for_each_job() {
    let host = run("--set 'printer=|{ cat; printf /; } >>paper'", JOBS);
    assert_eq!(host.sandbox.text("paper"), "earlier|printed \x1b[1monly/shown too\n/");
}

#[test]
fn print_screen_gives_every_row_and_autoprint_each_finished_line() {
    let script = r"printf 'one\n\033[?5itwo\n\033[?4ithree\n\033[i'";
    let expected = format!("earlier|two\none\ntwo\nthree{}", "\n".repeat(22));
    assert_eq!(run("--set printer=paper", script).sandbox.text("paper"), expected);
}

#[test]
fn without_the_setting_a_job_reaches_neither_a_file_nor_the_host() {
    let host = run("", JOBS);
    assert_eq!(host.display.text(), "shown too");
    assert!(["printed", "[5i", "[?1i"].iter().all(|text| !host.display.received(text)));
    assert_eq!(host.sandbox.output("ls"), "child.sh\npaper\n");
}

#[test]
fn a_printer_that_fails_is_named() {
    let mut host = Host::new(Profile::KITTY);
    host.wrap_with("--set printer=no-folder/paper", JOBS);
    host.wait_for("cannot print to no-folder/paper");
}

#[test]
fn turning_printing_off_in_the_menu_ends_the_job_at_once() {
    let mut host = Host::new(Profile::KITTY);
    host.wrap_with(
        "--set 'printer=|cat >draft; mv draft job'",
        r"printf '\033[?5iprinted\nready'; read key",
    );
    host.wait_for("ready").send("\x1dg").wait_for("Printing is off").sandbox.wait_for_file("job");
    assert!(host.sandbox.text("job").starts_with("printed"));
}
