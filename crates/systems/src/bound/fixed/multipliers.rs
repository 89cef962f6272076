//! The denominators of a fraction's convergents, by Lehmer's method. Lemma E holds for any q, so no proof
//! rests on them.

use super::limbs::Limbs;

/// The denominators that fit Q words, in rising order. Round a partial quotient past 2³¹ there may be
/// other numbers between them.
pub struct Multipliers<const N: usize, const Q: usize> {
    mu: Limbs<N>,
    /// The last two.
    qs: [Limbs<Q>; 2],
    /// Euclid's algorithm on the leading words of their ‖qμ‖.
    rests: [u64; 2],
    /// Bounds on the errors of those.
    errors: [u64; 2],
    /// How often the leading words may still be renewed.
    renewals: u32,
}

impl<const N: usize, const Q: usize> Multipliers<N, Q> {
    #[inline(always)]
    pub fn of(mu: Limbs<N>) -> Self {
        Self {
            mu,
            qs: [Limbs::ZERO, Limbs::whole(1)],
            rests: [0, 0],
            errors: [0, 1],
            renewals: 8 * Q as u32,
        }
    }

    /// The next quotient, if the leading words decide it (Jebelean's condition).
    #[inline(always)]
    fn sure_quotient(&mut self) -> Option<u64> {
        let ([a, b], [early, late]) = (self.rests, self.errors);
        let (quotient, rest) = (a.checked_div(b)?, a % b);
        // Each error times the remainder before it is at most the first remainder, so this fits.
        let error = early + quotient * late;
        (rest >= error && b - rest >= error + late).then(|| {
            (self.rests, self.errors) = ([b, rest], [late, error]);
            quotient
        })
    }

    #[inline(always)]
    fn fresh_quotient(&mut self) -> Option<u64> {
        self.renewals = self.renewals.checked_sub(1)?;
        let first = match self.qs[0] == Limbs::ZERO {
            true => Limbs::ZERO.complement(),
            false => self.mu.multiple(self.qs[0]).distance(),
        };
        let second = self.mu.multiple(self.qs[1]).distance();
        let length = first.bits().max(second.bits());
        let (a, b) = (first.leading(length), second.leading(length));
        (self.rests, self.errors) = ([a, b], [0, 1]);
        // A quotient that is too small is made up by later ones.
        self.sure_quotient().or_else(|| {
            self.rests = [0, 0];
            Some(a / b.saturating_add(1))
        })
    }

    /// The next that is at least `least`.
    #[inline(always)]
    pub fn next_from(&mut self, least: Limbs<Q>) -> Option<Limbs<Q>> {
        loop {
            let quotient = match self.sure_quotient() {
                Some(quotient) => quotient,
                None => self.fresh_quotient()?,
            };
            let (q, 0) = self.qs[1].carrying_multiple(quotient, self.qs[0]) else {
                return None;
            };
            self.qs = [self.qs[1], q];
            if !q.overflowing_minus(least).1 {
                return Some(q);
            }
        }
    }
}
