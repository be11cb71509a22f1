//! Tells labels from data that happens to look like a glyph.

use std::collections::BTreeSet;

use super::phrase::Phrase;

/// With this much [evidence](super::run::Run::evidence) a phrase needs no other.
const CERTAIN: f32 = 60.0;
/// With this much it counts towards believing in text of its size.
const LIKELY: f32 = 18.0;
/// By how much the estimates of one size differ.
const SIZE_SPREAD: f32 = 0.1;
/// A letter that stands alone more often is a marker.
const MOST_REPEATS: usize = 4;
/// A page has no more sizes of text, nor rows and columns of numbers, that are worth comparing with.
const MOST_WITNESSES: usize = 128;

/// Those of `readings` that are text.
pub fn believed(readings: &[Phrase]) -> Vec<Phrase> {
    let mut witnesses: Vec<&Phrase> = Vec::new();
    for phrase in readings.iter().filter(|phrase| phrase.evidence >= LIKELY && !is_ring(phrase)) {
        let is_same = |known: &&Phrase| known.text == phrase.text && is_same_size(known, phrase);
        if witnesses.len() < MOST_WITNESSES && !witnesses.iter().any(is_same) {
            witnesses.push(phrase);
        }
    }
    let has_support = |phrase: &Phrase| {
        let alike = witnesses.iter().filter(|witness| is_same_size(witness, phrase));
        let square = alike.filter(|witness| witness.angle % 90 == 0);
        matches!(phrase.angle, 0 | 90)
            && square.map(|witness| witness.evidence).sum::<f32>() >= CERTAIN
    };
    let is_sure = |phrase: &Phrase| {
        phrase.evidence >= CERTAIN || phrase.evidence >= LIKELY && has_support(phrase)
    };
    let supported = readings.iter().filter(|phrase| phrase.is_number() && has_support(phrase));
    let (numbers, weak): (Vec<_>, Vec<_>) =
        supported.take(MOST_WITNESSES).partition(|phrase| is_sure(phrase));
    let is_on_axis = |phrase: &Phrase| {
        let beside =
            weak.iter().filter(|other| other.text != phrase.text && share_an_axis(other, phrase));
        numbers.iter().any(|number| share_an_axis(number, phrase))
            || beside.map(|other| &other.text).collect::<BTreeSet<_>>().len() >= 2
    };
    let is_rare = |phrase: &Phrase| {
        readings.iter().filter(|other| other.text == phrase.text).nth(MOST_REPEATS).is_none()
    };
    let is_believed = |phrase: &&Phrase| match phrase.is_number() {
        _ if is_ring(phrase) => false,
        _ if is_sure(phrase) => true,
        _ if !has_support(phrase) => false,
        true if is_on_axis(phrase) => true,
        _ => lies_outside(phrase, &numbers) && is_rare(phrase),
    };
    readings.iter().filter(is_believed).cloned().collect()
}

/// Circles are markers, and arcs are markers at the edge of the frame.
fn is_ring(phrase: &Phrase) -> bool {
    phrase.text.chars().all(|character| "oOcC() ".contains(character))
}

fn is_same_size(one: &Phrase, other: &Phrase) -> bool {
    (one.cap_height / other.cap_height - 1.0).abs() <= SIZE_SPREAD
}

/// Whether they stand in one row, or in one column by their right ends or their middles.
fn share_an_axis(one: &Phrase, other: &Phrase) -> bool {
    let is_in_line = |along| {
        let (from, to) = (one.point(along, 0.5), other.point(along, 0.5));
        (from.0 - to.0).abs().min((from.1 - to.1).abs()) < 0.2 * one.cap_height
    };
    one.angle == other.angle && is_same_size(one, other) && (is_in_line(0.5) || is_in_line(1.0))
}

/// The name of an axis lies further out than its numbers, and the data does not.
fn lies_outside(phrase: &Phrase, numbers: &[&Phrase]) -> bool {
    let (x, y) = phrase.point(0.5, 0.5);
    let centres = || numbers.iter().map(|number| number.point(0.5, 0.5));
    let margin = phrase.cap_height;
    !numbers.is_empty()
        && (centres().all(|at| x < at.0 - margin) || centres().all(|at| y < at.1 - margin))
}
