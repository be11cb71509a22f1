//! Following the host's window.
//!
//! The host rewraps its own screen and may pull lines back from its history, so afterwards we ask
//! where its cursor is and line our screen up with that. The child waits meanwhile.

use std::time::{Duration, Instant};

use crate::host::Host;
use crate::session::console::{Alarm, Console};
use crate::sys::WindowSize;
use crate::terminal::Terminal;
use crate::vt::{Overflow, Size};

/// For a host that has answered before, and is now busy with its new size or far away.
const ANSWER_PATIENCE: Duration = Duration::from_secs(1);
/// A window that has kept its size this long is no longer being dragged.
const SETTLING_TIME: Duration = Duration::from_millis(150);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Alignment {
    Aligned,
    /// There are pictures on the main screen. Drawn again at every step of a drag, they would reach
    /// the host in the next, and be wrapped into its history each time.
    Settling {
        until: Instant,
    },
    Asking {
        until: Instant,
    },
    /// The main screen was resized behind the alternate one, and can be asked about only later.
    Postponed,
}

pub struct Resizer {
    alignment: Alignment,
    /// `None` if the screen follows the window.
    fixed_size: Option<Size>,
}

impl Resizer {
    pub fn new(fixed_size: Option<Size>) -> Self {
        Self { alignment: Alignment::Aligned, fixed_size }
    }

    /// Whether a resize is under way, during which nothing is fed or painted.
    pub fn is_busy(&self) -> bool {
        matches!(self.alignment, Alignment::Settling { .. } | Alignment::Asking { .. })
    }

    pub fn is_aligned(&self) -> bool {
        self.alignment == Alignment::Aligned
    }

    pub fn window_changed(&mut self, terminal: &mut Terminal, host: &mut Host) {
        // A host that does not rewrap has only changed its height so far.
        let cols = if host.rewraps() { host.size().cols } else { terminal.screen().room().cols };
        self.resize(terminal, Size { cols, ..host.size() }, Overflow::HostKeeps, host);
        let has_pictures = terminal.screen().lines().any(|line| line.slices.is_some());
        if has_pictures && !host.is_on_alternate_screen() {
            self.alignment = Alignment::Settling { until: Instant::now() + SETTLING_TIME };
        } else {
            self.ask_where_the_cursor_is(host);
        }
    }

    /// Starts from whatever the host shows, with its cursor where it last said.
    pub fn inherit_host_screen(&self, terminal: &mut Terminal, host: &mut Host) {
        self.resize(terminal, host.size(), Overflow::HostKeeps, host);
        let cursor = host.take_cursor_report();
        if !host.is_transcript() {
            // A screen of its own size starts at the cursor, and moves down the host as it scrolls.
            let start = cursor.filter(|_| self.fixed_size.is_none());
            terminal.screen_mut().inherit(start.unwrap_or_default());
        }
        host.adopt(terminal.screen(), cursor.map(|cursor| cursor.row));
    }

    /// What the window leaves the far end. Its own changes of size are in the stream already.
    pub fn recorded_size(&self, terminal: &Terminal) -> Size {
        let (room, mode_line) =
            (terminal.screen().room(), usize::from(terminal.screen().has_mode_line()));
        self.fixed_size.unwrap_or(Size::new(room.cols, room.rows - mode_line))
    }

    /// An emulation may have a size or a cell of its own.
    pub fn fit_emulation(
        &mut self,
        fixed_size: Option<Size>,
        terminal: &mut Terminal,
        host: &mut Host,
    ) {
        self.fixed_size = fixed_size;
        self.resize(terminal, host.size(), Overflow::Scrolls, host);
        host.distrust();
    }

    pub fn frame_painted(&mut self, host: &mut Host) {
        if self.alignment == Alignment::Postponed && !host.is_on_alternate_screen() {
            self.ask_where_the_cursor_is(host);
        }
    }

    /// Completes a resize once the host has answered, or has had its time.
    pub fn advance(&mut self, terminal: &mut Terminal, console: &mut Console, alarm: &mut Alarm) {
        if let Alignment::Settling { until } = self.alignment
            && alarm.has_come(Some(until))
        {
            self.ask_where_the_cursor_is(&mut console.host);
        }
        if let Alignment::Asking { until } = self.alignment
            && (!console.host.awaits_cursor() || alarm.has_come(Some(until)))
        {
            self.align(terminal, &mut console.host);
            console.screen_changed();
        }
    }

    fn align(&mut self, terminal: &mut Terminal, host: &mut Host) {
        let (ours, is_alternate) = (terminal.screen().cursor(), host.is_on_alternate_screen());
        let mut theirs =
            host.take_cursor_report().filter(|_| !is_alternate).map(|cursor| cursor.row);
        if let Some(row) = theirs.as_mut().filter(|_| self.fixed_size.is_none()) {
            *row = host.unwrap_pictures(terminal.screen(), *row);
            terminal.screen_mut().realign(ours.row, *row, !host.rewraps());
        }
        host.adopt(terminal.screen(), theirs);
        // We rewrap for a host that has only cut its lines.
        let before = terminal.screen().room();
        self.resize(terminal, host.size(), Overflow::Scrolls, host);
        if terminal.screen().room() != before || self.fixed_size.is_some() {
            host.distrust();
        }
        self.alignment = if is_alternate { Alignment::Postponed } else { Alignment::Aligned };
    }

    fn resize(&self, terminal: &mut Terminal, size: Size, overflow: Overflow, host: &Host) {
        terminal.resize(self.fixed_size.unwrap_or(size), host.cell_size(), overflow);
    }

    pub fn ask_where_the_cursor_is(&mut self, host: &mut Host) {
        let patience = if host.ask_geometry() { ANSWER_PATIENCE } else { Duration::ZERO };
        self.alignment = Alignment::Asking { until: Instant::now() + patience };
    }
}

/// What the far end is told. The pixel fields agree with the answers that the screen gives.
pub fn window_size(terminal: &Terminal) -> WindowSize {
    let (size, cell) = (terminal.text_size(), terminal.screen().cell_size());
    let [cols, rows, pixel_width, pixel_height] =
        [size.cols, size.rows, size.cols * cell.width, size.rows * cell.height]
            .map(|count| u16::try_from(count).unwrap_or(u16::MAX));
    WindowSize { cols, rows, pixel_width, pixel_height }
}
