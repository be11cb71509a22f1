//! A session whose screen is covered by the player, and that has no line.

use std::cell::Cell;
use std::io;
use std::os::fd::BorrowedFd;
use std::rc::Rc;
use std::time::Instant;

use super::Session;
use crate::app::Failure;
use crate::app::play::Player;
use crate::app::settings::Settings;
use crate::host::{Graphics, Keystroke, Overlay, Urgency};
use crate::line::Connection;
use crate::picture::PixelSize;
use crate::ui::{Action, PlayerView, Wish};
use crate::vt::Size;

pub struct Playing {
    pub player: Player,
    pub view: PlayerView,
    painted_track: usize,
    /// Whether a file was skipped or cut short. It outlives the session, for the exit status.
    has_failed: Rc<Cell<bool>>,
}

impl Playing {
    pub fn overlay(&mut self, size: Size, message: Option<&str>, graphics: Graphics) -> Overlay {
        let cover =
            self.view.draw(&self.player.playback(), size, message, graphics == Graphics::Ascii);
        Overlay { cover: Some(cover), ..Overlay::default() }
    }
}

struct NoLine;

impl Session {
    /// The emulation and the size that the user chose are the player's, not this screen's.
    pub fn open_for_playing(settings: &Settings) -> Result<Self, Failure> {
        let mut showing = settings.for_showing();
        (showing.share, showing.sharing.takes_input) = (settings.share.clone(), false);
        let session = Self::open_with(&showing, false)?;
        if session.host.is_interactive() {
            Ok(session)
        } else {
            Err(Failure::new("play needs a keyboard, and a TERM other than dumb"))
        }
    }

    pub fn host_geometry(&self) -> (Size, PixelSize) {
        (self.host.size(), self.host.cell_size())
    }

    pub fn play(mut self, player: Player) -> Result<u8, Failure> {
        let has_failed = Rc::new(Cell::new(false));
        self.playing = Some(Playing {
            has_failed: has_failed.clone(),
            painted_track: player.track_number(),
            player,
            view: PlayerView::default(),
        });
        self.share
            .iter()
            .for_each(|share| self.ui.notify(format!("Shared: {}", share.invitation())));
        self.pacer.screen_changed(Instant::now());
        let status = self.run(&mut NoLine)?;
        Ok(if status == 0 && has_failed.get() { Failure::GENERAL } else { status })
    }

    /// Returns when to call again.
    pub(super) fn advance_player(&mut self) -> Option<Instant> {
        let (Playing { player, has_failed, .. }, now) = (self.playing.as_mut()?, Instant::now());
        if player.due().is_some_and(|due| due <= now) && player.advance() {
            self.pacer.screen_changed(now);
        }
        if player.is_over() {
            self.pending_order = Some(Action::Quit.into());
        }
        let limits = player.terminal().take_exceeded_limits();
        let (due, complaints) = (player.due(), std::mem::take(&mut player.complaints));
        has_failed.set(has_failed.get() || !complaints.is_empty() || !limits.is_empty());
        complaints
            .into_iter()
            .chain(limits.iter().map(ToString::to_string))
            .for_each(|complaint| self.warn(complaint));
        due
    }

    pub(super) fn player_key(&mut self, stroke: Keystroke) {
        let Some(Playing { player, view, .. }) = &mut self.playing else { return };
        match view.key(stroke.without_keypad(), &player.playback()) {
            Wish::Nothing => {}
            Wish::Control(control) => player.control(control),
            Wish::Suspend => self.pending_order = Some(Action::Suspend.into()),
            Wish::Quit => self.pending_order = Some(Action::Quit.into()),
        }
        self.pacer.user_acted(Instant::now());
    }

    /// The played terminal must never reach the host's main screen, so our own covers that first.
    pub(super) fn paint_player(&mut self) {
        let Some(playing) = &mut self.playing else { return };
        if !self.host.is_on_alternate_screen() {
            let blank = Overlay { cover: Some(Vec::new()), ..Overlay::default() };
            self.host.paint(&mut self.terminal, &blank, Urgency::Settled);
        }
        if std::mem::replace(&mut playing.painted_track, playing.player.track_number())
            != playing.painted_track
        {
            self.host.forget_pictures();
            self.share.iter_mut().for_each(|share| share.forget_pictures());
        }
        let overlay = playing.overlay(self.host.size(), self.ui.message(), self.host.graphics());
        self.host.paint(playing.player.terminal(), &overlay, Urgency::Settled);
        if self.pixels_due.is_some_and(|due| due <= Instant::now()) {
            self.host.lay_pixels(playing.player.terminal(), &overlay);
        }
    }
}

impl Connection for NoLine {
    fn descriptor(&self) -> Option<BorrowedFd<'_>> {
        None
    }

    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::WouldBlock.into())
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Ok(bytes.len())
    }

    fn name(&self) -> String {
        "player".to_owned()
    }
}
