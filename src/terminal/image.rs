//! Draws a Sixel image on the text screen as it arrives.

use std::ops::Range;

use super::{Limit, Route, Terminal};
use crate::picture::{Bitmap, Pixel, PixelSize};
use crate::sixel::{self, Header, Palette, Progress, Rules};
use crate::vt::{Col, Command, Line, Mode, Position, Row, Screen, Size, Stamp};

#[derive(Clone)]
pub struct IncomingImage {
    decoder: sixel::Decoder,
    frame: Frame,
    /// The rows on the screen so far, the width of the narrowest and the background of the first.
    /// The image may outgrow the last two.
    shown: Option<(PixelSize, Pixel)>,
}

/// Where an image goes.
#[derive(Clone)]
struct Frame {
    /// The cursor when the image began, or the top left corner in display mode.
    origin: Position,
    /// The rows that may be drawn on.
    rows: Range<usize>,
    scrolls: bool,
    /// How many lines it has scrolled.
    scrolled: usize,
    /// The pixel row where the background begins. Text above it still shows.
    background_top: usize,
    placement: Stamp,
    /// The lowest of its lines that has been drawn on.
    last_line: usize,
    /// The screen that all this was reckoned for.
    size: Size,
}

/// How an image ended whose last line the cursor is still on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ImageEnd {
    LastBand,
    /// With a graphics newline, by which the program meant to get below it.
    BandBelow,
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
}

impl Terminal {
    pub(super) fn sixel_header(&self) -> Header {
        let sequence = self.parser.sequence();
        let aspect_selector = if self.config.square_pixels { 9 } else { sequence.selector(0) };
        Header { aspect_selector, background_selector: sequence.selector(1) }
    }

    pub(super) fn begin_image(&mut self) {
        let screen = &self.screen;
        let (cursor, margins, all) =
            (screen.cursor(), screen.scrolling_rows(), 0..screen.size().rows);
        let (origin, rows, scrolls) = match cursor.row.0 < margins.end {
            _ if screen.is_set(Mode::SixelDisplay) => (Position::default(), all, false),
            true => (cursor, margins.start.min(cursor.row.0)..margins.end, true),
            // Below the margins a VT340 draws nothing.
            false => {
                (cursor, if self.registers.rules() == Rules::Vt340 { 0..0 } else { all }, false)
            }
        };
        let is_private = screen.is_set(Mode::PrivateRegisters)
            && !std::mem::take(&mut self.registers_were_loaded);
        let palette =
            if is_private { Palette::new(Rules::Private) } else { self.registers.for_next_image() };
        let room = (screen.size().cols - origin.col.0) * screen.cell_size().width;
        let decoder = sixel::Decoder::new(
            self.sixel_header(),
            palette,
            if self.image_room.is_some() { usize::MAX } else { room },
        );
        let frame = Frame {
            origin,
            rows,
            scrolls,
            scrolled: 0,
            background_top: 0,
            placement: Stamp::fresh(),
            last_line: 0,
            size: screen.size(),
        };
        (self.has_had_image, self.ends_frame) = (true, false);
        self.route = Route::Sixel(Box::new(IncomingImage { decoder, frame, shown: None }));
    }

    pub(super) fn feed_image(&mut self, input: &mut &[u8]) {
        let Route::Sixel(image) = &mut self.route else { return };
        image.frame.follow_resize(&self.screen);
        let progress = image.decoder.feed(input);
        if image.decoder.is_over_limit() {
            self.limits.exceed(Limit::ImageSize);
        }
        let bytes = image.decoder.drawn_size().area() * size_of::<Pixel>();
        if bytes > 0 {
            // There may not be memory for both.
            self.last_image = None;
        }
        if self.image_room.is_some_and(|room| bytes > room) {
            image.decoder.refuse_rest();
        }
        match progress {
            Progress::Waiting => {}
            Progress::Band if image.is_vt340() => {
                image.show_band_as_vt340(image.decoder.has_data(), &mut self.screen);
                self.registers = image.decoder.palette().clone();
            }
            Progress::Band => image.show_new_rows(&mut self.screen),
            Progress::Ended { .. } => self.end_image(),
        }
    }

