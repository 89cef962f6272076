//! Small moduli at which linked equations fail (section 9 of `docs/systems-proof.md`).

use super::link::Link;
use crate::work::{Stop, Work};

const LARGEST_MODULUS: u32 = 128;

/// The least power of a prime at which some letter is left with no residue, once each has been cut down
/// to the residues that every link of it allows.
pub fn obstruction(links: &[Link], letters: usize, work: &Work) -> Result<Option<u32>, Stop> {
    let is_prime_power = |&m: &u32| {
        let mut divisors = (2..=m).filter(|p| m % p == 0);
        let least = divisors.next().unwrap_or(m);
        divisors.all(|divisor| divisor % least == 0)
    };
    for modulus in (2..=LARGEST_MODULUS).filter(is_prime_power) {
        let mut residues = vec![Vec::from_iter(0..modulus); letters];
        let mut has_shrunk = true;
        while std::mem::take(&mut has_shrunk) {
            for link in links {
                work.spend(
                    u64::from(4 * modulus.pow(2)),
                    "the congruences take too long",
                )?;
                let [a, b, c, d, e, f] = link.coefficients().map(|n| n.mod_u(modulus));
                let fits = |x, y| ((a * x + b * y + d) * x + (c * y + e) * y + f) % modulus == 0;
                let [mut xs, mut ys] = link.letters.map(|letter| residues[letter].clone());
                xs.retain(|&x| ys.iter().any(|&y| fits(x, y)));
                ys.retain(|&y| xs.iter().any(|&x| fits(x, y)));
                if xs.is_empty() {
                    return Ok(Some(modulus));
                }
                for (letter, kept) in link.letters.into_iter().zip([xs, ys]) {
                    if kept.len() < residues[letter].len() {
                        (residues[letter], has_shrunk) = (kept, true);
                    }
                }
            }
        }
    }
    Ok(None)
}
