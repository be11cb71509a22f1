//! Kitty's Unicode placeholders, each folded into one private character that avt can keep in a cell.

pub const PLACEHOLDER: &str = "\u{10eeee}";
/// The protocol's first row and column numbers, which are enough for the samples.
const MARKS: [u32; 60] = [
    0x305, 0x30d, 0x30e, 0x310, 0x312, 0x33d, 0x33e, 0x33f, 0x346, 0x34a, 0x34b, 0x34c, 0x350,
    0x351, 0x352, 0x357, 0x35b, 0x363, 0x364, 0x365, 0x366, 0x367, 0x368, 0x369, 0x36a, 0x36b,
    0x36c, 0x36d, 0x36e, 0x36f, 0x483, 0x484, 0x485, 0x486, 0x487, 0x592, 0x593, 0x594, 0x595,
    0x597, 0x598, 0x599, 0x59c, 0x59d, 0x59e, 0x59f, 0x5a0, 0x5a1, 0x5a8, 0x5a9, 0x5ab, 0x5ac,
    0x5af, 0x5c4, 0x610, 0x611, 0x612, 0x613, 0x614, 0x615,
];
const FOLDED: u32 = 0xf0000;

/// A third mark, for the top byte of the image's id, is dropped.
pub fn fold(text: &str) -> String {
    let mut pieces = text.split(PLACEHOLDER);
    let mut folded = pieces.next().unwrap().to_owned();
    for mut rest in pieces.map(str::chars) {
        let [row, col] = [(); 2].map(|()| {
            let mark = rest.next().expect("a placeholder's mark").into();
            MARKS.iter().position(|&known| known == mark).expect("a known mark") as u32
        });
        folded.extend(char::from_u32(FOLDED + (row << 8) + col));
        folded.extend(rest.skip_while(|mark| !mark.is_ascii()));
    }
    folded
}

/// The low three bytes of the image's id, and the column and row in it.
pub fn unfold(cell: &avt::Cell) -> Option<(usize, (usize, usize))> {
    let number = u32::from(cell.char()).checked_sub(FOLDED)? as usize;
    let id = match cell.pen().foreground().expect("a placeholder's colour") {
        avt::Color::Indexed(index) => index.into(),
        avt::Color::RGB(color) => u32::from_be_bytes([0, color.r, color.g, color.b]),
    };
    Some((id as usize, (number & 0xff, number >> 8)))
}
