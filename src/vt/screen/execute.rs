//! Hands each command to the operation that carries it out.

use super::{Departure, Effect, Screen};
use crate::vt::{Attributes, Command, Mode};

/// Longer titles are cut; no window shows more.
const MAX_TITLE_CHARS: usize = 1024;

impl Screen {
    #[inline]
    pub fn execute(&mut self, command: Command) {
        match command {
            Command::PrintAscii(text) => self.print_ascii(text),
            Command::Print(character) => self.print(character),
            Command::Repeat(count) => self.repeat(count),
            Command::Bell if self.outbox.effects.last() == Some(&Effect::Bell) => {}
            Command::Bell => self.outbox.effects.push(Effect::Bell),

            Command::Up(count) => self.move_up(count),
            Command::Down(count) => self.move_down(count),
            Command::Right(count) => self.move_right(count),
            Command::Left(count) => self.move_left(count),
            Command::DownToLineStart(count) => {
                self.move_down(count);
                self.carriage_return();
            }
            Command::UpToLineStart(count) => {
                self.move_up(count);
                self.carriage_return();
            }
            Command::MoveTo(row, col) => self.move_to(row, col),
            Command::MoveBy { rows, cols } => self.move_by(rows, cols),
            Command::CarriageReturn => self.carriage_return(),
            Command::LineFeed if !self.is_set(Mode::NewLine) => self.index(),
            Command::LineFeed | Command::NextLine => {
                self.index();
                self.carriage_return();
            }
            Command::Index => self.index(),
            Command::ReverseIndex => self.reverse_index(),
            Command::SaveCursor => self.save_cursor(),
            Command::RestoreCursor => self.restore_cursor(),
            Command::CursorShape(shape) => self.cursor_shape = shape,

            Command::Tab(count) => self.tab(count),
            Command::BackTab(count) => self.back_tab(count),
            Command::SetTabStop => self.tab_stops.set(self.cursor.at.col, true),
            Command::ClearTabStop => self.tab_stops.set(self.cursor.at.col, false),
            Command::ClearAllTabStops => self.tab_stops.clear(),

            Command::EraseInDisplay(extent, erasure) => self.erase_in_display(extent, erasure),
            Command::EraseHistory => self.depart(Departure::HistoryErased),
            Command::EraseInLine(extent, erasure) => self.erase_in_line(extent, erasure),
            Command::EraseCharacters(count) => self.erase_characters(count),
            Command::InsertCharacters(count) => self.insert_characters(count),
            Command::DeleteCharacters(count) => self.delete_characters(count),
            Command::InsertLines(count) => self.insert_lines(count),
            Command::DeleteLines(count) => self.delete_lines(count),
            Command::ScrollUp(count) => self.scroll_up(count),
            Command::ScrollDown(count) => self.scroll_area_down(self.margins, count),
            Command::SetTopAndBottom(top, bottom) => self.set_top_and_bottom(top, bottom),
            Command::SetLeftAndRight(..) if !self.is_set(Mode::SideMargins) => self.save_cursor(),
            Command::SetLeftAndRight(left, right) => self.set_left_and_right(left, right),
            Command::SetLineSize(size) => self.set_line_size(size),
            Command::AlignmentPattern => self.alignment_pattern(),

            Command::Renditions(sequence) => self.select_renditions(sequence),
            Command::Protect(on) => self.cursor.style.attributes.set(Attributes::PROTECTED, on),
            Command::Link(link) => self.change_extras(|extras| extras.link = link.map(Into::into)),
            Command::Designate(slot, charset) => self.cursor.charsets.slots[slot.0] = charset,
            Command::Shift(slot) => self.cursor.charsets.left = slot,
            Command::SingleShift(slot) => self.cursor.charsets.single_shift = Some(slot),

            Command::SetModes(list, on) => list.modes().for_each(|mode| self.set_mode(mode, on)),
            Command::SetMode(mode, on) => self.set_mode(mode, on),
            Command::SoftReset => self.soft_reset(),
            Command::Reset => self.reset(),

            Command::Title(kind, title) => {
                let title = String::from_utf8_lossy(title);
                let printable = title.chars().filter(|c| !c.is_control()).take(MAX_TITLE_CHARS);
                self.outbox.effects.push(Effect::Title(kind, printable.collect()));
            }
            Command::PushTitle => self.outbox.effects.push(Effect::PushTitle),
            Command::PopTitle => self.outbox.effects.push(Effect::PopTitle),
            Command::Report(query) => self.answer(query),
        }
    }
}
