//! What the terminal takes from plotting programs, and what it would rather have.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Pixels,
    /// The user asked for them.
    Vectors,
    /// The host has no pixels, and only a Tek plot's labels can be shown on it as text.
    VectorsForLegibility,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TekModel {
    Monochrome,
    Color,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Abilities {
    pub preferred: Medium,
    pub tek: Option<TekModel>,
    /// Kitty's and iTerm2's.
    pub takes_images: bool,
}

const MEDIA: [(&str, Medium); 3] = [
    ("pixels", Medium::Pixels),
    ("vectors", Medium::Vectors),
    ("legible", Medium::VectorsForLegibility),
];
const TEK_MODELS: [(&str, TekModel); 2] =
    [("4010", TekModel::Monochrome), ("4105", TekModel::Color)];
const IMAGES: &str = "images";

impl Abilities {
    /// The variable that carries them to the launchers.
    pub(super) const VARIABLE: &str = "TEKWRAP_PLOTS";

    /// Unknown words are passed over, since a launcher may be older than the tekwrap around it.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let has = |wanted: &str| text.split(' ').any(|word| word == wanted);
        Some(Self {
            preferred: MEDIA.iter().find(|(word, _)| has(word))?.1,
            tek: TEK_MODELS.iter().find(|(word, _)| has(word)).map(|&(_, model)| model),
            takes_images: has(IMAGES),
        })
    }
}

impl fmt::Display for Abilities {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let medium = MEDIA.iter().find(|(_, medium)| *medium == self.preferred);
        let tek = TEK_MODELS.iter().find(|(_, model)| Some(*model) == self.tek);
        let words =
            [medium.map(|row| row.0), tek.map(|row| row.0), self.takes_images.then_some(IMAGES)];
        formatter.write_str(&Vec::from_iter(words.into_iter().flatten()).join(" "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_abilities_survive_their_variable() {
        for (_, preferred) in MEDIA {
            for tek in [None, Some(TekModel::Monochrome), Some(TekModel::Color)] {
                for takes_images in [false, true] {
                    let abilities = Abilities { preferred, tek, takes_images };
                    assert_eq!(Abilities::parse(&format!("{abilities} more")), Some(abilities));
                }
            }
        }
        assert_eq!(Abilities::parse(""), None);
    }
}
