//! The demo's Tek page: a surface with hidden lines removed, and curves in every line style.

use std::f32::consts::PI;

use crate::ascii::{ESC, FS, GS, US};
use crate::graphics::tek::encode_address;
use crate::picture::{Point, TextSize};

/// A `coarse` page has few enough lines to be legible in braille.
pub fn draw(coarse: bool) -> Vec<u8> {
    let mut plotter = Plotter(b"\x1b[?38h\x1b\x0c".to_vec());
    plotter.text(0, (2048.0, 2980.0), "tekwrap: Tektronix graphics in your terminal");
    surface(&mut plotter, if coarse { 4 } else { 1 });
    bessel_chart(&mut plotter);
    plotter.0.extend(b"\x1b[m\x1b`\x1b8\x1f\x1b\x03");
    plotter.0
}

struct Plotter(Vec<u8>);

impl Plotter {
    fn addresses(&mut self, mode: u8, points: impl IntoIterator<Item = (f32, f32)>) {
        self.0.push(mode);
        self.0.extend(
            points.into_iter().flat_map(|(x, y)| encode_address(Point::new(x as u16, y as u16))),
        );
    }

    fn line(&mut self, points: impl IntoIterator<Item = (f32, f32)>) {
        self.addresses(GS, points);
    }

    /// `color` is SGR's number, and `style` the letter of a line style.
    fn pen(&mut self, color: u8, style: char) {
        self.0.extend(format!("\x1b[{color}m\x1b{style}").bytes());
    }

    /// Centres `text` on a point, in one of the four sizes.
    fn text(&mut self, size: u8, (x, y): (f32, f32), text: &str) {
        let cell = TextSize::STANDARD[usize::from(size)];
        self.line([(
            x - text.len() as f32 * f32::from(cell.width) / 2.0,
            y - f32::from(cell.height) * 0.3,
        )]);
        self.0.extend([US, ESC, b'8' + size].into_iter().chain(text.bytes()));
    }
}

/// Drawn from front to back, each line only where it rises above all before it.
fn surface(plotter: &mut Plotter, line_spacing: usize) {
    const STEPS: usize = 300;
    const LINES: usize = 36;
    const STAGGER: usize = 3;
    let mut horizon = [0.0f32; STEPS + LINES * STAGGER];
    plotter.pen(36, '`');
    for line in (line_spacing / 2..LINES).step_by(line_spacing) {
        let mut visible = Vec::new();
        for step in 0..STEPS {
            let (u, v) = (step as f32 / STEPS as f32 - 0.5, line as f32 / LINES as f32 - 0.5);
            let radius = 34.0 * u.hypot(v) + 1e-3;
            let column = step + line * STAGGER;
            let y = 1680.0 + line as f32 * 24.0 + 720.0 * radius.sin() / radius;
            if y >= horizon[column] {
                horizon[column] = y;
                visible.push((230.0 + column as f32 * 9.0, y));
            } else if !visible.is_empty() {
                plotter.line(visible.drain(..));
            }
        }
        plotter.line(visible);
    }
    plotter.pen(39, '`');
    plotter.text(1, (560.0, 2560.0), "z = sin(r)/r");
}

fn bessel_chart(plotter: &mut Plotter) {
    let at = |x: f32, y: f32| (400.0 + x * 175.0, 660.0 + y * 800.0);
    plotter.line([at(0.0, -0.5), at(20.0, -0.5), at(20.0, 1.0), at(0.0, 1.0), at(0.0, -0.5)]);
    for x in [0.0, 5.0, 10.0, 15.0, 20.0] {
        plotter.line([at(x, -0.5), at(x, -0.45)]);
        plotter.text(1, at(x, -0.64), &x.to_string());
    }
    for y in [-0.5, 0.0, 0.5, 1.0] {
        plotter.line([at(0.0, y), at(0.25, y)]);
        plotter.text(1, at(-1.0, y), &format!("{y:4.1}"));
    }
    plotter.addresses(FS, (0..100).map(|step| at(step as f32 / 5.0, 0.0)));
    for (order, (color, style)) in
        [(31, 'h'), (32, 'c'), (33, 'b'), (35, 'd')].into_iter().enumerate()
    {
        plotter.pen(color, style);
        plotter
            .line((0..=400).map(|step| step as f32 / 20.0).map(|x| at(x, bessel(order as f32, x))));
        let x = 5.0 + 3.8 * order as f32;
        plotter.line([at(x, 0.8), at(x + 1.4, 0.8)]);
        plotter.text(order as u8, at(x + 2.5, 0.8), &format!("J{order}(x)"));
    }
}

/// Bessel's integral, by the midpoint rule.
fn bessel(order: f32, x: f32) -> f32 {
    const SLICES: usize = 64;
    let angles = (0..SLICES).map(|slice| (slice as f32 + 0.5) * PI / SLICES as f32);
    angles.map(|angle| (order * angle - x * angle.sin()).cos()).sum::<f32>() / SLICES as f32
}
