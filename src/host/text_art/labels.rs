//! Finds cells for a page's text.
//!
//! A host's characters are seldom as wide as the page's, so text is placed phrase by phrase: letter
//! by letter it would have gaps or lose letters.

use unicode_width::UnicodeWidthChar;

use crate::host::Graphics;
use crate::picture::{Bitmap, Label, Pixel, PixelSize, Point, Sample, Viewport, hershey};

/// More spaces than this separate two phrases.
const MAX_SPACES: usize = 2;

/// The column and row of each character, spaces included.
pub fn lay_out_labels(
    labels: &[Label],
    viewport: Viewport,
    graphics: Graphics,
    is_inked: impl Fn(usize, usize) -> bool,
) -> Vec<(usize, usize, Label)> {
    let dots = graphics.dots();
    let cells =
        PixelSize::new(viewport.size.width / dots.width, viewport.size.height / dots.height);
    let mut taken = vec![vec![false; cells.width]; cells.height];
    let mut placed = Vec::new();
    let mut previous_start: Option<Point> = None;
    let is_number =
        |phrase: &[Label]| hershey::is_number(phrase.iter().map(|label| label.character));
    let is_turned = |phrase: &[Label]| (45..135).contains(&(phrase[0].angle % 180));
    // Turned text is stacked, to be read downwards. Numbers would run together so, and are laid level.
    let is_stacked = |phrase: &[Label]| is_turned(phrase) && !is_number(phrase);
    let mut phrases: Vec<_> =
        labels.chunk_by(|before, after| steps_between(before, after).is_some()).collect();
    phrases.sort_by_key(|phrase| is_stacked(phrase));
    for (index, &phrase) in phrases.iter().enumerate() {
        let letters = spell(phrase, graphics == Graphics::Ascii);
        let (first, last, length) = (phrase[0], phrase[phrase.len() - 1], letters.len());
        let is_next_line = previous_start
            .replace(first.at)
            .is_some_and(|above| (above.x, first.at.x) == (0, 0) && above.y > first.at.y);
        let (start, end) = (centre(first, viewport, dots), centre(last, viewport, dots));
        let is_visible = |(x, y): (f32, f32)| {
            x >= 0.0 && y >= 0.0 && x < cells.width as f32 && y < cells.height as f32
        };
        if !is_visible(start) && !is_visible(end) {
            continue;
        }
        // Whether a label is aligned left or right is not known, so it keeps its centre.
        let middle = ((start.0 + end.0) / 2.0, (start.1 + end.1) / 2.0);
        let first_of = |middle: f32| (middle - length as f32 / 2.0).round() as usize;
        let places: Vec<_> = if is_stacked(phrase) {
            let top = first_of(middle.1).min(cells.height.saturating_sub(length));
            let rows = top..cells.height.min(top + length);
            match free_column(&taken[rows.clone()], middle.0 as usize) {
                Some(col) => rows.map(|row| (col, row)).collect(),
                // The numbers have taken its room, so it goes level above its axis.
                None => {
                    let corner = ((middle.0 as usize).min(cells.width.saturating_sub(length)), 0);
                    let Some((col, row)) = free_place(&taken, corner, length, Freedom::Listed)
                    else {
                        continue;
                    };
                    (col..cells.width).map(|col| (col, row)).collect()
                }
            }
        } else {
            let wanted = match first.at.x {
                // It ends at the axis that it stood along.
                _ if is_turned(phrase) && 2.0 * middle.0 < cells.width as f32 => {
                    (middle.0 as usize + 1).saturating_sub(length)
                }
                _ if is_turned(phrase) => middle.0 as usize,
                0 => start.0 as usize,
                _ => first_of(middle.0),
            };
            let wanted = (
                wanted.min(cells.width.saturating_sub(length)),
                (middle.1 as usize).min(cells.height - 1),
            );
            let is_level_with =
                |other: &&[Label]| other[0].at.y.abs_diff(first.at.y) < first.size.height / 4;
            let mut neighbours = [index.wrapping_sub(1), index + 1]
                .into_iter()
                .filter_map(|index| phrases.get(index));
            let freedom = match is_number(phrase) {
                _ if last.sample.is_some() || is_next_line => Freedom::Listed,
                true if neighbours.any(is_level_with) => Freedom::InRow,
                true => Freedom::InColumn,
                false => Freedom::Word,
            };
            let wanted = match is_number(phrase) {
                true => off_the_axes(wanted, length, middle, (cells, dots), &is_inked),
                false => wanted,
            };
            let (col, row) = match free_place(&taken, wanted, length, freedom) {
                Some(free) => free,
                // A part of a number is a wrong one.
                None if is_number(phrase) || touches_number(&placed, wanted, length) => {
                    continue;
                }
                None => wanted,
            };
            (col..cells.width).map(|col| (col, row)).collect()
        };
        for ((col, row), letter) in places.into_iter().zip(letters) {
            taken[row][col] = true;
            placed.push((col, row, letter));
        }
    }
    placed
}

