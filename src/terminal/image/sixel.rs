//! Draws a Sixel image on the text screen as it arrives.

use std::ops::Range;

use super::{Anchor, Spot};
use crate::graphics::sixel::{self, Header, Palette, Progress, Rules};
use crate::picture::{Picture, PictureId, Pixel, PixelSize, Point, Raster, Store};
use crate::terminal::{Limit, Route, Terminal};
use crate::vt::{Command, Fit, Mode, Pin, Placement, Position, Screen, Stamp};

#[derive(Clone)]
pub struct IncomingImage {
    decoder: sixel::Decoder,
    anchor: Anchor,
    picture: PictureId,
    pin: Pin,
    /// The ids of the placements: of a VT340's fill, and of the image above that.
    placements: [Stamp; 2],
    /// The rows on the screen so far, the width of the narrowest and the background of the first.
    /// The image may outgrow the last two.
    shown: Option<(PixelSize, Pixel)>,
    /// The cursor and the count of scrolls when it began.
    start: (Position, u64),
}

/// How an image ended whose last line the cursor is still on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ImageEnd {
    /// It has no other line, and so may be a frame that the next image replaces.
    OnlyLine,
    LastBand,
    /// With a graphics newline, by which the program meant to get below it.
    BandBelow,
    /// The cursor is right of it.
    Beside,
}

impl ImageEnd {
    /// Most image tools end without a newline. What would be written over the image's last line
    /// goes below it instead, if it is plain that the program did not mean that.
    pub fn needs_new_line(self, next: &Command) -> bool {
        match next {
            // A line editor announces its prompt with this mode.
            Command::SetModes(list, true) => list.contains(Mode::BracketedPaste),
            Command::PrintAscii(_) | Command::Print(_) => self == Self::BandBelow,
            _ => false,
        }
    }

    /// Whether the program is still where the image left it after `command`.
    pub fn outlasts(command: &Command) -> bool {
        match command {
            Command::SetModes(list, _) => !list
                .modes()
                .any(|mode| mode == Mode::Origin || Mode::ALTERNATE_SCREENS.contains(&mode)),
            _ => matches!(
                command,
                Command::Report(_)
                    | Command::Renditions(_)
                    | Command::Host(_)
                    | Command::Colors { .. }
                    | Command::Mark(_)
                    | Command::ShellReport(..)
            ),
        }
    }
}

impl Terminal {
    pub(in crate::terminal) fn sixel_header(&self) -> Header {
        let sequence = self.parser.sequence();
        // Today's terminals ignore the parameter, so an image that leaves it out means square.
        let is_left_out = sequence.selector(0) == 0 && self.screen.setup().model.is_modern();
        let is_square = self.config.square_pixels.unwrap_or(is_left_out);
        let aspect_selector = if is_square { 9 } else { sequence.selector(0) };
        Header { aspect_selector, background_selector: sequence.selector(1) }
    }

    pub(in crate::terminal) fn begin_image(&mut self) {
        // One image straight after another is meant to go below it, as lsix's rows are.
        if self
            .image_end
            .take()
            .is_some_and(|end| matches!(end, ImageEnd::LastBand | ImageEnd::BandBelow))
        {
            self.screen.execute(Command::Index);
        }
        let screen = &self.screen;
        let is_private = screen.is_set(Mode::PrivateRegisters)
            && !std::mem::take(&mut self.registers_were_loaded);
        let palette =
            if is_private { Palette::new(Rules::Private) } else { self.registers.for_next_image() };
        let pin = Pin {
            shrinks: screen.setup().model.is_modern(),
            has_background: palette.rules() != Rules::Vt340,
            ..Pin::new(screen.cell_size())
        };
        let anchor = self.anchor_for_sixel();
        let mut decoder = sixel::Decoder::new(self.sixel_header(), palette, sixel::MAX_SIDE);
        if self.exceeded_limits.contains(&Limit::ImageHistory) {
            decoder.refuse_rest();
        }
        self.route = Route::Sixel(Box::new(IncomingImage {
            decoder,
            start: (anchor.origin, screen.tally().scrolls),
            anchor,
            picture: self.pictures.add(Picture::Raster(Raster::default())),
            pin,
            placements: [Stamp::fresh(), Stamp::fresh()],
            shown: None,
        }));
        self.has_had_image = true;
        self.ends_frame = false;
    }

