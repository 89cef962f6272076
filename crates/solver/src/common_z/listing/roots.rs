//! The x with x² ≡ 1 (mod z²), in rising order.

use super::{factor::prime_powers, scan::Row};
use crate::{lanes::Kernel, unit::gcd_and_cofactor};

/// The roots above 1, numbered from 0, as far as the y of one row.
pub(in crate::common_z) struct Roots {
    square: u128,
    /// Those from 1 to z², or to y if that is less.
    residues: Vec<u128>,
}

impl Roots {
    /// Modulo each prime power the roots are 1 and −1. A multiple of 4 has ±1 + z²/2 besides.
    pub fn up_to(kernel: Kernel, row: Row) -> Self {
        let (z, square) = (row.z, u128::from(row.z).pow(2));
        let mut powers = prime_powers(kernel, row);
        powers.sort_unstable();
        // The last sign is changed by negating whole roots, which spares the longest inverse.
        let is_signed = powers.pop().is_some();
        let halved = z.is_multiple_of(4).then_some(square / 2);
        let steps = (powers.iter().map(|&power| sign_change(z, power) % square)).chain(halved);

        let mut residues = Vec::with_capacity(4 << powers.len());
        residues.push(1);
        for step in steps {
            let known = residues.len();
            residues.extend_from_within(..);
            for root in &mut residues[known..] {
                *root = (*root + square - step).min(root.wrapping_sub(step));
            }
        }
        if is_signed {
            let known = residues.len();
            residues.extend_from_within(..);
            (residues[known..].iter_mut()).for_each(|root| *root = square - *root);
        }
        residues.retain(|&root| root <= row.y);
        residues.sort_unstable();
        Self { square, residues }
    }

    /// How many are below `y`, which is itself among them.
    pub fn count_below(&self, y: u128) -> u64 {
        let (periods, residue) = ((y - 1) / self.square, (y - 1) % self.square + 1);
        let place = (self.residues.binary_search(&residue)).expect("y is a root of 1 modulo z²");
        periods as u64 * self.residues.len() as u64 + place as u64 - 1
    }

    /// The roots from this number on.
    pub fn from(&self, number: u64) -> impl Iterator<Item = u128> {
        let length = self.residues.len() as u64;
        let (period, place) = ((number + 1) / length, (number + 1) % length);
        let starts = (period..).map(|period| u128::from(period) * self.square);
        (starts.flat_map(|start| self.residues.iter().map(move |residue| start + residue)))
            .skip(place as usize)
    }
}

/// A number that is 2 modulo `power`², and 0 modulo the rest of z². `power` is below √z.
fn sign_change(z: u64, power: u64) -> u128 {
    let (rest, modulus) = (u128::from(z / power).pow(2), power * power);
    let (_, inverse) = gcd_and_cofactor((rest % u128::from(modulus)) as i64, modulus as i64);
    2 * rest * inverse.rem_euclid(modulus as i64) as u128
}
