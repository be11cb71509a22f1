//! The player: files drawn as they once arrived, on a cover over the host's screen.

mod deck;
mod reel;
mod timeline;

pub use deck::Playlist;

use std::time::Instant;

use super::console::{Alarm, Animator, Console, Interests, Rhythm, Stop};
use super::event_loop::{self, Activity};
use super::taps::{Broadcast, Share};
use crate::failure::Failure;
use crate::host::{Graphics, Input, Keystroke, Overlay, Urgency};
use crate::scene::Scene;
use crate::settings::{Settings, Sharing};
use crate::sys::{Signal, signals};
use crate::ui::{Notice, PlayerView, Wish};
use deck::Deck;

struct Player {
    deck: Deck,
    view: PlayerView,
    notice: Notice,
    animator: Animator,
    painted_track: usize,
}

/// Returns the status to exit with, which is a failure if a file was skipped or cut short.
pub fn play(playlist: Playlist, settings: &Settings) -> Result<u8, Failure> {
    let sharing = Sharing { takes_input: false, ..settings.sharing };
    let share = settings.share.as_ref().map(|endpoint| Share::for_anyone(endpoint, sharing));
    let mut console = Console::open(settings.preferences(), share.transpose()?)?;
    if !console.host.is_interactive() {
        return Err(Failure::new("play needs a keyboard, and a TERM other than dumb"));
    }
    let deck = Deck::open(
        playlist,
        settings,
        (console.host.size(), console.host.cell_size(), console.host.traits()),
    )?;
    let mut player = Player {
        painted_track: deck.track_number(),
        deck,
        view: PlayerView::default(),
        notice: Notice::default(),
        animator: Animator::default(),
    };
    if let Some(share) = &console.share {
        player.notice.show(format!("Shared: {}", share.invitation()));
    }
    console.screen_changed();
    let outcome = event_loop::run(&mut player, &mut console);
    console.share = None;
    console.await_last_replies();
    let has_failed = console.has_warned();
    let status = console.close(outcome.map(|()| 0))?;
    Ok(if status == 0 && has_failed { Failure::GENERAL } else { status })
}

impl Activity for Player {
    type Outcome = ();

    fn on_signal(&mut self, signal: Signal, console: &mut Console) -> Result<(), Stop> {
        match signal {
            Signal::Suspend => self.suspend(signals::stop_process, console),
            Signal::Continue if console.host.tty().was_taken() => self.resume(console),
            Signal::WindowChanged if console.host.follow_window() => {
                console.host.ask_geometry();
                console.host.adopt_size();
                console.screen_changed();
            }
            Signal::Continue | Signal::WindowChanged | Signal::ChildChanged => {}
            Signal::Interrupt | Signal::Quit | Signal::End(_) => return Err(Stop::Signal(signal)),
        }
        Ok(())
    }

    fn advance(&mut self, console: &mut Console, alarm: &mut Alarm) -> Result<Option<()>, Stop> {
        while let Some(input) = console.inputs.next() {
            if let Input::Key(bytes) = input
                && let Some(stroke) = Keystroke::parse(&bytes)
            {
                self.key(stroke, console)?;
            }
        }
        let is_due = self.deck.due().is_some_and(|due| due <= Instant::now());
        if is_due && self.deck.advance() {
            console.screen_changed();
        }
        alarm.set(self.deck.due());
        if self.animator.tick(self.deck.terminal_mut(), |_| None, alarm) {
            console.screen_changed();
        }
        for complaint in self.deck.take_complaints() {
            if console.warn(&complaint) {
                self.notice.show(complaint);
                console.screen_changed();
            }
        }
        self.follow_track(console);
        self.serve_spectators(console);
        if self.notice.expire(Instant::now()) {
            console.screen_changed();
        }
        alarm.set(self.notice.deadline());
        Ok(self.deck.is_over().then_some(()))
    }

    fn rhythm(&self, _: &Console) -> Option<Rhythm> {
        Some(Rhythm::TEXT)
    }

    fn paint(&mut self, console: &mut Console) {
        console.prepare_for_pictures();
        let (playback, is_ascii) =
            (self.deck.playback(), console.host.graphics() == Graphics::Ascii);
        let cover = self.view.draw(&playback, console.host.size(), self.notice.text(), is_ascii);
        let overlay = Overlay { cover: Some(cover), ..Overlay::default() };
        // The played terminal keeps nothing for a painter, so it needs no acknowledgement.
        let _ = console.paint(&Scene::of(playback.terminal), &overlay, Urgency::CoverOnly);
    }

    fn interests(&self, _: &Console) -> Interests<'_> {
        Interests { keys: true, ..Interests::default() }
    }

    fn on_wake(&mut self, _: bool, _: &mut Console) {}
}

impl Player {
    fn key(&mut self, stroke: Keystroke, console: &mut Console) -> Result<(), Stop> {
        self.notice.dismiss();
        match self.view.key(stroke.without_keypad(), &self.deck.playback()) {
            Wish::Nothing => {}
            Wish::Control(control) => self.deck.control(control),
            Wish::Suspend => self.suspend(signals::stop_job, console),
            Wish::Quit => return Err(Stop::Quit),
        }
        console.pacer.user_acted(Instant::now());
        Ok(())
    }

    /// `stop` returns when we are continued.
    fn suspend(&mut self, stop: fn(), console: &mut Console) {
        console.lend();
        stop();
        self.resume(console);
    }

    fn resume(&mut self, console: &mut Console) {
        console.reclaim();
        console.host.adopt_size();
        self.deck.resume();
    }

    /// Another file's pictures have the same ids.
    fn follow_track(&mut self, console: &mut Console) {
        if std::mem::replace(&mut self.painted_track, self.deck.track_number())
            != self.painted_track
        {
            console.host.forget_pictures();
            if let Some(share) = &mut console.share {
                share.forget_pictures();
            }
        }
    }

    fn serve_spectators(&mut self, console: &mut Console) {
        let Some(share) = &mut console.share else { return };
        let playback = self.deck.playback();
        let size = playback.terminal.screen().size();
        share.listen();
        share.show(&Scene::of(playback.terminal), || Broadcast {
            lines: self.view.stage_for_spectators(&playback, size),
            cols: size.cols,
            ..Broadcast::default()
        });
        if let Some(news) = share.take_news() {
            self.notice.show(news);
            console.screen_changed();
        }
    }
}
