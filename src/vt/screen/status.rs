//! The line under the screen: the VT320's status line and the Heath-19's 25th.
//!
//! It is a screen of one line, so every operation works there without knowing about it.

use super::Screen;
use crate::vt::command::Query;
use crate::vt::{Cell, Col, Command, Content, Line, Mode, Model, Row, Size, Style};

#[derive(Clone, Default)]
pub struct Status {
    /// There while the child may write to it.
    pub(super) screen: Option<Box<Screen>>,
    /// The child's output goes there.
    pub(super) is_active: bool,
    /// The parameter of DECSSDT.
    pub(super) kind: u32,
    /// The user wants the row for the mode line.
    has_mode_line: bool,
}

impl Screen {
    /// Whether there is a row under the screen.
    pub fn has_status_row(&self) -> bool {
        self.status.screen.is_some() || self.status.has_mode_line
    }

    /// What the child has put there, without what refers to that screen's own symbols.
    pub fn status_line(&self) -> Option<Line> {
        let status = self.status.screen.as_ref()?;
        let plain = |&Cell { content, style }: &Cell| {
            let base = status.symbols.cluster(content).and_then(|text| text.chars().next());
            Cell {
                content: base.map_or(content, |base| Content::new(base, content.is_wide())),
                style: Style { extras: 0, ..style },
            }
        };
        Some(Line::from_cells(status.shown.grid[Row(0)].cells().iter().map(plain).collect()))
    }

    /// The cursor's column, while it is in the status line.
    pub fn status_cursor(&self) -> Option<Col> {
        self.status
            .screen
            .as_ref()
            .filter(|_| self.status.is_active)
            .map(|status| status.cursor.at.col)
    }

    pub fn has_mode_line(&self) -> bool {
        self.status.has_mode_line
    }

    pub fn show_mode_line(&mut self, shown: bool) {
        self.status.has_mode_line = shown;
        self.fit();
    }

    pub fn remove_status_row(&mut self) {
        self.status = Status::default();
        self.fit();
    }

    /// DECSSDT. Only type 2 is the child's; the indicator is our mode line, which the user controls.
    pub(super) fn select_status_line(&mut self, kind: u32) {
        if kind != 2 {
            self.status.screen = None;
            self.status.is_active = false;
        } else if self.status.screen.is_none() {
            let mut status = Screen::new(Size::new(self.size.cols, 1), self.setup.clone());
            status.modes.set(Mode::AutoWrap, false);
            self.status.screen = Some(Box::new(status));
        }
        self.status.kind = kind;
        self.fit();
    }

    /// DECSASD.
    pub(super) fn activate_status_line(&mut self, active: bool) {
        self.status.is_active = active && self.status.screen.is_some();
    }

    /// The Heath-19 and Kermit reach the line by addressing the row under the screen. Returns
    /// whether `row` is that row.
    pub(super) fn address_status_line(&mut self, row: Row, col: Option<Col>) -> bool {
        let is_below = row.0 == self.size.rows;
        if is_below
            && self.setup.model == Model::Kermit
            && self.size.rows == Size::STANDARD.rows
            && self.setup.has_fixed_size
        {
            self.select_status_line(2);
        }
        let style = self.cursor.style;
        let Some(status) = self
            .status
            .screen
            .as_mut()
            .filter(|_| is_below && self.setup.model.addresses_status_line())
        else {
            return false;
        };
        status.move_to(None, col);
        if !std::mem::replace(&mut self.status.is_active, true) {
            status.cursor.style = Style { extras: 0, ..style };
        }
        true
    }

    /// Carries out `command` in the active status line. Returns false if it is not for there.
    pub(super) fn execute_in_status_line(&mut self, command: &Command) -> bool {
        use Command::*;
        let by_address = self.setup.model.addresses_status_line();
        let Some(status) = &mut self.status.screen else { return false };
        match *command {
            MoveTo(Some(row), _) | Address(row, _) if by_address && row.0 < self.size.rows => {
                self.status.is_active = false
            }
            RestoreCursor | RestorePosition if by_address => self.status.is_active = false,
            Report(Query::CursorPosition) if !by_address => {
                status.execute(command.clone());
                self.outbox.outputs.extend(status.take_outputs());
            }
            Address(_, col) => status.move_to(None, Some(col)),
            NextLine | DownToLineStart(_) | UpToLineStart(_) => status.carriage_return(),
            LineFeed | Index | ReverseIndex | Up(_) | Down(_) | InsertLines(_) | DeleteLines(_)
            | ScrollUp(_) | ScrollDown(_) => {}
            PrintAscii(_)
            | Print(_)
            | PrintByte(_)
            | Repeat(_)
            | Left(_)
            | Right(_)
            | MoveTo(..)
            | MoveBy { .. }
            | CarriageReturn
            | Tab(_)
            | BackTab(_)
            | EraseInDisplay(..)
            | EraseInLine(..)
            | EraseCharacters(_)
            | InsertCharacters(_)
            | DeleteCharacters(_)
            | Renditions(_)
            | Inverse(_)
            | Designate(..)
            | DesignateByName(..)
            | Shift(_)
            | SingleShift(_)
            | SaveCursor
            | RestoreCursor
            | ClearAndHome => {
                status.modes.set(Mode::Insert, self.modes.is_set(Mode::Insert));
                status.execute(command.clone());
                status.commit_scrollback();
            }
            _ => return false,
        }
        self.status.is_active
    }
}
