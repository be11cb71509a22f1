//! Builds a bitmap band by band.

use std::ops::Range;

use super::{Palette, Rules, kermit};
use crate::ascii::{CAN, ESC, SUB};
use crate::picture::{Bitmap, Pixel, PixelSize, Raster, Rgb};

pub const MAX_SIDE: usize = Raster::MAX_SIDE;
/// One sixel of this aspect ratio fills a VT340's screen from top to bottom.
const MAX_ASPECT: usize = 80;
const ST: u8 = 0x9c;

/// The parameters of the DCS that starts an image.
#[derive(Clone, Copy, Debug)]
pub struct Header {
    pub aspect_selector: u32,
    pub background_selector: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// The input is used up.
    Waiting,
    /// A band is complete.
    Band,
    /// The string ended. An ESC that ended it has not been consumed.
    Ended { by_escape: bool },
}

/// A command whose numbers are still arriving.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pending {
    Nothing,
    Repeat,
    Color,
    RasterAttributes,
}

#[derive(Clone)]
pub struct Decoder {
    palette: Palette,
    pen: Pixel,
    pending: Pending,
    numbers: [u32; 5],
    number_index: usize,

    /// The six pixels of each column of the current band, before the aspect ratio is applied.
    band: Vec<[Pixel; 6]>,
    /// The rows of the band that have any pixel, as a sixel.
    band_rows: u8,
    x: usize,
    top: usize,
    aspect: usize,
    /// The height of the current band, which may have had several aspect ratios.
    band_height: usize,
    last_band: Range<usize>,
    has_data: bool,
    /// Columns from here on could not be shown, so they are not kept.
    max_width: usize,

    bitmap: Bitmap,
    drawn: PixelSize,
    declared: PixelSize,
    damage: Range<usize>,
    transparent: bool,
    register: u32,
    /// Register 0 has been used as a pen, so it is not meant as the background.
    draws_with_zero: bool,
    /// A colour has been defined that would not show on black.
    has_dark_pen: bool,
    refused: bool,
    over_limit: bool,
}

impl Decoder {
    pub fn new(header: Header, palette: Palette, max_width: usize) -> Self {
        let is_on_page = matches!(palette.rules(), Rules::Page | Rules::Kermit);
        Self {
            pen: palette.first_pen(),
            palette,
            pending: Pending::Nothing,
            numbers: [0; 5],
            number_index: 0,
            band: Vec::new(),
            band_rows: 0,
            x: 0,
            top: 0,
            band_height: 0,
            last_band: 0..0,
            has_data: false,
            aspect: match header.aspect_selector {
                _ if is_on_page => 1,
                2 => 5,
                3 | 4 => 3,
                0 | 1 | 5 | 6 => 2,
                _ => 1,
            },
            max_width: max_width.min(MAX_SIDE),
            bitmap: Bitmap::default(),
            drawn: PixelSize::default(),
            declared: PixelSize::default(),
            damage: 0..0,
            transparent: header.background_selector == 1,
            register: Palette::FOREGROUND,
            draws_with_zero: false,
            has_dark_pen: false,
            refused: false,
            over_limit: false,
        }
    }

    pub fn feed(&mut self, input: &mut &[u8]) -> Progress {
        while let Some((&byte, rest)) = input.split_first() {
            if byte != ESC {
                *input = rest;
            }
            match byte {
                ESC | CAN | SUB | ST => {
                    // A VT340 forgets raster attributes that nothing follows.
                    if self.pending == Pending::RasterAttributes
                        && self.palette.rules() == Rules::Vt340
                    {
                        self.pending = Pending::Nothing;
                    }
                    self.begin(Pending::Nothing);
                    return Progress::Ended { by_escape: byte == ESC };
                }
                _ if self.refused => {}
                b'?'..=b'~' => {
                    self.sixel(byte - b'?');
                    self.plain_sixels(input);
                }
                b'0'..=b'9' => self.digits(byte, input),
                b';' => self.number_index = (self.number_index + 1).min(self.numbers.len()),
                b'!' => self.begin(Pending::Repeat),
                b'#' => self.begin(Pending::Color),
                b'"' => self.begin(Pending::RasterAttributes),
                b'$' => {
                    self.begin(Pending::Nothing);
                    self.x = 0;
                }
                b'-' => {
                    self.end_band();
                    self.top = (self.top + 6 * self.aspect).min(MAX_SIDE);
                    return Progress::Band;
                }
                // Line breaks and the like count for nothing, even inside a number.
                _ => {}
            }
        }
        Progress::Waiting
    }

    pub fn palette(&self) -> &Palette {
        &self.palette
    }

