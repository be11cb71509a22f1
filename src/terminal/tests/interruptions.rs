//! Keys that are typed in the middle of a picture.

use super::*;

const PLOT: &str = "\x1b\x0c\x1d#d#D#d<D5|<D\x1ba5|#D\x1d t @\x1fdone\x1c)l/T*l0T\x1bML3\x1bLG!a!A";

fn tall(stream: &str) -> Terminal {
    let mut terminal = Terminal::new(Size::new(40, 40), Config::default());
    terminal.feed_unattended(stream.as_bytes());
    terminal
}

#[test]
fn no_key_in_any_pause_ruins_a_plot_whether_or_not_it_is_echoed() {
    let whole = elements(&tall(PLOT));
    for at in 3..PLOT.len() {
        for (key, echo) in [(" ", ""), (" ", " "), ("x", "x"), ("\r", "\r\n"), ("\x1b[A", "^[[A")] {
            // Enter after a text at the left margin makes a prompt of it.
            if key == "\r"
                && PLOT[..at]
                    .rsplit_once('\x1f')
                    .is_some_and(|(_, label)| "done".starts_with(label))
            {
                continue;
            }
            let mut terminal = tall(&PLOT[..at]);
            terminal.key_typed(key.as_bytes(), Some(Pause::Long));
            terminal.feed_unattended(echo.as_bytes());
            terminal.stream_paused(Pause::Long);
            terminal.feed_unattended(&PLOT.as_bytes()[at..]);
            terminal.stream_paused(Pause::Brief);
            assert_eq!(elements(&terminal), whole, "{key:?} after {:?}", &PLOT[..at]);
        }
    }
}

#[test]
fn a_key_does_not_break_the_sequence_that_starts_a_plot() {
    let mut terminal = tall("\x1b%");
    terminal.key_typed(b" ", Some(Pause::Long));
    terminal.feed_unattended(b"%!0\x1bLF!a!A\x1bLG\"a\"A");
    assert_eq!(layout(&terminal), "P0");
}

#[test]
fn a_plot_that_trickles_in_goes_on_after_a_key() {
    let mut terminal = tall("\x1d#d#D");
    terminal.key_typed(b"k", Some(Pause::Brief));
    for byte in b"#d<D5|<D" {
        terminal.feed_unattended(&[*byte]);
        terminal.stream_paused(Pause::Brief);
    }
    assert_eq!((layout(&terminal).as_str(), elements(&terminal).len()), ("P0", 2));
}

#[test]
fn a_key_does_not_ruin_a_slow_image() {
    let (start, rest) = RED_BLOCK.split_at(RED_BLOCK.rfind("-!20~-").unwrap());
    let whole = crate::export::draw_screen(
        &crate::scene::Scene::of(&tall(RED_BLOCK)),
        crate::picture::Theme::DARK,
    );
    for (key, echo) in [("x", ""), ("x", "x"), ("\r", "\r\n")] {
        let mut terminal = tall(start);
        terminal.key_typed(key.as_bytes(), Some(Pause::Long));
        terminal.feed_unattended(format!("{echo}{rest}").as_bytes());
        let area = PixelSize::new(20, 30);
        let shown = crate::export::draw_screen(
            &crate::scene::Scene::of(&terminal),
            crate::picture::Theme::DARK,
        );
        assert!(shown.crop(0, 0, area) == whole.crop(0, 0, area), "{key:?} {echo:?}");
    }
}

#[test]
fn the_user_sees_what_they_type_after_a_picture_that_was_broken_off() {
    for (unfinished, picture) in [(LINE, "P0/"), ("\x1bP9q!30~-", "#/")] {
        let mut terminal = tall(unfinished);
        for (key, echo) in [("l", "l"), ("S", "S")] {
            terminal.key_typed(key.as_bytes(), Some(Pause::Long));
            terminal.feed_unattended(echo.as_bytes());
        }
        assert_eq!(layout(&terminal), format!("{picture}lS"));
        terminal.key_typed(b"\r", Some(Pause::Prompt));
        terminal.feed_unattended(b"\r\nNO-SUCH\r\n$ ");
        terminal.stream_paused(Pause::Brief);
        assert_eq!(layout(&terminal), format!("{picture}lS/NO-SUCH/$"));
        assert!(matches!(terminal.route, Route::Text));
    }
}

#[test]
fn a_key_leaves_a_picture_alone_while_it_is_pouring_in() {
    for unfinished in [LINE, "\x1bP9q!30~"] {
        let mut terminal = tall(unfinished);
        terminal.key_typed(b"x", None);
        assert!(terminal.is_drawing());
    }
}
