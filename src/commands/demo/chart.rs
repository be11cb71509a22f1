//! The demo's ReGIS page: a pie chart and shaded curves.

use std::fmt::Write;

/// Each slice's colour and angle.
const SLICES: [(char, i32); 4] = [('R', 130), ('G', 100), ('B', 80), ('Y', 50)];
/// Each curve's colour and pattern, and its heights from left to right.
const CURVES: [(char, u8, [u32; 5]); 2] =
    [('M', 4, [120, 260, 190, 300, 220]), ('C', 1, [40, 90, 170, 70, 130])];

pub fn draw() -> String {
    let (mut page, mut start) = ("\x1bP1pS(I0,E)P[200,200]".to_owned(), 0);
    for (color, angle) in SLICES {
        let (sin, cos) = (start as f32).to_radians().sin_cos();
        let (right, down) = (160.0 * cos, -160.0 * sin);
        let _ = write!(page, "W(I({color}))F(V[]C(A{angle})[{right:+.0},{down:+.0}])");
        start += angle;
    }
    for (color, pattern, heights) in CURVES {
        let points = (0..)
            .zip(heights)
            .map(|(step, height)| format!("[{},{}]", 420 + 85 * step, 360 - height));
        let points: Vec<_> = points.collect();
        let _ = write!(
            page,
            "P{}W(I({color}),P{pattern}(M14),S1[,360])C(S)[]{}[](E)",
            points[0],
            points[1..].concat()
        );
    }
    page + "W(I(W),P1,S0)P[420,40]V[,360][+350]T(S4)P[110,390]T'Fills'P[470,390]T'Shading'\x1b\\"
}