    fn anchor_for_sixel(&self) -> Anchor {
        if self.screen.is_set(Mode::SixelDisplay) {
            return Anchor::at_home(&self.screen);
        }
        let mut anchor = Anchor::at_cursor(&self.screen);
        // Below the margins a VT340 draws nothing.
        let is_below_margins = anchor.origin.row.0 >= self.screen.scrolling_rows().end;
        if is_below_margins && self.registers.rules() == Rules::Vt340 {
            anchor.rows = 0..0;
        }
        anchor
    }

    pub(in crate::terminal) fn feed_image(&mut self, input: &mut &[u8]) {
        let Route::Sixel(image) = &mut self.route else { return };
        image.anchor.follow_resize(image.placements, &self.screen);
        let progress = image.decode(&mut self.pictures, |decoder| decoder.feed(input));
        let (picture, is_over_limit) = (image.picture, image.decoder.is_over_limit());
        match progress {
            Progress::Waiting => {}
            Progress::Band => {
                image.publish(&mut self.pictures);
                if image.is_vt340() {
                    let starts_fill = image.decoder.has_data();
                    image.show_band_as_vt340(starts_fill, &mut self.screen, &mut self.pictures);
                    self.registers = image.decoder.palette().clone();
                } else {
                    image.show_new_rows(&mut self.screen);
                }
                self.make_room_for_image(picture);
            }
            Progress::Ended { .. } => self.end_image(),
        }
        if is_over_limit {
            self.exceed(Limit::SixelSize);
        }
    }

    /// Older pictures go, unless all are wanted: then this one does, and those after it.
    fn make_room_for_image(&mut self, picture: PictureId) {
        let is_full = self.pictures.memory_used() > Store::MAX_BYTES;
        if self.keeps_every_image && is_full && self.pictures.listed().nth(1).is_some() {
            if let Route::Sixel(image) = &mut self.route {
                image.decoder.refuse_rest();
            }
            self.pictures.remove(picture);
            self.exceed(Limit::ImageHistory);
        }
        self.trim_pictures(picture);
    }

    pub(in crate::terminal) fn end_image(&mut self) {
        let Route::Sixel(mut image) = std::mem::replace(&mut self.route, Route::Text) else {
            return;
        };
        image.decode(&mut self.pictures, sixel::Decoder::finish);
        let (size, drawn) = (image.decoder.size(), image.decoder.drawn_size());
        // A string that only defines colours can only be meant for the next.
        self.registers_were_loaded = size.area() == 0 && !image.decoder.has_data();
        self.settle_image(&mut image);
        if size.area() == 0 {
            self.pictures.remove(image.picture);
        }
        image.change_raster(&mut self.pictures, |_, raster| raster.complete(drawn));
        self.make_room_for_image(image.picture);
        let spot = Spot { origin: image.start.0, scrolls: image.start.1, size };
        self.clear_up_after(&image.placements, image.picture, spot);
        // A few bytes can fill the screen.
        let screen = self.screen.size().cols * self.screen.size().rows * image.pin.cell.area();
        let dot = Point::DOT.0 * Point::DOT.1;
        self.unpainted_work += (size.area().min(screen) as f32 * dot) as u64;
    }

    /// Shows what there is of the image as if that were all.
    pub(in crate::terminal) fn interrupt_image(&mut self, image: &mut IncomingImage) {
        image.decode(&mut self.pictures, sixel::Decoder::flush);
        self.settle_image(image);
    }

    /// Draws the image's last rows, and leaves the cursor and the registers as its end does.
    fn settle_image(&mut self, image: &mut IncomingImage) {
        image.anchor.follow_resize(image.placements, &self.screen);
        image.publish(&mut self.pictures);
        if image.decoder.palette().rules() == self.registers.rules() {
            self.registers = image.decoder.palette().clone();
            self.share_colors_with_regis();
        }
        let last_line = match image.is_vt340() {
            true => image.finish_as_vt340(&mut self.screen, &mut self.pictures),
            false if image.decoder.size().area() == 0 => return,
            false => image.finish(&mut self.screen),
        };
        self.ends_frame = true;
        if !self.screen.is_set(Mode::SixelDisplay) {
            self.place_cursor_after(image, last_line);
        }
    }

