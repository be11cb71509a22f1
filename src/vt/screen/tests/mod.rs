//! Screens are written as their lines joined by `/`, with `|` before the cursor.

mod dec;
mod editing;
mod legacy;
mod modern;

use super::*;
use crate::picture::Rgb;
use crate::vt::{
    Attributes, Color, Command, Effect, Output, Parser, PrintOrder, TitleKind, Underline,
};

fn feed(screen: &mut Screen, bytes: &(impl AsRef<[u8]> + ?Sized)) {
    let (mut parser, mut input) = (Parser::default(), bytes.as_ref());
    parser.read_as(screen.reading());
    while let Some(token) = parser.next(&mut input) {
        if let Some(command) = Command::decode(token, &parser) {
            screen.execute(command);
        }
        parser.read_as(screen.reading());
    }
}

fn model(model: Model, text: &str) -> Screen {
    let mut screen = Screen::new(
        Size::new(6, 4),
        Setup { model, has_fixed_size: true, has_printer: true, ..Setup::default() },
    );
    feed(&mut screen, text);
    screen
}

fn screen(text: &str) -> Screen {
    let mut screen = Screen::new(Size::new(6, 4), Setup::default());
    feed(&mut screen, text);
    screen
}

fn shown(screen: &Screen) -> String {
    let lines = screen.lines().enumerate().map(|(row, line)| {
        let mut text = String::new();
        for col in (0..screen.size.cols).map(Col) {
            if screen.cursor() == (Position { row: Row(row), col }) {
                text.push('|');
            }
            screen.symbols.push_text(line.cell(col).content, &mut text);
        }
        text.trim_end().to_owned()
    });
    lines.collect::<Vec<_>>().join("/").trim_end_matches('/').to_owned()
}

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(shown(&screen(text)), expected);
}

fn departed(screen: &Screen) -> Vec<String> {
    let text = |change: &ScrollbackChange| match change {
        ScrollbackChange::Scrolled(line) => line.text(&screen.symbols),
        ScrollbackChange::Cleared(_) => "<cleared>".to_owned(),
        ScrollbackChange::HistoryErased => "<history erased>".to_owned(),
    };
    screen.scrollback_changes().iter().map(text).collect()
}

fn answer(text: &str) -> String {
    replies(screen(text))
}

fn replies(mut screen: Screen) -> String {
    screen
        .take_outputs()
        .into_iter()
        .flat_map(|output| if let Output::Reply(bytes) = output { bytes } else { Vec::new() })
        .map(|byte| if byte == 0x1b { '␛' } else { char::from(byte) })
        .collect()
}

const ABCD: &str = "aaa\r\nbbb\r\nccc\r\nddd";
