//! Growing the lists that may come close to the limit on memory.

/// Like [`Vec::reserve`], but a large list grows by an eighth: doubling one that is near its limit
/// would ask for twice the memory that the limit allows. No room is made past `most` items.
#[inline]
pub fn reserve_gently<T>(list: &mut Vec<T>, more: usize, most: usize) {
    const LARGE: usize = 8 << 20;
    if list.capacity() - list.len() < more && size_of_val(&list[..]) >= LARGE {
        list.reserve_exact(more.max((list.len() / 8).min(most.saturating_sub(list.len()))));
    }
}
