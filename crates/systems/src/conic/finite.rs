//! Conics with finitely many points: d is negative or a square, and c is not 0.

use rug::Integer;

use super::{Conic, NormalForm};
use crate::{
    primes::divisors,
    whole::{Int, Whole},
    work::{Stop, Work},
};

impl Conic {
    /// A list that holds the shared letter of every solution.
    pub fn finite_values(&self, work: &mut Work) -> Result<Vec<Integer>, Stop> {
        let normal = self.to::<Int>().normal_form(work)?;
        let sizes = if self.b > 0 {
            normal.on_ellipse(work)?
        } else {
            normal.by_divisors(work)?
        };
        Ok(sizes
            .iter()
            .flat_map(|size| normal.conic.x.values(size))
            .map(|x| x.to())
            .collect())
    }

    /// No solution has a larger |x|, since |X| ≤ |c|.
    pub fn finite_bound(&self) -> Integer {
        self.c.clone().abs() + &*self.x.v.as_abs()
    }
}

impl<Z: Whole> NormalForm<Z> {
    /// A positive form takes the value 1 only at the vectors of a reduced basis.
    fn on_ellipse(&self, work: &mut Work) -> Result<Vec<Z>, Stop> {
        let (mut sizes, factors) = (Vec::new(), self.factors(work)?);
        if self.conic.c.is_negative() {
            return Ok(sizes);
        }
        for mut lattice in self.lattices(&factors, work)? {
            lattice.turn_to_centre(work)?;
            while lattice.form.c < lattice.form.a {
                lattice.turn_to_centre(work)?;
            }
            let values = [lattice.form.a, lattice.form.c]
                .into_iter()
                .zip(lattice.basis);
            sizes.extend(values.filter(|(value, _)| value.is(1)).map(|(_, [x, _])| x));
        }
        Ok(sizes)
    }

    /// Coprime a and −b are squares, and (√a·X − √−b·Y)·(√a·X + √−b·Y) = c.
    fn by_divisors(&self, work: &mut Work) -> Result<Vec<Z>, Stop> {
        let factors = self.factors(work)?;
        if self.has_common_factor() {
            return Ok(Vec::new());
        }
        let Conic { a, c, .. } = &self.conic;
        let twice_root = a.root().shifted(1);
        let size = |e: &Z| c.over(e).plus(e).exactly_over(&twice_root);
        Ok(divisors(c, &factors, work)?
            .iter()
            .filter_map(size)
            .collect())
    }
}