    /// For an SGR in the middle of the data, which Kermit allows.
    pub fn resume_with(&mut self, palette: Palette) {
        self.pen = if palette.first_pen() == self.palette.first_pen() {
            self.pen
        } else {
            palette.first_pen()
        };
        self.palette = palette;
    }

    pub fn refuse_rest(&mut self) {
        self.refused = true;
        self.band.clear();
        self.band_rows = 0;
    }

    /// Lets `decode` draw in `raster`, which keeps the image's pixels between the calls.
    pub fn draw_in<T>(&mut self, raster: &mut Raster, decode: impl FnOnce(&mut Self) -> T) -> T {
        std::mem::swap(&mut self.bitmap, &mut raster.bitmap);
        let result = decode(self);
        std::mem::swap(&mut self.bitmap, &mut raster.bitmap);
        result
    }

    /// Gives `raster` the size, the background and the colours that the image has so far.
    pub fn describe(&self, raster: &mut Raster) {
        raster.size = self.size();
        raster.background = self.background();
        raster.edition += 1;
        if self.palette.rules() == Rules::Vt340 {
            self.palette.colors().clone_into(&mut raster.palette);
        }
    }

    /// Completes the last band.
    pub fn finish(&mut self) {
        self.end_band();
    }

    /// Adds what there is of the current band to the bitmap.
    pub fn flush(&mut self) {
        if self.band_rows == 0 {
            return;
        }
        let rows = (u8::BITS - self.band_rows.leading_zeros()) as usize;
        let bottom = self.top + rows * self.aspect;
        self.over_limit |= bottom > MAX_SIDE;
        let bottom = bottom.min(MAX_SIDE);
        self.drawn.width = self.drawn.width.max(self.band.len());
        self.drawn.height = self.drawn.height.max(bottom);
        // Widening moves every row, so it is done in large steps.
        let stored = self.bitmap.size().width;
        let is_as_declared = self.drawn.width <= self.declared.width;
        let widest = if is_as_declared { self.size().width } else { self.max_width };
        let width = if self.drawn.width > stored { (2 * stored).min(widest) } else { 0 };
        self.bitmap.grow(PixelSize::new(width.max(self.drawn.width), bottom));
        for y in self.top..bottom {
            let row = (y - self.top) / self.aspect;
            for (pixel, column) in self.bitmap.row_mut(y).iter_mut().zip(&self.band) {
                *pixel = if column[row].is_clear() { *pixel } else { column[row] };
            }
        }
        let start = if self.damage.is_empty() { self.top } else { self.damage.start };
        self.damage = start..bottom.max(self.damage.end);
    }

    /// The rows that changed since the last call.
    pub fn take_damage(&mut self) -> Range<usize> {
        std::mem::replace(&mut self.damage, 0..0)
    }

    /// What was drawn, or what the header declared if that is more.
    pub fn size(&self) -> PixelSize {
        let width = self.drawn.width.max(self.declared.width.min(self.max_width));
        PixelSize::new(width, self.drawn.height.max(self.declared.height))
    }

    pub fn drawn_size(&self) -> PixelSize {
        self.drawn
    }

    /// Zero for a side that the header left open.
    pub fn declared_size(&self) -> PixelSize {
        self.declared
    }

    /// Whether any sixel has come, even a blank one.
    pub fn has_data(&self) -> bool {
        self.has_data
    }

    /// The rows of the band that was completed last.
    pub fn last_band(&self) -> Range<usize> {
        self.last_band.clone()
    }

    /// Whether the data ended with a move to a band that holds nothing.
    pub fn is_below_last_pixel(&self) -> bool {
        self.top >= self.drawn.height
    }

    /// The drawn pixels of row `y`, which may be fewer than the image is wide.
    pub fn row(&self, y: usize) -> &[Pixel] {
        if y < self.drawn.height { &self.bitmap.row(y)[..self.drawn.width] } else { &[] }
    }

    /// What shows where nothing was drawn: register 0, as on a VT340. But gnuplot draws its first
    /// curve with that register and its axes in black, and so needs white.
    pub fn background(&self) -> Pixel {
        let register = self.palette.background();
        match register.color() {
            _ if self.transparent => Pixel::CLEAR,
            Some(color)
                if self.draws_with_zero
                    && color != Rgb::BLACK
                    && self.palette.rules() == Rules::Private =>
            {
                Pixel::opaque(if self.has_dark_pen { Rgb::WHITE } else { Rgb::BLACK })
            }
            _ => register,
        }
    }

    /// Whether the image, or a part of it, was dropped for its size.
    pub fn is_over_limit(&self) -> bool {
        self.over_limit
    }

