//! A drawing as bytes, so that it is still vectors at the other end.
//!
//! It is zlib around a series of records, each a tag and its fields, with the low byte first.
//! What is read is kept within the ranges that the decoders would give.

use miniz_oxide::{deflate, inflate};

use crate::picture::PageKind;
use crate::picture::{
    Bitmap, Dash, Drawing, Element, Figure, Ink, Operation, Pattern, Pen, Pixel, PixelSize, Point,
    Rgb, TextSize,
};

const MAX_INFLATED: usize = 32 << 20;
const MAX_COORDINATE: u16 = 2 * Point::PAGE_WIDTH;
const MAX_WEIGHT: u8 = 16;
const MAX_TEXT_SIDE: u16 = 16000;

const BACKGROUND: u8 = b'b';
const PALETTE: u8 = b'c';
const PEN: u8 = b'p';
/// The rest of the last pen, on a ReGIS page. It also starts a stroke.
const REGIS_PEN: u8 = b'q';
/// It comes first.
const REGIS_PAGE: u8 = b'R';
const COLOR_MAP: u8 = b'm';
const LINE: u8 = b'l';
/// A line from the end of the last.
const LINE_ON: u8 = b'o';
const DOT: u8 = b'd';
const GLYPH: u8 = b'g';
const RECTANGLE: u8 = b'r';
const PANEL: u8 = b'a';
const IMAGE: u8 = b'i';

const OPERATIONS: [Operation; 4] =
    [Operation::Draw, Operation::Erase, Operation::Xor, Operation::Overwrite];

/// `None` if it is too large to be read back.
pub fn encode(drawing: &Drawing) -> Option<Vec<u8>> {
    let mut out = Writer(Vec::new());
    let is_regis = drawing.kind() == PageKind::Regis;
    if is_regis {
        out.byte(REGIS_PAGE);
    }
    for (entry, &ink) in (0..=u8::MAX).zip(drawing.color_map()) {
        out.byte(COLOR_MAP).byte(entry).ink(ink);
    }
    if let Some(ink) = drawing.background() {
        out.byte(BACKGROUND).ink(ink);
    }
    out.byte(PALETTE).short(drawing.palette().len() as u16);
    for color in drawing.palette() {
        out.0.extend(color.channels());
    }
    let mut last_end = None;
    for (pen, elements) in drawing.runs_from(0) {
        out.byte(PEN).pen(pen);
        if is_regis {
            out.byte(REGIS_PEN).bytes(&[pen.slant as u8, pen.stretch.0, pen.stretch.1, pen.planes]);
        }
        for &element in elements {
            match element {
                Element::Line(from, to) if last_end.replace(to) == Some(from) => {
                    out.byte(LINE_ON).point(to)
                }
                Element::Line(from, to) => out.byte(LINE).point(from).point(to),
                Element::Dot(at) => out.byte(DOT).point(at),
                Element::Glyph(at, character) => out.byte(GLYPH).point(at).long(character.into()),
                Element::Rectangle(low, high) => out.byte(RECTANGLE).point(low).point(high),
                Element::Figure(number) => out.figure(drawing.figure(number)),
            };
            if out.0.len() > MAX_INFLATED {
                return None;
            }
        }
    }
    Some(deflate::compress_to_vec_zlib(&out.0, 1))
}

pub fn decode(bytes: &[u8]) -> Option<Drawing> {
    let records = inflate::decompress_to_vec_zlib_with_limit(bytes, MAX_INFLATED).ok()?;
    let (mut input, mut drawing) = (Reader(&records), Drawing::default());
    let (mut pen, mut last_end) = (Pen::default(), Point::default());
    while let Some(tag) = input.byte() {
        match tag {
            BACKGROUND => drawing.set_background(Some(input.ink()?)),
            PALETTE => {
                let colors: Option<Vec<_>> = (0..input.short()?).map(|_| input.color()).collect();
                drawing.set_palette(&colors?);
            }
            PEN => pen = input.pen()?,
            REGIS_PAGE => drawing = Drawing::of_kind(PageKind::Regis),
            COLOR_MAP => drawing.define_entry(input.byte()?, input.ink()?),
            REGIS_PEN => {
                let [slant, across, down, planes] = input.bytes()?;
                pen = Pen {
                    slant: (slant as i8).clamp(-45, 45),
                    stretch: (across.max(1), down.max(1)),
                    planes: planes % 16,
                    ..pen
                };
                drawing.end_run();
            }
            LINE | LINE_ON => {
                let from = if tag == LINE { input.point()? } else { last_end };
                last_end = input.point()?;
                drawing.draw(&pen, Element::Line(from, last_end));
            }
            DOT => drawing.draw(&pen, Element::Dot(input.point()?)),
            GLYPH => {
                let at = input.point()?;
                // On a host without pixels it is printed.
                let character = char::from_u32(input.long()?).filter(|it| !it.is_control());
                drawing.draw(&pen, Element::Glyph(at, character.unwrap_or(' ')));
            }
            RECTANGLE => {
                let (low, high) = (input.point()?, input.point()?);
                let high = Point::new(high.x.max(low.x), high.y.max(low.y));
                drawing.draw(&pen, Element::Rectangle(low, high));
            }
            PANEL => drawing.draw_figure(&pen, input.panel()?),
            IMAGE => drawing.draw_figure(&pen, input.image()?),
            _ => return None,
        }
    }
    drawing.shrink_to_fit();
    Some(drawing)
}

