//! What the user can do besides talking to the child: the menu, the picture viewer and the crosshair.

mod action;
mod bindings;
mod crosshair;
mod dec_keys;
mod dialogs;
mod mode_line;
mod notice;
mod perform;
mod player;
mod request;
#[cfg(test)]
mod tests;
mod viewer;
mod widgets;

pub use action::{Action, Speed};
pub use bindings::{Binding, BindingError, Bindings};
pub use notice::Notice;
pub use player::{Control, Motion, Playback, PlayerView, Wish};
pub use request::{Reaction, Request, Snapshot};

use crate::host::{Key, Keystroke, Mouse, Overlay};
use crate::picture::{PictureId, Zoom};
use crate::scene::PixelGrid;
use crate::terminal::Terminal;
use crate::vt::Mode;
use crate::vt::{Line, ScrollbackChange, Size};
use dialogs::{Dialog, DialogArea, Outcome};
use viewer::Viewer;

/// The pointer to the menu that comes with a user's first plot.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Hint {
    Unwanted,
    Due,
    Showing,
}

pub struct Ui {
    escape_key: u8,
    /// What the mode line calls the far end.
    connection: String,
    /// And what else it shows of the session.
    flags: Vec<String>,
    /// A notice that stays until its cause has gone.
    condition: Option<String>,
    leds: [bool; 4],
    /// The latest page at the time of the last frame.
    seen_page: Option<PictureId>,
    /// A page has been drawn since the child went to its alternate screen.
    has_page_behind_text: bool,
    dialog: Option<Box<dyn Dialog>>,
    viewer: Option<Viewer>,
    pub notice: Notice,
    hint: Hint,
}

impl Ui {
    pub fn new(escape_key: u8) -> Self {
        Self {
            escape_key,
            connection: String::new(),
            leds: [false; 4],
            seen_page: None,
            has_page_behind_text: false,
            flags: Vec::new(),
            condition: None,
            dialog: None,
            viewer: None,
            notice: Notice::default(),
            hint: Hint::Unwanted,
        }
    }

    pub fn hint_at_first_plot(&mut self) {
        self.hint = Hint::Due;
    }

    /// Returns whether it was showing.
    pub fn dismiss_hint(&mut self) -> bool {
        let was_showing = self.hint == Hint::Showing;
        if was_showing {
            self.hint = Hint::Unwanted;
        }
        was_showing
    }

    pub fn name_connection(&mut self, name: String) {
        self.connection = name;
    }

    pub fn show_flags(&mut self, flags: Vec<String>) {
        self.flags = flags;
    }

    pub fn show_condition(&mut self, condition: Option<String>) {
        self.condition = condition;
    }

    pub fn escape_key_name(&self) -> String {
        key_name(self.escape_key)
    }

    pub fn paste(&mut self, text: &str) {
        if let Some(dialog) = &mut self.dialog {
            dialog.paste(text);
        }
    }

    /// Whether typing is for us at the moment.
    pub fn has_keyboard(&self, terminal: &Terminal) -> bool {
        let is_asking = terminal.crosshair_has_keys() || terminal.awaits_key();
        is_asking || self.dialog.is_some() || self.viewer.as_ref().is_some_and(Viewer::has_keyboard)
    }

    /// Whether a full-screen program has the screen to itself, and we have nothing to offer there.
    pub fn is_out_of_the_way(&self, terminal: &Terminal) -> bool {
        let screen = terminal.screen();
        let has_picture = self.has_page_behind_text
            || self.viewer.is_some()
            || terminal.is_in_tek_mode()
            || screen.lines().any(|line| line.slices.is_some());
        screen.is_alternate()
            && !has_picture
            && !self.has_keyboard(terminal)
            && !screen.is_set(Mode::KeyboardLocked)
    }

    pub fn wants_mouse(&self, terminal: &Terminal) -> bool {
        self.viewer.is_some() || terminal.crosshair().is_some()
    }

    pub fn notify(&mut self, text: impl ToString) {
        self.notice.show(text);
    }

    pub fn notify_keyboard_locked(&mut self) {
        self.notify(format!(
            "The program has locked the keyboard; {} = resets",
            key_name(self.escape_key)
        ));
    }

    /// The picture that covers the screen, without our own additions.
    pub fn picture_in_view(&self) -> Option<Vec<Line>> {
        self.viewer.as_ref().map(|viewer| viewer.picture_lines().to_vec())
    }

    pub fn viewed_picture(&self, terminal: &Terminal) -> Option<PictureId> {
        self.viewer.as_ref().map(|viewer| viewer.snapshot(terminal).picture)
    }

    /// A page is to cover the screen.
    pub fn show_page(&mut self) {
        self.viewer.get_or_insert_with(Viewer::opened_by_page);
        self.has_page_behind_text = true;
    }

