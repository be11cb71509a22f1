//! Putting characters on the screen.

use unicode_width::UnicodeWidthStr;

use super::{Cursor, Screen};
use crate::ascii::DEL;
use crate::vt::Row;
use crate::vt::placeholder::{Marks, PLACEHOLDER};
use crate::vt::{Cell, Col, Content, LineSize, Mode, Model, WidthRules};

impl Screen {
    #[inline]
    pub(super) fn print_ascii(&mut self, mut text: &[u8]) {
        if !self.cursor.charsets.is_plain()
            || self.is_set(Mode::Insert)
            || self.setup.counts_characters
            || self.next_part.is_some()
        {
            return text.iter().for_each(|&byte| self.print_byte(byte));
        }
        self.print_count += 1;
        self.last_printed = text.last().map(|&byte| char::from(byte));
        let style = self.cursor.style;
        while !text.is_empty() {
            self.wrap_if_pending();
            let (col, limit) = (self.cursor.at.col, self.right_limit());
            let (run, rest) = text.split_at(text.len().min(limit.0 + 1 - col.0));
            self.line_mut().write_ascii(col, run, style);
            self.advance(run.len(), limit);
            text = rest;
        }
    }

    pub(super) fn print_byte(&mut self, byte: u8) {
        if let Some(content) = self.soft_content(byte) {
            self.print_count += 1;
            self.last_printed = Some(char::from(byte)).filter(char::is_ascii);
            self.wrap_if_pending();
            return self.put(content, 1);
        }
        if byte == DEL && !self.cursor.charsets.has_96_on_the_left(self.preferred_charset) {
            return;
        }
        let character = self.cursor.charsets.translate(byte, self.preferred_charset);
        self.print(character);
    }

    /// Prints characters that follow one that was just printed, up to the end of the line. Most
    /// are only added to that line, and need none of the checks.
    #[inline]
    pub fn print_more(&mut self, mut next: impl FnMut() -> Option<char>) {
        let Cursor { at, style, pending_wrap, .. } = self.cursor;
        let rules = self.width_rules();
        let (limit, line) = (self.right_limit(), &mut self.shown.grid[at.row]);
        if pending_wrap
            || self.status.is_active
            || self.next_part.is_some()
            || self.setup.counts_characters
            || !line.ends_at(at.col)
        {
            return;
        }
        let (mut col, mut last) = (at.col, None);
        let unusual = loop {
            let Some(character) = next() else { break None };
            let width = rules.width_of(character);
            if width == 0
                || col + width > limit
                || is_pictograph(character)
                || character == PLACEHOLDER
            {
                break Some(character);
            }
            line.append(Cell { content: Content::new(character, width == 2), style });
            (col, last) = (col + width, Some(character));
            self.print_count += 1;
        };
        if last.is_some() {
            self.cursor.at.col = col;
            self.last_printed = last;
        }
        unusual.into_iter().for_each(|character| self.print(character));
    }

    #[inline]
    pub(super) fn print(&mut self, character: char) {
        let width = self.width_rules().width_of(character);
        if width == 0 || is_pictograph(character) && self.continues_emoji(character) {
            return self.combine(character);
        }
        self.print_count += 1;
        self.last_printed = Some(character);
        self.wrap_if_pending();
        if width == 2 && self.cursor.at.col == self.right_limit() && !self.make_room_for_wide() {
            return;
        }
        let mut content = Content::new(character, width == 2);
        if character == PLACEHOLDER {
            content = Content::placeholder(Marks::default());
            self.may_have_placeholders = true;
        }
        self.put(content, width);
    }

    #[inline]
    fn put(&mut self, content: Content, width: usize) {
        let (col, limit, style) = (self.cursor.at.col, self.right_limit(), self.cursor.style);
        if self.is_set(Mode::Insert) {
            self.line_mut().shift_right(col..limit + 1, width, Cell::BLANK);
        }
        let mut cell = Cell { content, style };
        if self.next_part.is_some() {
            cell = self.next_large_cell(cell);
        }
        let cells = [cell, Cell { content: Content::WIDE_TAIL, style }];
        if self.setup.counts_characters {
            self.count_character(cell);
        }
        self.line_mut().write(col, cells[..width].iter().copied());
        self.advance(width, limit);
    }

    /// REP, which does not repeat a repetition. More than a screenful would only scroll the same line by.
    pub(super) fn repeat(&mut self, count: usize) {
        let Some(character) = self.last_printed else { return };
        let count = count.min(self.size.cols * self.size.rows);
        if character.is_ascii() {
            self.print_ascii(&vec![character as u8; count]);
        } else {
            (0..count).for_each(|_| self.print(character));
        }
        self.last_printed = None;
    }

    /// DECSWL, DECDWL, DECDHL. The right half of a line that doubles is lost, and its picture.
    pub(super) fn set_line_size(&mut self, size: LineSize) {
        if self.is_set(Mode::SideMargins) || self.line_mut().size == size {
            return;
        }
        self.line_mut().size = size;
        let cols = self.last_col_of(self.cursor.at.row).0 + 1;
        let line = self.line_mut();
        line.truncate(cols);
        line.slices = None;
        // What the host showed here cannot be doubled, and blanks written over it would rewrap.
        for col in (0..cols).rev().map(Col) {
            if line.cell(col) == Cell::INHERITED {
                line.fill(col..col + 1, Cell::BLANK);
            }
        }
        self.place_cursor(self.cursor.at.row, self.cursor.at.col);
    }

