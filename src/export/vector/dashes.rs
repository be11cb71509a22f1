//! A line pattern of 16 bits as the lengths that SVG and PDF take.

use crate::picture::Dash;

#[derive(Debug, PartialEq)]
pub struct Dashes {
    /// A dash, a gap, and so on.
    pub lengths: Vec<f32>,
    /// How far into them a line starts.
    pub offset: f32,
}

impl Dashes {
    /// `None` for a pattern that is all dash or all gap.
    pub fn new(dash: Dash, step: f32) -> Option<Self> {
        let first = (0..16).find(|&bit| dash.is_on(bit) && !dash.is_on(bit + 15))?;
        let bits: Vec<bool> = (first..first + 16).map(|bit| dash.is_on(bit)).collect();
        Some(Self {
            lengths: bits.chunk_by(bool::eq).map(|run| run.len() as f32 * step).collect(),
            offset: ((16 - first) % 16) as f32 * step,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dash_that_wraps_around_is_one_length_and_the_line_starts_inside_it() {
        let expected = Dashes { lengths: vec![10.0, 22.0], offset: 4.0 };
        assert_eq!(Dashes::new(Dash(0b1100_0000_0000_0111), 2.0), Some(expected));
        assert_eq!(Dashes::new(Dash::SOLID, 2.0), None);
    }
}
