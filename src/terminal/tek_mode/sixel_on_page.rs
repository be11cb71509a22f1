//! Sixel in Tek mode, which is drawn on the page with a pixel for each of Kermit's dots.

use super::Entry;
use crate::ascii::ESC;
use crate::graphics::sixel::{self, Progress, Rules, kermit};
use crate::picture::{Bitmap, Figure, Ink, Pen, Pixel, PixelSize, Point};
use crate::terminal::{Limit, Route, Terminal};

#[derive(Clone)]
pub struct SixelOnPage {
    decoder: sixel::Decoder,
    left: usize,
    top: usize,
    /// An ESC came, which in Kermit's Sixel may start a control sequence and not end the string.
    after_escape: bool,
}

impl Terminal {
    /// Kermit answers Sixel in text mode by clearing its graphics screen and drawing there.
    pub(in crate::terminal) fn enter_tek_for_image(&mut self) {
        self.enter_tek(Entry::NewPage);
        self.tek.decoder.make_text_opaque();
        self.begin_sixel_on_page();
    }

    /// The image starts at the top left corner of the beam's character cell.
    pub(super) fn begin_sixel_on_page(&mut self) {
        let (beam, size) = (self.tek.decoder.beam(), self.tek.decoder.pen().text);
        let left = (Point::dot_column(beam.x) as usize).min(Point::DOTS.width);
        let top = if beam.y >= size.top_line() {
            0
        } else {
            (Point::dot_row(beam.y) - 7).max(0) as usize
        };
        let decoder = sixel::Decoder::new(
            self.sixel_header(),
            self.tek.palette.clone(),
            Point::DOTS.width - left,
        );
        self.tek.interrupted = None;
        self.route =
            Route::SixelOnPage(Box::new(SixelOnPage { decoder, left, top, after_escape: false }));
    }

    pub(in crate::terminal) fn feed_sixel_on_page(&mut self, input: &mut &[u8]) {
        let Route::SixelOnPage(image) = &mut self.route else { return };
        if std::mem::take(&mut image.after_escape) {
            if input[0] != b'[' {
                self.end_sixel_on_page();
            } else if let Route::SixelOnPage(image) = std::mem::replace(&mut self.route, Route::Tek)
            {
                self.tek.palette = image.decoder.palette().clone();
                self.tek.interrupted = Some(image);
            }
            return self.feed_tek(&mut &[ESC][..]);
        }
        match image.decoder.feed(input) {
            Progress::Waiting => {}
            Progress::Band => self.draw_band(),
            Progress::Ended { by_escape: true }
                if image.decoder.palette().rules() == Rules::Kermit =>
            {
                image.after_escape = true;
                *input = &input[1..];
            }
            Progress::Ended { .. } => self.end_sixel_on_page(),
        }
    }

    pub(super) fn resume_sixel_on_page(&mut self) {
        if let Some(mut image) = self.tek.interrupted.take() {
            image.decoder.resume_with(self.tek.palette.clone());
            self.route = Route::SixelOnPage(image);
        }
    }

    /// The beam ends at the image's foot, in its first column.
    pub(in crate::terminal) fn end_sixel_on_page(&mut self) {
        let Route::SixelOnPage(image) = &mut self.route else { return };
        image.decoder.finish();
        self.draw_band();
        let Route::SixelOnPage(image) = std::mem::replace(&mut self.route, Route::Tek) else {
            return;
        };
        self.tek.palette = image.decoder.palette().clone();
        if self.tek.palette.rules() == Rules::Kermit {
            self.adopt_sixel_colors();
        }
        if !self.pages().current().is_blank() {
            let colors = self.tek.palette.lookup_table();
            self.change_page(|page| page.set_palette(&colors));
        }
        let (beam, foot) = (
            self.tek.decoder.beam(),
            (image.top + image.decoder.size().height) as f32 * Point::DOT.1,
        );
        self.tek
            .decoder
            .rest_at(Point::new(beam.x, beam.y.min((f32::from(Point::PAGE_HEIGHT) - foot) as u16)));
    }

    fn draw_band(&mut self) {
        if matches!(&self.route, Route::SixelOnPage(image) if image.decoder.is_over_limit()) {
            self.exceed(Limit::SixelSize);
        }
        let Route::SixelOnPage(image) = &mut self.route else { return };
        let (rows, is_kermit) =
            (image.decoder.take_damage(), image.decoder.palette().rules() == Rules::Kermit);
        let size = PixelSize::new(image.decoder.size().width, rows.len().min(Point::DOTS.height));
        // Past the foot of its screen, Kermit overwrites the bottom strip.
        let (x, y) = (
            image.left,
            if is_kermit {
                (image.top + rows.start).min(Point::DOTS.height - 6)
            } else {
                image.top + rows.start
            },
        );
        if size.area() == 0 || y >= Point::DOTS.height {
            return;
        }
        let mut bitmap = Bitmap::filled(size, image.decoder.background());
        rows.enumerate()
            .for_each(|(line, row)| bitmap.overlay_row(0, line, image.decoder.row(row)));
        if is_kermit {
            or_with_screen(&mut bitmap, x, y, &mut self.tek.dots);
        }
        let colors = image.decoder.palette().lookup_table();
        self.change_page(|page| {
            // An image's colours were chosen for a black screen.
            if page.is_blank() && page.background().is_none() && !is_kermit {
                page.set_background(Some(Ink::Indexed(0)));
            }
            page.set_palette(&colors);
            page.draw_figure(&Pen::default(), Figure::Image { x, y, bitmap });
        });
        self.show_page();
    }
}

fn or_with_screen(band: &mut Bitmap, left: usize, top: usize, dots: &mut Vec<u16>) {
    dots.resize(Point::DOTS.area(), 0);
    for (line, screen) in (0..band.size().height).zip(dots.chunks_mut(Point::DOTS.width).skip(top))
    {
        for (pixel, dot) in band.row_mut(line).iter_mut().zip(&mut screen[left..]) {
            if let Some(color) = pixel.register_number() {
                *dot = kermit::combine(*dot, color);
                *pixel = Pixel::register(*dot);
            }
        }
    }
}