    /// Keeps up with whatever has changed in the terminal.
    pub fn follow(&mut self, terminal: &Terminal) {
        let screen = terminal.screen();
        self.has_page_behind_text &= screen.is_alternate();
        if std::mem::replace(&mut self.leds, screen.leds()) != screen.leds()
            && !screen.has_mode_line()
        {
            self.notify(mode_line::leds(screen));
        }
        // Programs written for xterm count on a window of its own for the page.
        let latest = terminal.pages().last_drawn_id().filter(|&page| Some(page) != self.seen_page);
        let cleared = screen
            .scrollback_changes()
            .iter()
            .filter(|change| matches!(change, ScrollbackChange::Cleared(_)))
            .flat_map(ScrollbackChange::lines);
        if latest.is_some()
            && cleared
                .flat_map(Line::all_slices)
                .any(|slice| Some(slice.placement.picture) == latest)
        {
            self.notify(format!(
                "The plot was cleared at once; {} v shows it",
                key_name(self.escape_key)
            ));
        }

        self.viewer.take_if(|viewer| !viewer.follow(terminal));
    }

    /// A key went to the child, whose text the user will want to see. Returns whether that
    /// changes what is shown.
    pub fn key_passed(&mut self, terminal: &Terminal) -> bool {
        self.viewer.take_if(|_| !terminal.is_in_tek_mode()).is_some() | self.notice.dismiss()
    }

    pub fn key(&mut self, stroke: Keystroke, terminal: &mut Terminal) -> Reaction {
        let is_escape_key = stroke.key == Key::Char(self.escape_key.into());
        if is_escape_key {
            let is_second = self.dialog.as_ref().is_some_and(|dialog| dialog.is_menu());
            return self
                .perform(if is_second { Action::SendEscapeKey } else { Action::Menu }, terminal);
        }
        if let Some(dialog) = &mut self.dialog {
            match dialog.key(stroke, terminal) {
                Outcome::Open => {}
                Outcome::Closed => self.dialog = None,
                Outcome::Chose(action) => return self.perform(action, terminal),
            }
        } else if terminal.awaits_key() {
            terminal.continue_on_new_page();
        } else if terminal.crosshair_has_keys() {
            let zoom = self.viewer.as_ref().map_or(Zoom::WHOLE_PAGE, Viewer::zoom);
            crosshair::key(stroke, zoom, terminal);
            if let (Some(viewer), Some(at)) = (&mut self.viewer, terminal.crosshair()) {
                viewer.key_in_gin(stroke.key, at);
            }
        } else {
            let Some(viewer) = &mut self.viewer else { return Reaction::Pass };
            let reaction = viewer.key(stroke, terminal);
            self.viewer.take_if(|_| reaction.is_none());
            return reaction.unwrap_or(Reaction::Done);
        }
        Reaction::Done
    }

    pub fn mouse(&mut self, mouse: Mouse, grid: PixelGrid, terminal: &mut Terminal) {
        if self.dialog.is_some() {
            return;
        }
        let at = match &mut self.viewer {
            Some(viewer) => viewer.mouse(mouse, grid, terminal),
            None => crosshair::inline_position(mouse, grid, terminal),
        };
        if let Some(at) = at.filter(|_| terminal.crosshair().is_some()) {
            crosshair::point(mouse, at, terminal);
        }
    }

    /// `size` is the host's. `ascii` asks for frames that a host without UTF-8 can show.
    pub fn overlay(&mut self, terminal: &Terminal, size: Size, ascii: bool) -> Overlay {
        let (screen, escape_key) = (terminal.screen(), key_name(self.escape_key));
        self.seen_page = terminal.pages().last_drawn_id();
        let message = self.notice.text().or(self.condition.as_deref());
        let mut cover =
            self.viewer.as_mut().map(|viewer| viewer.draw(terminal, size, message, &escape_key));
        if let Some(dialog) = &mut self.dialog {
            let beneath = cover.take().unwrap_or_else(|| screen.lines().cloned().collect());
            let lines = widgets::fitted(beneath.into_iter(), size);
            let mut area = DialogArea { lines, size, escape_key: &escape_key, is_ascii: ascii };
            dialog.draw(&mut area, terminal);
            cover = Some(area.lines);
        }
        let text = message.map(str::to_owned).or_else(|| crosshair::caption(terminal));
        let has_room_for_hint = text.is_none() && cover.is_none() && self.seen_page.is_some();
        let hint = (has_room_for_hint && self.hint != Hint::Unwanted).then(|| {
            self.hint = Hint::Showing;
            format!("{escape_key} v zooms and saves; {escape_key} is the menu")
        });
        let notice =
            text.or(hint).filter(|_| cover.is_none()).map(|text| widgets::notice(&text, screen));
        let mode_line = screen.has_mode_line().then(|| {
            mode_line::draw(terminal, &self.connection, &self.flags, &escape_key, size.cols)
        });
        Overlay {
            cover,
            notice,
            mode_line,
            wants_mouse: self.wants_mouse(terminal) || screen.has_locator_on(),
        }
    }
}

pub fn key_name(control: u8) -> String {
    format!("Ctrl-{}", char::from(control ^ 0x40))
}
