//! What must hold after any input. Each check panics if it does not.

use crate::ascii::{BEL, BS, CR, ESC, HT, LF};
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
    check_strings(text);
    let (mut parser, mut rest) = (Parser::default(), frame);
    while let Some(token) = parser.next(&mut rest) {
        let sequence = parser.sequence();
        let is_meant = match (token, sequence.final_byte) {
            (Token::Ascii(_) | Token::Char(_) | Token::Control(BEL | BS | CR | HT | LF), _) => true,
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

/// The parser skips strings that it does not know, so those are looked for here.
fn check_strings(frame: &str) {
    for sequence in frame.split('\x1b').skip(1) {
        let is_meant = match sequence.as_bytes() {
            [b'_', ..] => sequence.strip_prefix("_G").is_some_and(is_silent_kitty_command),
            [b'P', ..] => sequence.starts_with("P9;1q"),
            [b'X' | b'^', ..] => false,
            _ => true,
        };
        assert!(is_meant, "ESC {sequence:?} in {frame:?}");
    }
}

/// It sends, places or deletes an image that is in the command itself, and asks for no answer.
fn is_silent_kitty_command(command: &str) -> bool {
    let (keys, payload) = command.split_once(';').unwrap_or((command, ""));
    let is_meant_key = |pair: &str| match pair.split_once('=') {
        Some(("a", action)) => ["t", "p", "d"].contains(&action),
        Some(("d", "I") | ("q", "2")) => true,
        Some(("i" | "p" | "f" | "m" | "U" | "C" | "c" | "r" | "y" | "h" | "z" | "X", number)) => {
            number.parse::<i64>().is_ok()
        }
        _ => false,
    };
    keys.split(',').all(is_meant_key)
        && keys.split(',').any(|pair| pair == "q=2")
        && payload.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+/=".contains(&byte))
}

fn is_meant_command(command: &str) -> bool {
    match command.split(';').next().and_then(|number| number.parse().ok()) {
        Some(0..=2 | 7..=9 | 99 | 104 | 110..=112 | 133 | 633 | 777) => true,
        Some(4 | 10..=12 | 52) => !command.contains('?'),
        Some(22) => !command.starts_with("22;?"),
        Some(1337) => [
            "File=inline=1",
            "CurrentDir=",
            "RemoteHost=",
            "SetUserVar=",
            "ShellIntegrationVersion=",
        ]
        .iter()
        .any(|start| command["1337;".len()..].starts_with(start)),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::check_frame;

    fn passes(frame: &str) -> bool {
        std::panic::catch_unwind(|| check_frame(frame.as_bytes())).is_ok()
    }

    #[test]
    fn a_leaked_or_asking_string_fails_the_check() {
        assert!(passes("a\x1b_Ga=t,i=7,f=100,q=2,m=0;AAAA\x1b\\b"));
        for leaked in [
            "\x1b_Ga=q,i=7,q=2;AAAA\x1b\\",
            "\x1b_Ga=t,i=7,f=100;AAAA\x1b\\",
            "\x1b_Ga=t,i=7,q=1;AAAA\x1b\\",
            "\x1b_Ga=t,t=f,q=2;L2V0Yw==\x1b\\",
            "\x1b_other\x1b\\",
            "\x1b^message\x1b\\",
            "\x1bXstring\x1b\\",
            "\x1bP1?2qbroken\x1b\\",
            "\x1bP$qm\x1b\\",
            "\x1b[6n",
            "\x1b]11;?\x07",
        ] {
            assert!(!passes(leaked), "{leaked:?}");
        }
    }
}
