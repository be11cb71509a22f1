//! The event loop that joins a connection, the emulated terminal and the host.

mod frames;
mod guests;
mod keyboard;
mod orders;
mod pacing;
mod playing;
mod relay;
mod replies;
mod resize;
mod sharing;
mod signals;
mod status;
mod suspend;
mod wait;

use std::collections::VecDeque;
use std::io;
use std::time::{Duration, Instant};

use rustix::termios::Termios;
use signal_hook::consts::{SIGCHLD, SIGCONT, SIGHUP, SIGINT, SIGPIPE, SIGTSTP, SIGWINCH};

use super::failure::{Failure, notify};
use super::inbound::Inbound;
use super::log::Log;
use super::printer::Printer;
use super::record::Record;
use super::settings::Settings;
use super::share::Share;
use super::upload::Upload;
use crate::host::{Diagnosis, Graphics, Host, Input, Load, Urgency};
use crate::line::{Connection, WindowSize};
use crate::terminal::{Config, Terminal, View};
use crate::ui::{Order, Ui};
use crate::vt::Screen;
use pacing::Pacer;
use playing::Playing;
use relay::Relay;
use resize::Alignment;
use signals::Signals;
pub use signals::unblock_signals;
use suspend::Suspension;
use wait::{Until, wait, wait_also};

/// How long the start is put off for the host's answers. Later ones still count.
const PROBE_PATIENCE: Duration = Duration::from_millis(200);
/// Scripts ask first and turn their echo off after, which works because terminals are this slow.
const ANSWER_DELAY: Duration = Duration::from_millis(10);

/// Why the loop ends before the far end does.
enum Stop {
    Signal(i32),
    Output(io::Error),
    /// The user chose to.
    Quit,
}

pub struct Session {
    settings: Settings,
    host: Host,
    terminal: Terminal,
    ui: Ui,
    ui_acted_at: Option<Instant>,
    /// When to paint again, without the write-through drawing of the last frame.
    afterglow_ends: Option<Instant>,
    /// When to lay pixels over tmux.
    pixels_due: Option<Instant>,
    /// Said again after the end, for a notice is easily missed.
    warnings: Vec<String>,
    printer: Option<Printer>,
    log: Option<Log>,
    record: Option<Record>,
    share: Option<Share>,
    playing: Option<Playing>,
    upload: Option<Upload>,
    /// Why the line is down.
    outage: Option<String>,
    line_leaves_echo: bool,
    ends_last_line: bool,
    told_size: Option<WindowSize>,
    pending_order: Option<Order>,
    held_inputs: VecDeque<Input>,
    pending_suspension: Option<Suspension>,
    relay: Relay,
    pacer: Pacer,
    alignment: Alignment,
    /// Until when an answer to the child is held back.
    answer_due: Option<Instant>,
    signals: Signals,
    pending_signals: Vec<i32>,
}

impl Session {
    /// Takes over the terminal, and finds out what it can do.
    pub fn open(settings: &Settings) -> Result<Self, Failure> {
        Self::open_with(settings, true)
    }

