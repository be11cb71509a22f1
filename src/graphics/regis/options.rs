//! Numbers, positions, and the options between a pair of parentheses.

const MAX_DEPTH: usize = 32;
const MAX_NUMBER: f32 = 32767.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coordinate {
    Unchanged,
    Absolute(f32),
    Relative(f32),
}

impl Coordinate {
    #[inline]
    pub fn from(self, old: f32) -> f32 {
        match self {
            Self::Unchanged => old,
            Self::Absolute(value) => value,
            Self::Relative(step) => (old + step).clamp(-MAX_NUMBER, MAX_NUMBER),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub x: Coordinate,
    pub y: Coordinate,
    pub has_too_many_parts: bool,
}

impl Position {
    /// `text` is what stands between the brackets.
    #[inline]
    pub fn parse(text: &[u8]) -> Self {
        let mut parts = text.split(|&byte| byte == b',');
        let mut coordinate = || {
            let mut part = parts.next().unwrap_or_default();
            while !part.is_empty() && !starts_number(part[0]) {
                part = &part[1..];
            }
            match part.first() {
                None => Coordinate::Unchanged,
                Some(b'+' | b'-') => Coordinate::Relative(take_number(&mut part)),
                Some(_) => Coordinate::Absolute(take_number(&mut part)),
            }
        };
        let (x, y) = (coordinate(), coordinate());
        Self { x, y, has_too_many_parts: parts.next().is_some() }
    }

    /// Takes one of two whole numbers, with its brackets, if `text` starts with that.
    #[inline]
    pub fn take_plain(text: &mut &[u8]) -> Option<Self> {
        let mut rest = text.strip_prefix(b"[")?;
        let (x, y) =
            (take_plain_coordinate(&mut rest, b',')?, take_plain_coordinate(&mut rest, b']')?);
        *text = rest;
        Some(Self { x, y, has_too_many_parts: false })
    }

    /// As plain numbers, with `default` for one that is left out.
    pub fn numbers(self, default: (f32, f32)) -> (f32, f32) {
        let number = |part: Coordinate, default| {
            if part == Coordinate::Unchanged { default } else { part.from(0.0) }
        };
        (number(self.x, default.0), number(self.y, default.1))
    }
}

/// Of up to four digits, and with the `end` that follows it.
#[inline]
fn take_plain_coordinate(text: &mut &[u8], end: u8) -> Option<Coordinate> {
    let first = *text.first()?;
    let start = usize::from(matches!(first, b'+' | b'-'));
    let (mut value, mut length) = (0, start);
    while let Some(digit @ b'0'..=b'9') = text.get(length).filter(|_| length < start + 4) {
        value = 10 * value + i32::from(digit - b'0');
        length += 1;
    }
    *text = text[length..].strip_prefix(&[end]).filter(|_| length > start)?;
    // Signs are as good as random, so no branch depends on them: `,` lies between `+` and `-`.
    let step = value * (i32::from(b',') - i32::from(first));
    Some(if start == 0 {
        Coordinate::Absolute(value as f32)
    } else {
        Coordinate::Relative(step as f32)
    })
}

/// One thing between parentheses.
#[derive(Clone, Debug, PartialEq)]
pub enum Term<'a> {
    /// In capitals. `=` counts as one.
    Letter(u8),
    /// With its text, for a pattern's digits.
    Number(f32, &'a [u8]),
    Position(Position),
    String(Vec<u8>),
    Group(Vec<Term<'a>>),
}

/// What follows an option's letter.
#[derive(Clone, Copy)]
pub struct Arguments<'a>(pub &'a [Term<'a>]);

impl<'a> Arguments<'a> {
    pub fn number(self) -> Option<f32> {
        self.0
            .iter()
            .rev()
            .find_map(|term| if let Term::Number(number, _) = term { Some(*number) } else { None })
    }

    pub fn whole_number(self) -> Option<i32> {
        self.number().map(|number| number as i32)
    }

    pub fn positions(self) -> impl Iterator<Item = Position> {
        self.0.iter().filter_map(|term| {
            if let Term::Position(position) = term { Some(*position) } else { None }
        })
    }

    pub fn string(self) -> Option<&'a [u8]> {
        self.0
            .iter()
            .find_map(|term| if let Term::String(text) = term { Some(&text[..]) } else { None })
    }

    /// The options of each of its groups.
    pub fn options(self) -> impl Iterator<Item = (u8, Self)> {
        self.0
            .iter()
            .filter_map(|term| if let Term::Group(terms) = term { Some(terms) } else { None })
            .flat_map(|terms| options(terms))
    }
}

/// Each letter among `terms`, with its arguments.
pub fn options<'a>(terms: &'a [Term<'a>]) -> impl Iterator<Item = (u8, Arguments<'a>)> {
    terms.chunk_by(|_, next| !matches!(next, Term::Letter(_))).filter_map(|option| match option {
        [Term::Letter(letter), arguments @ ..] => Some((*letter, Arguments(arguments))),
        _ => None,
    })
}

/// `text` follows an opening parenthesis, and has no blanks outside its strings.
pub fn parse(mut text: &[u8]) -> Vec<Term<'_>> {
    take_terms(&mut text, 1)
}

fn take_terms<'a>(text: &mut &'a [u8], depth: usize) -> Vec<Term<'a>> {
    let mut terms = Vec::new();
    while let Some(&first) = text.first() {
        let start = *text;
        if starts_number(first) {
            let number = take_number(text);
            terms.push(Term::Number(number, &start[..start.len() - text.len()]));
            continue;
        }
        *text = &text[1..];
        match first {
            b')' => break,
            b'(' if depth == MAX_DEPTH => *text = &[],
            b'(' => terms.push(Term::Group(take_terms(text, depth + 1))),
            b'[' => {
                let end = memchr::memchr(b']', text).unwrap_or(text.len());
                terms.push(Term::Position(Position::parse(&text[..end])));
                *text = &text[end..];
            }
            b'"' | b'\'' => terms.push(Term::String(take_string(text, first))),
            b'=' | b'A'..=b'Z' | b'a'..=b'z' => {
                terms.push(Term::Letter(first.to_ascii_uppercase()))
            }
            _ => {}
        }
    }
    terms
}

