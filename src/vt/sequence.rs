//! The parts of an escape sequence, a control sequence or the header of a control string.

const MAX_PARAMS: usize = 32;
const OMITTED: u32 = u32::MAX;
/// Larger numbers count as this, which bounds every loop that a parameter drives.
const MAX_VALUE: u32 = 65535;

#[derive(Clone, Debug, Default)]
pub struct Sequence {
    /// One of `<=>?` before the parameters, or zero.
    pub marker: u8,
    pub final_byte: u8,
    intermediates: [u8; 3],
    intermediate_count: usize,
    params: [u32; MAX_PARAMS],
    /// May exceed `MAX_PARAMS`; the surplus is not kept.
    count: usize,
    /// Bit n is set if a colon came before parameter n.
    colons: u32,
    malformed: bool,
}

impl Sequence {
    pub(super) fn clear(&mut self) {
        self.marker = 0;
        self.count = 0;
        self.colons = 0;
        self.intermediate_count = 0;
        self.malformed = false;
    }

    /// Takes a byte from 20h to 3Fh.
    #[inline]
    pub(super) fn push(&mut self, byte: u8) {
        if byte < b'0' {
            match self.intermediates.get_mut(self.intermediate_count) {
                Some(slot) => {
                    (*slot, self.intermediate_count) = (byte, self.intermediate_count + 1)
                }
                None => self.malformed = true,
            }
            return;
        }
        self.malformed |= self.intermediate_count > 0;
        if byte > b';' {
            self.malformed |= self.count > 0 || self.marker != 0;
            self.marker = byte;
            return;
        }
        if self.count == 0 {
            self.begin_param(false);
        }
        if byte > b'9' {
            self.begin_param(byte == b':');
        } else if let Some(value) = self.params.get_mut(self.count - 1) {
            let so_far = if *value == OMITTED { 0 } else { *value };
            *value = (so_far * 10 + u32::from(byte - b'0')).min(MAX_VALUE);
        }
    }

    /// Becomes the digits and semicolons that `bytes` start with, and returns the rest.
    #[inline]
    pub(super) fn read_numbers<'a>(&mut self, mut bytes: &'a [u8]) -> &'a [u8] {
        self.clear();
        for (index, parameter) in self.params.iter_mut().enumerate() {
            let (mut value, length) = (0, bytes.len());
            while let [digit @ b'0'..=b'9', rest @ ..] = bytes {
                (value, bytes) = ((value * 10 + u32::from(digit - b'0')).min(MAX_VALUE), rest);
            }
            *parameter = if bytes.len() == length { OMITTED } else { value };
            self.count = index + 1;
            match bytes {
                [b';', rest @ ..] if index + 1 < MAX_PARAMS => bytes = rest,
                _ => break,
            }
        }
        bytes
    }

    /// Adds a parameter that came as a single byte.
    pub(super) fn push_value(&mut self, value: u32) {
        self.params[self.count] = value;
        self.count += 1;
    }

    fn begin_param(&mut self, after_colon: bool) {
        if let Some(value) = self.params.get_mut(self.count) {
            *value = OMITTED;
            self.colons |= u32::from(after_colon) << self.count;
        }
        self.count += 1;
    }

    pub(super) fn is_malformed(&self) -> bool {
        self.malformed
    }

    pub fn intermediates(&self) -> &[u8] {
        &self.intermediates[..self.intermediate_count]
    }

    pub fn len(&self) -> usize {
        self.count.min(MAX_PARAMS)
    }

    pub fn get(&self, index: usize) -> Option<u32> {
        self.params[..self.len()].get(index).copied().filter(|&value| value != OMITTED)
    }

    /// A parameter whose default is zero.
    pub fn selector(&self, index: usize) -> u32 {
        self.get(index).unwrap_or(0)
    }

    /// A parameter for which zero means the default.
    pub fn nonzero(&self, index: usize) -> Option<usize> {
        self.get(index).filter(|&value| value != 0).map(|value| value as usize)
    }

    /// A parameter whose default, and least value, is one.
    pub fn count(&self, index: usize) -> usize {
        self.nonzero(index).unwrap_or(1)
    }

    pub fn selectors(&self) -> impl Iterator<Item = u32> + Clone {
        (0..self.len()).map(|index| self.selector(index))
    }

    /// How many parameters are joined to number `index` by colons.
    pub fn subparams_after(&self, index: usize) -> usize {
        (u64::from(self.colons) >> (index + 1)).trailing_ones() as usize
    }
}
