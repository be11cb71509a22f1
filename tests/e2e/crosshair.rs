//! The crosshair: where it is drawn, how it is steered and what the child is told.

use crate::support::ensure;
use crate::support::host::{Host, WAIT_FOR_KEY};
use crate::support::image::{Rect, is_light};
use crate::support::profile::Profile;
use crate::support::samples::{find_zigzag, noise, tek_plot};
use crate::support::tek::{self, ASK_FOR_POSITION, Address, ENTER, find_crosshair, read_report};

const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";
const SHIFT_UP: &str = "\x1b[1;2A";
const SHIFT_RIGHT: &str = "\x1b[1;2C";
const MOUSE_MOTION: u32 = 1003;
const PIXEL_MOUSE: u32 = 1016;
const CENTRE: Address = (512, 390);

/// A child that has drawn the zigzag and is asking for a position.
struct Asking {
    host: Host,
    /// The pixels of the addresses from (100, 100) to (900, 700).
    zigzag: Rect,
}

impl Asking {
    /// The child keeps the first `count` bytes that it is sent.
    fn start(profile: Profile, options: &str, entry: &str, count: usize) -> Self {
        let mut host = Host::new(profile);
        host.sandbox.write("plot", tek_plot()).write("ask", [entry, ASK_FOR_POSITION].concat());
        let read = format!("dd bs=1 count={count} of=report 2>/dev/null");
        host.wrap_raw(options, &format!("cat plot; printf drawn; {WAIT_FOR_KEY}; cat ask; {read}"));
        host.wait_for("drawn");
        let zigzag = host.wait_until(|display| find_zigzag(&display.pixels().ink(is_light), 6));
        host.send(" ").wait_until(|display| find_crosshair(&display.pixels()));
        Self { host, zigzag }
    }

    fn pixel_of(&self, (x, y): Address) -> (usize, usize) {
        let Rect { left, bottom, .. } = self.zigzag;
        (
            left + (x - 100) * self.zigzag.width() / 800,
            bottom - (y - 100) * self.zigzag.height() / 600,
        )
    }

    #[track_caller]
    fn wait_at(&mut self, pixel: (usize, usize), slack: usize) {
        self.host.wait_until(|display| {
            let found = find_crosshair(&display.pixels())?;
            ensure(is_near(found, pixel, slack), format!("it is at {found:?}, not {pixel:?}"))
        });
    }

    #[track_caller]
    fn wait_for_mode(&mut self, mode: u32) {
        self.host
            .wait_until(|display| ensure(display.changed_modes().contains(&mode), "it is off"));
    }

    fn answer(&mut self, keys: &str) -> Vec<u8> {
        assert_eq!(self.host.send(keys).finish(), 0);
        self.host.sandbox.read("report")
    }
}

fn is_near(one: (usize, usize), other: (usize, usize), slack: usize) -> bool {
    one.0.abs_diff(other.0) <= slack && one.1.abs_diff(other.1) <= slack
}

#[test]
fn arrows_move_it_and_a_key_sends_its_position() {
    for (profile, slack) in Profile::OUTPUTS {
        let mut asking = Asking::start(profile, "", ENTER, 5);
        asking.wait_at(asking.pixel_of(CENTRE), slack + 1);
        asking.host.send([SHIFT_RIGHT.repeat(5), SHIFT_UP.repeat(3), LEFT.repeat(2)].concat());
        asking.host.send(UP).wait_for("x  610 y 451");
        asking.wait_at(asking.pixel_of((610, 451)), slack + 1);
        assert_eq!(read_report(&asking.answer("k")), (b'k', (610, 451), &b""[..]));

        let display = &asking.host.display;
        assert!(find_crosshair(&display.pixels()).is_err());
        assert_eq!(find_zigzag(&display.pixels().ink(is_light), slack), Ok(asking.zigzag));
        assert_eq!(display.changed_modes(), []);
    }
}

#[test]
fn the_mouse_points_and_a_click_sends_xterms_code_for_the_button() {
    for (profile, slack) in Profile::OUTPUTS {
        let mut asking = Asking::start(profile, "", ENTER, 5);
        let middle_of_cell = (125, 110);
        asking.wait_for_mode(MOUSE_MOTION);
        asking.host.send("\x1b[<35;13;6M");
        asking.wait_at(middle_of_cell, slack);
        let report = asking.answer("\x1b[<2;13;6M");
        let (key, at, _) = read_report(&report);
        assert_eq!(key, 0x80 | b'r');
        assert!(is_near(asking.pixel_of(at), middle_of_cell, slack + 1), "{at:?}");
    }
}

