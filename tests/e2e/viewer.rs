//! The full-screen plot viewer.

use rustix::process::Signal;

use crate::support::ensure;
use crate::support::host::{ALTERNATE_SCREEN, Host, MENU_KEY, WAIT_FOR_KEY};
use crate::support::image::{BLACK, Image, Rect, WHITE, is_light};
use crate::support::profile::Profile;
use crate::support::samples::{find_zigzag, tek_plot};
use crate::support::tek;

/// The middle of the 80x23 cells above the status bar.
const MIDDLE: (usize, usize) = (400, 230);
/// The side of the square, when the page is 460 pixels high.
const SIDE: usize = 92;

/// Two pages: the zigzag, then a square in the middle, a fifth as high as the page.
fn with_pages(profile: Profile, options: &str) -> Host {
    let mut host = Host::new(profile);
    let square = tek::page(&tek::rectangle((434, 312), (590, 468)));
    host.sandbox.write("pages", tek_plot() + &square);
    host.wrap_raw(options, &format!("cat pages; printf after; {WAIT_FOR_KEY}"));
    host.wait_for("after");
    host
}

fn viewing(profile: Profile) -> Host {
    let mut host = with_pages(profile, "");
    host.send(MENU_KEY).send("v").wait_for("page 2/2  100%");
    host
}

#[track_caller]
fn wait_for_square(host: &mut Host, (x, y): (usize, usize), side: usize, slack: usize) {
    let half = side / 2;
    let expected = Rect { left: x - half, top: y - half, right: x + half, bottom: y + half };
    host.wait_until(|display| {
        let found = display.pixels().ink(is_light).bounds().ok_or("nothing is drawn")?;
        ensure(found.is_near(expected, slack + 1), format!("{found:?} in place of {expected:?}"))
    });
}

#[test]
fn keys_zoom_and_pan() {
    for (profile, slack) in Profile::OUTPUTS {
        let mut host = viewing(profile);
        wait_for_square(&mut host, MIDDLE, SIDE, slack);
        wait_for_square(host.send("++").wait_for("200%"), MIDDLE, 2 * SIDE, slack);
        host.send("\x1b[Ck").wait_for("x 2248 y 1760");
        wait_for_square(&mut host, (MIDDLE.0 - 59, MIDDLE.1 + 59), 2 * SIDE, slack);
        wait_for_square(host.send("0"), MIDDLE, SIDE, slack);
    }
}

#[test]
fn the_wheel_zooms_about_the_pointer_and_a_drag_pans() {
    for (profile, slack) in Profile::OUTPUTS {
        // Zooming in doubles the error in the pointer's place.
        let (mut host, slack) = (viewing(profile), 2 * slack);
        // The middle of this cell is 45 pixels right of the page's.
        host.send("\x1b[<64;45;12M".repeat(2)).wait_for("200%");
        wait_for_square(&mut host, (MIDDLE.0 - 45, MIDDLE.1), 2 * SIDE, slack);
        host.send("\x1b[<0;40;12M\x1b[<32;45;13M\x1b[<32;50;14M\x1b[<0;50;14m");
        wait_for_square(&mut host, (MIDDLE.0 + 55, MIDDLE.1 + 40), 2 * SIDE, slack);
    }
}

#[test]
fn earlier_pages_can_be_stepped_through() {
    for (profile, slack) in Profile::OUTPUTS {
        let mut host = viewing(profile);
        host.send("pp").wait_for("page 1/2");
        host.wait_until(|display| find_zigzag(&display.pixels().ink(is_light), slack));
        wait_for_square(host.send("nn").wait_for("page 2/2"), MIDDLE, SIDE, slack);
    }
}

#[test]
fn what_is_saved_has_the_zoom_and_the_theme_in_view() {
    let mut host = viewing(Profile::KITTY);
    host.send("++t").wait_for("light").wait_until(|display| {
        ensure(display.pixels().at(MIDDLE) == WHITE, "the paper is not white")
    });
    host.send("ts").wait_for("Saved tekwrap-001.png");
    let saved = Image::from_png(&host.sandbox.read("tekwrap-001.png"));
    let square = saved.ink(is_light).bounds().unwrap();
    assert_eq!((saved.size(), saved.at((0, 0))), ((2048, 1560), BLACK));
    assert!(
        square.is_near(Rect { left: 712, top: 468, right: 1336, bottom: 1092 }, 4),
        "{square:?}"
    );
}

