//! Recognises a Tek plot that a multiplexer has printed as text.
//!
//! Its controls are lost, but its addresses remain, and their bytes keep an order that no text does.

use super::{Refusal, Terminal};
use crate::vt::Line;

/// By chance, base64 has this many in a row once in a million characters.
const ADDRESSES_IN_A_ROW: usize = 8;
const LINES: usize = 3;
/// How an editor or a pager shows the controls of a plot file.
const SHOWN_CONTROLS: [&[u8]; 4] = [b"^]", b"^[", b"ESC", b"\\x1"];

impl Terminal {
    /// To be called when the screen is about to be shown. Returns whether there is news.
    pub fn look_for_wrecked_plot(&mut self) -> bool {
        // That is where every multiplexer draws.
        if !self.screen.is_alternate() || self.refusals.contains(&Refusal::WreckedPlot) {
            return false;
        }
        let texts = || self.screen.lines().map(ascii_of);
        let shows_controls = |text: Vec<u8>| {
            SHOWN_CONTROLS.iter().any(|control| memchr::memmem::find(&text, control).is_some())
        };
        let is_wrecked = texts().filter(|text| has_addresses(text)).nth(LINES - 1).is_some()
            && texts().map(shows_controls).filter(|&shows| shows).count() < LINES;
        if is_wrecked {
            self.refuse(Refusal::WreckedPlot);
        }
        is_wrecked
    }
}

fn ascii_of(line: &Line) -> Vec<u8> {
    line.used_cells().iter().map(|cell| cell.content.ascii().unwrap_or(0)).collect()
}

fn has_addresses(text: &[u8]) -> bool {
    let ends_of_addresses = (0..text.len()).filter(|&index| matches!(text[index], b'@'..=b'_'));
    ends_of_addresses.map(|end| &text[end + 1..]).any(|start| {
        let rest = (0..ADDRESSES_IN_A_ROW).try_fold(start, |rest, _| after_address(rest));
        // A space is a high byte too, but a rare one.
        rest.is_some_and(|rest| {
            start[..start.len() - rest.len()].iter().filter(|&&byte| byte == b' ').count() <= 2
        })
    })
}

/// What follows an address of three bytes or more, or the remains of a 4100's move or draw.
fn after_address(text: &[u8]) -> Option<&[u8]> {
    let mut rest = text;
    let mut take = |low: u8, high: u8| {
        let is_there = rest.first().is_some_and(|byte| (low..=high).contains(byte));
        is_there && rest.split_off_first().is_some()
    };
    let (_command, _high_y) = (take(b'F', b'G'), take(b' ', b'?'));
    let (has_low_y, _after_extra) = (take(b'`', b'~'), take(b'`', b'~'));
    let (_high_x, has_low_x) = (take(b' ', b'?'), take(b'@', b'_'));
    (has_low_y && has_low_x && text.len() - rest.len() >= 3).then_some(rest)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::terminal::tests::seeded;
    use crate::terminal::{Config, Terminal};
    use crate::vt::Size;

    const WRECKS: [&str; 3] = [
        ")p'T+v']-}(F0b(O2c(X3|)A5l)J6q)S7h)\\7r*E7m*N6z*W5z+@4n+I2x+R0y+[.u,D,n,M",
        "etYdtWcuTluTewSaxSlxTcxTdwT/i~'Yo}Ze|\\dz]lx]iv\\cuZetY0oc'Tmc\\0cc'Tbc",
        "G)ap'TG+bv']G-c}(FG0db(OG2ec(XG3f|)AG5gl)JG6hq)SG7ih)\\G7jr*E",
    ];

    fn is_noticed(text: &str) -> bool {
        let mut terminal = Terminal::new(Size::new(80, 24), Config::default());
        terminal.feed_unattended(text.as_bytes());
        terminal.look_for_wrecked_plot()
    }

    fn on_alternate_screen(line: &str, count: usize) -> String {
        "\x1b[?1049h".to_owned() + &format!("{line}\r\n").repeat(count)
    }

    #[test]
    fn addresses_are_told_from_text() {
        for wreck in WRECKS {
            assert!(super::has_addresses(wreck.as_bytes()), "{wreck}");
        }
        for text in [
            "a A b B c C d D e E f F g G h H i I j J k K l L m M n N o O p P",
            "if (isNaN(aB) && toUTC(xY, inA, onB)) return setXY(getA(), getB());",
            "TheQuickBrownFoxJumpsOverTheLazyDogAndThenItRunsOnToTheEndOfTheLine",
        ] {
            assert!(!super::has_addresses(text.as_bytes()), "{text}");
        }
    }

    #[test]
    fn it_takes_several_lines_on_the_alternate_screen_and_no_pager() {
        let line = "XabCdeHijKlmNopQrsTuvWxyZ";
        assert!(is_noticed(&on_alternate_screen(line, 3)));
        assert!(!is_noticed(&on_alternate_screen(line, 2)));
        assert!(!is_noticed(&format!("{line}\r\n").repeat(3)));
        assert!(!is_noticed(&on_alternate_screen(&format!("^]{line}"), 3)));
    }

    proptest! {
        #![proptest_config(seeded(200))]
        #[test]
        fn base64_raises_no_alarm(lines in prop::collection::vec("[A-Za-z0-9+/]{76}", 50)) {
            prop_assert!(lines.iter().filter(|line| super::has_addresses(line.as_bytes())).count() < super::LINES);
        }
    }
}
