//! Conics with finitely many points: d is negative or a square, and c is not 0.

use rug::{Complete, Integer};

use super::{Conic, NormalForm};
use crate::{
    primes::divisors,
    work::{Stop, Work},
};

impl Conic {
    /// A list that holds the shared letter of every solution.
    pub fn finite_values(&self, work: &mut Work) -> Result<Vec<Integer>, Stop> {
        let normal = self.normal_form(work)?;
        let sizes = if self.b > 0 {
            normal.on_ellipse(work)?
        } else {
            normal.by_divisors(work)?
        };
        Ok(sizes
            .iter()
            .flat_map(|size| normal.conic.x.values(size))
            .collect())
    }

    /// No solution has a larger |x|, since |X| ≤ |c|.
    pub fn finite_bound(&self) -> Integer {
        self.c.clone().abs() + &*self.x.v.as_abs()
    }
}

impl NormalForm {
    /// A positive form takes the value 1 only at the vectors of a reduced basis.
    fn on_ellipse(&self, work: &Work) -> Result<Vec<Integer>, Stop> {
        let mut sizes = Vec::new();
        if self.conic.c < 0 {
            return Ok(sizes);
        }
        for mut lattice in self.lattices(work)? {
            lattice.turn_to_centre(work)?;
            while lattice.form.c < lattice.form.a {
                lattice.turn_to_centre(work)?;
            }
            let values = [lattice.form.a, lattice.form.c]
                .into_iter()
                .zip(lattice.basis);
            sizes.extend(values.filter(|(value, _)| *value == 1).map(|(_, [x, _])| x));
        }
        Ok(sizes)
    }

    /// Coprime a and −b are squares, and (√a·X − √−b·Y)·(√a·X + √−b·Y) = c.
    fn by_divisors(&self, work: &Work) -> Result<Vec<Integer>, Stop> {
        if self.has_common_factor() {
            return Ok(Vec::new());
        }
        let Conic { a, c, .. } = &self.conic;
        let divisors = divisors(c, &self.factors, work)?;
        let twice_root = a.clone().sqrt() * 2u32;
        let sums = divisors.iter().map(|e| (c / e).complete() + e);
        let whole = sums.filter(|sum| sum.is_divisible(&twice_root));
        Ok(whole.map(|sum| sum / &twice_root).collect())
    }
}
