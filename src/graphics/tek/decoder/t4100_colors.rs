//! The 4105's colour map.

use std::collections::HashMap;

use crate::picture::{Drawing, Ink, Rgb};

const MAP_SIZE: i32 = 256;

/// What the terminal starts with. Those that SGR also has follow the theme.
const INITIAL: [Ink; 16] = [
    Ink::Paper,
    Ink::Foreground,
    Ink::Indexed(1),
    Ink::Indexed(2),
    Ink::Indexed(4),
    Ink::Indexed(6),
    Ink::Indexed(5),
    Ink::Indexed(3),
    Ink::Rgb(Rgb(255, 128, 0)),
    Ink::Rgb(Rgb(110, 200, 0)),
    Ink::Rgb(Rgb(0, 200, 120)),
    Ink::Rgb(Rgb(0, 128, 255)),
    Ink::Rgb(Rgb(150, 60, 255)),
    Ink::Rgb(Rgb(255, 0, 128)),
    Ink::Shade(110),
    Ink::Shade(200),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Model {
    RgbPercent,
    CmyPercent,
    Hls,
    RgbBytes,
}

#[derive(Clone, Default)]
pub struct ColorMap {
    model: Option<Model>,
    defined: HashMap<i32, Ink>,
}

impl ColorMap {
    /// What draws with `index` on `page`, which is told the colour.
    pub fn ink_on(&self, page: &mut Drawing, index: i32) -> Ink {
        let Ok(entry) = u8::try_from(index) else { return self.ink(index) };
        page.define_entry(entry, self.ink(index));
        Ink::Entry(entry)
    }

    fn ink(&self, index: i32) -> Ink {
        self.defined
            .get(&index)
            .copied()
            .unwrap_or(INITIAL[index.unsigned_abs() as usize % INITIAL.len()])
    }

    /// Colour 0, if it has been defined.
    pub fn paper(&self) -> Option<Ink> {
        self.defined.get(&0).copied()
    }

    /// Zero leaves the model as it is.
    pub fn select_model(&mut self, number: i32) {
        let models = [Model::RgbPercent, Model::CmyPercent, Model::Hls, Model::RgbBytes];
        self.model = models.get((number - 1) as usize).copied().or(self.model);
    }

    pub fn define(&mut self, index: i32, values: [i32; 3]) {
        let values = values.map(i32::unsigned_abs);
        self.model = self.model.or_else(|| guess_model(values));
        let color = match self.model.unwrap_or(Model::Hls) {
            Model::RgbPercent => Rgb::from_percent(values),
            Model::CmyPercent => {
                Rgb::from_percent(values.map(|value| 100u32.saturating_sub(value)))
            }
            Model::Hls => Rgb::from_dec_hls(values[0], values[1], values[2]),
            Model::RgbBytes => {
                let [red, green, blue] = values.map(|value| value.min(255) as u8);
                Rgb(red, green, blue)
            }
        };
        // White on the default paper is the theme's ink, or it would vanish on a light theme.
        let is_theme_ink = color == Rgb::WHITE && index != 0 && !self.defined.contains_key(&0);
        let ink = if is_theme_ink { Ink::Foreground } else { Ink::Rgb(color) };
        if (0..MAP_SIZE).contains(&index) {
            self.defined.insert(index, ink);
        }
    }
}

/// Those of a page when it had so many elements.
#[derive(Clone)]
pub struct PageColors {
    pub elements: usize,
    map: Vec<Ink>,
    background: Option<Ink>,
}

impl PageColors {
    pub fn of(page: &Drawing) -> Self {
        Self { elements: page.len(), map: page.color_map().to_vec(), background: page.background() }
    }

    pub fn restore(self, page: &mut Drawing) {
        (0..=u8::MAX).zip(self.map).for_each(|(entry, ink)| page.define_entry(entry, ink));
        page.set_background(self.background);
    }
}

/// The terminal starts in HLS, but PGPLOT sends RGB without saying so. Its white and its primary
/// colours give it away: as HLS they would be black or white with a hue, or out of range.
fn guess_model([hue, lightness, saturation]: [u32; 3]) -> Option<Model> {
    let is_senseless =
        lightness.max(saturation) > 100 || lightness % 100 == 0 && hue + saturation > 0;
    is_senseless.then_some(if hue.max(lightness).max(saturation) > 100 {
        Model::RgbBytes
    } else {
        Model::RgbPercent
    })
}
