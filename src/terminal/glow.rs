//! What a storage tube shows besides its page: the beam's spot, the brightness of what it has just
//! drawn, and the flash of an erase.

use std::collections::VecDeque;
use std::time::Duration;

use super::Terminal;
use crate::picture::{Drawing, Element, Ink, Operation, PageKind, Pen, PictureId, Rgb, Theme};

const FADING_TIME: Duration = Duration::from_millis(500);
const FLASH_TIME: Duration = Duration::from_millis(300);
pub const GLOW_STEP: Duration = Duration::from_millis(40);
/// Of a page that arrives all at once, only the end glows.
const MAX_GLOWING: usize = 2000;
const HOTTEST: Rgb = Rgb::from_hex(0xe6ffe6);
const FLASH: Rgb = Rgb::from_hex(0x5ae678);
/// The rings of the spot from the outside in: their widths in lines, and their strengths.
const SPOT: [(u8, u8); 4] = [(15, 30), (11, 70), (7, 150), (4, 255)];

#[derive(Clone, Default)]
pub struct Glow {
    /// The page, and its length at the last look.
    seen: (PictureId, usize),
    /// Where each batch of new marks starts, and its age.
    batches: VecDeque<(usize, Duration)>,
    flash_age: Option<Duration>,
    light: Drawing,
}

impl Terminal {
    /// To be laid over the current page, by the brighter of the two.
    pub fn glow(&self) -> Option<&Drawing> {
        let glow = self.glow.as_deref()?;
        (!glow.batches.is_empty() || glow.flash_age.is_some()).then_some(&glow.light)
    }

    /// Returns whether the glow has changed.
    pub(super) fn age_glow(&mut self, elapsed: Duration) -> bool {
        let was_glowing = self.glow().is_some();
        let page = self.pictures.get(self.tube.page).and_then(|picture| picture.as_drawing());
        let Some((glow, page)) = self.glow.as_mut().zip(page) else { return false };
        glow.follow(self.tube.page, page.len(), elapsed);
        let is_glowing = !glow.batches.is_empty() || glow.flash_age.is_some();
        if is_glowing {
            glow.draw(page);
        }
        was_glowing || is_glowing
    }
}

impl Glow {
    fn follow(&mut self, page: PictureId, length: usize, elapsed: Duration) {
        self.batches.iter_mut().for_each(|(_, age)| *age += elapsed);
        self.batches.retain(|&(start, age)| age < FADING_TIME && start < length);
        self.flash_age = self.flash_age.map(|age| age + elapsed).filter(|&age| age < FLASH_TIME);
        let (last_page, mut start) = std::mem::replace(&mut self.seen, (page, length));
        if last_page != page {
            self.batches.clear();
            self.flash_age = (std::mem::take(&mut start) > 0).then_some(Duration::ZERO);
        }
        // Marks that come within one step share a batch.
        if length > start && self.batches.back().is_none_or(|&(_, age)| age >= GLOW_STEP) {
            self.batches.push_back((start, Duration::ZERO));
        }
    }

    fn draw(&mut self, page: &Drawing) {
        let left =
            |age: Duration, of: Duration| (255.0 * (1.0 - age.div_duration_f32(of)).powi(2)) as u8;
        let paper =
            Theme::TUBE.paper.mix(FLASH, self.flash_age.map_or(0, |age| left(age, FLASH_TIME)));
        let mut light = Drawing::of_kind(PageKind::Glow);
        light.set_background(Some(Ink::Rgb(paper)));
        let ends = self.batches.iter().skip(1).map(|&(start, _)| start).chain([page.len()]);
        let (first, mut beam) = (page.len().saturating_sub(MAX_GLOWING), None);
        for (&(start, age), end) in self.batches.iter().zip(ends) {
            let ink = Ink::Rgb(Theme::TUBE.ink.mix(HOTTEST, left(age, FADING_TIME)));
            let marks = page
                .runs_from(start.max(first))
                .flat_map(|(pen, run)| run.iter().map(move |&mark| (pen, mark)));
            for (pen, mark) in marks
                .take(end.saturating_sub(start.max(first)))
                .filter(|(pen, _)| pen.operation == Operation::Draw)
            {
                let (Element::Line(_, at) | Element::Dot(at) | Element::Glyph(at, _)) = mark else {
                    continue;
                };
                light.draw(&Pen { ink, ..pen }, mark);
                beam = (age < 2 * GLOW_STEP).then_some(at);
            }
        }
        for (at, (weight, strength)) in beam.into_iter().flat_map(|at| SPOT.map(|ring| (at, ring)))
        {
            light.draw(
                &Pen { ink: Ink::Rgb(paper.mix(HOTTEST, strength)), weight, ..Pen::default() },
                Element::Line(at, at),
            );
        }
        self.light.exchange(light);
    }
}