/// A number that shares its cells with the axis beside it moves one cell away, or the axis would
/// have gaps. Its true `middle` is in cells, and `is_inked` takes dots.
fn off_the_axes(
    (col, row): (usize, usize),
    length: usize,
    middle: (f32, f32),
    (cells, dots): (PixelSize, PixelSize),
    is_inked: impl Fn(usize, usize) -> bool,
) -> (usize, usize) {
    const LEAST_DOTS: usize = 12;
    let (x, y) =
        ((middle.0 * dots.width as f32) as usize, (middle.1 * dots.height as f32) as usize);
    let runs_from = |start: usize, end: usize, is_on: &dyn Fn(usize) -> bool| {
        let spans = [start.wrapping_sub(LEAST_DOTS - 1), start];
        spans.iter().any(|&first| {
            first < end.saturating_sub(LEAST_DOTS) && (first..first + LEAST_DOTS).all(is_on)
        })
    };
    let level = (row * dots.height..(row + 1) * dots.height)
        .find(|&y| runs_from(x, cells.width * dots.width, &|x| is_inked(x, y)));
    let upright = |col: usize| {
        let is_axis = |x| runs_from(y, cells.height * dots.height, &|y| is_inked(x, y));
        col < cells.width && (col * dots.width..(col + 1) * dots.width).any(is_axis)
    };
    match level {
        Some(axis) if axis < y => (col, (row + 1).min(cells.height - 1)),
        Some(axis) if axis > y => (col, row.saturating_sub(1)),
        None if length > 1 && upright(col + length - 1) => (col.saturating_sub(1), row),
        None if length > 1 && upright(col) && col + length < cells.width => (col + 1, row),
        _ => (col, row),
    }
}

/// Only the latest are looked at, so that a page full of text takes no longer than its length.
fn touches_number(
    placed: &[(usize, usize, Label)],
    (left, row): (usize, usize),
    length: usize,
) -> bool {
    placed.iter().rev().take(1000).any(|&(col, own_row, label)| {
        own_row == row && (left..left + length).contains(&col) && label.character.is_numeric()
    })
}

/// The nearest column to `wanted` in which stacked text covers nothing in these rows, and if
/// possible touches nothing.
fn free_column(rows: &[Vec<bool>], wanted: usize) -> Option<usize> {
    const REACH: usize = 12;
    let last = rows.first()?.len() - 1;
    let outwards = (0..=REACH).map(|step| match wanted.min(last) {
        wanted if 2 * wanted < last => wanted.saturating_sub(step),
        wanted => (wanted + step).min(last),
    });
    let is_free = |col: usize, margin: usize| {
        rows.iter()
            .all(|row| !row[col.saturating_sub(margin)..=(col + margin).min(last)].contains(&true))
    };
    outwards
        .clone()
        .find(|&col| is_free(col, 1))
        .or_else(|| outwards.clone().find(|&col| is_free(col, 0)))
}

/// The entries of a key are often closer together than rows. Their samples go where they went, or
/// each would name another's curve.
pub fn move_samples(
    placed: &[(usize, usize, Label)],
    viewport: Viewport,
    dots_per_row: usize,
    dots: &mut Bitmap,
    paper: Pixel,
) {
    let entries: Vec<_> =
        placed.iter().filter_map(|&(_, row, label)| Some((row, label.sample?))).collect();
    let place = |sample: Sample| {
        let ((left, y), (right, _)) =
            (viewport.to_pixels(sample.left), viewport.to_pixels(sample.right));
        (left as usize..right as usize + 1, y as usize)
    };
    if entries.len() < 2
        || entries.iter().all(|&(row, sample)| place(sample).1 / dots_per_row == row)
    {
        return;
    }
    for (columns, y) in entries.iter().map(|&(_, sample)| place(sample)) {
        dots.fill(columns.start, y, PixelSize::new(columns.len(), 1), paper);
    }
    for (row, sample) in entries {
        for (x, _) in place(sample).0.zip(0..).filter(|&(_, step)| sample.dash.is_on(step)) {
            dots.fill(x, row * dots_per_row + 1, PixelSize::new(1, 1), Pixel::opaque(sample.color));
        }
    }
}

/// The middle of a character, in cells.
fn centre(label: Label, viewport: Viewport, dots: PixelSize) -> (f32, f32) {
    let (sin, cos) = f32::from(label.angle).to_radians().sin_cos();
    let (along, up) = (0.5 * f32::from(label.size.width), 0.3 * f32::from(label.size.height));
    let (x, y) = viewport.to_pixels(label.at);
    let (x, y) = (
        x + (along * cos - up * sin) * viewport.scale.0,
        y - (along * sin + up * cos) * viewport.scale.1,
    );
    (x / dots.width as f32, y / dots.height as f32)
}

