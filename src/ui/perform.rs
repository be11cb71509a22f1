//! Carries out the actions that concern only the terminal, and asks for what others lack.

use super::action::{Action, Speed};
use super::dec_keys::NamedKey;
use super::dialogs::{Chooser, Dialog, History, Menu, Panel, Prompt};
use super::request::{Reaction, Request, Snapshot};
use super::viewer::Viewer;
use super::{Ui, key_name};
use crate::export::{self, Format};
use crate::line::Break;
use crate::terminal::{Emulation, Terminal};
use crate::vt::{Command, Effect, Mode, Printing};

const NOTHING_DRAWN: &str = "No picture has been drawn yet";

impl Ui {
    pub fn perform(&mut self, action: Action, terminal: &mut Terminal) -> Reaction {
        self.dialog = None;
        match action {
            Action::Menu => self.open(Menu::default()),
            Action::Help => self.open(Panel::help(&key_name(self.escape_key))),
            Action::RollBack(distance) => self.open(History::new(terminal, distance)),
            Action::View => self.toggle_viewer(terminal),
            Action::ToggleGraphics => self.toggle_graphics(terminal),
            Action::ErasePage => terminal.erase_page(),
            Action::Copy => self.copy_screen(terminal),
            Action::Echo => self.toggle_echo(terminal),
            Action::Printing => self.toggle_printing(terminal),
            Action::ModeLine => {
                let is_shown = terminal.screen().has_mode_line();
                terminal.screen_mut().show_mode_line(!is_shown);
            }

            Action::SendFile(None) => self.ask("File to send", |name| Action::SendFile(Some(name))),
            Action::KermitSend(None) => {
                self.ask("File to send by Kermit", |name| Action::KermitSend(Some(name)))
            }
            Action::KermitReceive(None) => self.open(
                Prompt::new("Folder to receive into; just Enter for this one", |name| {
                    Action::KermitReceive(Some(name))
                })
                .or("."),
            ),
            Action::HandLine(None) => self
                .ask("Command to run, such as: sz FILE", |command| Action::HandLine(Some(command))),
            Action::DecKey(None) => {
                let keys = NamedKey::all().map(|key| (key.name.clone(), Action::DecKey(Some(key))));
                self.open(Chooser::new("Key to send", keys.collect(), ""));
            }
            Action::Speed(None) => {
                let choices =
                    Speed::USUAL.map(|name| (name.to_owned(), Action::Speed(Speed::parse(name))));
                self.open(Chooser::new("Speed in baud", choices.into(), ""));
            }
            Action::Speed(Some(Speed(baud))) => return Request::SetSpeed(baud).into(),
            Action::Emulate(None) => {
                let named = Emulation::NAMED.iter();
                let choices = named
                    .map(|&(name, emulation)| (name.to_owned(), Action::Emulate(Some(emulation))));
                self.open(Chooser::new(
                    "Terminal to be",
                    choices.collect(),
                    terminal.emulation().name(),
                ));
            }

            Action::SendEscapeKey => return Reaction::Send(vec![self.escape_key]),
            Action::Null => return Reaction::Send(vec![0]),
            Action::DecKey(Some(key)) => match key.encode(terminal.screen()) {
                bytes if bytes.is_empty() => {
                    self.notify(format!("This {} has no {}", terminal.emulation().name(), key.name))
                }
                bytes => return Reaction::Send(bytes),
            },

            Action::Save if terminal.pictures().latest().is_none() => self.notify(NOTHING_DRAWN),
            Action::Save => {
                let latest = Viewer::opened_by_user();
                let snapshot = self.viewer.as_ref().unwrap_or(&latest).snapshot(terminal);
                return Request::Save(snapshot).into();
            }
            Action::Notebook => return Request::SaveNotebook.into(),
            Action::Dump => return self.dump(terminal).into(),
            Action::Reset => {
                self.viewer = None;
                terminal.reset();
                return Request::FinishReset.into();
            }
            Action::Emulate(Some(emulation)) => return Request::Emulate(emulation).into(),
            Action::SendFile(Some(name)) => return Request::SendFile(name).into(),
            Action::KermitSend(Some(name)) => return Request::KermitSend(name).into(),
            Action::KermitReceive(Some(name)) => return Request::KermitReceive(name).into(),
            Action::HandLine(Some(command)) => return Request::HandLine(command).into(),
            Action::Shell(command) => return Request::Shell(command).into(),
            Action::ResumeLog(Some(name)) => return Request::StartLog(name).into(),
            Action::ResumeLog(None) => return Request::ResumeLog.into(),
            Action::PauseLog => return Request::PauseLog.into(),
            Action::Break => return Request::Break(Break::Short).into(),
            Action::LongBreak => return Request::Break(Break::Long).into(),
            Action::Debug => return Request::ToggleDebug.into(),
            Action::Status => return Request::ShowStatus.into(),
            Action::HangUp => return Request::HangUp.into(),
            Action::Reconnect => return Request::Reconnect.into(),
            Action::Suspend => return Request::Suspend.into(),
            Action::Quit => return Request::Quit.into(),
        }
        Reaction::Done
    }

