//! What a sender tells of a file before its data.

use super::packet::{printable, value_of};

const KILOBYTES: u8 = b'!';
const TYPE: u8 = b'"';
const BYTES: u8 = b'1';

#[derive(Clone, Copy, Default)]
pub struct Attributes {
    pub size: Option<u64>,
    pub is_text: bool,
}

impl Attributes {
    /// They may come in several packets.
    pub fn add(&mut self, mut data: &[u8]) {
        while let [tag, length, rest @ ..] = data
            && let Some((value, rest)) = rest.split_at_checked(value_of(*length))
        {
            let number = str::from_utf8(value).ok().and_then(|digits| digits.parse::<u64>().ok());
            match *tag {
                BYTES => self.size = number,
                KILOBYTES => {
                    self.size = self.size.or(number.map(|count| count.saturating_mul(1024)))
                }
                TYPE => self.is_text = value.starts_with(b"A"),
                _ => {}
            }
            data = rest;
        }
    }

    /// The type comes first, for those that do not fit into `room` are left out.
    pub fn encode(self, room: usize) -> Vec<u8> {
        let kind = (TYPE, Some(if self.is_text { "AMJ" } else { "B8" }.to_owned()));
        let sizes = [(BYTES, 1), (KILOBYTES, 1024)]
            .map(|(tag, unit)| (tag, self.size.map(|size| size.div_ceil(unit).to_string())));
        let mut data = Vec::new();
        for (tag, value) in [kind].into_iter().chain(sizes) {
            if let Some(value) = value.filter(|value| data.len() + 2 + value.len() <= room) {
                data.extend([tag, printable(value.len())].into_iter().chain(value.bytes()));
            }
        }
        data
    }
}
