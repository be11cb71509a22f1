//! The questions and commands about Sixel's colour registers and geometry.

use super::{Emulation, Terminal};
use crate::graphics::sixel::{self, Rules};
use crate::picture::{Rgb, Theme};

impl Terminal {
    /// The colours that the registers in the screen's pixels stand for. Only a VT340 has such pixels.
    pub fn shared_colors(&self) -> Option<&[Rgb]> {
        (self.registers.rules() == Rules::Vt340).then(|| self.registers.colors())
    }

    /// A VT340's text is drawn with two of the same registers, and DOS is grey on black.
    pub fn text_colors(&self) -> Option<Theme> {
        let of_dos = (self.emulation() == Emulation::Ansi).then_some(Theme::KERMIT);
        self.shared_colors().map(|colors| Theme { paper: colors[0], ink: colors[7] }).or(of_dos)
    }

    /// A VT340 draws bold text with a register of its own.
    pub fn bold_color(&self) -> Option<Rgb> {
        self.shared_colors().map(|colors| colors[15])
    }

    /// XTSMGRAPHICS. A request to change something is answered with what there is.
    pub(super) fn report_graphics(&mut self, item: u32, action: u32) {
        let (size, cell) = (self.screen.size(), self.screen.cell_size());
        let [width, height] =
            [size.cols * cell.width, size.rows * cell.height].map(|side| side.min(sixel::MAX_SIDE));
        let answer = match (item, action) {
            (1, 1..=4) => format!("0;{}", self.registers.colors().len()),
            (2, 1..=4) => format!("0;{width};{height}"),
            (1 | 2, _) => "2".to_owned(),
            _ => "1".to_owned(),
        };
        self.screen.send(&format!("\x1b[?{item};{answer}S"));
    }

    /// DECCTR, of the first sixteen registers. It is in RGB whatever was asked, and says so.
    /// Kermit draws every image on the Tek page, so it reports the page's.
    pub(super) fn report_color_table(&mut self) {
        if self.emulation() == Emulation::Kermit {
            return self.screen.send(&self.tek.palette_report());
        }
        let entry = |register| {
            let [red, green, blue] = self.registers.percent(register);
            format!("{register};2;{red};{green};{blue}")
        };
        self.screen
            .send(&format!("\x1bP2$s{}\x1b\\", (0..16).map(entry).collect::<Vec<_>>().join("/")));
    }

    /// DECRSTS 2.
    pub(super) fn restore_color_table(registers: &mut sixel::Palette, table: &[u8]) {
        for entry in String::from_utf8_lossy(table).split('/') {
            let mut numbers =
                entry.split(';').map(|number| number.trim().parse::<u16>().map_or(0, u32::from));
            let [register, model, first, second, third] =
                std::array::from_fn(|_| numbers.next().unwrap_or(0));
            registers.load(register, model, [first, second, third]);
        }
    }
}