    pub(super) fn end_image(&mut self) {
        let Route::Sixel(mut image) = std::mem::replace(&mut self.route, Route::Text) else {
            return;
        };
        image.frame.follow_resize(&self.screen);
        image.decoder.finish();
        let is_blank = image.decoder.size().area() == 0;
        // A string that only defines colours can only be meant for the next.
        self.registers_were_loaded = is_blank && !image.decoder.has_data();
        if image.decoder.palette().rules() == self.registers.rules() {
            self.registers = image.decoder.palette().clone();
        }
        let last_line = match image.is_vt340() {
            true => image.finish_as_vt340(&mut self.screen),
            false if is_blank => return,
            false => image.finish(&mut self.screen),
        };
        self.ends_frame = true;
        if !self.screen.is_set(Mode::SixelDisplay) {
            self.place_cursor_after(&image, last_line);
        }
        if self.image_room.is_some() && !is_blank {
            let bitmap =
                Some(image.decoder.into_bitmap()).filter(|bitmap| bitmap.size().area() > 0);
            self.last_image = bitmap.or(self.last_image.take());
        }
    }

    fn place_cursor_after(&mut self, image: &IncomingImage, line: usize) {
        let (frame, mut col) = (&image.frame, image.frame.origin.col);
        if frame.rows.is_empty() {
            return;
        } else if self.screen.is_set(Mode::CursorRightOfImage) {
            col = col + image.decoder.size().width.div_ceil(self.screen.cell_size().width);
        } else if !image.is_vt340() {
            self.image_end = Some(if image.decoder.is_below_last_pixel() {
                ImageEnd::BandBelow
            } else {
                ImageEnd::LastBand
            });
        }
        let row = (frame.origin.row + line - frame.scrolled)
            .clamp(Row(frame.rows.start), Row(frame.rows.end - 1));
        self.screen.place_cursor(row, col);
        if col > self.screen.size().last_col() {
            self.screen.execute(Command::NextLine);
        }
    }
}

/// The rules of xterm: the image is a box, and scrolls only as far as its last pixel.
impl IncomingImage {
    fn show_new_rows(&mut self, screen: &mut Screen) {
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

    /// Returns the image's line that the cursor ends on.
    fn finish(&mut self, screen: &mut Screen) -> usize {
        self.show_new_rows(screen);
        let (size, cell) = (self.decoder.size(), screen.cell_size());
        let shown = self.shown.map_or(0, |(shown, _)| shown.height);
        let is_current = self.shown.is_some_and(|(shown, background)| {
            shown.width == size.width && background == self.decoder.background()
        });
        // What the header promised and no data filled is worth one screenful at most.
        let height = size.height.min(shown + screen.size().rows * cell.height);
        self.show_box(if is_current { shown } else { 0 }..height, screen);
        (height - 1) / cell.height
    }

    fn show_box(&mut self, rows: Range<usize>, screen: &mut Screen) {
        let (width, background) = (self.decoder.size().width, self.decoder.background());
        for line in self.frame.lines_of(&rows, screen) {
            self.frame.make_room_for(line, screen);
            self.frame.draw(line, &rows, width, background, |y| self.decoder.row(y), screen);
        }
    }
}

/// The rules of a VT340: the background is filled first, and each band must fit before it is drawn.
impl IncomingImage {
    fn is_vt340(&self) -> bool {
        self.decoder.palette().rules() == Rules::Vt340
    }

