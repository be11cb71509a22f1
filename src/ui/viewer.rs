//! A page over the whole screen, with a status bar under it.
//!
//! Opened from the menu, it takes the keyboard. Opened by a page, it leaves typing to the child.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::widgets::Paragraph;

use super::{Reaction, Snapshot, crosshair, widgets};
use crate::export::Format;
use crate::host::{Key, Keystroke, Mouse, MouseAction};
use crate::picture::{PageId, Point, Theme, Zoom};
use crate::terminal::{Lattice, Terminal};
use crate::vt::{Line, LinePicture, PageSlice, PictureSource, Size, Stamp};

/// 32 times, at which one address is already several pixels.
const MAX_ZOOM_STEPS: u8 = 10;
const THEMES: [(&str, Option<Theme>); 4] = [
    ("", None),
    ("light", Some(Theme::LIGHT)),
    ("dark", Some(Theme::DARK)),
    ("green", Some(Theme::GREEN)),
];

pub struct Viewer {
    has_keyboard: bool,
    opened_by_page: bool,
    /// An earlier page that was chosen, or `None` to follow the latest.
    chosen: Option<PageId>,
    zoom: Zoom,
    theme: usize,
    format: usize,
    pointer: Option<Point>,
    /// The point of the page that is being dragged.
    grip: Option<(f32, f32)>,
    /// Kept from frame to frame, so that the painter knows them for the same picture.
    lines: Vec<Line>,
}

impl Default for Viewer {
    fn default() -> Self {
        Self {
            has_keyboard: false,
            opened_by_page: false,
            chosen: None,
            zoom: Zoom::WHOLE_PAGE,
            theme: 0,
            format: 0,
            pointer: None,
            grip: None,
            lines: Vec::new(),
        }
    }
}

impl Viewer {
    pub fn opened_by_page() -> Self {
        Self { opened_by_page: true, ..Self::default() }
    }

    pub fn has_keyboard(&self) -> bool {
        self.has_keyboard
    }

    pub fn take_keyboard(&mut self) {
        (self.has_keyboard, self.opened_by_page) = (true, false);
    }

    pub fn page_lines(&self) -> &[Line] {
        &self.lines
    }

    pub fn zoom(&self) -> Zoom {
        self.zoom
    }

    pub fn snapshot(&self, terminal: &Terminal) -> Snapshot {
        Snapshot {
            page: self.page(terminal),
            zoom: self.zoom,
            theme: THEMES[self.theme].1,
            format: Format::ALL[self.format],
        }
    }

    /// Keeps up with the child. Returns false if there is no reason to stay open.
    pub fn follow(&mut self, terminal: &Terminal) -> bool {
        if terminal.crosshair().is_some() {
            (self.has_keyboard, self.chosen) = (false, None);
        }
        !self.opened_by_page || terminal.covers_screen()
    }

    /// `None` closes the viewer.
    pub fn key(&mut self, stroke: Keystroke, terminal: &Terminal) -> Option<Reaction> {
        if !self.has_keyboard && !self.borrows(stroke.key, terminal) {
            return Some(Reaction::Pass);
        }
        self.pointer = None;
        match stroke.key {
            Key::ESCAPE | Key::ENTER | Key::INTERRUPT | Key::Char('q') => return None,
            Key::Char('s' | 'w') => return Some(Reaction::Save(self.snapshot(terminal))),
            Key::Char('+' | '=' | 'i') => self.zoom_by(1, self.zoom.centre),
            Key::Char('-' | '_' | 'o') => self.zoom_by(-1, self.zoom.centre),
            Key::Char('0') | Key::Home => self.zoom = Zoom::WHOLE_PAGE,
            Key::Char('p') | Key::PageUp => self.step_page(-1, terminal),
            Key::Char('n' | ' ') | Key::PageDown => self.step_page(1, terminal),
            Key::Char('t') => self.theme = (self.theme + 1) % THEMES.len(),
            Key::Char('f') => self.format = (self.format + 1) % Format::ALL.len(),
            Key::Char(letter @ ('h' | 'j' | 'k' | 'l')) => {
                self.pan(
                    [Key::Left, Key::Other, Key::Down, Key::Up, Key::Right]
                        [letter as usize - 'h' as usize],
                    false,
                );
            }
            key => self.pan(key, stroke.shift),
        }
        Some(Reaction::Done)
    }