    #[cfg(test)]
    pub fn into_bitmap(mut self) -> Bitmap {
        let mut raster = Raster::from(std::mem::take(&mut self.bitmap));
        self.describe(&mut raster);
        raster.complete(self.drawn);
        raster.to_bitmap().into_owned()
    }

    /// Takes `first` and the digits that follow it.
    #[inline]
    fn digits(&mut self, first: u8, input: &mut &[u8]) {
        let Some(number) = self.numbers.get_mut(self.number_index) else { return };
        let append = |value: u32, digit: u8| (value * 10 + u32::from(digit - b'0')).min(1 << 24);
        let (mut value, mut rest) = (append(*number, first), *input);
        while let [digit @ b'0'..=b'9', after @ ..] = rest {
            (value, rest) = (append(value, *digit), after);
        }
        (*number, *input) = (value, rest);
    }

    #[inline]
    fn sixel(&mut self, bits: u8) {
        let mut count = 1;
        if self.pending != Pending::Nothing {
            if self.pending == Pending::Repeat {
                count = self.numbers[0].max(1) as usize;
            }
            self.begin(Pending::Nothing);
            self.draws_with_zero |= self.register == Palette::BACKGROUND;
        }
        self.has_data = true;
        self.band_height = self.band_height.max(6 * self.aspect);
        let start = self.x;
        self.x = (start + count).min(MAX_SIDE + 1);
        let is_kermit = self.palette.rules() == Rules::Kermit;
        // Kermit draws even the dots that are off, in the background colour.
        let touched = if is_kermit && !self.transparent { 0x3f } else { bits };
        if touched == 0 || self.refused {
            return;
        }
        if self.x > self.band.len() {
            self.over_limit |= self.x > MAX_SIDE && self.palette.rules() != Rules::Vt340;
            self.band.resize(self.x.min(self.max_width), [Pixel::CLEAR; 6]);
        }
        let end = self.x.min(self.band.len());
        for column in self.band.get_mut(start..end).unwrap_or_default() {
            if is_kermit {
                or_into_column(column, bits, self.pen);
            } else {
                paint_column(column, bits, self.pen);
            }
        }
        self.band_rows |= touched;
    }

    /// The sixels that follow another, as far as they lie within what the band has already.
    #[inline]
    fn plain_sixels(&mut self, input: &mut &[u8]) {
        if self.palette.rules() == Rules::Kermit || self.refused {
            return;
        }
        let (pen, mut rows, mut count) = (self.pen, 0, 0);
        let sixels = input.iter().map(|byte| byte.wrapping_sub(b'?')).take_while(|&bits| bits < 64);
        for (column, bits) in self.band.get_mut(self.x..).unwrap_or_default().iter_mut().zip(sixels)
        {
            paint_column(column, bits, pen);
            (rows, count) = (rows | bits, count + 1);
        }
        self.band_rows |= rows;
        self.x += count;
        *input = &input[count..];
    }

    /// Completes the pending command and starts `next`.
    #[inline]
    fn begin(&mut self, next: Pending) {
        match std::mem::replace(&mut self.pending, next) {
            Pending::Color => {
                let [register, model, values @ ..] = self.numbers;
                if self.number_index > 0 {
                    self.palette.define(register, model, values);
                }
                self.register = register;
                self.pen = self.palette.pen(register);
                self.has_dark_pen |= self
                    .pen
                    .color()
                    .is_some_and(|color| color.channels().iter().all(|&value| value < 48));
            }
            Pending::RasterAttributes if self.palette.rules() != Rules::Kermit => {
                self.apply_raster_attributes()
            }
            _ => {}
        }
        (self.numbers, self.number_index) = ([0; 5], 0);
    }

    fn apply_raster_attributes(&mut self) {
        let [tall, wide, width, height, _] = self.numbers.map(|number| number as usize);
        self.store_band();
        if wide != 0 {
            self.aspect = tall.div_ceil(wide).clamp(1, MAX_ASPECT);
        }
        if width > MAX_SIDE || height > MAX_SIDE {
            self.refused = true;
            self.over_limit = true;
        } else if !self.has_data {
            let or_earlier = |new, earlier| if new == 0 { earlier } else { new };
            self.declared.width = or_earlier(width, self.declared.width);
            self.declared.height = or_earlier(height, self.declared.height);
        }
    }

    fn end_band(&mut self) {
        self.begin(Pending::Nothing);
        self.store_band();
        self.last_band =
            self.top..self.top + std::mem::take(&mut self.band_height).max(6 * self.aspect);
    }

    fn store_band(&mut self) {
        self.flush();
        self.band.clear();
        self.band_rows = 0;
        self.x = 0;
    }
}

