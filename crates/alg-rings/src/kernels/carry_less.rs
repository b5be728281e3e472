//! The processor's product of two polynomials over GF(2) of 64 coefficients each: PCLMULQDQ on
//! x86, and PMULL on ARM.
//!
//! Each architecture gives `is_there`, `mul` and `add_crossed`. `mul` is assembly, which unlike an
//! intrinsic is inlined into code that is compiled for any processor.
#![allow(unsafe_code)]

use bytemuck::cast;

pub(crate) use self::proof::CarryLess;
use super::simd::Kernels;

mod proof {
    /// Proof that the processor multiplies without carries.
    #[derive(Clone, Copy)]
    pub(crate) struct CarryLess(pub(super) ());
}

impl CarryLess {
    #[inline]
    pub(crate) fn detect() -> Option<Self> {
        Self::on(Kernels::detect())
    }

    #[inline]
    pub(super) fn on(kernels: Kernels) -> Option<Self> {
        (native::is_there() && !kernels.is_portable()).then_some(CarryLess(()))
    }

    /// The two words of the product, least first.
    #[inline(always)]
    pub(crate) fn mul(self, a: u64, b: u64) -> [u64; 2] {
        cast(native::mul(self, a, b))
    }

    /// Adds the product of two polynomials to `out`.
    pub(super) fn schoolbook(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        // SAFETY: the token shows that the processor has the instruction.
        unsafe { self.by_columns(out, a, b) }
    }

    /// Sums each column of the product in a register, two terms at a time.
    ///
    /// # Safety
    /// The processor must have the instruction.
    #[cfg_attr(target_arch = "x86_64", target_feature(enable = "pclmulqdq"))]
    #[cfg_attr(target_arch = "aarch64", target_feature(enable = "aes"))]
    unsafe fn by_columns(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let mut carry = 0;
        for (k, out) in out[..a.len() + b.len()].iter_mut().enumerate() {
            // Column k has the terms a[k - j] b[j] for j in first..end.
            let first = (k + 1).saturating_sub(a.len());
            let end = b.len().min(k + 1);
            let (b_pairs, b_rest) = b[first..end.max(first)].as_chunks::<2>();
            let (a_rest, a_pairs) =
                a[(k + 1 - end).min(k + 1 - first)..k + 1 - first].as_rchunks::<2>();
            let mut sum = match (a_rest, b_rest) {
                (&[a], &[b]) => native::mul(self, a, b),
                _ => cast([0u64; 2]),
            };
            for (&a, &b) in a_pairs.iter().rev().zip(b_pairs) {
                sum = native::add_crossed(sum, cast(a), cast(b));
            }
            let [low, high]: [u64; 2] = cast(sum);
            *out ^= low ^ carry;
            carry = high;
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod native {
    use std::arch::x86_64::{__m128i, _mm_clmulepi64_si128, _mm_xor_si128};

    use bytemuck::cast;

    use super::proof::CarryLess;

    #[inline]
    pub(super) fn is_there() -> bool {
        is_x86_feature_detected!("pclmulqdq")
    }

    #[inline(always)]
    pub(super) fn mul(_: CarryLess, a: u64, b: u64) -> __m128i {
        let mut product: __m128i = cast([a, 0]);
        let factor: __m128i = cast([b, 0]);
        // SAFETY: the token shows that the processor has the instruction, which touches only
        // these two registers.
        unsafe {
            std::arch::asm!(
                "pclmulqdq {}, {}, 0",
                inout(xmm_reg) product,
                in(xmm_reg) factor,
                options(pure, nomem, nostack, preserves_flags),
            );
        }
        product
    }

    /// sum + `a[1]` `b[0]` + `a[0]` `b[1]`.
    #[inline]
    #[target_feature(enable = "pclmulqdq")]
    pub(super) fn add_crossed(sum: __m128i, a: __m128i, b: __m128i) -> __m128i {
        let sum = _mm_xor_si128(sum, _mm_clmulepi64_si128::<0x01>(a, b));
        _mm_xor_si128(sum, _mm_clmulepi64_si128::<0x10>(a, b))
    }
}

#[cfg(target_arch = "aarch64")]
mod native {
    use std::arch::aarch64::{
        uint64x2_t, veorq_u64, vextq_u64, vmull_high_p64, vmull_p64, vreinterpretq_p64_u64,
    };

    use bytemuck::cast;

    use super::proof::CarryLess;

    /// PMULL is a part of this feature.
    #[inline]
    pub(super) fn is_there() -> bool {
        std::arch::is_aarch64_feature_detected!("aes")
    }

    #[inline(always)]
    pub(super) fn mul(_: CarryLess, a: u64, b: u64) -> uint64x2_t {
        let product;
        // SAFETY: the token shows that the processor has the instruction, which touches only
        // these three registers.
        unsafe {
            std::arch::asm!(
                ".arch_extension aes",
                "pmull {:v}.1q, {:v}.1d, {:v}.1d",
                lateout(vreg) product,
                in(vreg) a,
                in(vreg) b,
                options(pure, nomem, nostack, preserves_flags),
            );
        }
        product
    }

    /// sum + `a[1]` `b[0]` + `a[0]` `b[1]`.
    #[inline]
    #[target_feature(enable = "aes")]
    pub(super) fn add_crossed(sum: uint64x2_t, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        let swapped = vextq_u64::<1>(a, a);
        let first = |pair: uint64x2_t| cast::<_, [u64; 2]>(pair)[0];
        let sum = veorq_u64(sum, cast(vmull_p64(first(swapped), first(b))));
        let second = vmull_high_p64(vreinterpretq_p64_u64(swapped), vreinterpretq_p64_u64(b));
        veorq_u64(sum, cast(second))
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod native {
    use super::proof::CarryLess;

    pub(super) fn is_there() -> bool {
        false
    }

    pub(super) fn mul(_: CarryLess, _: u64, _: u64) -> [u64; 2] {
        unreachable!("there is no such proof")
    }

    pub(super) fn add_crossed(_: [u64; 2], _: [u64; 2], _: [u64; 2]) -> [u64; 2] {
        unreachable!("there is no such proof")
    }
}
