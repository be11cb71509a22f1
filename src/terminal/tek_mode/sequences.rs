//! ANSI sequences in Tek mode. The text parser reads them; those that Kermit defined act on the
//! page, and any other shows that a text program has taken over.

use super::Entry;
use crate::ascii::{ESC, FS, US};
use crate::graphics::sixel::{Palette, kermit};
use crate::graphics::tek::{Dialect, Edit};
use crate::picture::{Ink, Rgb};
use crate::terminal::{Config, Event, Macro, Route, Terminal};
use crate::vt::{
    Attributes, Color, Command, Erasure, Extent, Mode, Reading, Rendition, Screen, Sequence, Size,
    Token,
};

const BOLD: u8 = 8;
const WHITE: u8 = 7;

impl Entry {
    /// The entry by a `CSI ? … h` that names Tek mode.
    pub fn by_mode(sequence: &Sequence) -> Self {
        if sequence.len() == 1 { Self::Xterm } else { Self::Other }
    }
}

impl Terminal {
    pub(super) fn begin_tek_sequence(&mut self, introducer: u8) {
        let has_images = self.screen.reading().has_images && !self.dialect().is_tek_only();
        self.parser.read_as(Reading {
            has_images,
            has_regis: self.screen.reading().has_regis && !self.dialect().is_tek_only(),
            ..Reading::default()
        });
        self.parser.begin_escape();
        self.route = Route::TekSequence;
        self.feed_tek_sequence(&mut &[introducer][..]);
        if let Some(byte) = self.tek.decoder.take_put_back() {
            self.feed(&mut &[byte][..]);
        }
    }

    pub(in crate::terminal) fn feed_tek_sequence(&mut self, input: &mut &[u8]) {
        let byte = [self.tek.decoder.without_parity(input[0])];
        // A Tek command cuts a broken sequence short, so that drawing resynchronises.
        // Of all APCs only an image is more likely than noise.
        let is_noise =
            self.parser.has_begun_apc() && (byte != *b"G" || !self.screen.setup().has_images());
        if (FS..=US).contains(&byte[0]) || is_noise {
            self.parser.reset();
            return self.route = Route::Tek;
        }
        let mut unread = &byte[..];
        let token = self.parser.step(&mut unread);
        *input = &input[1 - unread.len()..];
        if self.parser.is_idle() {
            self.route = Route::Tek;
        }
        match token {
            None | Some(Token::Control(_)) => {}
            Some(Token::EscapedControl(byte)) => {
                self.parser.reset();
                self.route = Route::Tek;
                self.feed_tek(&mut &[ESC, byte][..]);
            }
            Some(Token::Sixel) => self.begin_sixel_on_page(),
            Some(token) => self.tek_sequence(token),
        }
        if matches!(self.route, Route::Tek) {
            self.resume_sixel_on_page();
        }
    }

    fn tek_sequence(&mut self, token: Token) {
        if token == Token::Csi && self.answer_kermit_query() {
            return;
        }
        let is_tek_only = self.dialect().is_tek_only();
        match Command::decode(token, &self.parser) {
            Some(Command::Renditions(sequence)) => {
                let renditions: Vec<_> = Rendition::all_in(sequence).collect();
                renditions.into_iter().for_each(|rendition| self.tek_rendition(rendition));
            }
            Some(Command::SetModes(list, true)) if list.contains(Mode::Tektronix) => {
                self.tek.entry = Some(Entry::by_mode(self.parser.sequence()));
            }
            Some(Command::SetModes(list, false))
                if list.contains(Mode::Tektronix) && !is_tek_only =>
            {
                self.leave_tek()
            }
            Some(Command::EraseInDisplay(Extent::All, Erasure::Ordinary)) => {
                let beam = self.tek.decoder.beam();
                self.turn_page();
                self.tek.decoder.rest_at(beam);
            }
            command => match command.and_then(|command| edits(&command, self.screen.size())) {
                Some(edits) => edits.into_iter().for_each(|edit| self.edit_page(edit)),
                None if is_tek_only => {}
                None => {
                    self.leave_tek_with_prompt();
                    self.text_token(token);
                }
            },
        }
    }

    fn edit_page(&mut self, edit: Edit) {
        let before = self.pages().mark_count();
        self.draw_on_page(|decoder, surface| decoder.edit(edit, surface));
        if self.pages().mark_count() != before && !self.pages().current().is_blank() {
            self.show_page();
        }
    }

    /// Returns false if the sequence is none of Kermit's own.
    fn answer_kermit_query(&mut self) -> bool {
        let sequence = self.parser.sequence();
        let answer = match (
            sequence.marker,
            sequence.intermediates(),
            sequence.final_byte,
            sequence.selector(0),
        ) {
            (b'?', b"", b'n', 256) => Screen::graphics_size_report(),
            (0, b"$", b'u', 2) => self.tek.palette_report(),
            (b'?', b"", b'h' | b'l', 34) => {
                if let Some(called) = Macro::called_by(sequence) {
                    self.emit(Event::MacroCalled(called));
                }
                String::new()
            }
            _ => return false,
        };
        self.screen.reply(answer.as_bytes());
        true
    }