#[test]
fn the_mouse_points_by_the_pixel_where_the_host_can() {
    const HOST: Profile = Profile::answering(&[
        ("\x1b[c", "\x1b[?63;4c"),
        ("\x1b[>c", "\x1b[>19;379;0c"),
        ("\x1b[>0q", "\x1bP>|XTerm(379)\x1b\\"),
        ("\x1b[?1016$p", "\x1b[?1016;2$y"),
    ]);
    let mut asking = Asking::start(HOST, "", ENTER, 5);
    asking.wait_for_mode(PIXEL_MOUSE);
    let target = (700, 250);
    let (x, y) = asking.pixel_of(target);
    let (_, at, _) = read_report(&asking.answer(&format!("\x1b[<0;{x};{y}M")));
    assert!(is_near(at, target, 6), "{at:?}");
}

#[test]
fn the_terminator_follows_the_way_in_unless_it_is_set() {
    let cases = [
        ("", ENTER, ""),
        ("", "\x1b[?38;h", "\r"),
        ("", "\x1d\x1f", "\r"),
        ("--set tek.terminator=none", "\x1d\x1f", ""),
        ("--set tek.terminator=cr-eot", ENTER, "\r\x04"),
    ];
    for (options, entry, terminator) in cases {
        let mut asking = Asking::start(Profile::TEXT_ONLY, options, entry, 6 + terminator.len());
        let rest = format!("{terminator}.");
        assert_eq!(read_report(&asking.answer("k.")), (b'k', CENTRE, rest.as_bytes()), "{entry:?}");
    }
}

#[test]
fn ctrl_c_removes_it_and_sends_nothing() {
    assert_eq!(Asking::start(Profile::KITTY, "", ENTER, 1).answer("\x03."), b".");
}

#[test]
fn it_works_in_the_full_view() {
    for (profile, slack) in Profile::OUTPUTS {
        let mut host = Host::new(profile);
        host.sandbox.write("ask", [&tek_plot(), ENTER, ASK_FOR_POSITION].concat());
        host.wrap_raw("--view full", "cat ask; dd bs=1 count=5 of=report 2>/dev/null");
        let (x, y) = host.wait_until(|display| find_crosshair(&display.pixels()));
        // The page's 780 addresses have 23 rows of 20 pixels.
        let expected = (x + 100 * 460 / 780, y);
        host.send(SHIFT_RIGHT.repeat(5)).wait_until(|display| {
            let found = find_crosshair(&display.pixels())?;
            ensure(is_near(found, expected, slack), format!("it is at {found:?}"))
        });
        host.send("q").finish();
        assert_eq!(read_report(&host.sandbox.read("report")), (b'q', (612, 390), &b""[..]));
    }
}

#[test]
fn a_move_over_100_000_vectors_sends_a_fraction_of_the_page() {
    // Enough to include the whole pictures that replace a pile of patches.
    const MOVES: usize = 12;
    let vector = |bytes: &[u8]| {
        let [x, y] = [0, 2].map(|at| usize::from(bytes[at]) << 8 | usize::from(bytes[at + 1]));
        tek::polyline([(x % 1020, y % 776), (x % 1020 + x % 3, y % 776 + 1)])
    };
    let page = tek::page(&noise(400_000).chunks(4).map(vector).collect::<String>());
    for profile in [Profile::KITTY, Profile::XTERM_SIXEL] {
        let mut host = Host::new(profile);
        host.sandbox.write("ask", [&page, ENTER, ASK_FOR_POSITION].concat());
        host.wrap_raw("", &format!("cat ask; {WAIT_FOR_KEY}")).wait_for("x  512 y 390");
        let (x, _) = host.wait_until(|display| find_crosshair(&display.pixels()));
        let (before, mut last) = (host.display.raw().len(), x);
        for _ in 0..MOVES {
            last = host.send(SHIFT_RIGHT).wait_until(|display| {
                let (x, _) = find_crosshair(&display.pixels())?;
                ensure(x > last, "it has not moved").map(|()| x)
            });
        }
        let each = (host.display.raw().len() - before) / MOVES;
        let whole = host.display.largest_picture();
        assert!(each < whole / 8, "a move takes {each} bytes, and the page {whole}");
    }
}
