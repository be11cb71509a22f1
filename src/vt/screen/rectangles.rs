//! The VT420's operations on rectangles and columns. None of them moves the cursor.

use super::Screen;
use crate::vt::command::{Corners, Erasure};
use crate::vt::index::Area;
use crate::vt::{
    Attributes, Cell, Col, Content, Position, Rendition, Row, Sequence, Style, Underline,
};

impl Screen {
    /// In origin mode the corners count from the margins. `None` if they are the wrong way round.
    fn area(&self, corners: Corners, may_wrap: bool) -> Option<Area> {
        let frame = self.addressable();
        let row = |row: Option<Row>| {
            row.map_or(frame.bottom, |row| (frame.top + row.0).min(frame.bottom))
        };
        let col =
            |col: Option<Col>| col.map_or(frame.right, |col| (frame.left + col.0).min(frame.right));
        let area = Area {
            top: row(Some(corners.top)),
            left: col(Some(corners.left)),
            bottom: row(corners.bottom),
            right: col(corners.right),
        };
        (area.top <= area.bottom && (area.left <= area.right || may_wrap && area.top < area.bottom))
            .then_some(area)
    }

    /// DECFRA, in the current style. Only a printable byte fills.
    pub(super) fn fill_rectangle(&mut self, corners: Corners, code: u32) {
        let (Some(area), Ok(byte @ (0x20..0x7f | 0xa0..))) =
            (self.area(corners, false), u8::try_from(code))
        else {
            return;
        };
        let content = self.soft_content(byte).unwrap_or_else(|| {
            Content::narrow(self.cursor.charsets.translate(byte, self.preferred_charset))
        });
        area.rows().for_each(|row| {
            self.shown.grid[row].fill(area.cols(), Cell { content, style: self.cursor.style })
        });
    }

    /// DECERA, and DECSERA, which leaves the attributes.
    pub(super) fn erase_rectangle(&mut self, corners: Corners, erasure: Erasure) {
        let (Some(area), blank) = (self.area(corners, false), self.blank()) else { return };
        for row in area.rows() {
            let line = &mut self.shown.grid[row];
            if erasure == Erasure::Ordinary {
                line.fill(area.cols(), blank);
                continue;
            }
            for col in (area.left.0..=area.right.0).map(Col) {
                let style = line.cell(col).style;
                if !style.attributes.contains(Attributes::PROTECTED) {
                    line.fill(col..col + 1, Cell { content: Content::SPACE, style });
                }
            }
        }
    }

    /// DECCRA. What would land outside the screen is left out.
    pub(super) fn copy_rectangle(
        &mut self,
        corners: Corners,
        to: Position,
        pages: [Option<u8>; 2],
    ) {
        let (Some(source), frame) = (self.area(corners, false), self.addressable()) else { return };
        let (top, left) =
            ((frame.top + to.row.0).min(frame.bottom), (frame.left + to.col.0).min(frame.right));
        let cols = source.left..(source.right + 1).min(source.left + (frame.right.0 + 1 - left.0));
        let lines: Vec<_> = self.on_page(pages[0], |screen| {
            source.rows().map(|row| screen.copy_cells(row, cols.clone())).collect()
        });
        self.on_page(pages[1], |screen| {
            for (row, cells) in (top.0..=frame.bottom.0).map(Row).zip(lines) {
                screen.paste_cells(row, left, cells);
            }
        });
    }

    /// DECCARA, or DECRARA if `reverses`. The renditions follow the corners in `sequence`.
    pub(super) fn restyle_rectangle(
        &mut self,
        corners: Corners,
        sequence: &Sequence,
        reverses: bool,
    ) {
        let is_stream = self.change_extent != 2;
        let Some(area) = self.area(corners, is_stream) else { return };
        let renditions: Vec<_> = Rendition::all_from(sequence, 4).collect();
        let (frame, change) = (self.size.area(), if reverses { reverse } else { apply });
        for row in area.rows() {
            let left = if is_stream && row > area.top { frame.left } else { area.left };
            let right = if is_stream && row < area.bottom { frame.right } else { area.right };
            self.shown.grid[row].restyle(left..right + 1, |style| {
                renditions.iter().for_each(|&rendition| change(style, rendition))
            });
        }
    }

