//! Every unit modulo u with its inverse, at two multiplications each.
//!
//! The units found so far form a group. A unit g outside it extends the group by its cosets, and
//! the inverses follow by multiplying with g⁻¹.

use rug::Integer;

#[derive(Default)]
pub(super) struct Inverses {
    modulus: u32,
    /// φ(u).
    units: usize,
    pairs: Vec<(u32, u32)>,
    /// Residues that are listed, or are no units.
    seen: Vec<bool>,
}

impl Inverses {
    /// Each (r, r⁻¹) modulo 1 ≤ u < 2¹⁶, in no particular order. Modulo 1 that is (0, 0).
    #[inline(always)]
    pub fn modulo(&mut self, u: u32) -> &[(u32, u32)] {
        if self.modulus != u {
            self.start(u);
            let mut g = 1;
            while self.pairs.len() < self.units {
                g += 1;
                if !self.seen[g as usize] {
                    self.extend(g);
                }
            }
        }
        &self.pairs
    }

    fn start(&mut self, u: u32) {
        self.modulus = u;
        self.units = u as usize;
        self.seen.clear();
        self.seen.resize(u as usize, false);
        let (mut rest, mut prime) = (u, 2);
        while rest > 1 {
            if prime * prime > rest {
                prime = rest;
            }
            if rest % prime == 0 {
                self.units -= self.units / prime as usize;
                self.seen
                    .iter_mut()
                    .step_by(prime as usize)
                    .for_each(|seen| *seen = true);
            }
            while rest % prime == 0 {
                rest /= prime;
            }
            prime += 1;
        }
        self.pairs.clear();
        self.pairs.extend(
            [(u - 1, u - 1), (1, 1)]
                .into_iter()
                .take(if u > 2 { 2 } else { 1 }),
        );
        self.seen[u as usize - 1] = true;
    }

    #[inline(always)]
    fn extend(&mut self, g: u32) {
        let u = self.modulus;
        let inverse = Integer::from(g)
            .invert(&u.into())
            .expect("g is a unit")
            .to_u32_wrapping();
        // Shoup's multiplication by a constant: the estimated quotient is at most 1 too small.
        let by = |factor: u32| {
            let scaled = (factor << 16) / u;
            move |n: u32| {
                let rest = n * factor - ((n * scaled) >> 16) * u;
                rest.min(rest.wrapping_sub(u))
            }
        };
        self.seen[1] = true;
        // Multiplying all cosets so far by g, g², g⁴, … keeps the products independent of each other.
        // The first product that is already listed starts a coset that is the old group again.
        let mut powers = (g, inverse);
        loop {
            let (times_power, times_inverse) = (by(powers.0), by(powers.1));
            let known = self.pairs.len();
            self.pairs
                .extend_from_within(..known.min(self.units - known));
            for pair in &mut self.pairs[known..] {
                *pair = (times_power(pair.0), times_inverse(pair.1));
            }
            let mut products = self.pairs[known..].iter();
            if let Some(new) =
                products.position(|&(r, _)| std::mem::replace(&mut self.seen[r as usize], true))
            {
                return self.pairs.truncate(known + new);
            }
            if self.pairs.len() == self.units {
                return;
            }
            powers = (times_power(powers.0), times_inverse(powers.1));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unit_is_listed_once_with_its_inverse() {
        let mut inverses = Inverses::default();
        for u in (1..400).chain([9240, 11_585, 15_015, 16_381, 16_383]) {
            let mut pairs = inverses.modulo(u).to_vec();
            pairs.sort_unstable();
            let units = (0..u).filter(|&r| Integer::from(r).gcd_u(u) == 1);
            assert!(pairs.iter().map(|pair| pair.0).eq(units), "{u}");
            assert!(
                pairs
                    .iter()
                    .all(|&(r, inverse)| inverse < u && r * inverse % u == 1 % u),
                "{u}"
            );
        }
    }
}