struct Writer(Vec<u8>);

impl Writer {
    fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.0.extend_from_slice(bytes);
        self
    }

    fn byte(&mut self, byte: u8) -> &mut Self {
        self.bytes(&[byte])
    }

    fn short(&mut self, number: u16) -> &mut Self {
        self.bytes(&number.to_le_bytes())
    }

    fn long(&mut self, number: u32) -> &mut Self {
        self.bytes(&number.to_le_bytes())
    }

    fn point(&mut self, at: Point) -> &mut Self {
        self.short(at.x).short(at.y)
    }

    fn ink(&mut self, ink: Ink) -> &mut Self {
        match ink {
            Ink::Foreground => self.byte(0),
            Ink::Paper => self.byte(1),
            Ink::Backdrop => self.byte(2),
            Ink::Shade(strength) => self.byte(3).byte(strength),
            Ink::Indexed(index) => self.byte(4).byte(index),
            Ink::Rgb(color) => self.byte(5).bytes(&color.channels()),
            Ink::Entry(entry) => self.byte(6).byte(entry),
        }
    }

    fn pen(&mut self, pen: Pen) -> &mut Self {
        let Pen { ink, eraser, operation, dash, fill, weight, text, angle, .. } = pen;
        let operation = OPERATIONS.iter().position(|&known| known == operation).unwrap_or(0);
        self.ink(ink).ink(eraser).byte(operation as u8).short(dash.0).bytes(&fill.0);
        self.byte(weight).short(text.width).short(text.height).short(angle)
    }

    fn figure(&mut self, figure: Option<&Figure>) -> &mut Self {
        match figure {
            Some(Figure::Panel(outlines)) => {
                self.byte(PANEL).long(outlines.len() as u32);
                for outline in outlines {
                    self.long(outline.len() as u32);
                    outline.iter().for_each(|&corner| _ = self.point(corner));
                }
            }
            Some(Figure::Image { x, y, bitmap }) => {
                self.byte(IMAGE);
                for number in [*x, *y, bitmap.size().width, bitmap.size().height] {
                    self.short(number as u16);
                }
                // A register has an alpha of zero, and so is told from a colour.
                bitmap.pixels().iter().for_each(|pixel| _ = self.bytes(&pixel.rgba()));
            }
            None => {}
        }
        self
    }
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn bytes<const COUNT: usize>(&mut self) -> Option<[u8; COUNT]> {
        self.0.split_off(..COUNT)?.try_into().ok()
    }

    fn byte(&mut self) -> Option<u8> {
        self.bytes().map(u8::from_le_bytes)
    }

    fn short(&mut self) -> Option<u16> {
        self.bytes().map(u16::from_le_bytes)
    }

    fn long(&mut self) -> Option<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    fn point(&mut self) -> Option<Point> {
        Some(Point::new(self.short()?.min(MAX_COORDINATE), self.short()?.min(MAX_COORDINATE)))
    }

    fn color(&mut self) -> Option<Rgb> {
        self.bytes().map(|[red, green, blue]| Rgb(red, green, blue))
    }

    fn ink(&mut self) -> Option<Ink> {
        Some(match self.byte()? {
            0 => Ink::Foreground,
            1 => Ink::Paper,
            2 => Ink::Backdrop,
            3 => Ink::Shade(self.byte()?),
            4 => Ink::Indexed(self.byte()?),
            5 => Ink::Rgb(self.color()?),
            6 => Ink::Entry(self.byte()?),
            _ => return None,
        })
    }

    fn pen(&mut self) -> Option<Pen> {
        Some(Pen {
            ink: self.ink()?,
            eraser: self.ink()?,
            operation: *OPERATIONS.get(usize::from(self.byte()?))?,
            dash: Dash(self.short()?),
            fill: Pattern(self.bytes()?),
            weight: self.byte()?.clamp(1, MAX_WEIGHT),
            text: TextSize {
                width: self.short()?.clamp(2, MAX_TEXT_SIDE),
                height: self.short()?.clamp(4, MAX_TEXT_SIDE),
            },
            angle: self.short()? % 360,
            ..Pen::default()
        })
    }

    /// An outline of no corners would take more memory than it does bytes.
    fn panel(&mut self) -> Option<Figure> {
        let mut outlines = Vec::new();
        for _ in 0..self.long()? {
            let corners: Vec<_> = (0..self.long()?).map(|_| self.point()).collect::<Option<_>>()?;
            outlines.extend((!corners.is_empty()).then_some(corners));
        }
        Some(Figure::Panel(outlines))
    }

    fn image(&mut self) -> Option<Figure> {
        let (x, y) = (self.short()?.into(), self.short()?.into());
        let size = PixelSize::new(self.short()?.into(), self.short()?.into());
        let pixel = |&[red, green, blue, alpha]: &[u8; 4]| match (red, alpha) {
            (0x80, 0) => Pixel::register(u16::from_be_bytes([green, blue])),
            _ => Pixel::new(Rgb(red, green, blue), alpha),
        };
        let pixels = self.0.split_off(..4 * size.area())?.as_chunks().0.iter().map(pixel).collect();
        let size = if size.area() == 0 { PixelSize::default() } else { size };
        Some(Figure::Image { x, y, bitmap: Bitmap::from_pixels(size, pixels) })
    }
}
