//! The characters that must reach the edges of their cell to join their neighbours.

use crate::picture::{Bitmap, Mosaic, Pixel, PixelSize, Theme};

/// Indexed by the arms that each has: 1 is left, 2 right, 4 up and 8 down.
const LINE_SETS: [&str; 4] =
    [" ╴╶─╵┘└┴╷┐┌┬│┤├┼", " ╸╺━╹┛┗┻╻┓┏┳┃┫┣╋", "   ═ ╝╚╩ ╗╔╦║╣╠╬", "     ╯╰  ╮╭     "];

/// `None` for a character that the font has to draw.
pub fn draw(character: char, size: PixelSize, colors: Theme) -> Option<Bitmap> {
    let PixelSize { width, height } = size;
    let mut bitmap = Bitmap::filled(size, Pixel::opaque(colors.paper));
    let mut fill = |x, y, width, height| {
        bitmap.fill(x, y, PixelSize::new(width, height), Pixel::opaque(colors.ink))
    };
    let index_in = |set: &str| set.chars().position(|member| member == character);
    let (x, y) = (width / 2, height / 2);
    if let Some((mosaic, pattern)) = Mosaic::of(character) {
        let top = |row: usize| row * height / mosaic.blocks().height;
        for block in selected(pattern.into(), [0, 1, 2, 3, 4, 5, 6, 7]) {
            let (left, row) = (block % 2 * x, block / 2);
            fill(left, top(row), if left == 0 { x } else { width }, top(row + 1) - top(row));
        }
    } else if let Some(arms) = LINE_SETS.into_iter().find_map(index_in) {
        let parts = [(0, y, x + 1, 1), (x, y, width, 1), (x, 0, 1, y + 1), (x, y, 1, height)];
        selected(arms, parts).for_each(|(x, y, width, height)| fill(x, y, width, height));
    } else if let Some(level) = index_in("⎺⎻─⎼⎽") {
        fill(0, (height - 1) * level / 4, width, 1);
    } else if let Some(eighths) = index_in(" ▁▂▃▄▅▆▇") {
        fill(0, height - height * eighths / 8, width, height);
    } else if let Some(eighths) = index_in(" ▏▎▍▌▋▊▉") {
        fill(0, 0, width * eighths / 8, height);
    } else if character == '▔' {
        fill(0, 0, width, height / 8);
    } else if character == '▕' {
        fill(width - width / 8, 0, width, height);
    } else if let '\u{2800}'..='\u{28ff}' = character {
        let dots = [(1, 1), (1, 3), (1, 5), (3, 1), (3, 3), (3, 5), (1, 7), (3, 7)];
        selected(character as usize, dots)
            .for_each(|(x, y)| fill(x * width / 4 - 1, y * height / 8 - 1, 2, 2));
    } else {
        let quarters = index_in(" ░▒▓")? as u8;
        return Some(Bitmap::filled(
            size,
            Pixel::opaque(colors.paper.mix(colors.ink, quarters * 64)),
        ));
    }
    Some(bitmap)
}

fn selected<T, const N: usize>(bits: usize, parts: [T; N]) -> impl Iterator<Item = T> {
    parts.into_iter().enumerate().filter(move |(bit, _)| bits >> bit & 1 == 1).map(|(_, part)| part)
}
