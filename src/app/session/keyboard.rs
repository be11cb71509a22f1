//! Deals the user's input out between our own interface and the child.

use std::time::{Duration, Instant};

use signal_hook::consts::SIGHUP;

use super::{Session, Stop};
use crate::app::{hint, save};
use crate::host::{Input, Key, Keystroke, translate_key};
use crate::ui::{Binding, Reaction};
use crate::vt::Mode;

/// After this much silence, a picture that was broken off is not expected to go on.
const ABANDONED_AFTER: Duration = Duration::from_millis(500);
const STRAY_REPORT_TIME: Duration = Duration::from_secs(3);
/// This much text in one read was pasted, so an escape key in it is data.
const PASTED_LENGTH: usize = 32;

impl Session {
    pub(super) fn read_keyboard(&mut self) -> Result<(), Stop> {
        let inputs = self.host.read_input().map_err(|_| Stop::Signal(SIGHUP))?;
        self.terminal.screen_mut().set_host_traits(self.host.traits());
        if self.host.wants_repaint() {
            self.pacer.screen_changed(Instant::now());
        }
        self.deal_out(inputs);
        Ok(())
    }

    pub(super) fn deal_out(&mut self, inputs: Vec<Input>) {
        self.held_inputs.extend(inputs);
        while self.pending_order.is_none()
            && let Some(input) = self.held_inputs.pop_front()
        {
            let is_ours = self.ui.has_keyboard(&self.terminal);
            if matches!(input, Input::Text(_) | Input::Key(_) | Input::Paste(_))
                && self.ui.dismiss_hint()
            {
                hint::mark_seen();
                self.pacer.screen_changed(Instant::now());
            }
            match &input {
                _ if !self.host.is_interactive() => self.type_to_child(input.bytes()),
                Input::Text(text) if text.len() < PASTED_LENGTH || is_ours => {
                    let characters =
                        text.chunk_by(|first, next| !first.is_ascii() && next & 0xc0 == 0x80);
                    characters.rev().for_each(|character| {
                        self.held_inputs.push_front(Input::Key(character.to_vec()))
                    });
                }
                Input::Key(bytes) => self.key(bytes),
                Input::Mouse(bytes) if self.ui.wants_mouse(&self.terminal) => {
                    if let Some(mouse) = self.host.parse_mouse(bytes) {
                        self.ui.mouse(mouse, self.host.lattice(), &mut self.terminal);
                        self.ui_acted();
                    }
                }
                Input::Mouse(_) if self.is_stray_mouse_report() => {}
                Input::Mouse(bytes) => self
                    .relay
                    .queue(&self.host.mouse_report(bytes, self.screen().is_set(Mode::MouseSgr))),
                Input::Focus(bytes) => self.relay.queue(bytes),
                Input::Paste(bytes) if is_ours => {
                    self.ui.paste(
                        &String::from_utf8_lossy(bytes)
                            .replace("\x1b[200~", "")
                            .replace("\x1b[201~", ""),
                    );
                    self.ui_acted();
                }
                Input::Text(bytes) | Input::Paste(bytes) => self.type_to_child(bytes),
                Input::Reply(_) => {}
            }
        }
    }

    fn key(&mut self, bytes: &[u8]) {
        let is_ours = self.ui.has_keyboard(&self.terminal);
        let Some(stroke) = Keystroke::parse(bytes) else {
            if !is_ours {
                self.relay.queue(&translate_key(bytes, self.screen()));
            }
            return;
        };
        if self.ui.dismiss_notice() {
            self.ui_acted();
        }
        if self.playing.is_some() {
            return self.player_key(stroke);
        }
        let can_be_bound = !is_ours && stroke.key != Key::Char(self.settings.escape_key.into());
        if !is_ours && self.upload.is_some() && matches!(stroke.key, Key::ESCAPE | Key::INTERRUPT) {
            self.end_upload("Stopped sending");
            self.ui_acted();
        } else if let Some(binding) = self.settings.bindings.find(bytes).filter(|_| can_be_bound) {
            self.obey(binding.clone());
        } else {
            match self.ui.key(stroke.without_keypad(), &mut self.terminal) {
                Reaction::Pass => self.type_to_child(&translate_key(bytes, self.screen())),
                reaction => self.react(reaction),
            }
        }
    }

    pub(super) fn obey(&mut self, binding: Binding) {
        let reaction = match binding {
            Binding::Text(text) => return self.type_to_child(text.as_bytes()),
            Binding::Bytes(bytes) => Reaction::Send(bytes),
            Binding::Order(order) => self.ui.perform(order, &mut self.terminal),
        };
        self.react(reaction);
    }

    fn react(&mut self, reaction: Reaction) {
        self.ui_acted();
        match reaction {
            Reaction::Pass | Reaction::Done => {}
            Reaction::Send(bytes) => self.relay.queue(&bytes),
            Reaction::Save(snapshot) => {
                self.ui.notify(save::save_page(snapshot, &self.terminal, &self.settings))
            }
            Reaction::DumpPage(snapshot) => {
                self.ui.notify(save::dump_page(snapshot, &self.terminal, &self.settings))
            }
            Reaction::Order(order) => self.pending_order = Some(order),
        }
    }

    /// Reports that we asked for are still under way when we stop wanting them.
    fn is_stray_mouse_report(&self) -> bool {
        let child_asked = Mode::MOUSE_EVENTS.iter().any(|&mode| self.screen().is_set(mode));
        !child_asked && self.ui_acted_at.is_some_and(|at| at.elapsed() < STRAY_REPORT_TIME)
    }

    fn ui_acted(&mut self) {
        self.ui_acted_at = Some(Instant::now());
        self.relay.queue(&self.terminal.screen_mut().take_replies());
        self.pacer.user_acted(Instant::now());
    }

    pub(super) fn type_to_child(&mut self, bytes: &[u8]) {
        if self.screen().is_set(Mode::KeyboardLocked) && self.host.is_interactive() {
            self.ui.notify_keyboard_locked();
            return self.pacer.user_acted(Instant::now());
        }
        let (now, was_drawing) = (Instant::now(), self.terminal.is_drawing());
        self.terminal.key_typed(self.pacer.quiet_for(now) >= ABANDONED_AFTER);
        if self.ui.key_passed(&self.terminal) || was_drawing {
            self.pacer.screen_changed(now);
        }
        let bytes = self.screen().encoding().encode(bytes);
        self.echo(&bytes);
        self.pacer.key_typed();
        self.relay.queue(&bytes);
    }

    pub(super) fn echo(&mut self, bytes: &[u8]) {
        if !self.screen().is_set(Mode::NoLocalEcho) {
            self.terminal.echo(bytes);
            self.pacer.screen_changed(Instant::now());
        }
    }
}