    #[inline]
    fn advance(&mut self, width: usize, limit: Col) {
        let next = self.cursor.at.col + width;
        self.cursor.at.col = next.min(limit);
        self.cursor.pending_wrap = next > limit;
        // A Heath-19 and DOS do not wait for the next character.
        if next > limit && matches!(self.setup.model, Model::H19 | Model::Dos) {
            self.wrap_if_pending();
        }
    }

    #[inline]
    pub(super) fn wrap_if_pending(&mut self) {
        if self.cursor.pending_wrap && self.is_set(Mode::AutoWrap) {
            self.wrap();
        }
    }

    fn wrap(&mut self) {
        let row = self.cursor.at.row;
        let stays_put = row == self.size.last_row() && row != self.margins.bottom;
        self.line_mut().wrapped = !stays_put;
        if self.autoprint {
            self.print_line(row);
        }
        self.index();
        self.place_cursor(self.cursor.at.row, self.margins.left);
    }

    /// A wide character met the last column. Returns false if it cannot be printed at all.
    fn make_room_for_wide(&mut self) -> bool {
        let col = self.cursor.at.col;
        if !self.is_set(Mode::AutoWrap) || col <= self.margins.left {
            return false;
        }
        let padding = Cell { content: Content::WRAP_PADDING, ..self.blank() };
        self.line_mut().fill(col..col + 1, padding);
        self.wrap();
        self.cursor.at.col < self.right_limit()
    }

    fn width_rules(&self) -> WidthRules {
        if self.is_set(Mode::EmojiClusters) { WidthRules::Clusters } else { self.host.width_rules }
    }

    /// The column of the character that was printed last, if the cursor has not left it.
    fn previous_col(&self) -> Option<Col> {
        let at = self.cursor.at;
        let col = Col(at.col.0.checked_sub(usize::from(!self.cursor.pending_wrap))?);
        Some(col - usize::from(self.shown.grid[at.row].cell(col).content == Content::WIDE_TAIL))
    }

    /// Whether `character` is a skin tone, the second letter of a flag, or follows a joiner.
    #[inline]
    fn continues_emoji(&self, character: char) -> bool {
        const FLAG_LETTERS: std::ops::RangeInclusive<char> = '\u{1f1e6}'..='\u{1f1ff}';
        if self.width_rules() == WidthRules::Characters {
            return false;
        }
        let Some(base) =
            self.previous_col().map(|col| self.shown.grid[self.cursor.at.row].cell(col).content)
        else {
            return false;
        };
        let follows_joiner =
            self.symbols.cluster(base).is_some_and(|text| text.ends_with('\u{200d}'));
        match character {
            _ if self.width_rules() == WidthRules::Joiners => follows_joiner,
            '\u{1f3fb}'..='\u{1f3ff}' => {
                base.is_wide() || self.width_rules() == WidthRules::Selectors
            }
            _ if self.width_rules() == WidthRules::Selectors => false,
            _ if FLAG_LETTERS.contains(&character) => {
                base.character().is_some_and(|first| FLAG_LETTERS.contains(&first))
            }
            _ => follows_joiner,
        }
    }

    /// Adds a character to the one before the cursor, which may become wide by that.
    fn combine(&mut self, mark: char) {
        self.sweep_symbols();
        let Some(col) = self.previous_col() else { return self.combine_across_wrap(mark) };
        let Cell { content: base, style } = self.line_mut().cell(col);
        if base == Content::WRAP_PADDING || base == Content::INHERITED {
            return;
        }
        if let Some(marks) = base.placeholder_marks() {
            return self.line_mut().set_content(col, Content::placeholder(marks.with(mark)));
        }
        let combined = self.symbols.combine(base, mark);
        let is_emoji_part = mark == '\u{fe0f}' || is_pictograph(mark);
        let is_wide_now =
            is_emoji_part && self.symbols.cluster(combined).is_some_and(|text| text.width() >= 2);
        let widens = !base.is_wide() && is_wide_now && self.width_rules().widens_emoji();
        if widens && !self.cursor.pending_wrap {
            let cells =
                [combined.widened(), Content::WIDE_TAIL].map(|content| Cell { content, style });
            self.line_mut().write(col, cells.into_iter());
            self.advance(1, self.right_limit());
        } else {
            self.line_mut().set_content(col, combined);
        }
    }

    /// A line editor wraps by hand between a letter in the last column and its mark.
    fn combine_across_wrap(&mut self, mark: char) {
        let (row, col) = (self.cursor.at.row, self.size.last_col());
        let above = &mut self.shown.grid[row - 1];
        let base = above.cell(col).content;
        if row > Row(0) && above.wrapped && base.has_ink() && base != Content::WIDE_TAIL {
            above.set_content(col, self.symbols.combine(base, mark));
        }
    }
}

#[inline]
fn is_pictograph(character: char) -> bool {
    matches!(character, '\u{2600}'..='\u{2bff}' | '\u{1f000}'..='\u{1faff}')
}