    /// Letters belong to the child's command while the crosshair shows, so these keys zoom.
    pub fn key_in_gin(&mut self, key: Key, crosshair: Point) {
        match key {
            Key::PageUp => self.zoom_by(1, crosshair),
            Key::PageDown => self.zoom_by(-1, crosshair),
            _ => {}
        }
        let reach = |half: u16| f32::from(half) / self.zoom.factor();
        let near = |centre: u16, at: u16, reach: f32| {
            f32::from(centre).clamp(f32::from(at) - reach, f32::from(at) + reach)
        };
        let centre = self.zoom.centre;
        self.look_at(
            near(centre.x, crosshair.x, reach(Point::CENTRE.x)),
            near(centre.y, crosshair.y, reach(Point::CENTRE.y)),
        );
    }

    /// Returns the point under the mouse.
    pub fn mouse(&mut self, mouse: Mouse, lattice: Lattice, terminal: &Terminal) -> Option<Point> {
        let slice = self.slice(terminal, self.shown_size()?);
        let (x, y) = crosshair::position_in(lattice.viewport(slice), lattice, mouse.at);
        let at = Point::on_page(x, y);
        match (mouse.action, self.grip) {
            (MouseAction::WheelUp, _) => self.zoom_by(1, at),
            (MouseAction::WheelDown, _) => self.zoom_by(-1, at),
            (MouseAction::Press(_), _) if terminal.crosshair().is_none() => {
                self.grip = Some((x, y))
            }
            (MouseAction::Drag, Some(grip)) => {
                self.look_at(
                    f32::from(self.zoom.centre.x) + grip.0 - x,
                    f32::from(self.zoom.centre.y) + grip.1 - y,
                );
                return None;
            }
            _ => self.grip = None,
        }
        self.pointer = Some(at);
        self.pointer
    }

    pub fn draw(
        &mut self,
        terminal: &Terminal,
        size: Size,
        message: Option<&str>,
        escape_key: &str,
    ) -> Vec<Line> {
        let whole = self.slice(terminal, Size::new(size.cols, size.rows - 1));
        if self.shown_size() != Some(whole.size) {
            let placement = Stamp::fresh();
            self.lines = vec![Line::default(); whole.size.rows];
            self.lines.iter_mut().for_each(|line| {
                line.picture = Some(Box::new(LinePicture::of_page(whole, placement)))
            });
        }
        for (index, picture) in
            self.lines.iter_mut().filter_map(|line| line.picture.as_mut()).enumerate()
        {
            picture.source = PictureSource::Page(PageSlice { index, ..whole });
        }
        let mut lines = self.lines.clone();
        lines.resize(size.rows, Line::default());
        let (left, hints) = self.status(terminal, escape_key);
        let left = message.map_or(left, str::to_owned);
        let bar = Paragraph::new(widgets::bar(&left, &hints, size.cols)).reversed();
        widgets::draw(bar, Rect::new(0, size.rows as u16 - 1, size.cols as u16, 1), &mut lines);
        lines
    }