/// How many character cells `after` lies past `before`, if in the same phrase.
fn steps_between(before: &Label, after: &Label) -> Option<usize> {
    let (sin, cos) = f32::from(before.angle).to_radians().sin_cos();
    let (dx, dy) = (
        f32::from(after.at.x) - f32::from(before.at.x),
        f32::from(after.at.y) - f32::from(before.at.y),
    );
    let is_at = |&steps: &usize| {
        let distance = steps as f32 * f32::from(before.size.width);
        (dx - distance * cos).abs() < 2.0 && (dy - distance * sin).abs() < 2.0
    };
    (1..=MAX_SPACES + 1)
        .find(is_at)
        .filter(|_| (after.size, after.angle) == (before.size, before.angle))
}

fn spell(phrase: &[Label], is_ascii: bool) -> Vec<Label> {
    let mut letters = Vec::new();
    for (index, label) in phrase.iter().enumerate() {
        let steps = index.checked_sub(1).and_then(|before| steps_between(&phrase[before], label));
        letters.extend((1..steps.unwrap_or(1)).map(|_| Label {
            character: ' ',
            sample: None,
            ..*label
        }));
        let fits_a_cell = label.character.width() == Some(1);
        letters
            .push(Label { character: if fits_a_cell { label.character } else { '?' }, ..*label });
    }
    if !is_ascii || letters.iter().all(|letter| letter.character.is_ascii()) {
        return letters;
    }
    let text =
        hershey::in_ascii(&letters.iter().map(|letter| letter.character).collect::<String>());
    let with_styles =
        text.chars().zip(letters.iter().chain(std::iter::repeat(&phrase[phrase.len() - 1])));
    let plain = |(character, letter): (char, &Label)| Label {
        character: if character.is_ascii() { character } else { '?' },
        ..*letter
    };
    with_styles.map(plain).collect()
}

/// Which other rows a phrase may take.
#[derive(Clone, Copy)]
enum Freedom {
    /// A number of an upright axis would be wrong in any other.
    InColumn,
    /// One of a level axis may go below its neighbours.
    InRow,
    Word,
    /// An entry of a key, or a next line of text, goes as far down as it must.
    Listed,
}

/// The wanted place, or one close by that touches no earlier phrase. Numbers that ran together
/// would read as one.
fn free_place(
    taken: &[Vec<bool>],
    (col, row): (usize, usize),
    length: usize,
    freedom: Freedom,
) -> Option<(usize, usize)> {
    let width = taken[row].len();

    let is_free = |&(col, row): &(usize, usize)| {
        let around = col.saturating_sub(1)..(col + length + 1).min(width);
        col + length <= width && taken.get(row).is_some_and(|line| !line[around].contains(&true))
    };
    // A number that went up from the last row would seem to belong to the other axis.
    let most_shift = if row + 1 < taken.len() { 2 } else { 5 };
    let beside = (col..=col + most_shift).map(|col| (col, row));
    let steps: &[isize] = match freedom {
        Freedom::InColumn => &[],
        Freedom::InRow => &[1],
        Freedom::Word | Freedom::Listed => &[1, 2, -1],
    };
    let nearby = beside.chain(steps.iter().map(|&step| (col, row.saturating_add_signed(step))));
    let below = (row..taken.len()).filter(|_| matches!(freedom, Freedom::Listed));
    below.map(|row| (col, row)).chain(nearby).find(is_free)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_in_the_last_row_stays_there() {
        let mut taken = vec![vec![false; 20]; 3];
        taken[2][2..5].fill(true);
        assert_eq!(free_place(&taken, (2, 2), 3, Freedom::InRow), Some((6, 2)));
    }

    #[test]
    fn a_crowded_number_of_an_upright_axis_is_left_out_and_not_moved() {
        let mut taken = vec![vec![false; 20]; 5];
        taken[2][2..5].fill(true);
        assert_eq!(free_place(&taken, (2, 2), 3, Freedom::InColumn), None);
        assert_eq!(free_place(&taken, (2, 2), 3, Freedom::InRow), Some((2, 3)));
    }

    #[test]
    fn a_number_leaves_the_cells_of_its_axis() {
        let sizes = (PixelSize::new(30, 10), PixelSize::new(2, 4));
        let frame = |x, y| (x == 11 && y <= 28) || (y == 28 && x >= 11);
        assert_eq!(off_the_axes((14, 7), 3, (15.5, 7.8), sizes, frame), (14, 8));
        assert_eq!(off_the_axes((3, 3), 3, (4.2, 3.5), sizes, frame), (2, 3));
        assert_eq!(off_the_axes((14, 3), 3, (15.5, 3.5), sizes, frame), (14, 3));
    }

    #[test]
    fn a_next_line_of_text_never_goes_above_the_one_before() {
        let mut taken = vec![vec![false; 20]; 4];
        taken[1..3].iter_mut().for_each(|row| row[..9].fill(true));
        assert_eq!(free_place(&taken, (0, 1), 3, Freedom::Listed), Some((0, 3)));
    }
}
