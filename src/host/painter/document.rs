//! Paints a run of lines from top to bottom, scrolling the host as far as they need.

use std::borrow::Cow;

use super::Painter;
use crate::host::Graphics;
use crate::host::backends::StripJob;
use crate::host::protocols::placeholders;
use crate::host::screen::Change;
use crate::scene::{Budget, PixelGrid, Scene, Strip, StripRule};
use crate::vt::{Line, Row};

impl Painter {
    /// The first line of `document` is the host's top row, and its last will be the bottom one.
    pub(super) fn paint_document(&mut self, document: &[Cow<Line>], scene: &Scene) {
        let (rows, symbols) = (self.host.size.rows, scene.screen.symbols());
        let (scrolls, rule) = (document.len() - rows, self.strip_rule());
        let (mut index, mut top) = (0, 0);
        while let Some(line) = document.get(index) {
            let strip = line.slices.as_ref().and_then(|_| rule.leading(&document[index..]));
            let height = strip.as_ref().map_or(1, |strip| strip.lines.len());
            let needed = height + usize::from(strip.is_some() && self.backend.draws_into_cells());
            while index + needed > top + rows && top < scrolls.min(index) {
                self.host.scroll();
                top += 1;
            }
            let row = Row(index - top);
            if let Some(strip) = strip {
                let budget = if index < scrolls { Budget::Unlimited } else { self.budget };
                if !self.waits_for_its_place(row, &strip) {
                    self.paint_strip(row, strip, &document[index..index + height], budget, scene);
                }
            } else if index >= scrolls || !self.host.paint_passing_line(row, line, symbols) {
                if self.host.shown[row.0].may_have_pixels() {
                    self.backend.vacate_row(row, &mut self.host, symbols);
                }
                let next = document.get(index + 1).filter(|next| self.host.can_wrap(line, next));
                self.host.has_erased_whole_row = false;
                self.host.paint_text_line(row, line, next.is_some(), symbols);
                if self.host.has_erased_whole_row && row > Row(0) {
                    self.host.restore_wrap_into(row, &document[index - 1], line, symbols);
                }
                if let Some(next) = next.filter(|_| !self.host.shown[row.0].wrapped) {
                    top += usize::from(self.host.wrap_into(row, line, next, symbols));
                }
            }
            index += height;
        }
        if scrolls > 0 && self.host.has_pictures() {
            self.backend.pictures_moved();
        }
        for placement in self.host.retired.drain(..) {
            placement.delete(&mut self.host.writer.out);
        }
    }

    fn strip_rule(&self) -> StripRule {
        let (size, capabilities) = (self.host.size, self.host.capabilities);
        let rule = StripRule::new(PixelGrid::pixels(capabilities.cell, size.cols));
        let rows = size.rows - usize::from(self.backend.draws_into_cells());
        StripRule {
            most_lines: rule.most_lines.min(rows.clamp(1, placeholders::MAX_CELLS)),
            // A Sixel host remembers few images.
            joins_stacks: capabilities.graphics == Graphics::Sixel,
            ..rule
        }
    }

    fn paint_strip(
        &mut self,
        top: Row,
        mut strip: Strip,
        lines: &[Cow<Line>],
        budget: Budget,
        scene: &Scene,
    ) {
        // A line in the last row waits for its pixels until it has moved up.
        let last_row = self.host.size.last_row();
        if self.backend.draws_into_cells() && top + lines.len() > last_row {
            strip.lines.pop();
            let symbols = scene.screen.symbols();
            self.host.paint_text_line(last_row, &lines[strip.lines.len()], false, symbols);
        }
        let count = strip.lines.len();
        if budget == Budget::Unlimited {
            let pictures = self.host.pictures_mut(top, count);
            pictures.filter(|shown| shown.is_draft).for_each(|shown| shown.version = None);
        }
        let change = self.host.note_versions(top, &strip, scene);
        self.compositor.set_budget(budget);
        let mut job =
            StripJob { top, strip, lines, change, scene, compositor: &mut self.compositor };
        if count > 0 {
            self.backend.paint_strip(&mut job, &mut self.host);
        }
        let is_settled = job.change != Change::None || job.strip.width() == 0;
        let is_draft = self.compositor.take_draft_flag();
        if is_settled {
            self.host.pictures_mut(top, count).for_each(|shown| shown.is_draft = is_draft);
        }
    }
}
