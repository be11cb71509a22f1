//! The sequences that change the host's pen.

use std::io::Write;

use crate::vt::{Attributes, Color, Extras, Style, Symbols, Underline};

const END_LINK: &[u8] = b"\x1b]8;;\x1b\\";

pub fn reset(pen: Style, out: &mut Vec<u8>) {
    if pen.extras != 0 {
        out.extend_from_slice(END_LINK);
    }
    out.extend_from_slice(b"\x1b[m");
}

pub fn change(
    mut old: Style,
    new: Style,
    symbols: &Symbols,
    has_underline_colors: bool,
    out: &mut Vec<u8>,
) {
    let visible =
        |style: Style| style.attributes - Attributes::PROTECTIONS - super::marks::UNDER_IMAGE;
    let extras = (old.extras != new.extras).then(|| symbols.extras(new.extras));
    match &extras {
        Some(Extras { link: Some(link), .. }) => drop(write!(out, "\x1b]8;{link}\x1b\\")),
        Some(_) => out.extend_from_slice(END_LINK),
        None => {}
    }
    let start = out.len();
    out.extend_from_slice(b"\x1b[");
    // Few attributes have a way off that all hosts know, so any loss starts from nothing.
    let starts_over = visible(old) != visible(new) && !visible(old).is_empty() || extras.is_some();
    if starts_over {
        out.extend_from_slice(b"0;");
        old = Style::PLAIN;
    }
    if visible(old) != visible(new) {
        for (attribute, code) in Attributes::SGR_CODES {
            if new.attributes.contains(attribute) {
                number(code, out);
            }
        }
        match new.attributes.underline() {
            Underline::None => {}
            Underline::Single => number(4, out),
            Underline::Double => number(21, out),
            styled => drop(write!(out, "4:{};", styled as u8)),
        }
    }
    if old.foreground != new.foreground {
        color(30, new.foreground, out);
    }
    if old.background != new.background {
        color(40, new.background, out);
    }
    // xterm hides the text that follows SGR 58.
    if starts_over && new.extras != 0 && has_underline_colors {
        underline_color(symbols.extras(new.extras).underline_color, out);
    }
    if out.pop() == Some(b';') { out.push(b'm') } else { out.truncate(start) }
}

#[inline]
fn number(value: u8, out: &mut Vec<u8>) {
    let digits =
        u32::from_le_bytes([b'0' + value / 100, b'0' + value / 10 % 10, b'0' + value % 10, b';']);
    let zeros = usize::from(value < 100) + usize::from(value < 10);
    // A copy of a fixed length needs no call.
    out.extend_from_slice(&(digits >> (8 * zeros)).to_le_bytes());
    out.truncate(out.len() - zeros);
}

/// `base` is 30 for the foreground and 40 for the background.
#[inline]
fn color(base: u8, color: Color, out: &mut Vec<u8>) {
    let mut numbers = |values: &[u8]| values.iter().for_each(|&value| number(value, out));
    match (color.index(), color.rgb()) {
        (Some(index @ 0..8), _) => numbers(&[base + index]),
        (Some(index @ 8..16), _) => numbers(&[base + 52 + index]),
        (Some(index), _) => numbers(&[base + 8, 5, index]),
        (_, Some(rgb)) => numbers(&[base + 8, 2, rgb.0, rgb.1, rgb.2]),
        (None, None) => numbers(&[base + 9]),
    }
}

/// With colons, so that a host that lacks SGR 58 does not take the numbers for attributes.
fn underline_color(color: Color, out: &mut Vec<u8>) {
    let _ = match (color.index(), color.rgb()) {
        (Some(index), _) => write!(out, "58:5:{index};"),
        (_, Some(rgb)) => write!(out, "58:2::{}:{}:{};", rgb.0, rgb.1, rgb.2),
        (None, None) => Ok(()),
    };
}