    /// The fill starts at the first band that has data, or else at the last.
    fn show_band_as_vt340(&mut self, starts_fill: bool, screen: &mut Screen) {
        let (cell, band, background) =
            (screen.cell_size().height, self.decoder.last_band(), self.decoder.background());
        let declared = self.decoder.declared_size();
        let or_all = |declared: usize| if declared == 0 { sixel::MAX_SIDE } else { declared };
        let fill = |frame: &mut Frame, rows: Range<usize>, screen: &mut Screen| {
            for line in frame.lines_of(&rows, screen).filter(|_| !background.is_clear()) {
                frame.draw(line, &rows, or_all(declared.width), background, |_| &[], screen);
            }
        };
        let room = self.frame.lines_shown() * cell;
        if self.shown.is_none() && starts_fill {
            (self.shown, self.frame.background_top) = (Some(Default::default()), band.start);
            fill(
                &mut self.frame,
                band.start..(band.start + or_all(declared.height)).min(room),
                screen,
            );
        }
        if band.end > room {
            // Never so far that the band's top would leave the margins.
            self.frame.make_room_for(
                (band.end / cell)
                    .min(band.start.div_ceil(cell) + self.frame.rows.len().saturating_sub(1)),
                screen,
            );
            let new_rows = room..self.frame.lines_shown() * cell;
            fill(&mut self.frame, new_rows, screen);
        }
        let (rows, width) = (self.decoder.take_damage(), self.decoder.drawn_size().width);
        for line in self.frame.lines_of(&rows, screen) {
            self.frame.draw(line, &rows, width, Pixel::CLEAR, |y| self.decoder.row(y), screen);
        }
    }

    /// The cursor ends on the line that holds the top of the last band, even an empty one.
    fn finish_as_vt340(&mut self, screen: &mut Screen) -> usize {
        self.show_band_as_vt340(true, screen);
        self.decoder.last_band().start / screen.cell_size().height
    }
}

impl Frame {
    /// After a resize the image goes on from wherever its last line has moved to.
    fn follow_resize(&mut self, screen: &Screen) {
        if std::mem::replace(&mut self.size, screen.size()) == screen.size() {
            return;
        }
        let is_ours = |line: &Line| {
            line.picture.as_ref().is_some_and(|picture| picture.placement == self.placement)
        };
        let row = screen.lines().rposition(is_ours).map_or(screen.cursor().row, Row);
        (self.origin.row, self.scrolled, self.rows) = (row, self.last_line, 0..screen.size().rows);
    }

    /// The image's lines that pixel `rows` lie on.
    fn lines_of(&self, rows: &Range<usize>, screen: &Screen) -> Range<usize> {
        let cell = screen.cell_size().height;
        if rows.is_empty() { 0..0 } else { rows.start / cell..rows.end.div_ceil(cell) }
    }

    /// How many of the image's lines have had a place on the screen.
    fn lines_shown(&self) -> usize {
        (self.rows.end + self.scrolled).saturating_sub(self.origin.row.0)
    }

    fn make_room_for(&mut self, line: usize, screen: &mut Screen) {
        while self.scrolls && line >= self.lines_shown() {
            screen.execute(Command::ScrollUp(1));
            self.scrolled += 1;
        }
    }

    /// Draws the part of `rows` that lies on `line`, if that is on the screen.
    fn draw<'a>(
        &mut self,
        line: usize,
        rows: &Range<usize>,
        width: usize,
        background: Pixel,
        pixels: impl Fn(usize) -> &'a [Pixel],
        screen: &mut Screen,
    ) {
        let Some(row) = (self.origin.row.0 + line)
            .checked_sub(self.scrolled)
            .filter(|row| self.rows.contains(row))
            .map(Row)
        else {
            return;
        };
        self.last_line = self.last_line.max(line);
        let (cell, left) = (screen.cell_size(), self.origin.col);
        let (x, top) = (left.0 * cell.width, line * cell.height);
        let cols = |count: usize| left..(left + count).min(Col(screen.size().cols));
        let (touched, filled) = (cols(width.div_ceil(cell.width)), cols(width / cell.width));
        if !background.is_clear() && self.background_top <= top && rows.end >= top + cell.height {
            screen.erase_beneath_picture(row, filled);
        }
        screen.draw_pixels(row, touched, self.placement, |bitmap: &mut Bitmap| {
            for y in rows.start.max(top)..rows.end.min(top + cell.height) {
                if !background.is_clear() {
                    bitmap.fill(x, y - top, PixelSize::new(width, 1), background);
                }
                bitmap.overlay_row(x, y - top, pixels(y));
            }
        });
    }
}
