//! Checking many timestamps at once.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod driver;
mod kernel;
#[cfg(target_arch = "x86_64")]
mod lanes;
mod outputs;
mod portable;
#[cfg(target_arch = "x86_64")]
mod vbmi;

pub use kernel::Kernel;
