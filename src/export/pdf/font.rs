//! The stroke font as Type 3 fonts, so that labels look as on screen and can be searched and copied.

use std::collections::HashMap;

use pdf_writer::types::{LineCapStyle, LineJoinStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Name, Rect, Ref, Str};

use super::objects::Objects;
use crate::picture::font;

/// Thousandths of an em in one unit of the stroke font.
const SCALE: f32 = 50.0;
/// In ems.
pub const ADVANCE: f32 = font::ADVANCE * SCALE / 1000.0;
pub const CAP_HEIGHT: f32 = font::CAP_HEIGHT * SCALE / 1000.0;
const LINE_WIDTH: f32 = 52.0;
const BOLD_LINE_WIDTH: f32 = 95.0;
const BOUNDS: Rect = Rect { x1: -30.0, y1: -230.0, x2: 630.0, y2: 930.0 };
/// A character's code is one byte.
const CAPACITY: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Letter {
    pub character: char,
    pub is_bold: bool,
}

#[derive(Default)]
pub struct Fonts {
    /// Each with its characters, in the order of their codes.
    fonts: Vec<(Ref, Vec<Letter>)>,
    codes: HashMap<Letter, (Ref, u8)>,
}

impl Fonts {
    /// The font that has `letter`, and its code there.
    pub fn encode(&mut self, letter: Letter, objects: &mut Objects) -> (Ref, u8) {
        *self.codes.entry(letter).or_insert_with(|| {
            let open = self.fonts.pop_if(|(_, characters)| characters.len() < CAPACITY);
            let (id, mut characters) = open.unwrap_or_else(|| (objects.reserve(), Vec::new()));
            let code = characters.len() as u8;
            characters.push(letter);
            self.fonts.push((id, characters));
            (id, code)
        })
    }

    pub fn ids(&self) -> impl Iterator<Item = Ref> {
        self.fonts.iter().map(|&(id, _)| id)
    }

    pub fn embed(&self, objects: &mut Objects) {
        for (id, characters) in &self.fonts {
            let glyphs: Vec<(String, Ref)> = characters
                .iter()
                .map(|&letter| (glyph_name(letter), objects.add_stream(&glyph(letter))))
                .collect();
            let names = || glyphs.iter().map(|(name, _)| Name(name.as_bytes()));
            let to_unicode = objects.add_stream(&unicode_map(characters));
            let mut font = objects.file.type3_font(*id);
            font.bbox(BOUNDS).matrix([0.001, 0.0, 0.0, 0.001, 0.0, 0.0]).to_unicode(to_unicode);
            font.first_char(0).last_char((glyphs.len() - 1) as u8);
            font.widths(glyphs.iter().map(|_| font::ADVANCE * SCALE));
            font.char_procs().pairs(names().zip(glyphs.iter().map(|&(_, id)| id)));
            font.encoding_custom().differences().consecutive(0, names());
        }
    }
}

fn glyph_name(Letter { character, is_bold }: Letter) -> String {
    let prefix = if character > '\u{ffff}' { "u" } else { "uni" };
    format!("{prefix}{:04X}{}", u32::from(character), if is_bold { ".bold" } else { "" })
}

fn glyph(Letter { character, is_bold }: Letter) -> Vec<u8> {
    let bearing = (font::ADVANCE - font::WIDTH) / 2.0;
    let place = |&(x, y): &(f32, f32)| (((x + bearing) * SCALE).round(), (y * SCALE).round());
    let mut content = Content::new();
    content.start_shape_glyph(font::ADVANCE * SCALE, BOUNDS.x1, BOUNDS.y1, BOUNDS.x2, BOUNDS.y2);
    content
        .set_line_width(if is_bold { BOLD_LINE_WIDTH } else { LINE_WIDTH })
        .set_dash_pattern([], 0.0);
    content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
    for stroke in font::strokes(character) {
        let (x, y) = place(&stroke[0]);
        content.move_to(x, y);
        // A stroke of one point is a dot: a line of no length.
        for (x, y) in stroke.iter().skip(usize::from(stroke.len() > 1)).map(place) {
            content.line_to(x, y);
        }
        content.stroke();
    }
    content.finish().into_vec()
}

fn unicode_map(characters: &[Letter]) -> Vec<u8> {
    let system = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"UCS"), supplement: 0 };
    let mut map = UnicodeCmap::<u8>::new(Name(b"Adobe-Identity-UCS"), system);
    for (code, &Letter { character, .. }) in (0..=u8::MAX).zip(characters) {
        map.pair(code, character);
    }
    map.finish().into_vec()
}
