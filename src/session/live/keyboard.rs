//! Deals the user's input out between our own interface and the child.

use std::time::{Duration, Instant};

use super::escape_key::Press;
use super::transfer::Transfer;
use super::{Live, hint};
use crate::ascii::ETX;
use crate::host::{Input, Key, Keystroke, MouseAction, translate_key};
use crate::session::console::Console;
use crate::ui::{Action, Binding, Reaction};
use crate::vt::{LocatorEvent, Mode};
use crate::{files, settings};

const STRAY_REPORT_TIME: Duration = Duration::from_secs(3);

impl Live<'_> {
    pub(super) fn deal_out_inputs(&mut self, console: &mut Console) {
        if !console.host.is_interactive() {
            while let Some(input) = console.inputs.next_whole() {
                self.type_to_child(input.bytes(), console);
            }
        }
        while self.requests.is_empty() {
            let is_ours = self.ui.has_keyboard(&self.terminal);
            match if is_ours { console.inputs.next_as_keys() } else { console.inputs.next() } {
                Some(input) => self.deal_out(&input, console),
                None => break,
            }
        }
    }

    pub(super) fn obey(&mut self, binding: Binding, console: &mut Console) {
        let reaction = match binding {
            Binding::Text(text) => return self.type_to_child(text.as_bytes(), console),
            Binding::Bytes(bytes) => Reaction::Send(bytes),
            Binding::Action(action) => {
                self.ui.perform(with_file_as_at_start(action), &mut self.terminal)
            }
        };
        self.react(reaction, console);
    }

    pub(super) fn type_to_child(&mut self, bytes: &[u8], console: &mut Console) {
        if self.is_line_taken() {
            return;
        }
        let (now, screen) = (Instant::now(), self.terminal.screen());
        if screen.is_set(Mode::KeyboardLocked) && console.host.is_interactive() {
            self.ui.notify_keyboard_locked();
            return console.pacer.user_acted(now);
        }
        let (bytes, was_drawing) = (screen.encoding().encode(bytes), self.terminal.is_drawing());
        self.terminal.key_typed(&bytes, self.silence.of_child(now));
        self.silence.key_typed(now);
        if bytes == [ETX] {
            self.throttle.rush();
        }
        self.foreground.may_change(now);
        if self.ui.key_passed(&self.terminal) || was_drawing {
            console.screen_changed();
        }
        console.pacer.key_typed();
        self.relay.queue(&bytes);
        self.echo(&bytes, console);
    }

    pub(super) fn echo(&mut self, bytes: &[u8], console: &mut Console) {
        if !self.terminal.screen().is_set(Mode::NoLocalEcho) {
            self.terminal.echo(bytes);
            self.follow_terminal(console);
            console.screen_changed();
        }
    }

    fn deal_out(&mut self, input: &Input, console: &mut Console) {
        if matches!(input, Input::Text(_) | Input::Key(_) | Input::Paste(_))
            && self.ui.dismiss_hint()
        {
            hint::mark_seen();
            console.screen_changed();
        }
        if !matches!(input, Input::Mouse(_) | Input::Focus(_)) {
            self.check_drift(console);
            self.skips_waits |= self.waits_until.take().is_some();
            self.check_colors_of_pictures(console);
        }
        match input {
            Input::Key(bytes) => self.key(bytes, console),
            Input::Mouse(_) | Input::Focus(_) if self.is_line_taken() => {}
            Input::Mouse(bytes) => self.mouse(bytes, console),
            Input::Focus(bytes) => self.relay.queue(bytes),
            Input::Paste(bytes) if self.ui.has_keyboard(&self.terminal) => {
                self.ui.paste(
                    &String::from_utf8_lossy(bytes)
                        .replace("\x1b[200~", "")
                        .replace("\x1b[201~", ""),
                );
                self.ui_acted(console);
            }
            Input::Text(bytes) | Input::Paste(bytes) => self.type_to_child(bytes, console),
            Input::Reply(_) => {}
        }
    }

    fn key(&mut self, bytes: &[u8], console: &mut Console) {
        if self.settings.yields_escape_key()
            && let Some(press) =
                self.yielded_key.judge(bytes, self.settings.escape_key, Instant::now())
            && self.ui.is_out_of_the_way(&self.terminal)
        {
            return match press {
                Press::ForChild => {
                    self.type_to_child(&translate_key(bytes, self.terminal.screen()), console)
                }
                Press::ForMenu => self.obey(Binding::Action(Action::Menu), console),
            };
        }
        let is_ours = self.ui.has_keyboard(&self.terminal);
        let Some(stroke) = Keystroke::parse(bytes) else {
            if !is_ours && !self.is_line_taken() {
                self.relay.queue(&translate_key(bytes, self.terminal.screen()));
            }
            return;
        };
        if self.ui.notice.dismiss() {
            self.ui_acted(console);
        }
        let can_be_bound = !is_ours && stroke.key != Key::Char(self.settings.escape_key.into());
        let stops = !is_ours && matches!(stroke.key, Key::ESCAPE | Key::INTERRUPT);
        if stops && self.transfer.as_ref().is_some_and(Transfer::is_open) {
            self.cancel_transfer_for_user();
        } else if stops && self.upload.is_some() {
            self.end_upload("Stopped sending");
            self.ui_acted(console);
        } else if let Some(binding) = self.settings.bindings.find(bytes).filter(|_| can_be_bound) {
            self.obey(binding.clone(), console);
        } else {
            match self.ui.key(stroke.without_keypad(), &mut self.terminal) {
                Reaction::Pass => {
                    self.type_to_child(&translate_key(bytes, self.terminal.screen()), console)
                }
                reaction => self.react(reaction, console),
            }
        }
    }

    fn mouse(&mut self, bytes: &[u8], console: &mut Console) {
        if self.ui.wants_mouse(&self.terminal) {
            if let Some(mouse) = console.host.parse_mouse(bytes) {
                self.ui.mouse(mouse, console.host.grid(), &mut self.terminal);
                self.ui_acted(console);
            }
        } else if self.terminal.screen().has_locator_on() {
            if let Some(mouse) = console.host.parse_mouse(bytes) {
                let event = match mouse.action {
                    MouseAction::Press(button) => LocatorEvent::Pressed(button as usize),
                    MouseAction::Release => LocatorEvent::Released,
                    MouseAction::Drag
                    | MouseAction::Hover
                    | MouseAction::WheelUp
                    | MouseAction::WheelDown => LocatorEvent::Moved,
                };
                self.terminal.screen_mut().move_locator(mouse.at, event);
                self.ui_acted(console);
            }
        } else if !self.is_stray_mouse_report() {
            let is_in_cells = self.terminal.screen().is_set(Mode::MouseSgr);
            self.relay.queue(&console.host.mouse_report(bytes, is_in_cells));
        }
    }

    fn react(&mut self, reaction: Reaction, console: &mut Console) {
        self.ui_acted(console);
        match reaction {
            Reaction::Pass | Reaction::Done => {}
            Reaction::Send(bytes) => self.relay.queue(&bytes),
            Reaction::Request(request) => self.requests.push_back(request),
        }
    }

    /// Reports that we asked for are still under way when we stop wanting them.
    fn is_stray_mouse_report(&self) -> bool {
        let child_asked =
            Mode::MOUSE_EVENTS.iter().any(|&mode| self.terminal.screen().is_set(mode));
        !child_asked && self.ui_acted_at.is_some_and(|at| at.elapsed() < STRAY_REPORT_TIME)
    }

    fn ui_acted(&mut self, console: &mut Console) {
        self.ui_acted_at = Some(Instant::now());
        self.follow_terminal(console);
        console.pacer.user_acted(Instant::now());
    }
}

/// A file that the settings name does not move with the child's folder.
fn with_file_as_at_start(action: Action) -> Action {
    let fixed = |name: String| files::as_at_start(&settings::path(&name)).display().to_string();
    match action {
        Action::SendFile(name) => Action::SendFile(name.map(fixed)),
        Action::KermitSend(name) => Action::KermitSend(name.map(fixed)),
        Action::KermitReceive(name) => Action::KermitReceive(name.map(fixed)),
        Action::ResumeLog(name) => Action::ResumeLog(name.map(fixed)),
        other => other,
    }
}