    /// Asks for a line of text, which `action` then gets.
    pub fn ask(&mut self, question: &'static str, action: fn(String) -> Action) {
        self.open(Prompt::new(question, action));
    }

    pub fn show_facts(&mut self, title: &'static str, facts: Vec<(&str, String)>) {
        self.open(Panel::new(title, facts));
    }

    pub fn notify_switched(&mut self, what: &str, is_on: bool) {
        self.notify(format!("{what} is {}", if is_on { "on" } else { "off" }));
    }

    fn open(&mut self, dialog: impl Dialog + 'static) {
        self.dialog = Some(Box::new(dialog));
    }

    fn toggle_viewer(&mut self, terminal: &Terminal) {
        if self.viewer.is_some() && self.has_keyboard(terminal) {
            self.viewer = None;
        } else if terminal.pictures().latest().is_some() || terminal.is_in_tek_mode() {
            self.viewer.get_or_insert_with(Viewer::default).take_keyboard();
        } else {
            self.notify(NOTHING_DRAWN);
        }
    }

    fn toggle_graphics(&mut self, terminal: &mut Terminal) {
        if self.viewer.is_some() && !terminal.is_in_tek_mode() {
            self.viewer = None;
        } else {
            terminal.toggle_tek_mode();
            self.key_passed(terminal);
        }
    }

    fn toggle_echo(&mut self, terminal: &mut Terminal) {
        let will_echo = terminal.screen().is_set(Mode::NoLocalEcho);
        terminal.screen_mut().set_mode(Mode::NoLocalEcho, !will_echo);
        self.notify_switched("Local echo", will_echo);
    }

    fn toggle_printing(&mut self, terminal: &mut Terminal) {
        if !terminal.screen().setup().has_printer {
            return self.notify("There is no printer; start with --set printer=FILE");
        }
        let will_print = !terminal.screen().is_autoprinting();
        terminal.screen_mut().control_printer(Printing::Auto(will_print));
        self.notify_switched("Printing", will_print);
    }

    /// Kermit's screen dump: a TIFF of the picture that is in view, or else the text.
    fn dump(&self, terminal: &Terminal) -> Request {
        let draws = terminal.is_in_tek_mode() && terminal.pages().last_drawn_id().is_some();
        let snapshot = match &self.viewer {
            Some(viewer) if terminal.pictures().latest().is_some() => viewer.snapshot(terminal),
            None if draws => Viewer::default().snapshot(terminal),
            _ => return Request::DumpText,
        };
        Request::Save(Snapshot { format: Format::Tiff, ..snapshot })
    }

    /// The host gives no sign of whether it took the text.
    fn copy_screen(&mut self, terminal: &mut Terminal) {
        let text = export::screen_text(terminal.screen());
        let data = base64_simd::STANDARD.encode_to_string(text.trim_matches('\n'));
        terminal.screen_mut().execute(Command::Host(Effect::Announce(52, format!("c;{data}"))));
        self.notify("Copied, if your terminal allows it");
    }
}
