//! Steering the crosshair while the child waits for a position.

use crate::host::{Key, Keystroke, Mouse, MouseAction};
use crate::picture::regis_page::UNITS_PER_PIXEL;
use crate::picture::{Point, Viewport, Zoom};
use crate::scene::{PixelGrid, Scene};
use crate::terminal::Terminal;

pub const HINT: &str = "arrows or mouse aim, a key or click sends, Ctrl-C cancels";
/// An arrow moves it by one address of a report, and with Shift further.
const TEK_STEPS: (f32, f32) = (4.0, 80.0);
const REGIS_STEPS: (f32, f32) = (UNITS_PER_PIXEL, 10.0 * UNITS_PER_PIXEL);

pub fn key(stroke: Keystroke, zoom: Zoom, terminal: &mut Terminal) {
    let Some(at) = terminal.crosshair() else { return };
    match (stroke.key, direction(stroke.key)) {
        (_, Some((dx, dy))) => {
            let (fine, coarse) = if terminal.is_in_regis() { REGIS_STEPS } else { TEK_STEPS };
            let step = if stroke.shift { (coarse / zoom.factor()).max(2.0 * fine) } else { fine };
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
pub fn inline_position(mouse: Mouse, grid: PixelGrid, terminal: &Terminal) -> Option<Point> {
    let ((col, row), scene) = (mouse.at, Scene::of(terminal));
    let slices = scene.screen.lines().nth(row as usize)?.all_slices();
    let slice = slices.iter().find(|slice| scene.is_live(&slice.placement))?;
    let (frame, col) = (slice.placement.frame()?, col - slice.origin as f32);
    let (x, y) = position_in(
        grid.page_viewport(frame, terminal.pages().current()),
        grid,
        (col, slice.row as f32 + row.fract()),
    );
    (0.0..frame.size.cols as f32).contains(&col).then(|| Point::on_page(x, y))
}

/// Tek coordinates for a position in cells.
pub fn position_in(viewport: Viewport, grid: PixelGrid, (col, row): (f32, f32)) -> (f32, f32) {
    viewport.to_page((col * grid.cell.width as f32, row * grid.cell.height as f32))
}

/// The position and the hint, as far as they leave the cursor's line readable. Programs answer
/// there.
pub fn caption(terminal: &Terminal) -> Option<String> {
    let (position, screen) = (position(terminal.crosshair_coordinates()?), terminal.screen());
    let used = screen
        .lines()
        .nth(screen.cursor().row.0)?
        .text(screen.symbols())
        .trim_end()
        .chars()
        .count();
    let has_room = terminal.crosshair_has_keys()
        && (used == 0 || used + position.len() + HINT.len() + 5 <= screen.size().cols);
    Some(if has_room { format!("{position}  {HINT}") } else { position })
}

pub fn position((x, y): (i32, i32)) -> String {
    format!("x {x:4} y {y:3}")
}