    fn place_cursor_after(&mut self, image: &IncomingImage, line: usize) {
        let Some(row) = image.anchor.nearest_row(line) else { return };
        let mut col = image.anchor.origin.col;
        if self.screen.is_set(Mode::CursorRightOfImage) {
            col = col + image.width().div_ceil(image.pin.cell.width);
        } else if !image.is_vt340() {
            self.image_end = Some(if image.decoder.is_below_last_pixel() {
                ImageEnd::BandBelow
            } else if line == 0 {
                ImageEnd::OnlyLine
            } else {
                ImageEnd::LastBand
            });
        }
        self.screen.place_cursor(row, col);
        if col > self.screen.size().last_col() {
            self.screen.execute(Command::NextLine);
        }
    }
}

impl IncomingImage {
    /// After an interruption, whose echo may have scrolled the image or been written over it.
    pub fn resume(&mut self, screen: &Screen) {
        self.anchor.find_last_line(self.placements, screen);
        if !self.is_vt340() {
            self.shown = None;
        }
    }

    fn decode<T>(
        &mut self,
        pictures: &mut Store,
        decode: impl FnOnce(&mut sixel::Decoder) -> T,
    ) -> T {
        if pictures.get(self.picture).is_none() {
            self.decoder.refuse_rest();
            return decode(&mut self.decoder);
        }
        self.change_raster(pictures, |decoder, raster| decoder.draw_in(raster, decode))
            .expect("the picture is there, and is a raster")
    }

    /// Makes what has been decoded visible, on the lines that have a slice and in the list.
    fn publish(&mut self, pictures: &mut Store) {
        self.change_raster(pictures, |decoder, raster| decoder.describe(raster));
        if self.decoder.size().area() > 0 {
            pictures.list(self.picture);
        }
    }

    fn change_raster<T>(
        &mut self,
        pictures: &mut Store,
        change: impl FnOnce(&mut sixel::Decoder, &mut Raster) -> T,
    ) -> Option<T> {
        pictures.change(self.picture, |picture| match picture {
            Picture::Raster(raster) => Some(change(&mut self.decoder, raster)),
            Picture::Drawing(_) => None,
        })?
    }

    fn placement(&self) -> Placement {
        Placement { id: self.placements[1], ..Placement::new(self.picture, Fit::Pinned(self.pin)) }
    }

    /// In the screen's pixels.
    fn width(&self) -> usize {
        self.pin.scaled(self.decoder.size().width)
    }

    /// The image's lines that `rows` of its pixels lie on.
    fn lines_of(&self, rows: &Range<usize>) -> Range<usize> {
        let (cell, bottom) = (self.pin.cell.height, self.pin.scaled(rows.end));
        let top = self.pin.scaled(rows.start).min(bottom.saturating_sub(1));
        if rows.is_empty() { 0..0 } else { top / cell..bottom.div_ceil(cell) }
    }
}

/// The rules of xterm: the image is a box, and scrolls only as far as its last pixel.
impl IncomingImage {
    fn show_new_rows(&mut self, screen: &mut Screen) {
        self.fit_window(screen);
        let damage = self.decoder.take_damage();
        if damage.is_empty() {
            return;
        }
        // Empty bands that were skipped still need their background.
        let (size, background) = self
            .shown
            .unwrap_or((PixelSize::new(self.decoder.size().width, 0), self.decoder.background()));
        self.show_box(damage.start.min(size.height)..damage.end, screen);
        self.shown = Some((PixelSize::new(size.width, size.height.max(damage.end)), background));
    }

    /// Shrinks an image that has turned out wider than the window, and starts placing it anew.
    fn fit_window(&mut self, screen: &mut Screen) {
        let width = self.decoder.size().width;
        let scale = self.anchor.room(screen) as f32 / width as f32;
        if self.pin.shrinks
            && width > screen.size().cols * self.pin.cell.width
            && scale < self.pin.scale
        {
            screen.remove_slices(|slice| slice.placement.id == self.placements[1]);
            self.pin.scale = scale;
            if let Some((shown, _)) = self.shown.take() {
                self.show_box(0..shown.height, screen);
            }
        }
    }

