//! Chooses gnuplot's terminal.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use super::abilities::{Abilities, Medium, TekModel};
use super::state;
use crate::files;
use crate::sys::WindowSize;

pub const VARIABLE: &str = "GNUTERM";
pub const SIXEL: &str = "sixelgd truecolor";
/// From version 6 an image is drawn over the top of the screen without this, and before, it is an
/// error.
pub const SCROLL: &str = "scroll";
pub const TEXT: &str = "dumb";

/// One gnuplot's version and terminals.
#[derive(Default)]
pub struct Build {
    major_version: u32,
    /// Empty if it did not say.
    terminals: Vec<String>,
}

impl Build {
    /// Asking takes as long as a plot does, so the answer is kept for as long as the file stays.
    pub fn of(program: &Path) -> Self {
        let identity = fs::canonicalize(program).and_then(|file| {
            let metadata = file.metadata()?;
            Ok((file, metadata.len(), metadata.modified()?))
        });
        let record = identity.ok().and_then(|identity| state::place("gnuplot", identity));
        let kept = record.as_ref().and_then(|record| fs::read_to_string(record).ok());
        kept.as_deref().and_then(Self::parse).unwrap_or_else(|| {
            let answer = ask(program).unwrap_or_default();
            let build = Self::parse(&answer);
            if let (Some(record), Some(_)) = (&record, &build) {
                // Without it the question is only asked again.
                let _ = files::write_atomically(record, answer.as_bytes());
            }
            build.unwrap_or_default()
        })
    }

    fn parse(answer: &str) -> Option<Self> {
        let mut words = answer.split_whitespace();
        let major_version = words.next()?.split('.').next()?.parse().ok()?;
        Some(Self { major_version, terminals: words.map(str::to_owned).collect() })
    }

    fn has(&self, terminal: &str) -> bool {
        self.terminals.iter().any(|known| known == terminal)
    }

    fn may_have(&self, terminal: &str) -> bool {
        self.terminals.is_empty() || self.has(terminal)
    }

    /// The terminal that looks best.
    pub fn best(&self, abilities: Abilities, window: Option<WindowSize>) -> String {
        let pixels = || self.pixels(abilities, window);
        let vectors = || tek(abilities).filter(|name| self.may_have(name)).map(str::to_owned);
        let best = match abilities.preferred {
            Medium::Pixels => pixels().or_else(vectors),
            Medium::Vectors | Medium::VectorsForLegibility => vectors(),
        };
        best.unwrap_or_else(|| text(window))
    }

    pub fn pixels(&self, abilities: Abilities, window: Option<WindowSize>) -> Option<String> {
        let name = if abilities.takes_images && self.has("kittycairo") {
            // Its lettering is black, and its paper would be the terminal's.
            format!("kittycairo {SCROLL} background 'white'")
        } else if !self.may_have("sixelgd") {
            return None;
        } else if self.major_version >= 6 {
            format!("{SIXEL} {SCROLL}")
        } else {
            SIXEL.to_owned()
        };
        Some(match window.and_then(image_size) {
            Some((width, height)) => format!("{name} size {width},{height}"),
            None => name,
        })
    }
}

fn ask(program: &Path) -> Option<String> {
    let mut question = Command::new(program);
    question.args(["-d", "-e", "set print '-'; print GPVAL_VERSION, ' ', GPVAL_TERMINALS"]);
    question.env(VARIABLE, "unknown").stdin(Stdio::null()).stderr(Stdio::null());
    String::from_utf8(question.output().ok()?.stdout).ok()
}

/// For a gnuplot that no launcher sees. It may be in a tmux, which drops Sixel but prints Tek.
pub fn default(abilities: Abilities) -> &'static str {
    match abilities.preferred {
        Medium::Pixels => SIXEL,
        Medium::Vectors => tek(abilities).unwrap_or(TEXT),
        Medium::VectorsForLegibility => TEXT,
    }
}

fn tek(abilities: Abilities) -> Option<&'static str> {
    abilities.tek.map(|model| if model == TekModel::Color { "tek410x" } else { "tek40xx" })
}

pub fn text(window: Option<WindowSize>) -> String {
    match window.filter(|window| window.cols >= 20 && window.rows >= 10) {
        Some(window) => format!("{TEXT} size {},{}", window.cols - 1, window.rows.min(42) - 2),
        None => TEXT.to_owned(),
    }
}

/// Leaves the command and the next prompt in view.
fn image_size(window: WindowSize) -> Option<(usize, usize)> {
    /// gnuplot's lettering does not scale: it crowds a smaller plot and is lost in a larger.
    const HEIGHTS: std::ops::RangeInclusive<usize> = 240..=900;
    let (rows, width) = (usize::from(window.rows), usize::from(window.pixel_width));
    let cell_height =
        usize::from(window.pixel_height).checked_div(rows).filter(|&height| height > 0)?;
    let room = (rows.saturating_sub(3).min(30) * cell_height).min(width * 3 / 4);
    let height = room.clamp(*HEIGHTS.start(), *HEIGHTS.end());
    Some(((height * 3 / 2).min(width).max(height * 4 / 3), height))
}

#[cfg(test)]
mod tests {
    use super::*;

    const PIXELS: Abilities =
        Abilities { preferred: Medium::Pixels, tek: Some(TekModel::Color), takes_images: true };

    #[test]
    fn each_build_gets_the_best_terminal_that_it_has() {
        let no_images = Abilities { takes_images: false, ..PIXELS };
        for (answer, abilities, expected) in [
            ("5.4 dumb sixelgd tek410x", PIXELS, "sixelgd truecolor"),
            ("6.0 kittycairo sixelgd", PIXELS, "kittycairo scroll background 'white'"),
            ("6.0 kittycairo sixelgd", no_images, "sixelgd truecolor scroll"),
            ("5.2 dumb tek410x", PIXELS, "tek410x"),
            ("5.2 dumb tek410x", Abilities { tek: None, ..PIXELS }, "dumb"),
            ("5.2 dumb png", PIXELS, "dumb"),
        ] {
            assert_eq!(Build::parse(answer).unwrap().best(abilities, None), expected, "{answer}");
        }
    }

    #[test]
    fn an_image_fits_the_window_unless_it_would_be_unreadable() {
        let size = |cols, rows| {
            image_size(WindowSize { cols, rows, pixel_width: cols * 10, pixel_height: rows * 20 })
        };
        assert_eq!(size(80, 24), Some((630, 420)));
        assert_eq!(size(300, 90), Some((900, 600)));
        assert_eq!(size(40, 60), Some((400, 300)));
        assert_eq!(size(10, 2), Some((320, 240)));
        assert_eq!(size(0, 0), None);
    }
}
