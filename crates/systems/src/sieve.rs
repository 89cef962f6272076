//! The values of the shared letter that an equation allows modulo small numbers.

use rug::Integer;

use crate::system::Equation;

/// Coprime moduli, in groups whose products fit 32 bits.
const GROUPS: [&[u32]; 2] = [&[64, 9, 5, 7, 11, 13, 17, 19], &[23, 29, 31, 37, 41, 43]];

impl Equation {
    /// A bit for each residue of x at which some residue of y fits. The modulus is at most 64.
    pub fn residues(&self, modulus: u32) -> u64 {
        let [a, d, c, e, f] = self.coefficients().map(|n| n.mod_u(modulus));
        let own = (0..modulus).fold(0u64, |set, y| set | 1 << ((c * y + e) * y % modulus));
        let fits = |x| own >> ((modulus - ((a * x + d) * x + f) % modulus) % modulus) & 1;
        (0..modulus).fold(0, |set, x| set | fits(x) << x)
    }
}

/// Rules out most long x without squaring them.
pub struct Sieve([Vec<u64>; 2]);

impl Sieve {
    pub fn of(equation: &Equation) -> Self {
        Self(GROUPS.map(|group| group.iter().map(|&m| equation.residues(m)).collect()))
    }

    pub fn may_allow(&self, x: &Integer) -> bool {
        GROUPS.iter().zip(&self.0).all(|(group, sets)| {
            let rest = x.mod_u(group.iter().product());
            group
                .iter()
                .zip(sets)
                .all(|(m, set)| set >> (rest % m) & 1 == 1)
        })
    }
}
