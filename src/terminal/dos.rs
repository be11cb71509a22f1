//! What DOS's ANSI.SYS does otherwise than a VT with the same bytes.

use super::{Route, Terminal};
use crate::ascii::{BS, CR, ESC, HT, LF, SO};
use crate::vt::{Command, Extent, LineEnd, Mode, Token, cp437_glyph};

impl Terminal {
    /// Returns false for a token that means what it does on a VT.
    pub(super) fn dos_token(&mut self, token: Token) -> bool {
        let (sequence, options) = (self.parser.sequence(), self.screen.setup().dos);
        let final_byte = if sequence.marker == 0 && sequence.intermediates().is_empty() {
            sequence.final_byte
        } else {
            0
        };
        match (token, final_byte) {
            (Token::Control(control @ (CR | LF)), _) => {
                match if control == CR { options.cr } else { options.lf } {
                    LineEnd::Itself => return false,
                    LineEnd::NewLine => self.screen.execute(Command::NextLine),
                    LineEnd::Ignored => {}
                }
            }
            (Token::Control(BS), _) if options.prints_backspace => {
                self.screen.execute(Command::Print(cp437_glyph(BS)))
            }
            (Token::Control(HT), _) if options.prints_tab => {
                self.screen.execute(Command::Print(cp437_glyph(HT)))
            }
            (Token::Escape | Token::Csi, b'M') => self.route = Route::Music(0),
            (Token::Escape, b'D') | (Token::Csi, b'L') => {}
            (Token::Csi, b'u') => self.screen.execute(Command::RestorePosition),
            _ => match Command::decode(token, &self.parser) {
                Some(Command::Right(count)) => self.move_right_and_wrap(count),
                Some(Command::EraseInDisplay(Extent::All, _)) => {
                    self.screen.execute(Command::ClearAndHome)
                }
                _ if token == Token::Csi
                    && sequence.marker == b'='
                    && sequence.selector(0) == 7 =>
                {
                    self.screen.set_mode(Mode::AutoWrap, sequence.final_byte == b'h');
                }
                _ => return false,
            },
        }
        true
    }

    fn move_right_and_wrap(&mut self, count: usize) {
        let size = self.screen.size();
        let target = self.screen.cursor().col.0 + count.min(size.cols * size.rows);
        if target < size.cols || !self.screen.is_set(Mode::AutoWrap) {
            return self.screen.execute(Command::Right(count));
        }
        (0..target / size.cols).for_each(|_| self.screen.execute(Command::NextLine));
        self.screen.execute(Command::Right(target % size.cols));
    }

    /// A tune ends with SO. One that never does must not swallow the rest, so ESC ends it too, and
    /// so does a length that no tune has.
    pub(super) fn skip_music(&mut self, input: &mut &[u8]) {
        const LONGEST_TUNE: usize = 1 << 12;
        let Route::Music(length) = &mut self.route else { return };
        *length += 1;
        let ends = matches!(input[0], SO | ESC) || *length == LONGEST_TUNE;
        *input = &input[usize::from(input[0] != ESC)..];
        if ends {
            self.route = Route::Text;
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::export::screen_text;
    use crate::picture::Rgb;
    use crate::terminal::{Config, Emulation, Terminal};
    use crate::vt::{Attributes, Col, DosOptions, LineEnd, Reverse, Setup, Size, Style};

    fn fed(dos: DosOptions, stream: &[u8]) -> Terminal {
        let config = Config {
            emulation: Emulation::Ansi,
            setup: Setup { dos, ..Setup::default() },
            ..Config::default()
        };
        let mut terminal = Terminal::new(Size::new(10, 5), config);
        terminal.feed_unattended(stream);
        terminal
    }

    fn text_with(dos: DosOptions, stream: &[u8]) -> String {
        screen_text(fed(dos, stream).screen()).trim_end().replace('\n', "/")
    }

    fn style(dos: DosOptions, sgr: &str) -> Style {
        fed(dos, format!("\x1b[{sgr}mx").as_bytes())
            .screen()
            .lines()
            .next()
            .unwrap()
            .cell(Col(0))
            .style
    }

    fn colors(dos: DosOptions, sgr: &str) -> [u32; 2] {
        let style = style(dos, sgr);
        [style.foreground, style.background].map(|color| color.rgb().map(Rgb::hex).unwrap())
    }

    #[test]
    fn each_difference_from_a_vt() {
        for (stream, shown) in [
            (&b"0123456789\r\nx"[..], "0123456789//x"),
            (b"\x01\x05\x07\x0b\x0c\x0e\x18\x1d\x7f", "☺♣•♂♀♫↑↔⌂"),
            (b"a\0b\x1ac\x08d\te", "a bd    e"),
            (b"\x9b\xdb\xb0", "¢█░"),
            (b"a\x1bDb\x1b[Lc", "abc"),
            (b"a\x1b[MF T120 O3 CDE\x0eb\x1bMGAB\x0ec\x1b[MBC\x1b[md", "abcd"),
            (b"abc\x1b[9Cd", "abc/  d"),
            (b"abc\x1b[6Cd", "abc      d"),
            (b"\r\nabc\x1b[2Jd", "d"),
            (b"\x1b[=7l0123456789x\x1b[=7h\r\ny", "012345678x/y"),
        ] {
            assert_eq!(
                text_with(DosOptions::default(), stream),
                shown,
                "{}",
                stream.escape_ascii()
            );
        }
    }

    #[test]
    fn controls_can_be_given_other_meanings() {
        let default = DosOptions::default();
        assert_eq!(
            text_with(
                DosOptions { prints_backspace: true, prints_tab: true, ..default },
                b"\x08\t"
            ),
            "◘○"
        );
        assert_eq!(
            text_with(
                DosOptions { cr: LineEnd::NewLine, lf: LineEnd::Ignored, ..default },
                b"a\rb\nc"
            ),
            "a/bc"
        );
        assert_eq!(
            text_with(
                DosOptions { cr: LineEnd::Ignored, lf: LineEnd::NewLine, ..default },
                b"a\rb\nc"
            ),
            "ab/c"
        );
    }

    #[test]
    fn bold_and_blink_become_bright_colours() {
        let (default, ice) = (
            DosOptions::default(),
            DosOptions { blink_is_bright: Some(true), ..DosOptions::default() },
        );
        assert_eq!(colors(default, "0"), [0xaaaaaa, 0]);
        assert_eq!(colors(default, "33;44;5"), [0xaa5500, 0x0000aa]);
        assert_eq!(style(default, "1;5").attributes, Attributes::BLINK);
        assert_eq!(colors(ice, "1m\x1b[33;44;5"), [0xffff55, 0x5555ff]);
        assert_eq!(colors(ice, "1;31;42;7"), [0x55ff55, 0xaa0000]);
        assert_eq!(
            colors(DosOptions { reverse: Reverse::AfterBrightening, ..ice }, "1;31;42;7"),
            [0x00aa00, 0xff5555]
        );
        assert_eq!(
            colors(DosOptions { reverse: Reverse::Never, has_colors: false, ..ice }, "31;7"),
            [0xaaaaaa, 0]
        );
        assert_eq!(colors(default, "8;44"), [0x0000aa; 2]);
        assert_eq!(
            colors(DosOptions { conceals: false, bold_is_bright: false, ..default }, "8;1"),
            [0xaaaaaa, 0]
        );
    }
}
