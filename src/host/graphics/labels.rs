//! Finds cells for a page's text.
//!
//! A host's characters are seldom as wide as the page's, so text is placed phrase by phrase: letter
//! by letter it would have gaps or lose letters.

use unicode_width::UnicodeWidthChar;

use super::text_art::DOTS;
use crate::picture::{Label, PixelSize, Viewport};

/// More spaces than this separate two phrases.
const MAX_SPACES: u16 = 2;

/// The column and row of each character, spaces included, within `cells`.
pub fn lay_out_labels(
    labels: &[Label],
    viewport: Viewport,
    cells: PixelSize,
) -> Vec<(usize, usize, Label)> {
    let mut taken = vec![vec![false; cells.width]; cells.height];
    let mut placed = Vec::new();
    for phrase in labels.chunk_by(|before, after| steps_between(before, after).is_some()) {
        let letters = spell(phrase);
        let (first, length) = (phrase[0], letters.len());
        let (x, baseline) = viewport.to_pixels(first.at);
        let middle = baseline - 0.3 * f32::from(first.size.height) * viewport.scale.1;
        let row = (middle / DOTS.height as f32).floor();
        let page_width =
            length as f32 * f32::from(first.size.width) * viewport.scale.0 / DOTS.width as f32;
        let start = x / DOTS.width as f32;
        if row < 0.0
            || row >= cells.height as f32
            || start + page_width <= 0.0
            || start >= cells.width as f32
        {
            continue;
        }
        // Whether a label is aligned left or right is not known, so it keeps its centre.
        let wanted = (start + (page_width - length as f32) / 2.0).round() as usize;
        let wanted = if first.at.x == 0 { start as usize } else { wanted };
        let (col, row) = free_place(&taken, wanted, row as usize, length);
        for (col, letter) in (col..cells.width).zip(letters) {
            taken[row][col] = true;
            placed.push((col, row, letter));
        }
    }
    placed
}

/// How many character cells `after` lies to the right of `before`, if in the same phrase.
fn steps_between(before: &Label, after: &Label) -> Option<u16> {
    let (gap, width) = (after.at.x.checked_sub(before.at.x)?, before.size.width);
    let in_step = after.at.y == before.at.y && after.size == before.size && gap % width == 0;
    Some(gap / width).filter(|steps| in_step && (1..=MAX_SPACES + 1).contains(steps))
}

fn spell(phrase: &[Label]) -> Vec<Label> {
    let mut letters = Vec::new();
    for (index, label) in phrase.iter().enumerate() {
        let steps = index.checked_sub(1).and_then(|before| steps_between(&phrase[before], label));
        letters.extend((1..steps.unwrap_or(1)).map(|_| Label { character: ' ', ..*label }));
        let fits_a_cell = label.character.width() == Some(1);
        letters
            .push(Label { character: if fits_a_cell { label.character } else { '?' }, ..*label });
    }
    letters
}

/// The wanted place, or one close by that touches no earlier phrase. Numbers that ran together
/// would read as one.
fn free_place(taken: &[Vec<bool>], col: usize, row: usize, length: usize) -> (usize, usize) {
    let width = taken[row].len();
    let col = col.min(width.saturating_sub(length));
    let is_free = |&(col, row): &(usize, usize)| {
        let around = col.saturating_sub(1)..(col + length + 1).min(width);
        col + length <= width && taken.get(row).is_some_and(|line| !line[around].contains(&true))
    };
    let nearby =
        [(col, row), (col + 1, row), (col + 2, row), (col, row + 1), (col, row.saturating_sub(1))];
    nearby.into_iter().find(is_free).unwrap_or((col, row))
}
