//! Lines as a list of corners, which is the same for a glyph of the font and for a part of a page.

use super::frame::Vector;
use crate::picture::{Drawing, Element, Point};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vertex {
    pub at: Vector,
    /// A line leads here from the vertex before.
    pub is_joined: bool,
    /// On a page, the number of the element that brought it.
    pub element: u32,
}

/// A place is listed once, however often the pen stays there or is lifted and put down again.
pub fn push(vertices: &mut Vec<Vertex>, vertex: Vertex) {
    if vertices.last().is_none_or(|last| last.at != vertex.at) {
        vertices.push(vertex);
    }
}

pub fn of_page(drawing: &Drawing, elements: std::ops::Range<usize>) -> Vec<Vertex> {
    let mut vertices = Vec::new();
    let all = drawing.runs_from(elements.start).flat_map(|(_, run)| run);
    for (number, &element) in elements.zip(all) {
        let mut add = |at: Point, is_joined| {
            let at = Vector::new(at.x.into(), at.y.into());
            push(&mut vertices, Vertex { at, is_joined, element: number as u32 })
        };
        match element {
            Element::Line(from, to) => {
                add(from, false);
                add(to, true);
            }
            Element::Dot(at) => add(at, false),
            _ => {}
        }
    }
    vertices
}

pub fn split(vertices: &[Vertex]) -> impl DoubleEndedIterator<Item = &[Vertex]> {
    vertices.chunk_by(|_, next| next.is_joined)
}

/// The start, the centre of gravity and the end of a stroke. Rounding may drop vertices, but it
/// hardly moves these.
pub fn landmarks(stroke: &[Vertex]) -> [Vector; 3] {
    let (start, end) = (stroke[0].at, stroke[stroke.len() - 1].at);
    let (mut moment, mut length) = (Vector::default(), 0.0);
    for pair in stroke.windows(2) {
        let step = (pair[1].at - pair[0].at).length();
        moment = moment + (pair[0].at - start + pair[1].at - start) * (step / 2.0);
        length += step;
    }
    [start, start + moment * (1.0 / length.max(f32::EPSILON)), end]
}