    /// Only a live terminal asks its viewers for a secret.
    fn open_with(settings: &Settings, is_live: bool) -> Result<Self, Failure> {
        let failure = |error| Failure::io("cannot use the terminal", &error);
        let signals = Signals::install().map_err(failure)?;
        let log = settings.log.as_deref().map(Log::open).transpose()?;
        let share = settings
            .share
            .as_ref()
            .map(|endpoint| Share::open(endpoint, settings.sharing, is_live))
            .transpose()?;
        share.iter().for_each(|share| notify(format!("shared: {}", share.invitation())));
        let host = Host::open(settings.preferences()).map_err(failure)?;
        let config = settings.live_config();
        let view = if host.is_interactive() { config.view } else { Some(View::Inline) };
        let mut session = Self {
            settings: settings.clone(),
            terminal: Terminal::new(
                settings.fixed_size().unwrap_or(host.size()),
                Config { view, ..config },
            ),
            ui: Ui::new(settings.escape_key),
            ui_acted_at: None,
            afterglow_ends: None,
            pixels_due: None,
            warnings: Vec::new(),
            printer: settings.printer.clone().map(Printer::start).transpose().map_err(failure)?,
            log,
            record: None,
            share,
            playing: None,
            upload: None,
            outage: None,
            line_leaves_echo: false,
            ends_last_line: false,
            told_size: None,
            pending_order: None,
            held_inputs: VecDeque::new(),
            pending_suspension: None,
            host,
            relay: Relay::new(Inbound::new(settings.inbound.clone())),
            pacer: Pacer::new(Instant::now()),
            alignment: Alignment::Aligned,
            answer_due: None,
            signals,
            pending_signals: Vec::new(),
        };
        let deadline = Instant::now() + PROBE_PATIENCE;
        session.await_replies(deadline);
        if Instant::now() < deadline {
            session.host.continue_probe();
            session.await_replies(deadline);
        }
        let has_mode_line = settings.mode_line && session.host.is_interactive();
        session.terminal.screen_mut().show_mode_line(has_mode_line);
        session.inherit_host_screen();
        let start_record = |path| Record::start(path, session.recorded_size(), settings);
        session.record = settings.record.as_deref().map(start_record).transpose()?;
        if has_mode_line {
            session.pacer.screen_changed(Instant::now());
        }
        Ok(session)
    }

    /// For a far end that the user will be typing to.
    pub fn open_for_talking(settings: &Settings) -> Result<Self, Failure> {
        let mut session = Self::open(settings)?;
        if session.is_nested() {
            let key = session.ui.escape_key_name();
            session.ui.notify(format!("Inside another tekwrap: {key} twice reaches this one"));
            session.pacer.screen_changed(Instant::now());
        } else if session.host.is_interactive() && super::hint::is_due() {
            session.ui.hint_at_first_plot();
        }
        Ok(session)
    }

    /// Whether the host is another tekwrap.
    pub fn is_nested(&self) -> bool {
        self.host.is_tekwrap()
    }

    pub fn screen(&self) -> &Screen {
        self.terminal.screen()
    }

    pub fn terminal_mut(&mut self) -> &mut Terminal {
        &mut self.terminal
    }

    /// Leaves the cursor on a line of its own, whether or not the far end does.
    pub fn end_last_line(&mut self) {
        self.ends_last_line = true;
    }

    pub fn diagnose(&mut self) -> Diagnosis {
        // The point is to hear the host, however slow it is.
        self.await_replies(Instant::now() + 5 * PROBE_PATIENCE);
        self.ask_everything();
        self.await_last_replies();
        self.host.diagnose()
    }

    pub fn graphics(&self) -> Graphics {
        self.host.graphics()
    }

    pub fn host_settings(&self) -> Option<&Termios> {
        self.host.original_settings()
    }

    /// The pixel fields agree with the answers that the screen gives.
    pub fn window_size(&self) -> WindowSize {
        let (size, cell) = (self.terminal.text_size(), self.screen().cell_size());
        let [cols, rows, pixel_width, pixel_height] =
            [size.cols, size.rows, size.cols * cell.width, size.rows * cell.height]
                .map(|n| u16::try_from(n).unwrap_or(u16::MAX));
        WindowSize { cols, rows, pixel_width, pixel_height }
    }

