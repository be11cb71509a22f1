//! From glyphs to the characters that were meant.

use super::glyphs::BAR;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Script {
    Level,
    Raised,
    Lowered,
}

const PLAIN: &str = "0123456789+-=()dhmnos";
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵈʰᵐⁿ°ˢ";
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎";

pub fn is_number(text: impl Iterator<Item = char> + Clone) -> bool {
    text.clone().any(|character| character.is_ascii_digit()) && { text }
        .all(|character| character.is_numeric() || "+-.,:×^⁺⁻eE ʰᵐˢ°'\"".contains(character))
}

/// In Unicode's small characters where those will do, and else as TeX has it.
pub fn in_script(text: &str, script: Script) -> String {
    let (small, mark) = match script {
        Script::Level => return text.to_owned(),
        Script::Raised => (RAISED, '^'),
        Script::Lowered => (LOWERED, '_'),
    };
    let shrunk = text.chars().map(|character| small.chars().nth(PLAIN.find(character)?));
    shrunk.collect::<Option<_>>().unwrap_or_else(|| match text.chars().count() {
        1 => format!("{mark}{text}"),
        _ => format!("{mark}{{{text}}}"),
    })
}

/// For a host that has only ASCII. What has no such form is left as it is.
pub fn in_ascii(text: &str) -> String {
    let (mut plain, mut last_mark) = (String::new(), None);
    for character in text.chars() {
        let small = [(RAISED, '^'), (LOWERED, '_')].into_iter().find_map(|(small, mark)| {
            Some((mark, PLAIN.chars().nth(small.chars().position(|own| own == character)?)?))
        });
        let mark = small.map(|(mark, _)| mark);
        plain.extend(mark.filter(|_| mark != last_mark));
        plain.push(small.map_or(if character == '×' { 'x' } else { character }, |small| small.1));
        last_mark = mark;
    }
    plain
}

/// Makes each bar an `I` or an `l`, by the letters around it.
pub fn settle_bars(text: &str) -> String {
    let mut letters: Vec<char> = text.chars().collect();
    for index in 0..letters.len() {
        if letters[index] != BAR {
            continue;
        }
        let before = letters[..index].last().copied().filter(|before| before.is_alphabetic());
        let is_small = match (before, &letters[index + 1..]) {
            (Some(before), _) if before.is_lowercase() => true,
            (Some(_), after) => {
                after.iter().find(|&&next| next != BAR).is_some_and(|next| next.is_lowercase())
            }
            (None, ['o', 'n', 'i' | 's', ..] | ['o', 'n', ' ', ..] | ['o', 'n']) => false,
            (None, ['a' | 'e' | 'i' | 'o' | 'u' | 'y', ..] | ['n' | 'g', '(', ..]) => true,
            (None, ['n', ' ', _] | ['n', ' ', _, ' ', ..]) => true,
            (None, _) => false,
        };
        letters[index] = if is_small { 'l' } else { 'I' };
    }
    letters.into_iter().collect()
}

/// At a few addresses high, the sign before a power of ten looks like the letter.
pub fn settle_times(text: String) -> String {
    match text.split_once("x10") {
        Some((factor, power))
            if is_number(factor.chars()) && power.starts_with(|first| RAISED.contains(first)) =>
        {
            format!("{factor}×10{power}")
        }
        _ => text,
    }
}
