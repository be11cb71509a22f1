//! Hands each command to the operation that carries it out.

use super::tabs::TabStops;
use super::{Screen, ScrollbackChange};
use crate::vt::Output;
use crate::vt::{Attributes, Command, Encoding, Mode, Model};

impl Screen {
    #[inline]
    pub fn execute(&mut self, command: Command) {
        if self.status.is_active && self.execute_in_status_line(&command) {
            return;
        }
        match command {
            Command::PrintAscii(text) => self.print_ascii(text),
            Command::Print(character) => self.print(character),
            Command::CarriageReturn => self.carriage_return(),
            Command::LineFeed => self.line_feed(),
            Command::Renditions(sequence) => self.select_renditions(sequence),
            Command::MoveTo(Some(row), col) if self.address_status_line(row, col) => {}
            Command::MoveTo(row, col) => self.move_to(row, col),
            rare => self.execute_rare(rare),
        }
    }

    /// Kept out of line, so that the loop around the common commands stays small.
    #[inline(never)]
    fn execute_rare(&mut self, command: Command) {
        match command {
            Command::PrintAscii(_)
            | Command::Print(_)
            | Command::CarriageReturn
            | Command::LineFeed
            | Command::Renditions(_)
            | Command::MoveTo(..) => {
                self.execute(command);
            }
            Command::PrintByte(byte) => self.print_byte(byte),
            Command::Repeat(count) => self.repeat(count),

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
            Command::Address(row, col) if self.address_status_line(row, Some(col)) => {}
            // A row off the screen leaves the cursor in its own.
            Command::Address(row, col) => {
                self.move_to(Some(row).filter(|&row| row <= self.size.last_row()), Some(col))
            }
            Command::MoveBy { rows, cols } => self.move_by(rows, cols),
            Command::NextLine => {
                self.index();
                self.carriage_return();
            }
            Command::Index => self.index(),
            Command::ReverseIndex => self.reverse_index(),
            Command::BackIndex => self.index_sideways(false),
            Command::ForwardIndex => self.index_sideways(true),
            Command::SaveCursor => self.save_cursor(),
            Command::RestoreCursor => self.restore_cursor(),
            Command::RestorePosition => {
                self.place_cursor(self.shown.saved.cursor.at.row, self.shown.saved.cursor.at.col)
            }
            Command::CursorShape(shape) => self.cursor_shape = shape,

            Command::Tab(count) => self.tab(count),
            Command::BackTab(count) => self.back_tab(count),
            Command::SetTabStop => self.tab_stops.set(self.cursor.at.col, true),
            Command::ClearTabStop => self.tab_stops.set(self.cursor.at.col, false),
            Command::ClearAllTabStops => self.tab_stops.clear(),
            Command::ResetTabStops => self.tab_stops = TabStops::default(),

            Command::EraseInDisplay(extent, erasure) => self.erase_in_display(extent, erasure),
            Command::ClearAndHome => {
                self.clear();
                self.home();
            }
            Command::EraseHistory => self.change_scrollback(ScrollbackChange::HistoryErased),
            Command::EraseInLine(extent, erasure) => self.erase_in_line(extent, erasure),
            Command::EraseCharacters(count) => self.erase_characters(count),
            Command::InsertCharacters(count) => self.insert_characters(count),
            Command::DeleteCharacters(count) => self.delete_characters(count),
            Command::InsertLines(count) => self.insert_lines(count),
            Command::DeleteLines(count) => self.delete_lines(count),
            Command::InsertColumns(count) => self.shift_columns_at_cursor(count, true),
            Command::DeleteColumns(count) => self.shift_columns_at_cursor(count, false),
            Command::ScrollUp(count) => self.scroll_up(count),
            Command::ScrollDown(count) => self.scroll_area_down(self.margins, count),
            Command::ScrollLeft(count) => self.shift_columns(self.margins.left, count, false),
            Command::ScrollRight(count) => self.shift_columns(self.margins.left, count, true),
            Command::SetTopAndBottom(top, bottom) => self.set_top_and_bottom(top, bottom),
            Command::SetLeftAndRight(..) if !self.is_set(Mode::SideMargins) => self.save_cursor(),
            Command::SetLeftAndRight(left, right) => self.set_left_and_right(left, right),
            Command::SetLineSize(size) => self.set_line_size(size),
            Command::AlignmentPattern => self.alignment_pattern(),
            Command::Resize { cols, rows } => self.choose_size(cols, rows),
            Command::ResizeWindow { height, width, in_pixels } => {
                self.resize_window(height, width, in_pixels)
            }

            Command::FillRectangle(corners, code) => self.fill_rectangle(corners, code),
            Command::EraseRectangle(corners, erasure) => self.erase_rectangle(corners, erasure),
            Command::CopyRectangle { corners, to, pages } => {
                self.copy_rectangle(corners, to, pages)
            }
            Command::MoveToPage { movement, homes } => self.move_to_page(movement, homes),
            Command::Locator(order, sequence) => self.order_locator(order, sequence),
            Command::ChoosePart(across, down) => self.choose_part(across, down),
            Command::RestyleRectangle { corners, sequence, reverses } => {
                self.restyle_rectangle(corners, sequence, reverses)
            }
            Command::ChangeExtent(extent) => self.change_extent = extent,

            Command::Inverse(on) => self.cursor.style.attributes.set(Attributes::INVERSE, on),
            Command::Protect(on) => self.cursor.style.attributes.set(Attributes::PROTECTED, on),
            Command::Guard(on) => {
                self.cursor.style.attributes.set(Attributes::GUARDED, on);
                self.has_guarded_cells |= on;
            }
            Command::Link(link) => self.change_extras(|extras| extras.link = link.map(Into::into)),
            Command::Mark(text) => self.mark(text),
            Command::ShellReport(kind, body) => self.pass_shell_report(kind, body),
            Command::Designate(slot, charset) => self.designate(slot, charset),
            Command::DesignateByName(slot, name) => self.designate_by_name(slot, name),
            Command::LoadFont(load) => self.load_font(*load),
            Command::Shift(slot) => self.cursor.charsets.left = slot,
            Command::ShiftRight(slot) => {
                (self.cursor.charsets.right, self.cursor.charsets.uses_right) = (slot, true)
            }
            Command::SingleShift(slot) => self.cursor.charsets.single_shift = Some(slot),
            Command::PreferCharset(charset) => {
                (self.preferred_charset, self.cursor.charsets.uses_right) = (charset, true)
            }
            Command::UseUtf8(on) => {
                self.encoding = if on { Encoding::Utf8 } else { Encoding::Latin1 }
            }

            Command::SetModes(list, on) => list.modes().for_each(|mode| self.set_mode(mode, on)),
            Command::SetMode(mode, on) => self.set_mode(mode, on),
            Command::SaveModes(list) => list
                .modes_or_usual()
                .for_each(|mode| self.saved_modes.set(mode, self.modes.is_set(mode))),
            Command::RestoreModes(list) => {
                // Resetting one kind of mouse event resets them all, so that comes first.
                for on in [false, true] {
                    let saved = self.saved_modes;
                    list.modes_or_usual()
                        .filter(|&mode| saved.is_set(mode) == on)
                        .for_each(|mode| self.set_mode(mode, on));
                }
            }
            Command::HeathMode(number, on) => self.set_heath_mode(number, on),
            Command::HeathModes(sequence, on) => {
                sequence.selectors().for_each(|number| self.set_heath_mode(number, on))
            }
            Command::EnterAnsi => self.use_ansi_syntax(true),
            Command::Conformance { level, eight_bit } => self.set_conformance(level, eight_bit),
            Command::EightBitControls(on) => self.use_8_bit_controls(on),
            Command::SoftReset => self.soft_reset(),
            Command::HeathReset if self.setup.model != Model::H19 => {}
            Command::Reset | Command::HeathReset => self.reset(),

            Command::StatusLineType(kind) => self.select_status_line(kind),
            Command::UseStatusLine(active) => self.activate_status_line(active),
            Command::Printer(printing) => self.control_printer(printing),
            Command::Leds(sequence) => {
                (0..sequence.len().max(1)).for_each(|index| self.load_led(sequence.selector(index)))
            }
            Command::DefineKeys { clear_all, lock, definitions } => {
                self.define_keys(clear_all, lock, definitions)
            }
            Command::KeyboardFlags(change) => self.change_keyboard_flags(change),
            Command::ModifyOtherKeys(level) => self.keyboard.modify_other_keys = level,
            Command::Colors { requests, bell } => self.set_or_report_colors(&requests, bell),
            Command::ResetColors(slots) => self.reset_colors(slots),
            Command::RestoreCursorState(report) => _ = self.restore_cursor_state(report),
            Command::RestoreTabStops(report) => self.restore_tab_stops(report),
            Command::RestoreTerminalState(report) => _ = self.restore_terminal_state(report),
            // Sixel's registers and ReGIS's buttons are not the screen's.
            Command::RestoreColorTable(_) | Command::DefineButtons(_) => {}

            Command::Host(effect) => self.emit(Output::Effect(effect)),
            Command::Report(query) => self.answer(query),
        }
    }
}
