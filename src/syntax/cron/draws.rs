//! The numbers that Jenkins draws for `H`: those of Java's `Random`, seeded from a job's name.

const MULTIPLIER: u64 = 0x5_DEEC_E66D;
const STATE_MASK: u64 = (1 << 48) - 1;

pub struct Draws {
    state: u64,
}

impl Draws {
    pub fn new(seed: &str) -> Draws {
        let digest = u128::from_be_bytes(md5::compute(seed).0);
        let folded = (digest >> 64) as u64 ^ digest as u64;
        Draws {
            state: (folded ^ MULTIPLIER) & STATE_MASK,
        }
    }

    /// A number from 0 up to but not including `count`.
    pub fn below(&mut self, count: i64) -> i64 {
        loop {
            self.state = self.state.wrapping_mul(MULTIPLIER).wrapping_add(11) & STATE_MASK;
            let random = (self.state >> 17) as i64;
            if count.count_ones() == 1 {
                return (count * random) >> 31;
            }
            // The last, incomplete run of values would favour the low ones.
            if random - random % count + count <= 1 << 31 {
                return random % count;
            }
        }
    }
}
