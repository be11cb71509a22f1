//! What the user has typed and nobody has dealt with yet.

use std::collections::VecDeque;

use crate::host::Input;

/// This much text in one read was pasted, so an escape key in it is data.
const PASTED_LENGTH: usize = 32;

#[derive(Default)]
pub struct Inputs(VecDeque<Input>);

impl Inputs {
    pub fn extend(&mut self, inputs: Vec<Input>) {
        self.0.extend(inputs);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Text that was typed comes key by key.
    pub fn next(&mut self) -> Option<Input> {
        self.next_splitting(PASTED_LENGTH)
    }

    /// Any text comes key by key, however much there is.
    pub fn next_as_keys(&mut self) -> Option<Input> {
        self.next_splitting(usize::MAX)
    }

    /// As it was read.
    pub fn next_whole(&mut self) -> Option<Input> {
        self.0.pop_front()
    }

    fn next_splitting(&mut self, shorter_than: usize) -> Option<Input> {
        match self.0.pop_front()? {
            Input::Text(text) if text.len() < shorter_than => {
                let characters =
                    text.chunk_by(|first, next| !first.is_ascii() && next & 0xc0 == 0x80);
                for character in characters.rev() {
                    self.0.push_front(Input::Key(character.to_vec()));
                }
                self.0.pop_front()
            }
            input => Some(input),
        }
    }
}
