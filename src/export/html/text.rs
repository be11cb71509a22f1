//! A line of cells as HTML.

use std::fmt::Write;

use crate::export::svg::{escaped, hex};
use crate::picture::{Rgb, Theme};
use crate::vt::{Attributes, Cell, Color, Line, LineSize, Style, Symbols, Underline};

const LINK_SCHEMES: [&str; 3] = ["http://", "https://", "mailto:"];

/// Without its line end.
pub fn write_line(line: &Line, symbols: &Symbols, html: &mut String) {
    let (across, down, above) = line.size.scale();
    // The upper half of a double-height line has all of it.
    if above > 0 {
        return;
    }
    if line.size != LineSize::Single {
        let _ = write!(html, r#"<span class="scaled" style="transform:scale({across},{down})">"#);
    }
    let mut cells = line.unpadded_cells();
    while let [rest @ .., last] = cells
        && !line.wrapped
        && !last.content.has_ink()
        && !last.has_background()
    {
        cells = rest;
    }
    cells
        .chunk_by(|one, next| one.style == next.style)
        .for_each(|run| write_run(run, symbols, html));
    if line.size != LineSize::Single {
        *html += "</span>";
    }
}

fn write_run(cells: &[Cell], symbols: &Symbols, html: &mut String) {
    let (style, extras) = (cells[0].style, symbols.extras(cells[0].style.extras));
    let address =
        extras.link.as_deref().and_then(|link| link.split_once(';')).map(|(_, address)| address);
    let link = address.filter(|address| is_safe(address)).map(escaped);
    let css = css(style, extras.underline_color);
    let css = if css.is_empty() { css } else { format!(r#" style="{css}""#) };
    let (start, end) = match link {
        Some(link) => (format!(r#"<a href="{}"{css}>"#, link.replace('"', "&quot;")), "</a>"),
        None if css.is_empty() => (String::new(), ""),
        None => (format!("<span{css}>"), "</span>"),
    };
    *html += &start;
    // What was concealed on the screen, such as a password, must not be in the file.
    if style.attributes.contains(Attributes::HIDDEN) {
        html.extend(cells.iter().map(|_| ' '));
    } else {
        for part in cells.chunk_by(|one, next| !one.content.is_wide() && !next.content.is_wide()) {
            let mut text = String::new();
            part.iter().for_each(|cell| symbols.push_text(cell.content, &mut text));
            match part[0].content.is_wide() {
                true => html.extend([r#"<span class="wide">"#, &escaped(&text), "</span>"]),
                false => *html += &escaped(&text),
            }
        }
    }
    *html += end;
}

fn is_safe(address: &str) -> bool {
    let has = |scheme: &&str| {
        address.get(..scheme.len()).is_some_and(|start| start.eq_ignore_ascii_case(scheme))
    };
    LINK_SCHEMES.iter().any(has)
}

fn css(style: Style, underline_color: Color) -> String {
    let has = |attribute| style.attributes.contains(attribute);
    let (ink, paper) = match (exact(style.background), has(Attributes::INVERSE)) {
        (None, false) => (color(style.foreground), None),
        (None, true) => (
            Some("var(--paper)".to_owned()),
            color(style.foreground).or(Some("var(--ink)".to_owned())),
        ),
        // A pair of colours was chosen to be read together, whatever the reader's theme.
        (Some(paper), is_inverse) => {
            let ink = exact(style.foreground).unwrap_or(Theme::on(paper).ink);
            let (ink, paper) = if is_inverse { (paper, ink) } else { (ink, paper) };
            (Some(hex(ink)), Some(hex(paper)))
        }
    };
    let underline = style.attributes.underline();
    let lines = [
        (underline != Underline::None, "underline"),
        (has(Attributes::STRIKE), "line-through"),
        (has(Attributes::OVERLINE), "overline"),
    ];
    let lines: Vec<_> =
        lines.into_iter().filter(|&(is_on, _)| is_on).map(|(_, line)| line).collect();
    let line_style = match underline {
        Underline::None | Underline::Single => None,
        Underline::Double => Some("double"),
        Underline::Curly => Some("wavy"),
        Underline::Dotted => Some("dotted"),
        Underline::Dashed => Some("dashed"),
    };
    let flag = |attribute, value: &str| has(attribute).then(|| value.to_owned());
    let properties = [
        ("color", ink),
        ("background", paper),
        ("font-weight", flag(Attributes::BOLD, "bold")),
        ("font-style", flag(Attributes::ITALIC, "italic")),
        ("opacity", flag(Attributes::DIM, ".6")),
        ("text-decoration", (!lines.is_empty()).then(|| lines.join(" "))),
        ("text-decoration-style", line_style.map(str::to_owned)),
        ("text-decoration-color", color(underline_color)),
    ];
    properties.into_iter().filter_map(|(name, value)| Some(format!("{name}:{};", value?))).collect()
}

/// The first sixteen follow the theme.
fn color(color: Color) -> Option<String> {
    match color.index() {
        Some(index @ ..16) => Some(format!("var(--c{index})")),
        _ => exact(color).map(hex),
    }
}

fn exact(color: Color) -> Option<Rgb> {
    color.rgb().or(color.index().map(Rgb::from_xterm_index))
}
