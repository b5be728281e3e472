//! Large buffers. The first touch of a small page costs more than a transform of what it holds,
//! so Linux is asked for huge ones.

/// A buffer of this many bytes holds a whole huge page wherever it lies.
const HUGE_BYTES: usize = 4 << 20;

/// So many default values. The advice helps those that are all zero bits, and so still untouched.
pub fn defaults<T: Clone + Default>(len: usize) -> Vec<T> {
    let mut buffer = vec![T::default(); len];
    if size_of_val(&buffer[..]) >= HUGE_BYTES {
        ask_for_huge_pages(&mut buffer);
    }
    buffer
}

/// An empty vector with room for so many values.
pub(crate) fn reserved<T>(len: usize) -> Vec<T> {
    let mut buffer = Vec::with_capacity(len);
    if len * size_of::<T>() >= HUGE_BYTES {
        ask_for_huge_pages(buffer.spare_capacity_mut());
    }
    buffer
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn ask_for_huge_pages<T>(buffer: &mut [T]) {
    /// A multiple of every size of page.
    const PAGE: usize = 1 << 16;
    let bytes = size_of_val(buffer);
    let start = buffer.as_mut_ptr().cast::<u8>();
    let skipped = start.addr().wrapping_neg() % PAGE;
    let len = bytes.saturating_sub(skipped) / PAGE * PAGE;
    // SAFETY: the range lies within the buffer, and this advice changes no contents. If it is
    // refused, the pages stay small.
    unsafe { libc::madvise(start.wrapping_add(skipped).cast(), len, libc::MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn ask_for_huge_pages<T>(_: &mut [T]) {}
