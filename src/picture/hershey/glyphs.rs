//! The glyphs that can be read: the fonts that plotting programs letter with.

use std::sync::LazyLock;

use super::frame::Vector;
use super::strokes::{self, Vertex};

/// In the font's units.
pub const CAP_HEIGHT: f32 = 21.0;
pub const SPACE: f32 = 16.0;
/// Where the font's data has it, with y pointing down.
const BASELINE: f32 = 9.0;
/// The simplex font's `I` and `l`, which are the same stroke.
pub const BAR: char = 'ǀ';

pub struct Glyph {
    pub character: char,
    pub vertices: Vec<Vertex>,
    pub advance: f32,
}

pub static GLYPHS: LazyLock<Vec<Glyph>> = LazyLock::new(|| {
    let lines = include_str!("glyphs.txt").lines().filter(|line| !line.starts_with("##"));
    lines.filter_map(Glyph::parse).collect()
});

impl Glyph {
    fn parse(line: &str) -> Option<Self> {
        let (character, data) = (line.chars().next()?, line.splitn(3, ' ').nth(2)?);
        let number = |byte: u8| f32::from(byte) - f32::from(b'R');
        let (&[left, right], pairs) = data.as_bytes().as_chunks().0.split_first()?;
        let mut vertices = Vec::new();
        for stroke in pairs.split(|pair| pair == b" R") {
            for (index, &[x, y]) in stroke.iter().enumerate() {
                let at = Vector::new(number(x) - number(left), BASELINE - number(y));
                strokes::push(&mut vertices, Vertex { at, is_joined: index > 0, element: 0 });
            }
        }
        Some(Self { character, vertices, advance: number(right) - number(left) })
    }
}