    /// Runs until the far end is done, and returns the status to exit with.
    pub fn run(mut self, connection: &mut dyn Connection) -> Result<u8, Failure> {
        self.ui.name_connection(connection.name());
        let outcome = self.relay_until_exit(connection);
        (self.playing, self.share) = (None, None);
        self.terminal.close();
        if self.ends_last_line {
            self.terminal.end_line();
        }
        // A late answer can still improve the last frame, and must not reach the outer shell.
        self.await_last_replies();
        if outcome.is_ok()
            && self.terminal.has_drawn()
            && let Some(deadline) = self.host.look_beyond_tmux()
        {
            self.await_replies(deadline);
        }
        self.host.paint_last(&mut self.terminal);
        let outcome = outcome.and_then(|status| self.drain_output().map(|()| status));
        let (warnings, printer) = (std::mem::take(&mut self.warnings), self.printer.take());
        let was_interactive = self.host.is_interactive();
        drop(self);
        warnings
            .into_iter()
            .chain(printer.and_then(|mut printer| printer.finish()))
            .for_each(notify);
        match outcome {
            Ok(status) => Ok(status),
            Err(Stop::Quit) => Ok(0),
            Err(Stop::Signal(signal)) => Ok(128 + signal as u8),
            Err(Stop::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
                Ok(128 + SIGPIPE as u8)
            }
            // The window has gone, and the signal that says so may have stopped at our shell.
            Err(Stop::Output(error))
                if was_interactive && error.raw_os_error() == Some(libc::EIO) =>
            {
                Ok(128 + SIGHUP as u8)
            }
            Err(Stop::Output(error)) => Err(Failure::io("cannot write to standard output", &error)),
        }
    }

    fn relay_until_exit(&mut self, connection: &mut dyn Connection) -> Result<u8, Stop> {
        let mut status = None;
        loop {
            self.perform_orders(connection)?;
            self.serve_printer();
            for signal in std::mem::take(&mut self.pending_signals) {
                match signal {
                    SIGCHLD if connection.has_stopped() => {
                        self.pending_suspension = Some(Suspension::Job)
                    }
                    SIGTSTP => self.pending_suspension = Some(Suspension::Signal),
                    SIGCONT if self.host.tty().was_taken() => self.take_terminal_back(connection),
                    SIGCONT => {}
                    SIGCHLD => status = status.or_else(|| connection.exit_status()),
                    SIGWINCH => self.window_changed(),
                    // Ctrl-C on a keyboard that is not raw.
                    SIGINT if self.host.is_line_buffered() => {
                        connection.interrupt();
                        status = status.or_else(|| connection.exit_status());
                    }
                    _ => return Err(Stop::Signal(signal)),
                }
            }
            if status.is_some() {
                self.relay.far_end_exited();
            }
            if self.relay.is_drained()
                && self.alignment.deadline().is_none()
                && let Some(status) = status.or_else(|| connection.exit_status())
            {
                return Ok(status);
            }
            if let Some(suspension) = self.pending_suspension.take() {
                // What the child wrote to put its screen away comes first.
                self.take_output(connection);
                self.suspend(suspension, connection);
            }
            self.align();
            self.tell_size(connection);
            let (line_timer, upload_timer) =
                (self.attend_line(connection), self.continue_upload(connection));
            let player_timer = self.advance_player();
            self.answer_due.take_if(|due| *due <= Instant::now());
            if self.answer_due.is_none() {
                self.relay.send(connection);
            }
            let timer = self.run_timers();
            // While the host is busy, frames are dropped rather than queued.
            let load = self.host.output().load().map_err(Stop::Output)?;
            let frame = if load == Load::Idle { self.paint_if_due(connection) } else { None };

            let viewers_timer = self.attend_viewers();

            let accepts_output = load != Load::Full
                && self.alignment.deadline().is_none()
                && !self.terminal.awaits_key();
            let has_work = accepts_output && (self.relay.has_unfed() || status.is_some());
            let reads_keys = self.relay.has_room_for_keys();
            let input_deadline = self.host.input_deadline().filter(|_| reads_keys);
            let deadlines = [
                (has_work || self.pending_order.is_some()).then(Instant::now),
                line_timer,
                upload_timer,
                player_timer,
                viewers_timer,
                frame,
                timer,
                self.afterglow_ends.filter(|_| load == Load::Idle),
                self.pixels_due.filter(|&due| due > Instant::now()),
                input_deadline,
                self.alignment.deadline(),
                self.answer_due,
            ];
            let far_end = connection.descriptor();
            let conditions = [
                Some(Until::Readable(self.signals.descriptor())),
                Some(Until::Readable(self.host.output_wake_up())),
                self.host.keyboard().filter(|_| reads_keys).map(Until::Readable),
                far_end.filter(|_| accepts_output && !self.relay.is_drained()).map(Until::Readable),
                far_end
                    .filter(|_| self.relay.has_unsent() && self.answer_due.is_none())
                    .map(Until::Writable),
            ];
            let viewers = self.share.iter().flat_map(Share::descriptors);
            let viewers: Vec<_> = viewers
                .map(
                    |(socket, is_written)| {
                        if is_written { Until::Writable(socket) } else { Until::Readable(socket) }
                    },
                )
                .collect();
            let [signalled, written, typed, received, _] =
                wait_also(conditions, &viewers, deadlines.into_iter().flatten().min());

            if signalled {
                self.pending_signals.extend(self.signals.take());
            }
            if written {
                self.host.output().clear_wake_up();
            }
            if typed {
                self.read_keyboard()?;
            } else if input_deadline.is_some_and(|deadline| deadline <= Instant::now()) {
                let inputs = self.host.flush_input();
                self.deal_out(inputs);
            }
            if received || has_work {
                self.take_output(connection);
            }
        }
    }

