//! What must hold after any input. Each check panics if it does not.

use crate::ascii::{BEL, BS, CR, ESC, LF};
use crate::vt::{Col, Content, Parser, Screen, Token};

pub fn check_screen(screen: &Screen) {
    assert!(screen.size().area().contains(screen.cursor()));
    assert_eq!(screen.lines().len(), screen.size().rows);
    for line in screen.lines() {
        assert!(line.cells().len() <= screen.size().cols);
        for col in (0..=line.cells().len()).map(Col) {
            let follows_wide = col.0 > 0 && line.cell(col - 1).content.is_wide();
            assert_eq!(follows_wide, line.cell(col).content == Content::WIDE_TAIL);
        }
    }
}

/// A frame is whole UTF-8, and has only the sequences that the painter means to send. None of
/// those asks a question, whose answer would look like typing.
pub fn check_frame(frame: &[u8]) {
    let text = str::from_utf8(frame).unwrap();
    assert!(!text.contains(|character| ('\x7f'..'\u{a0}').contains(&character)), "{text:?}");
    let (mut parser, mut rest) = (Parser::default(), frame);
    while let Some(token) = parser.next(&mut rest) {
        let sequence = parser.sequence();
        let is_meant = match (token, sequence.final_byte) {
            (Token::Ascii(_) | Token::Char(_) | Token::Control(BEL | BS | CR | LF), _) => true,
            (Token::Escape, b'3'..=b'8' | b'=' | b'>' | b'\\') => true,
            (Token::Csi, b'A' | b'B' | b'G' | b'H' | b'J' | b'K' | b'X' | b'h' | b'l' | b'm') => {
                true
            }
            (Token::Csi, b'q') => sequence.intermediates() == b" ",
            (Token::Csi, b't') => matches!(sequence.selector(0), 22 | 23),
            (Token::Csi, b'u') => matches!(sequence.marker, b'<' | b'>'),
            (Token::Osc, _) => is_meant_command(&String::from_utf8_lossy(parser.string())),
            (Token::Sixel, _) => {
                rest = &rest[memchr::memchr(ESC, rest).unwrap()..];
                true
            }
            _ => false,
        };
        assert!(is_meant, "{token:?} in {text:?}");
    }
    assert!(parser.is_idle(), "{text:?}");
}

fn is_meant_command(command: &str) -> bool {
    match command.split(';').next().and_then(|number| number.parse().ok()) {
        Some(0..=2 | 7..=9 | 99 | 104 | 110..=112 | 133 | 777) => true,
        Some(4 | 10..=12 | 52) => !command.contains('?'),
        Some(22) => !command.starts_with("22;?"),
        Some(1337) => command.starts_with("1337;File=inline=1"),
        _ => false,
    }
}
