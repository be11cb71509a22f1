//! Base64 that arrives in pieces, as programs really send it: padded in the middle or not at all,
//! and with line breaks or NULs in it.

use base64_simd::{STANDARD, forgiving_decode_to_vec};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DataFault {
    NotBase64,
    TooLong,
}

#[derive(Clone, Default)]
pub struct Base64 {
    /// Fewer than four characters between calls.
    text: Vec<u8>,
    bytes: Vec<u8>,
    fault: Option<DataFault>,
}

impl Base64 {
    /// For the data of one image.
    pub const MAX_BYTES: usize = 64 << 20;

    pub fn push(&mut self, text: &[u8]) {
        // A piece at a time, so that the limit holds however much comes at once.
        for piece in text.chunks(1 << 16) {
            if self.fault.is_some() {
                return;
            }
            self.text.extend_from_slice(piece);
            let outcome = self.decode_groups().or_else(|_| self.decode_untidy());
            if outcome.is_err() {
                self.fail(DataFault::NotBase64);
            } else if self.bytes.len() > Self::MAX_BYTES {
                self.fail(DataFault::TooLong);
            }
        }
    }

    pub fn is_too_long(&self) -> bool {
        self.fault == Some(DataFault::TooLong)
    }

    pub fn finish(mut self) -> Result<Vec<u8>, DataFault> {
        self.push(b"====");
        self.fault.map_or(Ok(self.bytes), Err)
    }

    fn fail(&mut self, fault: DataFault) {
        *self = Self { fault: Some(fault), ..Self::default() };
    }

    fn decode_groups(&mut self) -> Result<(), base64_simd::Error> {
        let whole = self.text.len() / 4 * 4;
        STANDARD.decode_append(&self.text[..whole], &mut self.bytes)?;
        self.text.drain(..whole);
        Ok(())
    }

    fn decode_untidy(&mut self) -> Result<(), base64_simd::Error> {
        self.text.retain(|&byte| byte != 0 && !byte.is_ascii_whitespace());
        let padded = memchr::memrchr(b'=', &self.text).map_or(0, |last| last + 1);
        for part in self.text[..padded].split(|&byte| byte == b'=') {
            self.bytes.extend(forgiving_decode_to_vec(part)?);
        }
        self.text.drain(..padded);
        self.decode_groups()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_writing_it_gives_the_same_bytes_at_any_split() {
        for text in ["YWJjZGU=", "YWJjZGU", "YQ==YmM=ZGU=", "YWJj\r\nZGU\0", "YW Jj ZG U="] {
            for length in 1..=text.len() {
                let mut decoder = Base64::default();
                text.as_bytes().chunks(length).for_each(|piece| decoder.push(piece));
                assert_eq!(decoder.finish().as_deref(), Ok(&b"abcde"[..]), "{text:?} by {length}");
            }
        }
        for text in ["YW!j", "YWJjZ"] {
            let mut decoder = Base64::default();
            decoder.push(text.as_bytes());
            assert_eq!(decoder.finish(), Err(DataFault::NotBase64));
        }
    }
}