    /// A reset keeps the background. A background colours a page that is still blank; on any other
    /// it is what erasing leaves from then on.
    fn tek_rendition(&mut self, rendition: Rendition) {
        let is_kermit = self.dialect() == Dialect::Kermit;
        let ink = |color: Color| match color.index() {
            Some(index @ ..16) if is_kermit => Some(Ink::Rgb(Rgb::from_ega(index))),
            index => index.map(Ink::Indexed).or(color.rgb().map(Ink::Rgb)),
        };
        let first = first_color(&self.config);
        let current = self.tek.sgr_color.unwrap_or(first & !BOLD);
        self.tek.sgr_color = match rendition {
            Rendition::Reset => None,
            Rendition::Set(Attributes::BOLD)
                if self.tek.sgr_color.is_some()
                    || self.tek.decoder.pen().ink == self.config.ink =>
            {
                Some(current | BOLD)
            }
            Rendition::Clear(attributes) if attributes.contains(Attributes::BOLD) => {
                self.tek.sgr_color.map(|color| color & !BOLD)
            }
            Rendition::Foreground(color) => match color.index() {
                Some(index @ ..16) => Some(index | current & BOLD),
                _ => {
                    self.tek.sgr_color = None;
                    return self.tek.decoder.set_ink(ink(color).unwrap_or(self.config.ink));
                }
            },
            Rendition::Background(color) => {
                if self.pages().current().is_blank() {
                    let background = ink(color).or(self.config.background);
                    self.change_page(|page| page.set_background(background));
                }
                let is_pages_own = ink(color) == self.pages().current().background();
                self.tek
                    .decoder
                    .set_eraser(ink(color).filter(|_| !is_pages_own).unwrap_or(Ink::Paper));
                return self.tek.palette.define(
                    Palette::BACKGROUND,
                    2,
                    kermit::to_percent(color.index().unwrap_or(0) % 16),
                );
            }
            _ => return,
        };
        self.tek.palette.define(
            Palette::FOREGROUND,
            2,
            kermit::to_percent(self.tek.sgr_color.unwrap_or(first)),
        );
        self.tek.decoder.set_ink(
            self.tek.sgr_color.map(Color::indexed).and_then(ink).unwrap_or(self.config.ink),
        );
    }

    /// After a Sixel string, Kermit draws with register 7 and erases with register 0.
    pub(super) fn adopt_sixel_colors(&mut self) {
        let [foreground, background] = [Palette::FOREGROUND, Palette::BACKGROUND]
            .map(|register| self.tek.palette.colors()[register as usize]);
        let color = kermit::from_rgb(foreground);
        // The theme's ink and paper stay while the registers still stand for them.
        if color != self.tek.sgr_color.unwrap_or(first_color(&self.config)) {
            self.tek.sgr_color = Some(color);
            self.tek.decoder.set_ink(Ink::Rgb(foreground));
        }
        let paper = self.pages().current().background().unwrap_or(Ink::Rgb(Rgb::BLACK));
        let eraser = Some(Ink::Rgb(background)).filter(|&ink| ink != paper);
        self.tek.decoder.set_eraser(eraser.unwrap_or(Ink::Paper));
    }
}

/// The colour that Tek mode starts with, as the bits of an IBM PC colour.
pub(super) fn first_color(config: &Config) -> u8 {
    if let Ink::Rgb(color) = config.ink { kermit::from_rgb(color) } else { WHITE }
}

/// What a command does on the page, if Tek mode defines it.
fn edits(command: &Command, size: Size) -> Option<Vec<Edit>> {
    let (down, across) = (
        |rows: usize| rows as f32 / size.rows as f32,
        |cols: usize| cols as f32 / size.cols as f32,
    );
    let vertical = |down| Edit::MoveBy { down, across: 0.0 };
    let line = |extent| Edit::EraseLine {
        before: extent != Extent::FromCursor,
        after: extent != Extent::ToCursor,
    };
    let (line_start, characters) =
        (Edit::MoveTo { down: None, across: Some(0.0) }, |count: usize| count.min(200) as i32);
    Some(match *command {
        Command::Up(count) => vec![vertical(-down(count))],
        Command::Down(count) => vec![vertical(down(count))],
        Command::Right(count) => vec![Edit::MoveByCharacters(characters(count))],
        Command::Left(count) => vec![Edit::MoveByCharacters(-characters(count))],
        Command::UpToLineStart(count) => vec![vertical(-down(count)), line_start],
        Command::DownToLineStart(count) => vec![vertical(down(count)), line_start],
        Command::MoveTo(row, col) => {
            let row = row.map(|row| down(row.min(size.last_row()).0));
            vec![Edit::MoveTo { down: row, across: col.map(|col| across(col.0)) }]
        }
        Command::MoveBy { rows, cols } => {
            vec![Edit::MoveBy { down: down(rows), across: across(cols) }]
        }
        Command::EraseInLine(extent, Erasure::Ordinary) => vec![line(extent)],
        Command::EraseInDisplay(extent, Erasure::Ordinary) => {
            vec![line(extent), Edit::EraseLines { above: extent == Extent::ToCursor }]
        }
        Command::EraseCharacters(count) => vec![Edit::EraseCharacters(characters(count) as usize)],
        Command::InsertCharacters(count) => vec![Edit::Shift(characters(count))],
        Command::DeleteCharacters(count) => vec![Edit::Shift(-characters(count))],
        _ => return None,
    })
}
