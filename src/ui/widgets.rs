//! Puts ratatui's widgets onto our lines, for our own painter to show.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Stylize};
use ratatui::text::Span;
use ratatui::widgets::{Paragraph, Widget};
use unicode_width::UnicodeWidthStr;

use crate::vt::{Attributes, Cell, Col, Content, Line, LineSize, Row, Screen, Size, Style};

/// Only attributes are used, no colours, so that it suits every host's theme.
const ATTRIBUTES: [(Modifier, Attributes); 3] = [
    (Modifier::BOLD, Attributes::BOLD),
    (Modifier::DIM, Attributes::DIM),
    (Modifier::REVERSED, Attributes::INVERSE),
];

pub fn draw(widget: impl Widget, area: Rect, lines: &mut [Line]) {
    let mut buffer = Buffer::empty(area);
    widget.render(area, &mut buffer);
    for (y, line) in (area.top()..area.bottom()).zip(lines.iter_mut().skip(area.top().into())) {
        let mut cells: Vec<Cell> = Vec::new();
        for drawn in (area.left()..area.right()).map(|x| &buffer[(x, y)]) {
            if let Some(&wide) = cells.last().filter(|cell| cell.content.is_wide()) {
                cells.push(Cell { content: Content::WIDE_TAIL, ..wide });
                continue;
            }
            let attributes = ATTRIBUTES
                .iter()
                .filter(|(modifier, _)| drawn.modifier.contains(*modifier))
                .map(|&(_, ours)| ours);
            let character = drawn
                .symbol()
                .chars()
                .next()
                .filter(|character| !character.is_control())
                .unwrap_or(' ');
            let content = Content::new(character, drawn.symbol().width() > 1);
            cells.push(Cell {
                content,
                style: Style { attributes: attributes.collect(), ..Style::PLAIN },
            });
        }
        line.size = LineSize::Single;
        line.write(Col(area.left().into()), cells.into_iter());
    }
}

/// The cursor's line with `text` at its right end. Other lines may hold what the host showed
/// before we started, which could not be put back.
pub fn notice(text: &str, screen: &Screen) -> (Row, Line) {
    let (row, cols, text) = (screen.cursor().row, screen.size().cols, format!(" {text} "));
    let mut line = [screen.lines().nth(row.0).cloned().unwrap_or_default()];
    let width = text.width().min(cols);
    draw(
        Span::raw(text).reversed(),
        Rect::new((cols - width) as u16, 0, width as u16, 1),
        &mut line,
    );
    let [line] = line;
    (row, line)
}

/// `left`, and at the right end as many of the last `hints` as fit, for those matter most.
pub fn bar(left: &str, hints: &[String], cols: usize) -> String {
    let room = cols.saturating_sub(left.width() + 4);
    let right = (0..hints.len())
        .map(|first| hints[first..].join("  "))
        .find(|text| text.len() <= room)
        .unwrap_or_default();
    format!(" {left}  {right:>room$}")
}

/// A [`bar`] as a line in reverse video.
pub fn bar_line(left: &str, hints: &[String], cols: usize) -> Line {
    let mut line = [Line::default()];
    draw(
        Paragraph::new(bar(left, hints, cols)).reversed(),
        Rect::new(0, 0, cols as u16, 1),
        &mut line,
    );
    let [line] = line;
    line
}

/// Exactly a screenful of `lines`, of single size.
pub fn fitted(lines: impl Iterator<Item = Line>, size: Size) -> Vec<Line> {
    let fit = |mut line: Line| {
        line.truncate(size.cols);
        line.size = LineSize::Single;
        line
    };
    lines.map(fit).chain(std::iter::repeat_with(Line::default)).take(size.rows).collect()
}