    fn status(&self, terminal: &Terminal, escape_key: &str) -> (String, Vec<String>) {
        let (pages, screen, page) = (terminal.pages(), terminal.screen(), self.page(terminal));
        let count = pages.last_drawn_id().map_or(page, |last| last.max(page)).0 + 1;
        let at = self.pointer.unwrap_or(self.zoom.centre);
        let percent = (100.0 * self.zoom.factor()).round();
        let place = format!(
            "page {}/{count}  {percent}%  x {} y {}  {}",
            page.0 + 1,
            at.x,
            at.y,
            THEMES[self.theme].0
        );
        let (menu, view) = (format!("{escape_key} menu"), format!("{escape_key} v more"));
        let save = format!("s save {}", Format::ALL[self.format].extension());
        let text = |line: &Line| line.text(screen.symbols()).trim_end().to_owned();
        let (left, hints) = match terminal.crosshair() {
            Some(at) => {
                // Programs answer each reading in text, which the page would hide.
                let said = screen
                    .lines()
                    .take(screen.cursor().row.0 + 1)
                    .rev()
                    .take(2)
                    .map(text)
                    .find(|text| !text.is_empty());
                (
                    format!("{}  {}", crosshair::position(at), said.unwrap_or_default()),
                    vec!["PgUp/PgDn zoom", crosshair::HINT],
                )
            }
            None if self.has_keyboard => (
                place,
                vec![
                    "0 fit",
                    "t theme",
                    "n/p page",
                    "arrows pan",
                    "+/- zoom",
                    "f format",
                    &save,
                    "q close",
                ],
            ),
            None if terminal.is_in_tek_mode() => (place, vec!["wheel zoom", &menu]),
            None => {
                let prompt = screen
                    .lines()
                    .nth(screen.cursor().row.0)
                    .map(text)
                    .filter(|prompt| !prompt.is_empty() && self.pointer.is_none());
                (prompt.unwrap_or(place), vec![&view, "+/- zoom", "type or Esc for text"])
            }
        };
        (left.trim_end().to_owned(), hints.into_iter().map(str::to_owned).collect())
    }

    /// Once the child has left Tek mode, the keys that start no command act on the picture.
    fn borrows(&self, key: Key, terminal: &Terminal) -> bool {
        let pans = crosshair::direction(key).is_some() && self.zoom.steps > 0;
        let acts = matches!(
            key,
            Key::ESCAPE | Key::PageUp | Key::PageDown | Key::Home | Key::Char('+' | '=' | '-')
        );
        (pans || acts) && !terminal.is_in_tek_mode()
    }

    fn page(&self, terminal: &Terminal) -> PageId {
        let pages = terminal.pages();
        let shows_blank = terminal.is_in_tek_mode() && !self.has_keyboard;
        let latest = pages.last_drawn_id().filter(|_| !shows_blank).unwrap_or(pages.current_id());
        self.chosen.map_or(latest, |chosen| chosen.max(pages.first_id()))
    }

    fn shown_size(&self) -> Option<Size> {
        Some(self.lines.first()?.picture.as_ref()?.page_slice()?.size)
    }

    fn slice(&self, terminal: &Terminal, size: Size) -> PageSlice {
        let slice = PageSlice::new(self.page(terminal), size, 0);
        PageSlice { zoom: self.zoom, theme: THEMES[self.theme].1, ..slice }
    }

    fn step_page(&mut self, step: isize, terminal: &Terminal) {
        let wanted = PageId(self.page(terminal).0.saturating_add_signed(step));
        self.chosen =
            Some(wanted).filter(|&wanted| Some(wanted) < terminal.pages().last_drawn_id());
    }

    /// `anchor` stays where it is on the screen.
    fn zoom_by(&mut self, steps: i8, anchor: Point) {
        let before = self.zoom;
        self.zoom.steps = before.steps.saturating_add_signed(steps).min(MAX_ZOOM_STEPS);
        let ratio = before.factor() / self.zoom.factor();
        let moved = |centre: u16, anchor: u16| {
            f32::from(anchor) + (f32::from(centre) - f32::from(anchor)) * ratio
        };
        self.look_at(moved(before.centre.x, anchor.x), moved(before.centre.y, anchor.y));
    }

    fn pan(&mut self, key: Key, far: bool) {
        if let Some((dx, dy)) = crosshair::direction(key) {
            let step = if far { 1500.0 } else { 400.0 } / self.zoom.factor();
            self.look_at(
                f32::from(self.zoom.centre.x) + dx * step,
                f32::from(self.zoom.centre.y) + dy * step,
            );
        }
    }

    /// The view stops at the page's edges.
    fn look_at(&mut self, x: f32, y: f32) {
        let inside = |value: f32, middle: u16| {
            let (middle, slack) =
                (f32::from(middle), f32::from(middle) * (1.0 - 1.0 / self.zoom.factor()));
            value.clamp(middle - slack, middle + slack).round()
        };
        self.zoom.centre = Point::on_page(inside(x, Point::CENTRE.x), inside(y, Point::CENTRE.y));
    }
}