    /// Returns the image's line that the cursor ends on.
    fn finish(&mut self, screen: &mut Screen) -> usize {
        self.show_new_rows(screen);
        let size = self.decoder.size();
        let shown = self.shown.map_or(0, |(shown, _)| shown.height);
        let is_current = self.shown.is_some_and(|(shown, background)| {
            shown.width == size.width && background == self.decoder.background()
        });
        // What the header promised and no data filled is worth one screenful at most.
        let screenful = (screen.size().rows * self.pin.cell.height) as f32 / self.pin.scale;
        let height =
            size.height.min(shown.max(self.decoder.drawn_size().height) + screenful as usize);
        self.show_box(if is_current { shown } else { 0 }..height, screen);
        self.lines_of(&(0..height)).end - 1
    }

    fn show_box(&mut self, rows: Range<usize>, screen: &mut Screen) {
        let filled_lines = self.pin.scaled(rows.end) / self.pin.cell.height;
        for line in self.lines_of(&rows) {
            self.anchor.make_room_for(line, screen);
            if line < filled_lines && !self.decoder.background().is_clear() {
                self.anchor.hide_text(line, self.width(), screen);
            }
            self.anchor.cover(line, self.width(), self.placement(), screen);
        }
    }
}

/// The rules of a VT340: the background is filled first, and each band must fit before it is drawn.
impl IncomingImage {
    fn is_vt340(&self) -> bool {
        self.decoder.palette().rules() == Rules::Vt340
    }

    /// The fill starts at the first band that has data, or else at the last.
    fn show_band_as_vt340(&mut self, starts_fill: bool, screen: &mut Screen, pictures: &mut Store) {
        let (cell, band) = (self.pin.cell.height, self.decoder.last_band());
        let room = self.anchor.lines_shown() * cell;
        if self.shown.is_none() && starts_fill {
            self.shown = Some(Default::default());
            let height = or_all(self.decoder.declared_size().height);
            self.fill(band.start..(band.start + height).min(room), screen, pictures);
        }
        if band.end > room {
            // Never so far that the band's top would leave the margins.
            let lowest = band.start.div_ceil(cell) + self.anchor.rows.len().saturating_sub(1);
            self.anchor.make_room_for((band.end / cell).min(lowest), screen);
            self.fill(room..self.anchor.lines_shown() * cell, screen, pictures);
        }
        let damage = self.decoder.take_damage();
        for line in self.lines_of(&damage) {
            self.anchor.cover(line, self.decoder.drawn_size().width, self.placement(), screen);
        }
    }

    /// Lays the background over `rows`, as a picture of its own beneath the image.
    fn fill(&mut self, rows: Range<usize>, screen: &mut Screen, pictures: &mut Store) {
        let (background, lines) = (self.decoder.background(), self.lines_of(&rows));
        if background.is_clear() || lines.is_empty() {
            return;
        }
        let (cell, width) = (self.pin.cell, or_all(self.decoder.declared_size().width));
        let size = PixelSize::new(width, rows.len());
        let picture =
            pictures.add(Picture::Raster(Raster { size, background, ..Raster::default() }));
        pictures.mark_as_passing(picture);
        let fit = Fit::Pinned(Pin { top: rows.start, ..Pin::new(cell) });
        let placement = Placement { id: self.placements[0], ..Placement::new(picture, fit) };
        for line in lines {
            if rows.start <= line * cell.height && rows.end >= (line + 1) * cell.height {
                self.anchor.hide_text(line, width, screen);
            }
            self.anchor.cover(line, width, placement, screen);
        }
    }

    /// The cursor ends on the line that holds the top of the last band, even an empty one.
    fn finish_as_vt340(&mut self, screen: &mut Screen, pictures: &mut Store) -> usize {
        self.show_band_as_vt340(true, screen, pictures);
        self.decoder.last_band().start / self.pin.cell.height
    }
}

/// A side that the header left open is filled as far as the screen goes.
fn or_all(declared: usize) -> usize {
    if declared == 0 { sixel::MAX_SIDE } else { declared }
}
