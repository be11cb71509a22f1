//! A VT340's one page, which shares the screen's pixels with the text.
//!
//! The page lies on the cells, but for those that have been written to or erased since. Before more
//! is drawn, the page takes over what has happened to the text: its scrolling, its erasing and its
//! characters. A cell stays text until something is drawn on it.

use crate::graphics::regis;
use crate::picture::{Drawing, Element, Figure, Ink, PageKind, Point, bounds, regis_page};
use crate::terminal::Terminal;
use crate::vt::{
    Attributes, Cell, Col, Fit, Frame, Line, LineSize, Placement, Row, Screen, Size, Slice, Stamp,
};

const CELLS: Size = Size::STANDARD;
const CELL: (f32, f32) = (Screen::STANDARD_CELL.width as f32, Screen::STANDARD_CELL.height as f32);
/// The entries of plain and of bold text.
const PLAIN: u8 = 7;
const BOLD: u8 = 15;

#[derive(Clone, Default)]
pub struct Underlay {
    placement: Option<Stamp>,
    /// Row by row, the cells that the page leaves to the text, as it has them.
    text: Vec<Vec<Option<Cell>>>,
    /// The page holds more than text.
    has_marks: bool,
    /// The lines have their slices, and no cell has been drawn on since.
    is_laid: bool,
}

impl Underlay {
    pub fn is_on(&self, screen: &Screen) -> bool {
        screen.lines().any(|line| self.slice_on(line).is_some())
    }

    fn slice_on<'a>(&self, line: &'a Line) -> Option<&'a Slice> {
        line.slice_of(self.placement?)
    }
}

impl Terminal {
    pub(super) fn absorb_text(&mut self) {
        if !self.has_page_under_text() {
            self.drop_page_of_only_text();
            self.start_regis_page();
            self.change_page(|page| page.set_background(Some(Ink::Entry(0))));
        }
        let mut underlay = std::mem::take(&mut self.regis_mut().underlay);
        let lines: Vec<Line> = self.screen.lines().take(CELLS.rows).cloned().collect();
        let offset = |(row, line): (usize, &Line)| {
            Some(underlay.slice_on(line)?.row as isize - row as isize)
        };
        let scrolled = lines.iter().enumerate().find_map(offset).unwrap_or(0);
        let has_pixels = !self.pages().current().is_blank()
            || self.pages().current().background() != Some(Ink::Entry(0));
        let (mut text, symbols) = (Vec::new(), self.screen.symbols().clone());
        self.draw_regis(|decoder, page| {
            if scrolled != 0 {
                regis::scroll(page, (0.0, scrolled as f32 * CELL.1), 0);
            }
            let before = page.len();
            for (row, line) in lines.iter().enumerate() {
                let slice =
                    underlay.slice_on(line).filter(|_| offset((row, line)) == Some(scrolled));
                let known = underlay.text.get(row).filter(|_| scrolled == 0);
                let is_open = |col: usize| !slice.is_some_and(|slice| slice.covers(Col(col)));
                let changed: Vec<_> = (0..CELLS.cols)
                    .map(|col| {
                        is_open(col)
                            && known.and_then(|cells| cells[col]) != Some(line.cell(Col(col)))
                    })
                    .collect();
                draw_changes(page, row, line, &changed, has_pixels, |cell| {
                    symbols.first_character(cell.content)
                });
                let is_images = |col| {
                    line.all_slices().iter().any(|other| {
                        Some(other.placement.id) != underlay.placement && other.covers(col)
                    })
                };
                let stays = |col: Col| {
                    line.size != LineSize::Single
                        || line.cell(col).content.has_ink()
                        || line.cell(col).has_background()
                        || is_images(col)
                };
                text.push(
                    (0..CELLS.cols)
                        .map(|col| (is_open(col) && stays(Col(col))).then(|| line.cell(Col(col))))
                        .collect(),
                );
            }
            if page.len() != before {
                decoder.adopt_page(page);
            }
        });
        underlay.text = text;
        underlay.is_laid = false;
        let has_marks = underlay.has_marks;
        self.regis_mut().underlay = underlay;
        if has_marks {
            self.lay_page_under_text(true);
        } else {
            self.pictures.unlist(self.tube.page);
        }
    }

    /// `S(E)`
    pub(super) fn erase_text_for_regis(&mut self) {
        self.screen.erase_in_place();
        self.regis_mut().underlay = Underlay::default();
        self.lay_page_under_text(false);
    }

