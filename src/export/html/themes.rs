//! The styles by which a notebook follows its reader's light or dark theme.

use std::collections::BTreeMap;

use crate::export::svg::hex;
use crate::picture::{Drawing, Ink, Rgb, Theme};

/// Paper is light, whatever the screen is.
const DARK_SCREEN: &str = "@media screen and (prefers-color-scheme:dark)";
/// A page with more colours is shaded, and those keep their meaning only as they are.
const MOST_COLORS: usize = 32;
/// The least difference in luma at which text is read with ease.
const CONTRAST: u8 = 125;

/// The variables for the text. A `fixed` theme is the only one.
pub fn of_text(fixed: Option<Theme>) -> String {
    let dark = || format!("{DARK_SCREEN}{{{}}}\n", variables(Theme::DARK));
    variables(fixed.unwrap_or(Theme::LIGHT)) + &fixed.map_or_else(dark, |_| String::new())
}

fn variables(theme: Theme) -> String {
    let legible = |index| {
        let steps = (0..=u8::MAX).map(|share| Rgb::from_xterm_index(index).mix(theme.ink, share));
        { steps }
            .find(|color| color.luma().abs_diff(theme.paper.luma()) >= CONTRAST)
            .unwrap_or(theme.ink)
    };
    let numbered: String =
        (0..16).map(|index| format!("--c{index}:{};", hex(legible(index)))).collect();
    format!(":root{{--paper:{};--ink:{};{numbered}}}\n", hex(theme.paper), hex(theme.ink))
}

/// Rules that give `page`, drawn in the light theme as the element `id`, its dark colours.
pub fn of_page(page: &Drawing, id: &str) -> String {
    let both = |ink| (hex(Theme::LIGHT.color(page, ink)), hex(Theme::DARK.color(page, ink)));
    let inks = page.runs_from(0).map(|(pen, _)| pen.ink).chain([Ink::Paper]);
    let colors: BTreeMap<_, _> = inks.map(both).filter(|(light, dark)| light != dark).collect();
    // What bit planes give is an image, which cannot be recoloured.
    if colors.is_empty() || colors.len() > MOST_COLORS || page.uses_planes() {
        return String::new();
    }
    let rule = |(light, dark): (String, String)| {
        format!(r#"#{id} [stroke="{light}"]{{stroke:{dark}}}#{id} [fill="{light}"]{{fill:{dark}}}"#)
    };
    format!("{DARK_SCREEN}{{{}}}\n", colors.into_iter().map(rule).collect::<String>())
}
