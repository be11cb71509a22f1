//! Terminals that cannot be run here, played as their source has them.

use crate::support::ensure;
use crate::support::host::{Display, Host, WAIT_FOR_KEY, Window};
use crate::support::image::is_light;
use crate::support::profile::Profile;
use crate::support::samples::{find_zigzag, tek_plot};
use crate::support::tek::{ASK_FOR_POSITION, ENTER};

const INLINE_IMAGE: &str = "\x1b]1337;File=";

fn count(display: &Display, sequence: &str) -> usize {
    memchr::memmem::find_iter(display.raw(), sequence).count()
}

fn doctor(mut host: Host, variables: &str) -> String {
    assert_eq!(host.start(&format!("{variables} exec tekwrap doctor")).finish(), 0);
    host.display.lines().concat()
}

#[test]
fn iterm2s_cell_is_in_pixels_and_not_its_window_in_points() {
    const OLD: Profile = Profile::answering(&[
        ("\x1b[c", "\x1b[?62;4c"),
        ("\x1b[>0q", "\x1bP>|iTerm2 3.4.0\x1b\\"),
        ("\x1b[14t", "\x1b[4;600;900t"),
    ]);
    let retina = Window { cell: (14, 34), ..Window::STANDARD };
    assert!(doctor(Host::with_window(OLD, retina), "").contains("cells of 14x34 pixels"));
    let over_ssh = Window { tells_pixels: false, ..Window::STANDARD };
    assert!(
        doctor(Host::with_window(Profile::ITERM2, over_ssh), "").contains("cells of 10x20 pixels")
    );
}

#[test]
fn doctor_names_iterm2s_question_and_its_line_for_the_shell() {
    let report = doctor(Host::new(Profile::ITERM2), "TERM_PROGRAM=iTerm.app SHELL=/bin/zsh");
    assert!(report.contains("asks permission") && report.contains("integration.zsh"), "{report}");
}

#[test]
fn iterm2_gets_one_image_for_a_move_of_the_crosshair() {
    let mut host = Host::new(Profile::ITERM2);
    host.sandbox.write("plot", [&tek_plot(), ENTER, ASK_FOR_POSITION].concat());
    host.wrap_raw("", "cat plot; head -n 1").wait_for("512");
    let before = count(&host.display, INLINE_IMAGE);
    host.send("\x1b[1;2A\x1b[1;2C").wait_for("532");
    assert!((1..=2).contains(&(count(&host.display, INLINE_IMAGE) - before)));
}

#[test]
fn fewer_colours_leave_a_placeholders_id_whole() {
    for colors in ["256", "16", "none"] {
        let display =
            Host::new(Profile::RECENT_KITTY).after(&format!("--set colors={colors}"), &tek_plot());
        find_zigzag(&display.pixels().ink(is_light), 2).unwrap();
    }
}

#[test]
fn ghostty_keeps_its_pictures_behind_a_full_screen_program_and_has_one_placement_of_each() {
    let mut host = Host::new(Profile::GHOSTTY);
    host.sandbox.write("plot", tek_plot() + "drawn");
    let editor = format!(r"printf '\033[?1049hediting'; {WAIT_FOR_KEY}; printf '\033[?1049lback'");
    host.wrap_raw("", &format!("cat plot; {WAIT_FOR_KEY}; {editor}")).wait_for("drawn");
    host.wait_until(|display| find_zigzag(&display.pixels().ink(is_light), 2));
    let uploads = count(&host.send(" ").wait_for("editing").display, "_Ga=t");
    assert_eq!(host.send(" ").finish(), 0);
    assert_eq!(count(&host.display, "_Ga=t"), uploads);
    assert_eq!(count(&host.display, "_Ga=p"), count(&host.display, ",p=1,U=1"));
}

#[test]
fn vs_code_gets_inline_images_or_the_name_of_its_setting() {
    let mut host = Host::new(Profile::XTERM_JS);
    host.listen_after("", tek_plot());
    host.wait_until(|display| ensure(display.received(INLINE_IMAGE), "there is no image"));
    assert!(!host.display.received("_Ga=t"));

    let plain = Profile::answering(&[("\x1b[c", "\x1b[?1;2c"), ("\x1b[>c", "\x1b[>0;276;0c")]);
    let report = doctor(Host::new(plain), "");
    assert!(
        report.contains("terminal.integrated.enableImages") && !report.contains("such as kitty"),
        "{report}"
    );
}

#[test]
fn apples_terminal_has_the_colours_that_it_claims() {
    let apple = Profile::answering(&[("\x1b[c", "\x1b[?1;2c"), ("\x1b[>c", "\x1b[>1;95;0c")]);
    assert!(doctor(Host::new(apple), "COLORTERM=truecolor").contains("24-bit"));
    assert!(!doctor(Host::new(apple), "").contains("24-bit"));
}