    /// Such a page is no picture, and is not kept.
    pub(super) fn drop_page_of_only_text(&mut self) {
        if self.is_hardware()
            && self.pages().current().kind() == PageKind::Regis
            && !self.regis_mut().underlay.has_marks
        {
            self.change_page(|page| page.truncate(0));
        }
    }

    /// The cells that the elements from `first` on may touch are no longer left to the text.
    pub(super) fn cover_text_under_marks(&mut self, first: usize) {
        let Some(underlay) = self.regis.as_mut().map(|regis| &mut regis.underlay) else { return };
        let Some(page) = self.pictures.get(self.tube.page).and_then(|picture| picture.as_drawing())
        else {
            return;
        };
        if underlay.text.iter().flatten().all(Option::is_none) {
            return;
        }
        for (pen, elements) in page.runs_from(first.min(page.len())) {
            for &element in elements {
                let (low, high) = extent_of(element, pen.text.height, page);
                let ((left, bottom), (right, top)) =
                    (regis_page::pixel_at(low), regis_page::pixel_at(high));
                let span = |from: f32, to: f32, side: f32| {
                    (from.round() / side) as usize..=(to.round() / side) as usize
                };
                for row in span(top, bottom, CELL.1) {
                    let cells = underlay.text.get_mut(row).into_iter().flatten();
                    for cell in cells
                        .take(*span(left, right, CELL.0).end() + 1)
                        .skip(*span(left, right, CELL.0).start())
                    {
                        underlay.is_laid &= cell.take().is_none();
                    }
                }
            }
        }
    }

    pub(super) fn lay_page_under_text(&mut self, has_marks: bool) {
        let (page, size) = (self.tube.page, self.screen.size());
        let Some(underlay) = self.regis.as_mut().map(|regis| &mut regis.underlay) else { return };
        underlay.has_marks |= has_marks;
        if std::mem::replace(&mut underlay.is_laid, true) {
            return;
        }
        let id = *underlay.placement.get_or_insert_with(Stamp::fresh);
        let frame = Frame { stretches: true, ..Frame::new(CELLS) };
        let placement = Placement { id, ..Placement::new(page, Fit::Framed(frame)) };
        for row in 0..size.rows {
            let mut slice = Slice::new(placement, row, Col(0)..Col(CELLS.cols.min(size.cols)));
            slice.narrow(|col| {
                row < CELLS.rows
                    && underlay.text.get(row).is_none_or(|cells| cells[col.0].is_none())
            });
            self.screen.replace_slice(Row(row), slice);
        }
        self.has_had_image = true;
    }
}

/// Draws the cells of `line` that have `changed`. `wipes` says that the page may have something there.
fn draw_changes(
    page: &mut Drawing,
    row: usize,
    line: &Line,
    changed: &[bool],
    wipes: bool,
    character: impl Fn(Cell) -> char,
) {
    let (top, mut col) = (row as f32 * CELL.1, 0);
    for run in changed.chunk_by(bool::eq) {
        if run[0] && wipes {
            regis::draw_cell(
                page,
                (col as f32 * CELL.0, top),
                (run.len() as f32 * CELL.0, CELL.1),
                Some(0),
                None,
            );
        }
        col += run.len();
    }
    let width = if line.size == LineSize::Single { CELL.0 } else { 2.0 * CELL.0 };
    for (col, &cell) in
        line.cells().iter().enumerate().filter(|&(col, _)| changed.get(col) == Some(&true))
    {
        let has = |attribute| cell.style.attributes.contains(attribute);
        let ink = if has(Attributes::BOLD) { BOLD } else { PLAIN };
        let (paper, ink) = if has(Attributes::INVERSE) { (Some(ink), 0) } else { (None, ink) };
        let glyph = Some((character(cell), ink))
            .filter(|&(character, _)| character != ' ' && !has(Attributes::HIDDEN));
        regis::draw_cell(page, (col as f32 * width, top), (width, CELL.1), paper, glyph);
    }
}

/// Its lowest and highest corner. A character may be turned any way.
fn extent_of(element: Element, text_height: u16, page: &Drawing) -> (Point, Point) {
    match element {
        Element::Line(from, to) | Element::Rectangle(from, to) => bounds(&[from, to]),
        Element::Dot(at) => (at, at),
        Element::Glyph(Point { x, y }, _) => {
            let reach = text_height * 2 / 3;
            (
                Point::new(x.saturating_sub(reach), y.saturating_sub(reach)),
                Point::new(x + reach, y + reach),
            )
        }
        Element::Figure(number) => match page.figure(number) {
            Some(Figure::Panel(outlines)) => bounds(&outlines.concat()),
            _ => Default::default(),
        },
    }
}
