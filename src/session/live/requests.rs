//! The menu's requests, which reach beyond the terminal: to the line, files and other programs.

use std::io::{self, Write};
use std::process::Command;
use std::process::ExitStatus;
use std::time::Instant;

use super::throttle::Throttle;
use super::upload::Upload;
use super::{Live, guest, save};
use crate::export;
use crate::failure::cause;
use crate::files;
use crate::line::Break;
use crate::session::console::{Console, Stop};
use crate::session::taps::Log;
use crate::settings;
use crate::shell;
use crate::sys::{self, signals};
use crate::terminal::Emulation;
use crate::ui::{Action, Request};
use crate::vt::Mode;

impl Live<'_> {
    pub(super) fn perform_requests(&mut self, console: &mut Console) -> Result<(), Stop> {
        while let Some(request) = self.requests.pop_front() {
            self.relay.send();
            self.perform(request, console)?;
            self.follow_terminal(console);
            console.pacer.user_acted(Instant::now());
            self.deal_out_inputs(console);
        }
        Ok(())
    }

    /// `stop` returns when we are continued.
    pub(super) fn suspend(&mut self, stop: fn(), console: &mut Console) {
        // What the child wrote to put its screen away comes first.
        self.take_output(console);
        self.lend_terminal(console);
        stop();
        self.take_terminal_back(console);
        self.relay.line.resume();
    }

    /// Whatever was written meanwhile stays, and the cursor's line is shown again below it.
    pub(super) fn take_terminal_back(&mut self, console: &mut Console) {
        let (screen, cursor) = (self.terminal.screen(), self.terminal.screen().cursor());
        let line = screen
            .lines()
            .nth(cursor.row.0)
            .filter(|line| !screen.is_alternate() && !line.is_empty())
            .cloned();
        console.reclaim();
        self.resizer.inherit_host_screen(&mut self.terminal, &mut console.host);
        if let Some(line) = line {
            self.terminal.screen_mut().restore_cursor_line(line, cursor.col);
        }
        self.tell_size();
    }

    fn lend_terminal(&mut self, console: &mut Console) {
        if self.terminal.has_drawn() {
            console.prepare_for_pictures();
        }
        self.paint_for_others(console);
        console.lend();
    }

    fn perform(&mut self, request: Request, console: &mut Console) -> Result<(), Stop> {
        let is_taken = self.is_line_taken();
        let line = &mut *self.relay.line;
        let is_down = line.handle().is_none();
        match request {
            Request::Quit => return Err(Stop::Quit),
            Request::Suspend => self.suspend(signals::stop_job, console),
            Request::Shell(_)
            | Request::HandLine(_)
            | Request::SendFile(_)
            | Request::KermitSend(_)
            | Request::KermitReceive(_)
                if is_taken =>
            {
                self.ui.notify("Kermit has the line; Esc cancels it")
            }
            Request::KermitSend(_) | Request::KermitReceive(_) if is_down => {
                self.ui.notify("Cannot start Kermit: the line is down")
            }
            Request::KermitSend(name) => self.send_by_kermit(&name),
            Request::KermitReceive(folder) => self.receive_by_kermit(&folder),
            Request::Shell(command) => self.run_shell(command.as_deref(), console),
            Request::HandLine(command) if is_down => {
                self.ui.notify(format!("Cannot run {command}: the line is down"))
            }
            Request::HandLine(command) => self.hand_line(&command, console),
            Request::SendFile(name) if is_down => {
                self.ui.notify(format!("Cannot send {name}: the line is down"))
            }
            Request::SendFile(name) => {
                match Upload::open(&settings::path(&name), self.settings.typing) {
                    Ok(upload) => self.upload = Some(upload),
                    Err(error) => self.ui.notify(format!("Cannot send {name}: {}", cause(&error))),
                }
            }
            Request::Break(length) => {
                let success =
                    if length == Break::Long { "Sent a long BREAK" } else { "Sent BREAK" };
                self.ui.notify(report(line.send_break(length), success, "No BREAK"));
            }
            Request::HangUp => self.ui.notify(report(line.hang_up(), "Hung up", "Cannot hang up")),
            Request::Reconnect => {
                self.ui.notify(report(line.reconnect(), "Reconnecting", "Cannot reconnect"))
            }
            Request::Save(snapshot) => {
                self.ui.notify(save::save_picture(snapshot, &self.terminal, &self.settings))
            }
            Request::Open(snapshot) => {
                let contents = save::encode(snapshot, &self.terminal, &self.settings);
                let open =
                    |contents: Vec<u8>| self.desktop.open(&contents, snapshot.format.extension());
                self.ui.notify(contents.map_or(save::GONE.to_owned(), open))
            }
            Request::SaveNotebook => {
                self.ui.notify(save::save_notebook(&self.terminal, &self.settings))
            }
            Request::SetSpeed(baud) => {
                self.throttle = Throttle::new(baud);
                self.ui.notify(
                    baud.map_or("Full speed".to_owned(), |baud| format!("Slowed to {baud} baud")),
                );
            }
            Request::DumpText => self.dump_text(),
            Request::ShowStatus => self.show_status(console),
            Request::Emulate(emulation) => self.change_emulation(emulation, console),
            Request::FinishReset => self.restore_line_echo(),
            Request::ToggleDebug => {
                let debug = &mut self.relay.inbound.reception.debug;
                *debug = !*debug;
                self.ui.notify_switched("Debug display", *debug);
            }
            Request::PauseLog => self.change_log(Log::pause),
            Request::ResumeLog if self.taps.log.is_none() => {
                self.ui.ask("File to add the log to", |name| Action::ResumeLog(Some(name)))
            }
            Request::ResumeLog => self.change_log(Log::resume),
            Request::StartLog(name) => match Log::open(&settings::path(&name)) {
                Ok(log) => {
                    self.taps.log = Some(log);
                    self.change_log(Log::resume);
                }
                Err(failure) => self.ui.notify(failure),
            },
        }
        Ok(())
    }

    fn run_shell(&mut self, command: Option<&str>, console: &mut Console) {
        self.lend_terminal(console);
        let users_shell = || Command::new(shell::find(self.settings.shell.as_deref()));
        let shell = command.map_or_else(users_shell, sys::process::shell_command);
        let outcome = guest::run_shell(shell, &mut self.relay, console);
        self.take_terminal_back(console);
        // An interactive shell's status is only that of its last command.
        if command.is_some() || outcome.is_err() {
            self.report_guest(command.unwrap_or("The shell"), outcome);
        }
    }

    fn hand_line(&mut self, command: &str, console: &mut Console) {
        self.lend_terminal(console);
        let outcome = guest::hand_line(command, self.lookout.take(), &mut self.relay, console);
        self.take_terminal_back(console);
        self.report_guest(command, outcome);
    }

    fn report_guest(&mut self, name: &str, outcome: io::Result<ExitStatus>) {
        self.ui.notify(match outcome {
            Ok(status) if status.success() => format!("{name} is done"),
            Ok(status) if sys::process::was_interrupted(status) => format!("{name} was stopped"),
            Ok(status) => format!("{name} ended with {status}"),
            Err(error) => format!("{name} could not be run: {}", cause(&error)),
        });
    }

    fn change_log(&mut self, change: fn(&mut Log)) {
        let Some(log) = &mut self.taps.log else { return self.ui.notify("There is no log") };
        change(log);
        self.ui.notify(format!("Log: {}", log.describe()));
    }

    /// As Kermit does it: a form feed follows each screen.
    fn dump_text(&mut self) {
        let (path, text) = (
            &files::as_at_start(&self.settings.dump_file),
            export::screen_text(self.terminal.screen()) + "\x0c",
        );
        let written =
            sys::fs::open_to_append(path).and_then(|mut file| file.write_all(text.as_bytes()));
        let name = path.display();
        self.ui.notify(report(
            written,
            &format!("Added the screen to {name}"),
            &format!("Cannot write {name}"),
        ));
    }

    fn change_emulation(&mut self, emulation: Emulation, console: &mut Console) {
        self.settings.emulate(emulation);
        self.terminal.change_emulation(emulation);
        self.resizer.fit_emulation(
            self.settings.fixed_size(),
            &mut self.terminal,
            &mut console.host,
        );
        self.restore_line_echo();
        self.follow_terminal(console);
        self.ui.notify(format!(
            "Now a {}; the far end may need TERM={}",
            emulation.name(),
            self.settings.term()
        ));
    }

    /// A reset turns local echo off, though the far end still leaves the echo to us.
    fn restore_line_echo(&mut self) {
        if self.relay.line.leaves_echo_to_us() {
            self.terminal.screen_mut().set_mode(Mode::NoLocalEcho, false);
        }
    }
}

fn report(result: io::Result<()>, success: &str, failure: &str) -> String {
    result.map_or_else(|error| format!("{failure}: {}", cause(&error)), |()| success.to_owned())
}
