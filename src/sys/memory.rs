//! Large buffers.

/// Like `vec!`. Faulting a picture's memory in page by page takes longer than drawing the picture,
/// so Linux is asked for all the pages at once.
pub fn filled<T: Copy>(value: T, count: usize) -> Vec<T> {
    let mut buffer = Vec::with_capacity(count);
    prefault(buffer.spare_capacity_mut());
    buffer.resize(count, value);
    buffer
}

#[cfg(not(target_os = "linux"))]
pub fn prefault<T>(_: &mut [T]) {}

/// For memory that is about to be written.
#[cfg(target_os = "linux")]
pub fn prefault<T>(memory: &mut [T]) {
    /// Advice splits the mapping, and growing a larger buffer would then need room for a copy of it.
    const SIZES: std::ops::Range<usize> = 1 << 18..32 << 20;
    /// A multiple of every size of page.
    const ALIGNMENT: usize = 1 << 16;
    if SIZES.contains(&size_of_val(memory)) {
        let start = memory.as_mut_ptr().cast::<u8>();
        let skipped = start.align_offset(ALIGNMENT);
        let length = (size_of_val(memory) - skipped) / ALIGNMENT * ALIGNMENT;
        for advice in [libc::MADV_HUGEPAGE, libc::MADV_POPULATE_WRITE] {
            // SAFETY: the range lies within `memory`, whose contents neither advice changes.
            unsafe { libc::madvise(start.add(skipped).cast(), length, advice) };
        }
    }
}
