//! The AVX-512 kernel: sixteen timestamps at a time.

#![allow(unsafe_code)]

use core::arch::x86_64::*;

use super::sheet::Sheet;
use super::{Group, Kernel, Verdicts, has_features};
use crate::table::{CUT, INSIDE};

pub fn kernel() -> Option<Kernel> {
    // SAFETY: this kernel exists only where the processor has the features that `check` needs.
    let check = |sheet: &Sheet, groups: &[Group], out: &mut [Verdicts]| unsafe { check(sheet, groups, out) };
    has_features!("avx512f", "avx512dq").then_some(Kernel { name: "avx512", check })
}

/// Divides numbers below 2⁵² by a divisor whose reciprocal was rounded up. The product is exact inside
/// the FMA, and adding 2⁵² leaves its whole part in the low bits.
#[inline]
#[target_feature(enable = "avx512f,avx512dq")]
fn divide(numbers: __m512i, reciprocal: __m512d) -> __m512i {
    const TRUNCATE: i32 = _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC;
    let shift = _mm512_set1_pd((1u64 << 52) as f64);
    _mm512_castpd_si512(_mm512_fmadd_round_pd::<TRUNCATE>(_mm512_cvtepi64_pd(numbers), reciprocal, shift))
}

#[target_feature(enable = "avx512f,avx512dq")]
fn check(sheet: &Sheet, groups: &[Group], out: &mut [Verdicts]) {
    // Shifting out the day's factors of two first keeps even nanoseconds below 2⁵².
    let twos = sheet.day.trailing_zeros();
    let (base, length) = (_mm512_set1_epi64(sheet.base), _mm512_set1_epi64(sheet.length as i64));
    let (shift, odd_day) = (_mm512_set1_epi64(twos.into()), _mm512_set1_epi64((sheet.day >> twos) as i64));
    let per_day = _mm512_set1_pd((1.0 / (sheet.day >> twos) as f64).next_up());
    let per_cell = _mm512_set1_pd((1.0 / sheet.cell as f64).next_up());
    let low_halves = _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
    let (days, cells) = (sheet.days().as_ptr(), sheet.cells().as_ptr().cast::<i32>());

    let locate = |timestamps: &[i64]| {
        _mm_prefetch::<_MM_HINT_T0>(timestamps.as_ptr().wrapping_add(512).cast());
        // SAFETY: each caller passes eight timestamps.
        let timestamps = unsafe { _mm512_loadu_epi64(timestamps.as_ptr()) };
        let offset = _mm512_min_epu64(_mm512_sub_epi64(timestamps, base), length);
        let day = divide(_mm512_srlv_epi64(offset, shift), per_day);
        let midnight = _mm512_sllv_epi64(_mm512_mul_epu32(day, odd_day), shift);
        (day, divide(_mm512_sub_epi64(offset, midnight), per_cell))
    };
    for (group, verdicts) in groups.iter().zip(out) {
        let (mut inside, mut unsure) = (0, 0);
        for (index, sixteen) in group.as_chunks::<16>().0.iter().enumerate() {
            let (low, high) = (locate(&sixteen[..8]), locate(&sixteen[8..]));
            let day = _mm512_permutex2var_epi32(low.0, low_halves, high.0);
            let cell = _mm512_permutex2var_epi32(low.1, low_halves, high.1);
            let word = _mm512_srli_epi32::<4>(cell);
            // SAFETY: the offset is clamped to the sheet, which has an entry for each day up to there. An
            // entry is the start of a whole row, or so negative that the sum is clamped to the first word.
            let words = unsafe {
                let row = _mm512_i32gather_epi32::<4>(day, days);
                _mm512_i32gather_epi32::<4>(
                    _mm512_max_epi32(_mm512_add_epi32(row, word), _mm512_setzero_si512()),
                    cells,
                )
            };
            let bits = _mm512_rorv_epi32(words, _mm512_add_epi32(cell, cell));
            inside |=
                u64::from(_mm512_test_epi32_mask(bits, _mm512_set1_epi32(INSIDE as i32))) << (16 * index);
            unsure |= u64::from(_mm512_test_epi32_mask(bits, _mm512_set1_epi32(CUT as i32))) << (16 * index);
        }
        *verdicts = Verdicts { inside, unsure };
    }
}
