//! Four-lane arithmetic, chosen at run time.
//!
//! A kernel is written once over [`Simd`] and compiled twice: for the architecture's vectors,
//! AVX2 with FMA or NEON, and for any processor. Setting `ALG_KERNELS=portable` forces the second.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod digits;
mod lanes;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

#[cfg(target_arch = "x86_64")]
pub use avx2::Avx2;
pub(crate) use digits::Digits;
pub(crate) use lanes::nearest;
pub use lanes::{FLOAT_MODULUS_BITS, FloatModulus, Quad, Simd, centered, padded};
#[cfg(target_arch = "aarch64")]
pub use neon::Neon;
pub use portable::Portable;

/// The instruction sets that kernels are compiled for.
#[derive(Clone, Copy, Debug)]
pub enum Kernels {
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(Neon),
    Portable,
}

impl Kernels {
    /// The best set that this processor has, unless the environment asks for the portable one.
    #[inline]
    pub fn detect() -> Self {
        static CHOICE: OnceLock<Kernels> = OnceLock::new();
        *CHOICE.get_or_init(Kernels::choose)
    }

    fn choose() -> Self {
        if std::env::var_os("ALG_KERNELS").is_some_and(|name| name == "portable") {
            return Kernels::Portable;
        }
        #[cfg(target_arch = "x86_64")]
        if let Some(simd) = Avx2::detect() {
            return Kernels::Avx2(simd);
        }
        #[cfg(target_arch = "aarch64")]
        if let Some(simd) = Neon::detect() {
            return Kernels::Neon(simd);
        }
        Kernels::Portable
    }

    #[inline]
    pub(crate) fn is_portable(self) -> bool {
        matches!(self, Kernels::Portable)
    }

    pub fn name(self) -> &'static str {
        match self {
            #[cfg(target_arch = "x86_64")]
            Kernels::Avx2(_) => "avx2",
            #[cfg(target_arch = "aarch64")]
            Kernels::Neon(_) => "neon",
            Kernels::Portable => "portable",
        }
    }
}

/// Evaluates an expression with `$simd` bound to the detected, or the given, instruction set.
#[doc(hidden)]
#[macro_export]
macro_rules! vectorize {
    (|$simd:ident| $body:expr) => {
        $crate::vectorize!($crate::kernels::simd::Kernels::detect(), |$simd| $body)
    };
    ($kernels:expr, |$simd:ident| $body:expr) => {
        match $kernels {
            #[cfg(target_arch = "x86_64")]
            $crate::kernels::simd::Kernels::Avx2($simd) => $crate::kernels::simd::Simd::run(
                $simd,
                #[inline(always)]
                || $body,
            ),
            #[cfg(target_arch = "aarch64")]
            $crate::kernels::simd::Kernels::Neon($simd) => $body,
            $crate::kernels::simd::Kernels::Portable => {
                let $simd = $crate::kernels::simd::Portable;
                $body
            }
        }
    };
}
