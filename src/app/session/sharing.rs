//! What the viewers of a shared screen see, and what becomes of their keys.

use std::time::Instant;

use super::Session;
use crate::app::share::Scene;
use crate::vt::Mode;

impl Session {
    /// Returns when to call again.
    pub(super) fn attend_viewers(&mut self) -> Option<Instant> {
        let share = self.share.as_mut()?;
        let (before, typed) = (share.audience(), share.listen());
        let mut due = match &mut self.playing {
            Some(playing) => {
                let playback = playing.player.playback();
                let size = playback.terminal.screen().size();
                share.show(playback.terminal, || Scene {
                    lines: playing.view.stage_for_viewers(&playback, size),
                    cols: size.cols,
                    ..Scene::default()
                })
            }
            None => share.show(&self.terminal, || {
                let (screen, page) = (self.terminal.screen(), self.ui.page_in_view());
                let cursor = Some(screen.cursor())
                    .filter(|_| screen.is_set(Mode::CursorVisible) && page.is_none());
                let cols = if page.is_some() { self.host.size().cols } else { screen.size().cols };
                Scene {
                    lines: page.unwrap_or_else(|| screen.lines().cloned().collect()),
                    cols,
                    cursor,
                    has_application_arrows: screen.is_set(Mode::CursorKeys),
                }
            }),
        };
        let audience = share.audience();
        if audience != before {
            self.ui.notify(format!(
                "Shared with {audience} {}",
                if audience == 1 { "viewer" } else { "viewers" }
            ));
            self.pacer.screen_changed(Instant::now());
            // This turn of the loop has already painted.
            due = Some(Instant::now());
        }
        // Their keys go straight to the line: the menu, and so the local shell, is not theirs.
        if !typed.is_empty() && self.playing.is_none() && self.relay.has_room() {
            self.type_to_child(&typed);
        }
        due
    }
}
