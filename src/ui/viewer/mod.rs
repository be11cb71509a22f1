//! A picture over the whole screen, or the thumbnails of all, with a status bar under it.
//!
//! Opened from the menu, it takes the keyboard. Opened by a page, it leaves typing to the child.

mod camera;
mod overview;
mod stage;
mod status;

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Span;
use ratatui::widgets::Paragraph;

use super::request::{Reaction, Request, Snapshot};
use super::{crosshair, widgets};
use crate::export::Format;
use crate::host::{Key, Keystroke, Mouse, MouseAction};
use crate::picture::{Picture, PictureId, Point, Theme, Zoom};
use crate::scene::PixelGrid;
use crate::terminal::Terminal;
use crate::vt::{Frame, Line, Position, Size};
use camera::Camera;
use overview::Tiling;
use stage::{Exhibit, Stage};

const THEMES: [(&str, Option<Theme>); 5] = [
    ("", None),
    ("light", Some(Theme::LIGHT)),
    ("dark", Some(Theme::DARK)),
    ("green", Some(Theme::GREEN)),
    ("tube", Some(Theme::TUBE)),
];
/// In Tek units, when the whole picture is in view.
const PAN_STEP: f32 = 400.0;
const LONG_PAN_STEP: f32 = 1500.0;

#[derive(Default)]
pub struct Viewer {
    has_keyboard: bool,
    opened_by_page: bool,
    shows_overview: bool,
    /// An earlier picture that was chosen, or `None` to follow the latest.
    chosen: Option<PictureId>,
    camera: Camera,
    theme: usize,
    format: usize,
    pointer: Option<Point>,
    /// The point of the picture that is being dragged.
    grip: Option<(f32, f32)>,
    /// The cells above the status bar, once it has been drawn.
    room: Option<Size>,
    stage: Stage,
}

impl Viewer {
    pub fn opened_by_page() -> Self {
        Self { opened_by_page: true, ..Self::default() }
    }

    pub fn opened_by_user() -> Self {
        Self { has_keyboard: true, ..Self::default() }
    }

    pub fn has_keyboard(&self) -> bool {
        self.has_keyboard
    }

    pub fn take_keyboard(&mut self) {
        self.has_keyboard = true;
        self.opened_by_page = false;
    }

    pub fn picture_lines(&self) -> &[Line] {
        self.stage.lines()
    }

    pub fn zoom(&self) -> Zoom {
        self.camera.zoom
    }

    pub fn snapshot(&self, terminal: &Terminal) -> Snapshot {
        Snapshot {
            picture: self.picture(terminal),
            zoom: self.camera.zoom,
            theme: THEMES[self.theme].1,
            format: Format::ALL[self.format],
        }
    }

    /// Keeps up with the child. Returns false if there is no reason to stay open.
    pub fn follow(&mut self, terminal: &Terminal) -> bool {
        if terminal.crosshair().is_some() {
            self.has_keyboard = false;
            self.shows_overview = false;
            self.chosen = None;
        }
        !self.opened_by_page || terminal.covers_screen()
    }

    /// `None` closes the viewer.
    pub fn key(&mut self, stroke: Keystroke, terminal: &Terminal) -> Option<Reaction> {
        if !self.has_keyboard && !self.borrows(stroke.key, terminal) {
            return Some(Reaction::Pass);
        }
        self.pointer = None;
        let key = match stroke.key {
            Key::Char('h') => Key::Left,
            Key::Char('j') => Key::Down,
            Key::Char('k') => Key::Up,
            Key::Char('l') => Key::Right,
            key => key,
        };
        match key {
            Key::INTERRUPT | Key::Char('q') => return None,
            Key::Char('s' | 'w') => return Some(Request::Save(self.snapshot(terminal)).into()),
            Key::Char('d') => return Some(Request::Open(self.snapshot(terminal)).into()),
            Key::Char('t') => self.theme = (self.theme + 1) % THEMES.len(),
            Key::Char('f') => self.format = (self.format + 1) % Format::ALL.len(),
            _ if self.shows_overview => self.key_in_overview(key, terminal),
            Key::ESCAPE | Key::ENTER => return None,
            Key::Char('\t' | 'g') => self.open_overview(terminal),
            Key::Char('+' | '=' | 'i') => self.camera.zoom_by(1, self.camera.zoom.centre),
            Key::Char('-' | '_' | 'o') => self.camera.zoom_by(-1, self.camera.zoom.centre),
            Key::Char('0') | Key::Home => self.camera = Camera::default(),
            Key::Char('p') | Key::PageUp => self.step(-1, terminal),
            Key::Char('n' | ' ') | Key::PageDown => self.step(1, terminal),
            _ => {
                let step =
                    if stroke.shift { LONG_PAN_STEP } else { PAN_STEP } / self.camera.zoom.factor();
                if let Some((across, up)) = crosshair::direction(key) {
                    self.camera.move_by(across * step, up * step);
                }
            }
        }
        Some(Reaction::Done)
    }

