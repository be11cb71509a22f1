//! The DEC locator: the mouse, as DECterm reports it.

use std::ops::RangeInclusive;

use super::Screen;
use crate::vt::Sequence;
use crate::vt::command::LocatorOrder;

/// The bits of the left, middle and right button in a report.
const BUTTON_BITS: [u8; 3] = [4, 2, 1];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocatorEvent {
    /// The buttons count from the left one.
    Pressed(usize),
    Released,
    Moved,
}

#[derive(Clone, Default)]
pub struct Locator {
    is_on: bool,
    is_one_shot: bool,
    is_in_pixels: bool,
    reports_presses: bool,
    reports_releases: bool,
    /// The rows and the columns that it may be in without a report.
    filter: Option<[RangeInclusive<usize>; 2]>,
    /// In cells, with their fractions.
    at: (f32, f32),
    held: Vec<usize>,
}

impl Screen {
    pub fn has_locator_on(&self) -> bool {
        self.locator.is_on
    }

    /// `at` is across and down, in cells.
    pub fn move_locator(&mut self, at: (f32, f32), event: LocatorEvent) {
        self.locator.at = at;
        self.check_filter();
        match event {
            LocatorEvent::Pressed(button) => {
                self.locator.held.retain(|&held| held != button);
                self.locator.held.push(button);
                if self.locator.reports_presses {
                    self.report_locator(2 + 2 * button);
                }
            }
            LocatorEvent::Released => {
                if let Some(button) =
                    self.locator.held.pop().filter(|_| self.locator.reports_releases)
                {
                    self.report_locator(3 + 2 * button);
                }
            }
            LocatorEvent::Moved => {}
        }
    }

    pub(super) fn order_locator(&mut self, order: LocatorOrder, sequence: &Sequence) {
        let (place, locator) = (self.locator_place(), &mut self.locator);
        match order {
            LocatorOrder::Enable => {
                locator.is_on = matches!(sequence.selector(0), 1 | 2);
                locator.is_one_shot = sequence.selector(0) == 2;
                locator.is_in_pixels = sequence.selector(1) == 1;
                locator.filter = None;
            }
            LocatorOrder::SelectEvents => {
                for index in 0..sequence.len().max(1) {
                    match sequence.selector(index) {
                        0 => {
                            (locator.reports_presses, locator.reports_releases, locator.filter) =
                                (false, false, None)
                        }
                        choice @ (1 | 2) => locator.reports_presses = choice == 1,
                        choice @ (3 | 4) => locator.reports_releases = choice == 3,
                        _ => {}
                    }
                }
            }
            LocatorOrder::SetFilter => {
                let edge = |index: usize| sequence.nonzero(index).unwrap_or(place[index % 2]);
                locator.filter = Some([edge(0)..=edge(2), edge(1)..=edge(3)]);
                self.check_filter();
            }
            LocatorOrder::Report if locator.is_on => self.report_locator(1),
            LocatorOrder::Report => self.send("\x1b[0&w"),
        }
    }

    fn check_filter(&mut self) {
        const LEFT_FILTER: usize = 10;
        let [row, col] = self.locator_place();
        if self
            .locator
            .filter
            .take_if(|[rows, cols]| !rows.contains(&row) || !cols.contains(&col))
            .is_some()
        {
            self.report_locator(LEFT_FILTER);
        }
    }

    /// Its row and column, from one.
    fn locator_place(&self) -> [usize; 2] {
        let (Locator { at: (across, down), is_in_pixels, .. }, cell) =
            (&self.locator, self.cell_size);
        let place = |cells: f32, most: usize, pixels: usize| {
            let unit = if *is_in_pixels { pixels } else { 1 };
            ((cells * unit as f32) as usize + 1).min(most * unit)
        };
        [place(*down, self.size.rows, cell.height), place(*across, self.size.cols, cell.width)]
    }

    /// DECLRP
    fn report_locator(&mut self, event: usize) {
        if self.locator.is_on {
            self.locator.is_on = !self.locator.is_one_shot;
            let buttons: u8 = self.locator.held.iter().map(|&button| BUTTON_BITS[button]).sum();
            let ([row, col], page) = (self.locator_place(), self.pages.displayed + 1);
            self.send(&format!("\x1b[{event};{buttons};{row};{col};{page}&w"));
        }
    }
}
