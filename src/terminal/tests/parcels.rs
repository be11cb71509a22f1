//! Parcels, as the tekwrap around a multiplexer gets them.

use proptest::prelude::*;

use super::kitty::{GREEN, RED, base64, colors, png};
use super::*;
use crate::graphics::parcel::{self, decode_drawing, encode_drawing};
use crate::vt::Effect;
use crate::vt::placeholder::{MARKS, PLACEHOLDER};

const ID: u32 = 1 << 24 | 20;
const PLOT: &[u8] = b"\x1b\x0c\x1d ` @7z?_\x1f\x18";

fn parcel(keys: &str, contents: &[u8]) -> Vec<u8> {
    [format!("tekwrap-picture 1 id={ID} cols=4 rows=2 {keys}\n").as_bytes(), contents].concat()
}

fn by_clipboard(parcel: &[u8]) -> String {
    format!("\x1b]52;;{}\x07", base64(parcel))
}

/// Its two rows of four cells, in lines of `width`.
fn placeholders(width: usize) -> String {
    let line = |cells: &[String]| format!("\x1b[8;38;5;20m{}\x1b[m\r\n", cells.concat());
    let row = |row: usize| {
        let mut cells = vec![PLACEHOLDER.to_string(); 4];
        cells[0].extend([MARKS[row], MARKS[0], MARKS[1]]);
        cells.chunks(width).map(line).collect::<String>()
    };
    row(0) + &row(1)
}

fn listed(terminal: &Terminal) -> usize {
    terminal.pictures().listed().count()
}

#[test]
fn it_shows_whichever_comes_first_by_either_way_on_either_screen() {
    let red = parcel("kind=png future=1", &png(RED, 40, 40));
    for sent in [by_clipboard(&red), parcel::pieces(&red).collect()] {
        let cells = placeholders(4);
        for stream in [format!("{sent}\x1b[?1049h\x1b[2J{cells}"), format!("{cells}{sent}")] {
            let shown = colors(&terminal(&stream), [(0, 0), (39, 39), (40, 0)]);
            assert_eq!(shown, [Some(RED), Some(RED), None]);
        }
    }
}

#[test]
fn rows_that_a_pane_has_rewrapped_show_it_smaller_and_whole() {
    let terminal =
        terminal(&(by_clipboard(&parcel("kind=png", &png(RED, 40, 40))) + &placeholders(2)));
    let shown = colors(&terminal, [(0, 0), (0, 59), (0, 60), (19, 79), (20, 79)]);
    assert_eq!(shown, [None, None, Some(RED), Some(RED), None]);
}

#[test]
fn a_picture_that_is_sent_again_or_has_grown_is_still_one() {
    let send = |keys, color| by_clipboard(&parcel(keys, &png(color, 40, 40)));
    for (stream, count, color) in [
        (send("kind=png", RED) + &send("kind=png", RED), 1, RED),
        (send("kind=png key=1", RED) + &send("kind=png key=1", GREEN), 1, GREEN),
        (send("kind=png key=1", RED) + &send("kind=png key=2", GREEN), 2, GREEN),
    ] {
        let terminal = terminal(&(placeholders(4) + &stream));
        assert_eq!((listed(&terminal), colors(&terminal, [(5, 5)])), (count, [Some(color)]));
    }
}

#[test]
fn one_that_is_taken_back_leaves_its_cells_but_not_the_viewer() {
    let sent = [parcel("kind=png", &png(RED, 40, 40)), parcel("kind=none", b"")];
    let terminal = terminal(&(placeholders(4) + &sent.map(|it| by_clipboard(&it)).concat()));
    assert_eq!((listed(&terminal), colors(&terminal, [(5, 5)])), (1, [None]));
}

#[test]
fn a_stream_gives_its_pictures_and_nothing_else() {
    let inner = by_clipboard(&parcel("kind=png", &png(RED, 4, 4)));
    let stream = [b"text\x1b[c\x1b]0;title\x07", inner.as_bytes(), PLOT, PLOT].concat();
    let mut terminal = terminal("");
    terminal.feed(&mut by_clipboard(&parcel("kind=stream", &stream)).as_bytes());
    assert_eq!(terminal.take_events(), []);
    assert_eq!(terminal.pictures().listed().filter(|(_, it)| it.as_drawing().is_some()).count(), 2);
    assert!(listed(&terminal) == 2 && terminal.screen().lines().all(Line::is_empty));
}

#[test]
fn none_reaches_the_clipboard_however_wrong_or_unwanted() {
    let events = |emulation, parcel: &[u8]| {
        let mut terminal =
            Terminal::new(Size::new(20, 8), Config { emulation, ..Config::default() });
        terminal.feed(&mut by_clipboard(parcel).as_bytes());
        (terminal.take_events(), listed(&terminal))
    };
    let refused = |refusal| (vec![Event::Refused(refusal)], 0);
    for wrong in
        [parcel("kind=png", b"no"), parcel("kind=drawing", b"no"), b"tekwrap-picture 2".into()]
    {
        assert_eq!(events(Emulation::Vt320, &wrong), refused(Refusal::DamagedImage));
    }
    assert_eq!(
        events(Emulation::Vt320, &parcel("kind=stream", b"")),
        refused(Refusal::EmptyParcel)
    );
    assert_eq!(events(Emulation::Vt340, &parcel("kind=stream", PLOT)), (vec![], 0));
    let copied = Event::Effect(Effect::Announce(52, format!(";{}", base64(b"tekwrap"))));
    assert_eq!(events(Emulation::Vt320, b"tekwrap"), (vec![copied], 0));
}

proptest! {
    #![proptest_config(seeded(300))]
    #[test]
    fn every_drawing_is_the_same_at_the_other_end(stream in any_stream(), config in any_config()) {
        let mut terminal = Terminal::new(Size::new(20, 8), config);
        terminal.feed_unattended(&stream);
        for sent in terminal.pictures().listed().filter_map(|(_, picture)| picture.as_drawing()) {
            let received = decode_drawing(&encode_drawing(sent).unwrap()).unwrap();
            let contents = |drawing: &crate::picture::Drawing| {
                let runs = drawing.runs_from(0).flat_map(|(pen, run)| run.iter().map(move |element| (pen, *element)));
                let elements = runs.map(|(pen, element)| match element {
                    Element::Figure(number) => (pen, None, drawing.figure(number).cloned()),
                    _ => (pen, Some(element), None),
                });
                (elements.collect::<Vec<_>>(), drawing.background(), drawing.palette().to_vec())
            };
            prop_assert_eq!(contents(&received), contents(sent));
        }
    }
}