#[test]
fn it_follows_a_resize() {
    for (profile, slack) in [(Profile::KITTY, 2), (Profile::TEXT_ONLY, 6)] {
        wait_for_square(viewing(profile).resize(120, 47), (600, 460), 2 * SIDE, slack);
    }
}

#[test]
fn leaving_restores_the_text_the_pictures_and_the_cursor() {
    for (profile, _) in Profile::OUTPUTS {
        let mut host = with_pages(profile, "");
        // The square's place and size among the text.
        wait_for_square(&mut host, (240, 200), 72, 6);
        let (text, pixels) = (host.display.text(), host.display.pixels());
        let cursor = ("after".len(), host.display.line_of("after").unwrap());
        host.send(MENU_KEY).send("vp+t").wait_for("page 1/2  141%");
        host.send("q").wait_until(|display| {
            ensure(display.text() == text && display.cursor() == cursor, "the text differs")?;
            ensure(display.changed_modes().is_empty(), "modes are still set")?;
            ensure(display.pixels().looks_like(&pixels), "the picture differs")
        });
    }
}

#[test]
fn the_host_is_restored_after_a_signal_while_it_is_open() {
    for (signal, status) in [(Signal::TERM, 143), (Signal::HUP, 129)] {
        let mut host = viewing(Profile::KITTY);
        host.wait_until(|display| {
            let modes = display.changed_modes();
            ensure(modes.contains(&ALTERNATE_SCREEN) && modes.contains(&1003), format!("{modes:?}"))
        });
        assert_eq!(host.signal(signal).finish(), status);
        assert_eq!(host.display.changed_modes(), []);
        assert_eq!(host.termios(), Host::new(Profile::KITTY).termios());
        assert_eq!(host.display.line_of("ready"), Some(0));
        assert_eq!(host.display.line_of("page 2/2"), None);
    }
}

#[test]
fn the_full_view_opens_by_itself_and_leaves_the_last_page_among_the_text() {
    for (profile, slack) in Profile::OUTPUTS {
        let mut host = with_pages(profile, "--view full");
        wait_for_square(&mut host, MIDDLE, SIDE, slack);
        assert_eq!(host.send("x").finish(), 0);
        assert_eq!(host.display.lines()[..2], ["ready", "after"]);
        wait_for_square(&mut host, (240, 220), 72, slack);
    }
}

#[test]
fn an_image_that_had_to_shrink_is_saved_at_its_full_size() {
    let mut host = Host::new(Profile::KITTY);
    let image = format!("\x1bPq#1;2;100;0;0!1599~#2;2;0;100;0~\x1b\\\r\n{}", tek_plot());
    host.sandbox.write("in", image);
    host.wrap_raw("", &format!("cat in; printf after; {WAIT_FOR_KEY}")).wait_for("after");
    host.send(MENU_KEY).send("vp++").wait_for("page 1/2  200%  1600x6");
    host.send("s").wait_for("Saved tekwrap-001.png");
    let saved = Image::from_png(&host.sandbox.read("tekwrap-001.png"));
    assert_eq!(saved.size(), (1600, 6));
    assert_eq!([1598, 1599].map(|x| saved.at((x, 5))), [[255, 0, 0], [0, 255, 0]]);
}

#[test]
fn the_overview_shows_every_picture_on_every_output() {
    for (profile, _) in Profile::OUTPUTS {
        let mut host = viewing(profile);
        host.send("\t").wait_for("1: Tek page").wait_for("2: Tek page").wait_until(|display| {
            let pixels = display.pixels();
            let is_drawn = |left| {
                pixels
                    .crop(Rect { left, top: 0, right: left + 400, bottom: 200 })
                    .ink(is_light)
                    .count()
                    > 20
            };
            ensure(is_drawn(0) && is_drawn(400), "a thumbnail is missing")
        });
        wait_for_square(host.send("\r").wait_for("page 2/2  100%"), MIDDLE, SIDE, 6);
    }
}
