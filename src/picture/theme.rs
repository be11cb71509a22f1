//! The colours that a page is shown in.

use super::{Drawing, Ink, PageKind, Rgb};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Theme {
    pub paper: Rgb,
    pub ink: Rgb,
}

/// Red, green, yellow, blue, magenta and cyan, in shades that show as thin lines.
const HUES_ON_DARK: [u32; 6] = [0xff5550, 0x40dc55, 0xf0dc3c, 0x5a96ff, 0xf064f0, 0x3cdce6];
const HUES_ON_LIGHT: [u32; 6] = [0xd01818, 0x0f8c20, 0xa88200, 0x1440dc, 0xb41eb4, 0x008c9b];

const SLATE: Rgb = Rgb::from_hex(0x6ea0a0);

impl Theme {
    pub const LIGHT: Self = Self { paper: Rgb::WHITE, ink: Rgb::BLACK };
    pub const DARK: Self = Self { paper: Rgb::BLACK, ink: Rgb::from_hex(0xf0f0f0) };
    /// Green, with the other colours as they are.
    pub const GREEN: Self = Self { paper: Rgb::from_hex(0x031406), ink: Rgb::from_hex(0x5aff78) };

    /// A storage tube, on which everything is green and what is new is brighter.
    pub const TUBE: Self = Self { paper: Rgb::from_hex(0x041a0a), ink: Rgb::from_hex(0x2cc850) };

    /// Kermit's dim white on black.
    pub const KERMIT: Self = Self { paper: Rgb::BLACK, ink: Rgb::from_ega(7) };

    pub fn is_tube(self) -> bool {
        self == Self::TUBE
    }

    /// Black or white ink, whichever shows on `paper`.
    pub fn on(paper: Rgb) -> Self {
        Self { paper, ink: if paper.is_dark() { Self::DARK.ink } else { Self::LIGHT.ink } }
    }

    /// What `ink` looks like on `page`.
    ///
    /// A program that leaves the background alone assumes white on black, and erases with black.
    /// There black means the paper and white the ink, so its plot survives a light theme.
    pub fn color(self, drawing: &Drawing, ink: Ink) -> Rgb {
        if self.is_tube() && drawing.kind() != PageKind::Glow {
            let (paper, color) = (Self::DARK.paper_of(drawing), Self::DARK.color(drawing, ink));
            let contrast = paper
                .channels()
                .into_iter()
                .zip(color.channels())
                .map(|(paper, ink)| paper.abs_diff(ink))
                .max();
            return self.paper.mix(self.ink, contrast.unwrap_or(0));
        }
        let adapts = drawing.background().is_none();
        let theme = if adapts { self } else { Self::on(self.paper_of(drawing)) };
        match ink {
            Ink::Entry(_) => self.color(drawing, drawing.resolve(ink)),
            Ink::Foreground => theme.ink,
            Ink::Paper => theme.paper,
            Ink::Shade(strength) => theme.paper.mix(theme.ink, strength),
            Ink::Backdrop if theme.paper.is_dark() => theme.paper.mix(SLATE, 90),
            Ink::Backdrop => theme.paper.mix(SLATE, 40),
            Ink::Indexed(0) if adapts => theme.paper,
            Ink::Indexed(7 | 15) if adapts => theme.ink,
            Ink::Indexed(index) if drawing.background() == Some(ink) => paper_color(index),
            Ink::Indexed(index @ (1..=6 | 9..=14)) => {
                let hues = if theme.paper.is_dark() { HUES_ON_DARK } else { HUES_ON_LIGHT };
                Rgb::from_hex(hues[usize::from(index % 8 - 1)])
            }
            Ink::Indexed(index) => Rgb::from_xterm_index(index),
            Ink::Rgb(color) => color,
        }
    }

    pub fn paper_of(self, drawing: &Drawing) -> Rgb {
        match drawing.background() {
            _ if self.is_tube() && drawing.kind() != PageKind::Glow => self.paper,
            None | Some(Ink::Foreground | Ink::Paper | Ink::Shade(_) | Ink::Backdrop) => self.paper,
            Some(Ink::Indexed(index)) => paper_color(index),
            Some(Ink::Rgb(color)) => color,
            Some(entry @ Ink::Entry(_)) => match drawing.resolve(entry) {
                Ink::Rgb(color) => color,
                _ => self.paper,
            },
        }
    }
}

/// SGR's white is a light grey, but a program that asks for a white page means white.
fn paper_color(index: u8) -> Rgb {
    if index == 7 { Rgb::WHITE } else { Rgb::from_xterm_index(index) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn black_erases_and_white_draws_on_any_paper() {
        for theme in [Theme::LIGHT, Theme::DARK, Theme::GREEN] {
            assert_eq!(theme.color(&Drawing::default(), Ink::Indexed(0)), theme.paper);
            assert_eq!(theme.color(&Drawing::default(), Ink::Indexed(7)), theme.ink);
        }
    }

    #[test]
    fn black_shows_on_a_page_that_the_program_made_white() {
        let mut drawing = Drawing::default();
        drawing.set_background(Some(Ink::Indexed(7)));
        assert_eq!(Theme::DARK.paper_of(&drawing), Rgb::WHITE);
        assert_eq!(Theme::DARK.color(&drawing, Ink::Indexed(0)), Rgb::BLACK);
        assert_eq!(Theme::DARK.color(&drawing, Ink::Foreground), Rgb::BLACK);
    }
}