    /// Letters belong to the child's command while the crosshair shows, so these keys zoom.
    pub fn key_in_gin(&mut self, key: Key, crosshair: Point) {
        match key {
            Key::PageUp => self.camera.zoom_by(1, crosshair),
            Key::PageDown => self.camera.zoom_by(-1, crosshair),
            _ => {}
        }
        self.camera.bring_into_view(crosshair);
    }

    /// Returns the point under the mouse.
    pub fn mouse(&mut self, mouse: Mouse, grid: PixelGrid, terminal: &Terminal) -> Option<Point> {
        if self.shows_overview {
            self.mouse_in_overview(mouse, terminal);
            return None;
        }
        let frame = self.frame(self.room?);
        let viewport = match terminal.pictures().get(self.picture(terminal))? {
            Picture::Drawing(page) => grid.page_viewport(frame, page),
            raster @ Picture::Raster(_) => grid.raster_viewport(frame, raster.aspect()),
        };
        let (x, y) = crosshair::position_in(viewport, grid, mouse.at);
        let at = Point::on_page(x, y);
        match (mouse.action, self.grip) {
            (MouseAction::WheelUp, _) => self.camera.zoom_by(1, at),
            (MouseAction::WheelDown, _) => self.camera.zoom_by(-1, at),
            (MouseAction::Press(_), _) if terminal.crosshair().is_none() => {
                self.grip = Some((x, y))
            }
            (MouseAction::Drag, Some(grip)) => {
                self.camera.move_by(grip.0 - x, grip.1 - y);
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
        let room = Size::new(size.cols, size.rows - 1);
        self.room = Some(room);
        let mut lines = if self.shows_overview {
            self.draw_overview(terminal, room)
        } else {
            let whole = Exhibit {
                corner: Position::default(),
                picture: self.picture(terminal),
                frame: self.frame(room),
            };
            self.stage.show(&[whole], room.rows);
            self.stage.lines().to_vec()
        };
        lines.resize(size.rows, Line::default());
        let (left, hints) = self.status(terminal, escape_key);
        let bar =
            Paragraph::new(widgets::bar(message.unwrap_or(&left), &hints, size.cols)).reversed();
        widgets::draw(bar, Rect::new(0, size.rows as u16 - 1, size.cols as u16, 1), &mut lines);
        lines
    }

    fn open_overview(&mut self, terminal: &Terminal) {
        self.shows_overview = terminal.pictures().latest().is_some();
        self.camera = Camera::default();
    }

    fn key_in_overview(&mut self, key: Key, terminal: &Terminal) {
        let tiling = Tiling::new(self.room.unwrap_or(Size::STANDARD), listed(terminal).len());
        let (row, screenful) = (tiling.across as isize, tiling.capacity() as isize);
        let step = match key {
            Key::ENTER | Key::ESCAPE | Key::Char('\t' | 'g' | '+' | '=') => {
                return self.shows_overview = false;
            }
            Key::Left | Key::Char('p') => -1,
            Key::Right | Key::Char('n' | ' ') => 1,
            Key::Up => -row,
            Key::Down => row,
            Key::PageUp => -screenful,
            Key::PageDown => screenful,
            Key::Home => isize::MIN,
            Key::End => isize::MAX,
            _ => return,
        };
        self.step(step, terminal);
    }

    fn mouse_in_overview(&mut self, mouse: Mouse, terminal: &Terminal) {
        match mouse.action {
            MouseAction::WheelUp => self.key_in_overview(Key::Up, terminal),
            MouseAction::WheelDown => self.key_in_overview(Key::Down, terminal),
            MouseAction::Press(_) => {
                let listed = listed(terminal);
                let tiling = Tiling::new(self.room.unwrap_or(Size::STANDARD), listed.len());
                let on_screen =
                    &listed[tiling.screenful(self.index_in(&listed, terminal), listed.len())];
                if let Some(&clicked) =
                    tiling.slot_at(mouse.at).and_then(|slot| on_screen.get(slot))
                {
                    self.choose(clicked, terminal);
                    self.shows_overview = false;
                }
            }
            _ => {}
        }
    }

    fn draw_overview(&mut self, terminal: &Terminal, room: Size) -> Vec<Line> {
        let listed = listed(terminal);
        let (tiling, selected) =
            (Tiling::new(room, listed.len()), self.index_in(&listed, terminal));
        let (on_screen, size) = (tiling.screenful(selected, listed.len()), tiling.thumbnail_size());
        let frame = Frame { is_latest: false, ..self.frame(size) };
        let exhibit =
            |index: usize| Exhibit { corner: tiling.corner(index), picture: listed[index], frame };
        self.stage.show(&on_screen.clone().map(exhibit).collect::<Vec<_>>(), room.rows);
        let mut lines = self.stage.lines().to_vec();
        for index in on_screen {
            let number = terminal.pictures().forgotten() + index + 1;
            let caption = match terminal.pictures().get(listed[index]).and_then(Picture::as_raster)
            {
                Some(raster) => {
                    format!("{number}: {}x{}", raster.full_size().width, raster.full_size().height)
                }
                None => format!("{number}: Tek page"),
            };
            let caption = Span::raw(format!("{caption:^0$}", size.cols));
            let corner = tiling.corner(index);
            let area = Rect::new(
                corner.col.0 as u16,
                (corner.row.0 + size.rows) as u16,
                size.cols as u16,
                1,
            );
            widgets::draw(
                if index == selected { caption.reversed() } else { caption },
                area,
                &mut lines,
            );
        }
        lines
    }

    /// Once the child has left Tek mode, the keys that start no command act on the picture.
    fn borrows(&self, key: Key, terminal: &Terminal) -> bool {
        let pans = crosshair::direction(key).is_some() && self.camera.zoom.steps > 0;
        let acts = matches!(
            key,
            Key::ESCAPE | Key::PageUp | Key::PageDown | Key::Home | Key::Char('+' | '=' | '-')
        );
        (pans || acts) && !terminal.is_in_tek_mode()
    }

    /// In place of one that has left the store, the oldest that is still there.
    fn picture(&self, terminal: &Terminal) -> PictureId {
        let store = terminal.pictures();
        let chosen = self.chosen.and_then(|chosen| match store.get(chosen) {
            Some(_) => Some(chosen),
            None => store.listed().next().map(|(oldest, _)| oldest),
        });
        chosen.unwrap_or_else(|| self.latest(terminal))
    }

    /// While the child has the keyboard, the viewer stands in for a Tek terminal's screen.
    fn latest(&self, terminal: &Terminal) -> PictureId {
        let latest = match self.has_keyboard {
            true => terminal.pictures().latest(),
            false => terminal.pages().last_drawn_id().filter(|_| !terminal.is_in_tek_mode()),
        };
        latest.unwrap_or(terminal.pages().current_id())
    }

    fn index_in(&self, listed: &[PictureId], terminal: &Terminal) -> usize {
        let shown = self.picture(terminal);
        listed.iter().position(|&id| id == shown).unwrap_or(listed.len().saturating_sub(1))
    }

    fn frame(&self, size: Size) -> Frame {
        Frame { zoom: self.camera.zoom, theme: THEMES[self.theme].1, ..Frame::new(size) }
    }

    fn step(&mut self, step: isize, terminal: &Terminal) {
        let listed = listed(terminal);
        let wanted = self.index_in(&listed, terminal).saturating_add_signed(step);
        if let Some(&picture) = listed.get(wanted).or(listed.last()) {
            self.choose(picture, terminal);
        }
    }

    /// The zoom stays for a picture of the same shape, so that the two can be compared.
    fn choose(&mut self, picture: PictureId, terminal: &Terminal) {
        let aspect = |id| terminal.pictures().get(id).map(Picture::aspect);
        if aspect(picture) != aspect(self.picture(terminal)) {
            self.camera = Camera::default();
        }
        self.chosen = Some(picture).filter(|&picture| picture != self.latest(terminal));
    }
}

fn listed(terminal: &Terminal) -> Vec<PictureId> {
    terminal.pictures().listed().map(|(id, _)| id).collect()
}
