//! Finds the marks that a program took back.
//!
//! Drawn and then undone in a vector file, they would leave a fringe, and text that a search finds.

use std::collections::{HashMap, HashSet};

use crate::picture::{Brush, Drawing, Element, Operation, Theme, Viewport};

/// The numbers of the elements that cancel in pairs: two XORs, or a character and its erasure.
pub fn undone_elements(page: &Drawing, viewport: Viewport, theme: Theme) -> HashSet<usize> {
    let (mut undone, mut numbers) = (HashSet::new(), 0..);
    // There, complemented marks are part of an image.
    if page.uses_planes() {
        return undone;
    }
    let (mut toggled, mut written) = (HashMap::new(), HashMap::new());
    for (pen, elements) in page.runs_from(0) {
        let operation = Brush::new(page, pen, viewport, theme).pen.operation;
        if operation != Operation::Xor && !toggled.is_empty() {
            toggled = HashMap::new();
        }
        for (&element, number) in elements.iter().zip(&mut numbers) {
            let character = (element, pen.text, pen.angle);
            let twin = match (operation, element) {
                (Operation::Xor, _) => {
                    let mark = (pen, without_direction(element));
                    toggled.remove(&mark).or_else(|| toggled.insert(mark, number))
                }
                (Operation::Erase, Element::Glyph(..)) => written.remove(&character),
                (_, Element::Glyph(..)) => {
                    written.insert(character, number);
                    None
                }
                _ => None,
            };
            undone.extend(twin.into_iter().flat_map(|twin| [twin, number]));
        }
    }
    undone
}

fn without_direction(element: Element) -> Element {
    match element {
        Element::Line(from, to) => Element::Line(from.min(to), from.max(to)),
        _ => element,
    }
}
