//! Carries out the orders that concern only the terminal, and asks for what others lack.

use super::bindings::roll_back_keys;
use super::dialogs::{Chooser, Dialog, History, Menu, Panel, Prompt};
use super::viewer::Viewer;
use super::{Action, Order, Reaction, Ui, dec_keys, key_name};
use crate::export;
use crate::host::Keystroke;
use crate::terminal::{Emulation, Terminal};
use crate::vt::{Command, Effect, Mode, Printing};

impl Ui {
    pub fn perform(&mut self, order: Order, terminal: &mut Terminal) -> Reaction {
        self.dialog = None;
        let has_page = terminal.pages().last_drawn_id().is_some();
        let snapshot = |viewer: &Option<Viewer>| {
            viewer.as_ref().unwrap_or(&Viewer::default()).snapshot(terminal)
        };
        match (order.action, order.argument.as_deref()) {
            (Action::Menu, _) => self.open(Menu::default()),
            (Action::Help, _) => self.open(Panel::help(&key_name(self.escape_key))),
            (Action::RollBack, distance) => {
                let mut history = History::new(terminal);
                for &key in distance.and_then(roll_back_keys).unwrap_or_default() {
                    history
                        .key(Keystroke { key, shift: false, alt: false, control: false }, terminal);
                }
                self.open(history);
            }
            (Action::SendFile, None) => self.ask("File to send", order.action),
            (Action::HandLine, None) => self.ask("Command to run, such as: sz FILE", order.action),
            (Action::DecKey, None) => {
                self.open(Chooser::new("Key to send", order.action, dec_keys::names(), ""))
            }
            (Action::Emulate, None) => {
                let names = Emulation::NAMED.iter().map(|(name, _)| name.to_string()).collect();
                self.open(Chooser::new(
                    "Terminal to be",
                    order.action,
                    names,
                    terminal.emulation().name(),
                ));
            }

            (Action::SendEscapeKey, _) => return Reaction::Send(vec![self.escape_key]),
            (Action::Null, _) => return Reaction::Send(vec![0]),
            (Action::DecKey, Some(name)) => match dec_keys::encode(name, terminal.screen()) {
                bytes if bytes.is_empty() => {
                    self.notify(format!("This {} has no {name}", terminal.emulation().name()))
                }
                bytes => return Reaction::Send(bytes),
            },

            (Action::View, _) if self.viewer.is_some() && self.has_keyboard(terminal) => {
                self.viewer = None
            }
            (Action::View, _) if has_page || terminal.is_in_tek_mode() => {
                self.viewer.get_or_insert_with(Viewer::default).take_keyboard();
            }
            (Action::Save, _) if has_page => return Reaction::Save(snapshot(&self.viewer)),
            (Action::View | Action::Save, _)
                if terminal.has_drawn() && !terminal.is_in_tek_mode() =>
            {
                self.notify("Only Tek plots can be zoomed and saved, not Sixel images")
            }
            (Action::View | Action::Save, _) => self.notify("No Tek plot has been drawn yet"),
            (Action::Dump, _)
                if has_page && (self.viewer.is_some() || terminal.is_in_tek_mode()) =>
            {
                return Reaction::DumpPage(snapshot(&self.viewer));
            }
            (Action::ToggleGraphics, _) if self.viewer.is_some() && !terminal.is_in_tek_mode() => {
                self.viewer = None
            }
            (Action::ToggleGraphics, _) => {
                terminal.toggle_tek_mode();
                self.key_passed(terminal);
            }
            (Action::ErasePage, _) => terminal.erase_page(),

            (Action::Reset, _) => {
                self.viewer = None;
                terminal.reset();
                self.follow(terminal);
                // The session has its part too.
                return Reaction::Order(order);
            }
            (Action::ModeLine, _) => {
                let shown = !terminal.screen().has_mode_line();
                terminal.screen_mut().show_mode_line(shown);
            }
            (Action::Echo, _) => {
                let echoes = terminal.screen().is_set(Mode::NoLocalEcho);
                terminal.screen_mut().set_mode(Mode::NoLocalEcho, !echoes);
                self.notify_switched("Local echo", echoes);
            }
            (Action::Printing, _) if !terminal.screen().setup().has_printer => {
                self.notify("There is no printer; start with --set printer=FILE");
            }
            (Action::Printing, _) => {
                let prints = !terminal.screen().is_autoprinting();
                terminal.screen_mut().control_printer(Printing::Auto(prints));
                self.notify_switched("Printing", prints);
            }
            (Action::Copy, _) => self.copy_screen(terminal),
            _ => return Reaction::Order(order),
        }
        self.follow(terminal);
        Reaction::Done
    }

    /// Asks for the argument of `action`.
    pub fn ask(&mut self, question: &'static str, action: Action) {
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

    /// The host gives no sign of whether it took the text.
    fn copy_screen(&mut self, terminal: &mut Terminal) {
        let text = export::screen_text(terminal.screen());
        let data = base64_simd::STANDARD.encode_to_string(text.trim_matches('\n'));
        terminal.screen_mut().execute(Command::Host(Effect::Announce(52, format!("c;{data}"))));
        self.notify("Copied, if your terminal allows it");
    }
}
