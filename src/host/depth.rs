//! Fewer colours for hosts that have fewer.

use crate::picture::Rgb;
use crate::vt::Color;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorDepth {
    None,
    Eight,
    Sixteen,
    Indexed,
    Direct,
}

/// Whether `term` is such as `vt220`, and not `vte`.
pub fn is_dec(term: &str) -> bool {
    term.strip_prefix("vt").is_some_and(|model| model.starts_with(|c: char| c.is_ascii_digit()))
}

impl ColorDepth {
    /// What a `TERM` promises. Most terminals that name 256 colours take any.
    pub fn of_term(term: &str) -> Self {
        let is = |names: &[&str]| names.iter().any(|name| term.starts_with(name));
        match term {
            _ if term.contains("256color") => {
                if is(&["screen", "rxvt"]) {
                    Self::Indexed
                } else {
                    Self::Direct
                }
            }
            _ if is_dec(term) || term.ends_with("-mono") || term.ends_with("-m") => Self::None,
            "ansi" | "xterm-color" | "screen" | "cons25" => Self::Eight,
            "linux" | "xterm" | "rxvt" => Self::Sixteen,
            _ if term.ends_with("-16color") => Self::Sixteen,
            _ => Self::Direct,
        }
    }

    #[inline]
    pub fn reduce(self, color: Color) -> Color {
        let nearest = |count: u8, color: Rgb| {
            Color::indexed(
                (0..count)
                    .min_by_key(|&index| Rgb::from_xterm_index(index).distance(color))
                    .unwrap_or(0),
            )
        };
        let exact = || color.rgb().or(color.index().map(Rgb::from_xterm_index));
        match (self, color.index()) {
            (Self::Direct, _) | (Self::Indexed, Some(_)) | (Self::Sixteen, Some(..16)) => color,
            (Self::None, _) => Color::DEFAULT,
            (Self::Eight, Some(index @ ..16)) => Color::indexed(index % 8),
            (Self::Indexed, None) => {
                exact().map_or(color, |exact| Color::indexed(exact.nearest_xterm_index()))
            }
            (Self::Sixteen, _) => exact().map_or(color, |exact| nearest(16, exact)),
            (Self::Eight, _) => exact().map_or(color, |exact| nearest(8, exact)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_colour_becomes_the_nearest_that_the_host_has() {
        let red = Color::direct(Rgb(250, 10, 10));
        let depths = ["xterm-256color", "screen-256color", "linux", "ansi", "vt100"]
            .map(ColorDepth::of_term);
        assert_eq!(
            depths.map(|depth| depth.reduce(red)),
            [red, Color::indexed(196), Color::indexed(9), Color::indexed(1), Color::DEFAULT]
        );
        assert_eq!(depths.map(|depth| depth.reduce(Color::DEFAULT)), [Color::DEFAULT; 5]);
    }
}
