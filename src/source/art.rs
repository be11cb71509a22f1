//! DOS ANSI art, and the SAUCE record that may follow it.

use icy_sauce::{AspectRatio, Capabilities, LetterSpacing, SauceRecord};

use super::art_font::ArtFont;
use crate::ascii::{ESC, NUL, SUB};
use crate::vt::{Size, cp437_glyph};

/// Art is drawn with the shades and blocks, B0h to DFh. This share of them among the high bytes
/// tells it from Latin-1 text.
const MIN_BLOCK_SHARE: f32 = 0.6;
const MIN_BLOCKS: usize = 8;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sauce {
    pub cols: Option<usize>,
    pub has_ice_colors: bool,
    pub font: ArtFont,
    /// As the file had it, with any comments before it.
    record: Vec<u8>,
    /// Each field that is filled in, with no control characters.
    pub credits: Vec<(&'static str, String)>,
}

const RECORD: usize = 128;

impl Sauce {
    /// Ends `art` with a record that has this one's credits and font.
    pub fn append_to(&self, art: &mut Vec<u8>, size: Size, has_ice_colors: bool) {
        const FILE_SIZE: usize = 90;
        const FLAGS: usize = 105;
        const ANSI: [u8; 2] = [1, 1];
        let length = art.len() as u32;
        art.push(SUB);
        match self.record.is_empty() {
            true => art.extend(
                [&b"SAUCE00"[..], &[b' '; FILE_SIZE - 7], &[0; RECORD - FILE_SIZE]].concat(),
            ),
            false => art.extend(&self.record),
        }
        let Some(record) = art.last_chunk_mut::<RECORD>() else { return };
        let sides = [size.cols, size.rows].map(|side| (side as u16).to_le_bytes());
        let fields = [&length.to_le_bytes()[..], &ANSI, sides.as_flattened()].concat();
        record[FILE_SIZE..][..fields.len()].copy_from_slice(&fields);
        record[FLAGS] = record[FLAGS] & !1 | u8::from(has_ice_colors);
    }
}

/// Takes the record off `file`. One that is damaged is taken off too, and tells nothing.
pub fn take_sauce(file: &mut Vec<u8>) -> Option<Sauce> {
    // A transfer may have padded the file after the record.
    let tail = file.len().saturating_sub(RECORD + 1024);
    let start = tail + memchr::memmem::rfind(&file[tail..], b"SAUCE00")?;
    if !file
        .get(start + RECORD..)
        .unwrap_or_default()
        .iter()
        .all(|byte| matches!(*byte, NUL | SUB | b'\r' | b'\n'))
    {
        return None;
    }
    if file[..start].last() != Some(&SUB) && file.len() < start + RECORD {
        return None;
    }
    file.resize(start + RECORD, NUL);
    let record = SauceRecord::from_bytes(file).ok().flatten();
    let comments = record.as_ref().map_or(0, |record| record.comments().len());
    let whole = file.split_off(start.saturating_sub(if comments == 0 {
        0
    } else {
        "COMNT".len() + 64 * comments
    }));
    Some(record.map(|record| Sauce { record: whole, ..read(&record) }).unwrap_or_default())
}

fn read(record: &SauceRecord) -> Sauce {
    let text =
        |field: &[u8]| field.iter().copied().map(cp437_glyph).collect::<String>().trim().to_owned();
    let date = record.date();
    let mut credits = vec![
        ("Title", text(record.title())),
        ("Author", text(record.author())),
        ("Group", text(record.group())),
        (
            "Date",
            if date.year == 0 {
                String::new()
            } else {
                format!("{:04}-{:02}-{:02}", date.year, date.month, date.day)
            },
        ),
    ];
    let mut sauce = Sauce::default();
    if let Some(Capabilities::Character(screen)) = record.capabilities() {
        sauce.cols = Some(screen.columns.into()).filter(|cols| (1..=Size::MAX_SIDE).contains(cols));
        sauce.has_ice_colors = screen.ice_colors;
        sauce.font = ArtFont::named(
            &screen.font().map(|font| text(font)).unwrap_or_default(),
            screen.letter_spacing == LetterSpacing::NinePixel,
            screen.aspect_ratio == AspectRatio::LegacyDevice,
        );
        credits.push((
            "Size",
            format!(
                "{}x{}{}",
                screen.columns,
                screen.lines,
                if screen.ice_colors { ", iCE colours" } else { "" }
            ),
        ));
        credits.extend(screen.font().map(|font| ("Font", text(font))));
    }
    credits.extend(record.comments().iter().map(|comment| ("Comment", text(comment))));
    credits.retain(|(_, value)| !value.is_empty());
    Sauce { credits, ..sauce }
}

/// For a file with no SAUCE record.
pub fn looks_like_art(stream: &[u8]) -> bool {
    if stream.is_ascii() {
        return false;
    }
    let high = || stream.iter().filter(|byte| !byte.is_ascii());
    let blocks = high().filter(|byte| (0xb0..=0xdf).contains(*byte)).count();
    // Tek and Sixel streams may have line noise, or parity in a part.
    let has_pictures = stream.windows(2).any(|pair| matches!(pair, [ESC, b'P' | 0x0c]));
    // Latin-1's capitals are in the same range, but text does not repeat them.
    let has_runs = stream.windows(3).any(|run| !run[0].is_ascii() && run == [run[0]; 3]);
    (has_runs || stream.contains(&ESC))
        && blocks >= MIN_BLOCKS
        && blocks as f32 >= MIN_BLOCK_SHARE * high().count() as f32
        && !has_pictures
        && is_not_utf8(stream)
}

/// Most of its high bytes, that is: a UTF-8 file may have been cut short or hit by noise.
fn is_not_utf8(stream: &[u8]) -> bool {
    let invalid: usize = stream.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    2 * invalid > stream.iter().filter(|byte| !byte.is_ascii()).count()
}

/// DOS stops at the first end-of-file byte.
pub fn end_at_sub(stream: &mut Vec<u8>) {
    stream.truncate(memchr::memchr(SUB, stream).unwrap_or(stream.len()));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_sauce(title: &[u8], comment: bool) -> Vec<u8> {
        let mut record =
            [b"SAUCE00", &[b' '; 75][..], b"19960401", &[0, 0, 0, 0, 1, 1, 40, 0, 2], &[0; 29]]
                .concat();
        record[7..7 + title.len()].copy_from_slice(title);
        (record[104], record[105]) = (comment.into(), 1);
        let comments = if comment { format!("COMNT{:64}", "greets") } else { String::new() };
        [b"art\x1a", comments.as_bytes(), &record].concat()
    }

    #[test]
    fn the_record_comes_off_with_its_comments_and_any_padding() {
        for (comment, padding) in [(false, &b""[..]), (true, b""), (true, b"\x1a\x1a\0\r\n")] {
            let mut file = [&with_sauce(b"Dawn", comment), padding].concat();
            let sauce = take_sauce(&mut file).unwrap();
            assert_eq!(
                (&file[..], sauce.cols, sauce.has_ice_colors),
                (&b"art\x1a"[..], Some(40), true)
            );
            assert_eq!(
                sauce.credits[..2],
                [("Title", "Dawn".to_owned()), ("Date", "1996-04-01".to_owned())]
            );
            assert_eq!(sauce.credits.contains(&("Comment", "greets".to_owned())), comment);
        }
    }

    #[test]
    fn a_title_cannot_hold_a_control_sequence() {
        assert_eq!(
            take_sauce(&mut with_sauce(b"\x1b]0;x\x07\x9b", false)).unwrap().credits[0].1,
            "←]0;x•¢"
        );
    }

    #[test]
    fn text_that_only_mentions_the_word_is_left_whole() {
        assert_eq!(take_sauce(&mut b"the id is SAUCE00 and so on".to_vec()), None);
    }

    #[test]
    fn blocks_make_art_but_accents_and_utf8_do_not() {
        assert!(looks_like_art(b"\x1b[1m\xdb\xdb\xdc\xdf\xb0\xb1\xb2\xdb\xdb \xfe"));
        assert!(!looks_like_art(&b"d\xe9j\xe0 \xc9t\xe9 ".repeat(9)));
        assert!(!looks_like_art(&b"GR\xd6SSE \xdcBER Stra\xdfe ".repeat(9)));
        assert!(!looks_like_art("█▄▀░ Привет ".repeat(9).as_bytes()));
    }
}
