//! Reaching the terminal around GNU screen.

/// `bytes`, for screen to hand on as they are. They hold no ST, and are at most 767.
pub fn wrap(bytes: &[u8]) -> Vec<u8> {
    [b"\x1bP", bytes, b"\x1b\\"].concat()
}
