//! Steering the crosshair while the child waits for a position.

use crate::host::{Key, Keystroke, Mouse, MouseAction};
use crate::picture::{Point, Viewport, Zoom};
use crate::terminal::{Lattice, Terminal};

pub const HINT: &str = "arrows or mouse aim, a key or click sends, Ctrl-C cancels";
/// One address of a report.
const FINE_STEP: f32 = 4.0;
const COARSE_STEP: f32 = 80.0;

pub fn key(stroke: Keystroke, zoom: Zoom, terminal: &mut Terminal) {
    let Some(at) = terminal.crosshair() else { return };
    match (stroke.key, direction(stroke.key)) {
        (_, Some((dx, dy))) => {
            let step = if stroke.shift {
                (COARSE_STEP / zoom.factor()).max(2.0 * FINE_STEP)
            } else {
                FINE_STEP
            };
            terminal.move_crosshair(Point::on_page(
                f32::from(at.x) + dx * step,
                f32::from(at.y) + dy * step,
            ));
        }
        (Key::INTERRUPT, _) => terminal.cancel_gin(),
        (Key::Char(character), _) if character.is_ascii() => {
            terminal.answer_with_key(character as u8)
        }
        _ => {}
    }
}

/// Which way an arrow key points, with y upwards.
pub fn direction(key: Key) -> Option<(f32, f32)> {
    match key {
        Key::Up => Some((0.0, 1.0)),
        Key::Down => Some((0.0, -1.0)),
        Key::Right => Some((1.0, 0.0)),
        Key::Left => Some((-1.0, 0.0)),
        _ => None,
    }
}

pub fn point(mouse: Mouse, at: Point, terminal: &mut Terminal) {
    terminal.move_crosshair(at);
    if let MouseAction::Press(button) = mouse.action {
        terminal.answer_with_button(button, mouse.shift);
    }
}

/// The point under the mouse, if that is on the current page where it lies among the text.
pub fn inline_position(mouse: Mouse, lattice: Lattice, terminal: &Terminal) -> Option<Point> {
    let ((col, row), screen) = (mouse.at, terminal.screen());
    let slice = screen.lines().nth(row as usize)?.picture.as_ref()?.page_slice()?;
    let is_on_page = slice.is_latest
        && slice.page == terminal.pages().current_id()
        && col < slice.size.cols as f32;
    let viewport = lattice.viewport(slice);
    let (x, y) = position_in(viewport, lattice, (col, slice.index as f32 + row.fract()));
    is_on_page.then(|| Point::on_page(x, y))
}

/// Tek coordinates for a position in cells.
pub fn position_in(viewport: Viewport, lattice: Lattice, (col, row): (f32, f32)) -> (f32, f32) {
    viewport.to_page((col * lattice.cell.width as f32, row * lattice.cell.height as f32))
}

/// In the 10-bit units that the child will get.
pub fn position(at: Point) -> String {
    format!("x {:4} y {:3}", at.x / 4, at.y / 4)
}