fn take_string(text: &mut &[u8], quote: u8) -> Vec<u8> {
    let mut string = Vec::new();
    while let Some(&byte) = text.split_off_first() {
        if byte == quote && text.first() != Some(&quote) {
            break;
        }
        *text = &text[usize::from(byte == quote)..];
        string.push(byte);
    }
    string
}

#[inline]
fn starts_number(byte: u8) -> bool {
    matches!(byte, b'0'..=b'9' | b'+' | b'-' | b'.')
}

/// It takes at least one byte.
#[inline]
fn take_number(text: &mut &[u8]) -> f32 {
    let sign = take_sign(text);
    let (mut number, _) = take_digits(text);
    if let [b'.', rest @ ..] = *text {
        *text = rest;
        let (fraction, length) = take_digits(text);
        number += fraction / 10f64.powi(length.min(300) as i32);
    }
    if let [b'E' | b'e', b'0'..=b'9' | b'+' | b'-', ..] = *text {
        *text = &text[1..];
        number *= 10f64.powf(take_sign(text) * take_digits(text).0.min(30.0));
    }
    ((sign * number) as f32).clamp(-MAX_NUMBER, MAX_NUMBER)
}

#[inline]
fn take_sign(text: &mut &[u8]) -> f64 {
    let sign = text.first().copied().filter(|byte| b"+-".contains(byte));
    *text = &text[usize::from(sign.is_some())..];
    if sign == Some(b'-') { -1.0 } else { 1.0 }
}

/// Their value, which stays finite, and how many there are.
#[inline]
fn take_digits(text: &mut &[u8]) -> (f64, usize) {
    let (mut value, mut length) = (0.0f64, 0);
    while let [digit @ b'0'..=b'9', rest @ ..] = *text {
        value = (value * 10.0 + f64::from(digit - b'0')).min(1e200);
        length += 1;
        *text = rest;
    }
    (value, length)
}
