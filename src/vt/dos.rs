//! How DOS's ANSI.SYS differs from a VT, as far as the user may choose.

use super::{Attributes, Cell, Col, Color, Line, Style};
use crate::picture::{CardFont, Rgb};

/// What a CR or an LF does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineEnd {
    #[default]
    Itself,
    NewLine,
    Ignored,
}

/// When reverse video swaps the colours, if bold and blink brighten them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reverse {
    Never,
    #[default]
    BeforeBrightening,
    AfterBrightening,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DosOptions {
    pub cr: LineEnd,
    pub lf: LineEnd,
    pub prints_backspace: bool,
    pub prints_tab: bool,
    pub has_colors: bool,
    pub bold_is_bright: bool,
    /// iCE colours. By default a file's SAUCE record decides.
    pub blink_is_bright: Option<bool>,
    pub reverse: Reverse,
    pub conceals: bool,
    pub font: CardFont,
    /// What the bytes from 80h up are, if not code page 437.
    pub upper_half: Option<&'static [char; 128]>,
}

impl Default for DosOptions {
    fn default() -> Self {
        Self {
            cr: LineEnd::Itself,
            lf: LineEnd::Itself,
            prints_backspace: false,
            prints_tab: false,
            has_colors: true,
            bold_is_bright: true,
            blink_is_bright: None,
            reverse: Reverse::default(),
            conceals: true,
            font: CardFont::VGA,
            upper_half: None,
        }
    }
}

impl DosOptions {
    /// What a VGA card shows for the style that SGR has selected. Art counts on those very colours.
    pub(super) fn appearance(&self, selected: Style) -> Style {
        let has = |attribute| selected.attributes.contains(attribute);
        let or = |color: Color, default| {
            if self.has_colors && color != Color::DEFAULT { color } else { Color::indexed(default) }
        };
        let mut colors = [or(selected.foreground, 7), or(selected.background, 0)];
        let mut attributes =
            selected.attributes & (Attributes::BOLD | Attributes::BLINK | Attributes::PROTECTIONS);
        if has(Attributes::INVERSE) && self.reverse == Reverse::BeforeBrightening {
            colors.reverse();
        }
        let brighteners = [
            (Attributes::BOLD, self.bold_is_bright),
            (Attributes::BLINK, self.blink_is_bright == Some(true)),
        ];
        for (color, (attribute, brightens)) in colors.iter_mut().zip(brighteners) {
            if has(attribute) && brightens {
                attributes -= attribute;
                *color = color
                    .index()
                    .filter(|&index| index < 8)
                    .map_or(*color, |index| Color::indexed(index + 8));
            }
        }
        if has(Attributes::INVERSE) && self.reverse == Reverse::AfterBrightening {
            colors.reverse();
        }
        let [foreground, background] =
            colors.map(|color| color.index().filter(|&index| index < 16).map_or(color, vga_color));
        let foreground =
            if has(Attributes::HIDDEN) && self.conceals { background } else { foreground };
        Style { foreground, background, attributes, ..selected }
    }
}

impl Line {
    /// The first `cols` cells. Those that were never written are black, as on a PC, and not the
    /// colour of the terminal that shows them.
    pub fn on_dos_black(&self, cols: usize) -> Self {
        let on_black = |cell: Cell| match cell.style.background {
            Color::DEFAULT => Cell::erased(vga_color(0)),
            _ => cell,
        };
        let mut line =
            Self::from_cells((0..cols).map(|col| on_black(self.cell(Col(col)))).collect());
        line.size = self.size;
        line.slices = self.slices.clone();
        line
    }
}

/// The card shows dark yellow as brown.
pub fn vga_color(index: u8) -> Color {
    let level = |bit: u8| (index >> bit & 1) * 0xaa + (index >> 3) * 0x55;
    Color::direct(Rgb(level(0), if index == 3 { 0x55 } else { level(1) }, level(2)))
}
