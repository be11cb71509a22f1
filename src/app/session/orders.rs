//! The menu's orders that reach beyond the terminal: the line, files and other programs.

use std::io::{self, Write};
use std::time::Instant;

use super::{Session, Stop, Suspension};
use crate::app::failure::cause;
use crate::app::log::Log;
use crate::app::upload::Upload;
use crate::app::{files, settings};
use crate::export;
use crate::line::{Break, Connection, News};
use crate::ui::{Action, Order};
use crate::vt::{DecKey, Mode};

impl Session {
    /// Keys that were typed after an order wait until it is done.
    pub(super) fn perform_orders(&mut self, connection: &mut dyn Connection) -> Result<(), Stop> {
        while let Some(order) = self.pending_order.take() {
            self.relay.send(connection);
            self.perform(order, connection)?;
            self.pacer.user_acted(Instant::now());
            self.deal_out(Vec::new());
        }
        Ok(())
    }

    fn perform(
        &mut self,
        Order { action, argument }: Order,
        connection: &mut dyn Connection,
    ) -> Result<(), Stop> {
        match (action, argument.as_deref()) {
            (Action::Quit, _) => return Err(Stop::Quit),
            (Action::Suspend, _) => self.suspend(Suspension::Job, connection),
            (Action::Shell, command) => self.run_shell(command, connection),
            (Action::HandLine | Action::SendFile, Some(name))
                if connection.descriptor().is_none() =>
            {
                let verb = if action == Action::SendFile { "send" } else { "run" };
                self.ui.notify(format!("Cannot {verb} {name}: the line is down"));
            }
            (Action::HandLine, Some(command)) => self.hand_line(command, connection),
            (Action::Status, _) => self.show_status(connection),
            (Action::Emulate, Some(name)) => self.change_emulation(name),
            (Action::Reset, _) => self.restore_line_echo(),
            (Action::Break, _) => {
                self.report(connection.send_break(Break::Short), "Sent BREAK", "No BREAK")
            }
            (Action::LongBreak, _) => {
                self.report(connection.send_break(Break::Long), "Sent a long BREAK", "No BREAK")
            }
            (Action::HangUp, _) => self.report(connection.hang_up(), "Hung up", "Cannot hang up"),
            (Action::Reconnect, _) => {
                self.report(connection.reconnect(), "Reconnecting", "Cannot reconnect")
            }
            (Action::Dump, _) => {
                let name = self.settings.dump_file.display().to_string();
                self.report(
                    self.dump_text(),
                    &format!("Added the screen to {name}"),
                    &format!("Cannot write {name}"),
                );
            }
            (Action::Debug, _) => {
                self.relay.inbound.steps.debug ^= true;
                self.ui.notify_switched("Debug display", self.relay.inbound.steps.debug);
            }
            (Action::SendFile, Some(name)) => {
                match Upload::open(&settings::path(name), self.settings.pacing) {
                    Ok(upload) => self.upload = Some(upload),
                    Err(error) => self.ui.notify(format!("Cannot send {name}: {}", cause(&error))),
                }
            }
            (Action::PauseLog, _) => self.pause_log(true),
            (Action::ResumeLog, None) if self.log.is_none() => {
                self.ui.ask("File to add the log to", action)
            }
            (Action::ResumeLog, None) => self.pause_log(false),
            (Action::ResumeLog, Some(name)) => match Log::open(&settings::path(name)) {
                Ok(log) => {
                    self.log = Some(log);
                    self.pause_log(false);
                }
                Err(failure) => self.ui.notify(failure),
            },
            // The interface has done the others by itself.
            _ => {}
        }
        Ok(())
    }

    fn report(&mut self, result: io::Result<()>, success: &str, failure: &str) {
        self.ui.notify(
            result.map_or_else(
                |error| format!("{failure}: {}", cause(&error)),
                |()| success.to_owned(),
            ),
        );
    }

    fn pause_log(&mut self, is_paused: bool) {
        let Some(log) = &mut self.log else { return self.ui.notify("There is no log") };
        log.is_paused = is_paused;
        self.ui.notify(format!("Log: {}", log.describe()));
    }

    /// As Kermit does it: a form feed follows each screen.
    fn dump_text(&self) -> io::Result<()> {
        files::open_to_append(&self.settings.dump_file)?
            .write_all((export::screen_text(self.screen()) + "\x0c").as_bytes())
    }

    fn change_emulation(&mut self, name: &str) {
        if let Err(error) = self.settings.set("emulate", name) {
            return self.ui.notify(error);
        }
        self.terminal.change_emulation(self.settings.live_config().emulation);
        self.fit_emulation();
        self.restore_line_echo();
        self.ui.follow(&mut self.terminal);
        self.ui.notify(format!("Now a {name}; the far end may need TERM={}", self.settings.term()));
    }

    /// A reset turns local echo off, though the far end still leaves the echo to us.
    fn restore_line_echo(&mut self) {
        if self.line_leaves_echo {
            self.terminal.screen_mut().set_mode(Mode::NoLocalEcho, false);
        }
    }

    /// Follows the line as it goes down and comes up. Returns when to look again.
    pub(super) fn attend_line(&mut self, connection: &mut dyn Connection) -> Option<Instant> {
        let due = connection.attend();
        if let Some(news) = connection.take_news() {
            self.ui.dismiss_notice();
            self.outage = match news {
                News::Down { reason, retries: true } => Some(format!("{reason}; waiting")),
                News::Down { reason, .. } => {
                    Some(format!("{reason}; {} n reconnects", self.ui.escape_key_name()))
                }
                News::Up => None,
            };
            let message = self
                .outage
                .clone()
                .unwrap_or_else(|| format!("Connected to {}", connection.name()));
            if !self.host.is_interactive() {
                crate::app::failure::notify(message);
            } else if self.outage.is_none() {
                self.ui.notify(message);
            }
            // Neither a picture nor a file can go on where it broke off.
            self.terminal.key_typed(true);
            self.upload = None;
            self.pacer.screen_changed(Instant::now());
        }
        let echoes = connection.leaves_echo_to_us();
        if std::mem::replace(&mut self.line_leaves_echo, echoes) != echoes {
            let is_wanted = echoes || self.screen().setup().local_echo;
            self.terminal.screen_mut().set_mode(Mode::NoLocalEcho, !is_wanted);
        }
        due
    }

    /// Returns when the next piece of the file is due, unless that depends on the line.
    pub(super) fn continue_upload(&mut self, connection: &mut dyn Connection) -> Option<Instant> {
        let (upload, now) =
            (self.upload.as_mut().filter(|_| !self.relay.has_unsent())?, Instant::now());
        if upload.due() > now {
            return Some(upload.due());
        }
        match upload
            .next_piece(&self.terminal.screen().encode_key(DecKey::Return), connection.byte_time())
        {
            Ok(Some(piece)) => {
                self.echo(&piece);
                self.relay.queue(&piece);
            }
            Ok(None) => self.end_upload("Sent"),
            Err(error) => self.end_upload(&format!("{} in", cause(&error))),
        }
        self.pacer.screen_changed(now);
        Some(now)
    }

    pub(super) fn end_upload(&mut self, how: &str) {
        if let Some(upload) = self.upload.take() {
            self.ui.notify(format!("{how} {}", upload.progress()));
        }
    }
}