    fn take_output(&mut self, connection: &mut dyn Connection) {
        if !self.relay.has_unfed() && !self.relay.receive(connection) {
            return;
        }
        let had_unsent = self.relay.has_unsent();
        self.relay.feed(&mut self.terminal, |bytes| {
            self.log.iter_mut().for_each(|log| log.write(bytes));
            self.record.iter_mut().for_each(|record| record.write(bytes));
        });
        if !had_unsent && self.relay.has_unsent() && connection.echoes() {
            self.answer_due = Some(Instant::now() + ANSWER_DELAY);
        }
        let troubles = [
            self.log.as_mut().and_then(Log::take_trouble),
            self.record.as_mut().and_then(Record::take_trouble),
        ];
        troubles.into_iter().flatten().for_each(|trouble| self.warn(trouble));
        if let Some(binding) =
            self.terminal.take_called_macro().and_then(|called| self.settings.macro_binding(called))
            && self.relay.has_room()
        {
            self.obey(binding.clone());
        }
        self.pacer.output_arrived(Instant::now());
        for limit in self.terminal.take_exceeded_limits() {
            self.warn(limit.to_string());
        }
        self.serve_printer();
        if self.host.is_interactive() {
            self.ui.follow(&mut self.terminal);
        } else {
            self.terminal.continue_on_new_page();
        }
        if self.terminal.is_backed_up() {
            self.paint(Urgency::Flush);
        }
    }

    fn serve_printer(&mut self) {
        let Some(printer) = &self.printer else { return };
        self.terminal
            .screen_mut()
            .take_print_orders()
            .into_iter()
            .for_each(|order| printer.order(order));
        printer.take_error().into_iter().for_each(|error| self.warn(error));
    }

    fn warn(&mut self, warning: String) {
        self.ui.notify(&warning);
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Waits for a slow host to take the last frame, unless a signal says to stop.
    fn drain_output(&mut self) -> Result<(), Stop> {
        while self.host.output().load().map_err(Stop::Output)? != Load::Idle {
            let conditions = [self.signals.descriptor(), self.host.output_wake_up()];
            wait(conditions.map(|descriptor| Some(Until::Readable(descriptor))), None);
            self.host.output().clear_wake_up();
            if let Some(signal) = self
                .signals
                .take()
                .into_iter()
                .find(|signal| ![SIGCHLD, SIGWINCH, SIGCONT, SIGTSTP].contains(signal))
            {
                return Err(Stop::Signal(signal));
            }
        }
        Ok(())
    }
}