/// It has no branches: which dots are on cannot be predicted.
#[inline]
fn paint_column(column: &mut [Pixel; 6], bits: u8, pen: Pixel) {
    for (pixel, bit) in column.iter_mut().zip([1, 2, 4, 8, 16, 32]) {
        *pixel = std::hint::select_unpredictable(u32::from(bits) & bit != 0, pen, *pixel);
    }
}

fn or_into_column(column: &mut [Pixel; 6], bits: u8, pen: Pixel) {
    let number = |pixel: Pixel| pixel.register_number().unwrap_or(0);
    for (_, pixel) in column.iter_mut().enumerate().filter(|(row, _)| bits >> row & 1 == 1) {
        *pixel = Pixel::register(kermit::combine(number(*pixel), number(pen)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PENS: &str = "#1;2;100;0;0#2;2;0;100;0";

    fn decode(aspect_selector: u32, background_selector: u32, data: &str) -> Decoder {
        let mut decoder = Decoder::new(
            Header { aspect_selector, background_selector },
            Palette::new(Rules::Private),
            MAX_SIDE,
        );
        let data = format!("{data}\x1b\\");
        let mut input = data.as_bytes();
        while decoder.feed(&mut input) != (Progress::Ended { by_escape: true }) {}
        assert_eq!(input, b"\x1b\\");
        decoder.finish();
        decoder
    }

    /// Rows joined by `/`: r and g for the two pens, k for black and . for clear.
    fn rows(decoder: &Decoder) -> String {
        let bitmap = decoder.clone().into_bitmap();
        let letter = |pixel: &Pixel| match pixel.color() {
            None => '.',
            Some(Rgb(255, 0, 0)) => 'r',
            Some(Rgb(0, 255, 0)) => 'g',
            Some(Rgb::BLACK) => 'k',
            Some(_) => '?',
        };
        let row = |y| bitmap.row(y).iter().map(letter).collect::<String>();
        (0..bitmap.size().height).map(row).collect::<Vec<_>>().join("/")
    }

    fn picture(data: &str) -> String {
        rows(&decode(9, 1, &format!("{PENS}{data}")))
    }

    #[test]
    fn the_low_bit_is_on_top_and_later_colours_win() {
        assert_eq!(picture("#1@AB$#2??@"), "r.g/.rr");
        assert_eq!(picture("#1@-#2?@"), "r./../../../../../.g");
    }

    #[test]
    fn a_repeat_of_zero_is_one_and_another_command_cancels_it() {
        assert_eq!(picture("#1!3@!0@!@"), "rrrrr");
        assert_eq!(picture("!3#2@"), "g");
    }

    #[test]
    fn line_breaks_count_for_nothing_even_inside_a_number() {
        assert_eq!(picture("#1!1\r\n0@"), "r".repeat(10));
    }

    #[test]
    fn a_redefined_register_leaves_earlier_pixels_alone() {
        assert_eq!(picture("#1@#1;1;240;50;100@"), "rg");
    }

    #[test]
    fn the_declared_size_pads_but_never_clips() {
        assert_eq!(rows(&decode(0, 0, &format!("\"1;1;3;2{PENS}#1@"))), "rkk/kkk");
        assert_eq!(picture("\"1;1;1;1#1BB"), "rr/rr");
    }

    #[test]
    fn register_zero_is_the_background_unless_the_image_draws_with_it() {
        let corner = |data: &str| {
            decode(9, 0, &format!("#0;2;100;0;0{data}A")).into_bitmap().get(0, 0).color().unwrap()
        };
        assert_eq!(
            [corner("#2"), corner("#0"), corner("#7;2;0;0;0#0")],
            [Rgb(255, 0, 0), Rgb::BLACK, Rgb::WHITE]
        );
    }

    #[test]
    fn pixels_are_as_tall_as_the_header_or_the_raster_attributes_say() {
        assert_eq!(rows(&decode(0, 1, &format!("{PENS}#1@"))), "r/r");
        assert_eq!(picture("\"5;2#1@"), "r/r/r");
    }

    #[test]
    fn an_oversized_header_is_refused_and_oversized_data_is_cut() {
        let refused = decode(9, 0, "\"1;1;60000;60000~~~");
        assert!(refused.is_over_limit() && refused.size().area() == 0);
        let cut = decode(9, 0, "!999999999~");
        assert!(cut.is_over_limit() && cut.size() == PixelSize::new(MAX_SIDE, 6));
        assert!(!decode(9, 0, "!8192~").is_over_limit());
    }

    #[test]
    fn a_header_alone_allocates_nothing() {
        assert_eq!(decode(9, 0, "\"1;1;8000;8000@").into_bitmap().size(), PixelSize::new(1, 1));
    }
}