    /// DECRQCRA: the negated sum of the characters and their attributes, as DEC's terminals have it.
    /// They leave out cells that were never written, which we take to be those that end a line.
    /// The first cell always counts, as in xterm.
    pub(super) fn checksum(&self, corners: Corners) -> u16 {
        const WEIGHTS: [(Attributes, u16); 4] = [
            (Attributes::UNDERLINE, 0x10),
            (Attributes::INVERSE, 0x20),
            (Attributes::BLINK, 0x40),
            (Attributes::BOLD, 0x80),
        ];
        let value = |cell: Cell| {
            let weights = WEIGHTS
                .iter()
                .filter(|(attribute, _)| cell.style.attributes.intersects(*attribute));
            weights.fold(cell.content.character().unwrap_or(' ') as u16, |sum, (_, weight)| {
                sum.wrapping_add(*weight)
            })
        };
        let Some(area) = self.area(corners, false) else { return 0 };
        let cells = area.rows().flat_map(|row| {
            let line = &self.shown.grid[row];
            let least = if row == area.top { area.left.0 + 1 } else { 0 };
            let end = line.used_cells().len().clamp(least, area.right.0 + 1);
            (area.left.0..end).map(move |col| line.cell(Col(col)))
        });
        cells.map(value).fold(0, u16::wrapping_sub)
    }

    /// DECIC, or DECDC if not `inserts`. They act only with the cursor inside the margins.
    pub(super) fn shift_columns_at_cursor(&mut self, count: usize, inserts: bool) {
        if self.margins.contains(self.cursor.at) {
            self.shift_columns(self.cursor.at.col, count, inserts);
        }
    }

    /// DECBI, or DECFI if `forward`. At the margin the text moves instead of the cursor.
    pub(super) fn index_sideways(&mut self, forward: bool) {
        let at = self.cursor.at;
        if at.col != if forward { self.margins.right } else { self.margins.left } {
            self.place_cursor(at.row, if forward { at.col + 1 } else { at.col - 1 });
        } else if self.margins.has_row(at.row) {
            self.shift_columns(self.margins.left, 1, !forward);
        }
    }

    /// Moves everything within the margins from column `from` on. Also SL and SR.
    pub(super) fn shift_columns(&mut self, from: Col, count: usize, rightwards: bool) {
        let (cols, blank) = (from..self.margins.right + 1, self.blank());
        for row in self.margins.rows() {
            self.tally.inserts_and_deletes += 2;
            let line = &mut self.shown.grid[row];
            if rightwards {
                line.shift_right(cols.clone(), count, blank)
            } else {
                line.shift_left(cols.clone(), count, blank)
            }
        }
    }
}

const DEC_ATTRIBUTES: Attributes =
    Attributes::BOLD.union(Attributes::BLINK).union(Attributes::INVERSE);

fn apply(style: &mut Style, rendition: Rendition) {
    match rendition {
        Rendition::Reset => {
            style.attributes -= DEC_ATTRIBUTES | Attributes::UNDERLINE | Attributes::HIDDEN
        }
        other => other.apply_to(style),
    }
}

fn reverse(style: &mut Style, rendition: Rendition) {
    match rendition {
        Rendition::Reset => {
            reverse(style, Rendition::Set(DEC_ATTRIBUTES));
            reverse(style, Rendition::Underline(Underline::Single));
        }
        Rendition::Set(attributes) => style.attributes ^= attributes,
        Rendition::Underline(Underline::None) => {}
        Rendition::Underline(underline) => {
            let is_underlined = style.attributes.underline() != Underline::None;
            style.attributes.set_underline(if is_underlined { Underline::None } else { underline });
        }
        _ => {}
    }
}
