//! Running out of memory is a refusal like any other, with a message and exit status 3. Rust and
//! GMP would both abort.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::c_void;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use gmp_mpfr_sys::gmp;

use crate::failure::LIMIT_STATUS;

/// The system's allocator, except that it never fails.
pub struct Refusing;

static BEFORE_REFUSAL: OnceLock<fn()> = OnceLock::new();

/// Has the thread that is refused memory call this first. It must not allocate, and need not return.
pub fn before_refusal(hook: fn()) {
    BEFORE_REFUSAL.get_or_init(|| hook);
}

/// It allocates nothing and takes no lock, since the caller may hold any.
#[cold]
fn refuse() -> ! {
    const MESSAGE: &str = "error: the memory limit of the system was reached\n";
    static TOLD: AtomicBool = AtomicBool::new(false);
    if let Some(hook) = BEFORE_REFUSAL.get() {
        hook();
    }
    while TOLD.swap(true, Ordering::Relaxed) {
        std::thread::yield_now();
    }
    // SAFETY: the pointer and the length are those of a string, and `_exit` has no conditions.
    unsafe {
        libc::write(2, MESSAGE.as_ptr().cast(), MESSAGE.len() as _);
        libc::_exit(LIMIT_STATUS.into())
    }
}

#[inline]
fn granted<T>(block: *mut T) -> *mut T {
    if block.is_null() { refuse() } else { block }
}

// SAFETY: each method passes its arguments to `System`, and returns its block or does not return.
unsafe impl GlobalAlloc for Refusing {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of `alloc`.
        granted(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of `alloc_zeroed`.
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the contract of `realloc`, and the block is `System`'s.
        granted(unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the contract of `dealloc`, and the block is `System`'s.
        unsafe { System.dealloc(block, layout) }
    }
}

extern "C" fn allocate(size: usize) -> *mut c_void {
    // SAFETY: `malloc` takes any size.
    granted(unsafe { libc::malloc(size) })
}

unsafe extern "C" fn reallocate(block: *mut c_void, _old: usize, size: usize) -> *mut c_void {
    // SAFETY: GMP passes a block that `malloc` or `realloc` gave it.
    granted(unsafe { libc::realloc(block, size) })
}

/// Call it before there is a second thread.
pub fn serve_gmp() {
    // SAFETY: no other thread uses GMP, whose own `free` fits the blocks of these functions.
    unsafe { gmp::set_memory_functions(Some(allocate), Some(reallocate), None) };
}
