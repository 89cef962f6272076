//! The denominators of a fraction's convergents, by Lehmer's method. Lemma E holds for any q, so no proof
//! rests on them.

use super::limbs::Limbs;

/// The denominators that fit Q words, in rising order. Round a partial quotient past 2³¹ there may be
/// other numbers between them.
pub struct Multipliers<const N: usize, const Q: usize> {
    mu: Limbs<N>,
    /// Two in a row.
    base: [Limbs<Q>; 2],
    window: Window,
    /// How often the window may still be renewed.
    renewals: u32,
}

/// Euclid's algorithm on the leading words of ‖qμ‖ for the two q of the base.
#[derive(Clone, Copy)]
struct Window {
    rests: [u64; 2],
    /// The last two q, as combinations of the base.
    rows: [[u64; 2]; 2],
}

impl Window {
    const fn of(rests: [u64; 2]) -> Self {
        Self {
            rests,
            rows: [[1, 0], [0, 1]],
        }
    }

    /// Takes a step, if the leading words decide its quotient (Jebelean's condition).
    #[inline(always)]
    fn advance(&mut self) -> bool {
        let ([a, b], [early, late]) = (self.rests, self.rows);
        let Some(quotient) = a.checked_div(b) else {
            return false;
        };
        // Each of these times b is at most one of the first remainders, so it fits.
        let next = [early[0] + quotient * late[0], early[1] + quotient * late[1]];
        let is_sure = a % b >= next[1] && b - a % b >= next[1] + late[1];
        if is_sure {
            (self.rests, self.rows) = ([b, a % b], [late, next]);
        }
        is_sure
    }
}

impl<const N: usize, const Q: usize> Multipliers<N, Q> {
    #[inline(always)]
    pub fn of(mu: Limbs<N>) -> Self {
        Self {
            mu,
            base: [Limbs::ZERO, Limbs::whole(1)],
            window: Window::of([0, 0]),
            renewals: 8 * Q as u32,
        }
    }

    /// The last but one, or the last.
    #[inline(always)]
    fn q(&self, index: usize) -> Option<Limbs<Q>> {
        let [u, v] = self.window.rows[index];
        let (part, first_carry) = self.base[0].carrying_multiple(u, Limbs::ZERO);
        let (q, second_carry) = self.base[1].carrying_multiple(v, part);
        (first_carry | second_carry == 0).then_some(q)
    }

    /// Takes a step with a new window.
    #[inline(never)]
    fn renew(&mut self) -> Option<()> {
        self.renewals = self.renewals.checked_sub(1)?;
        self.base = [self.q(0)?, self.q(1)?];
        let first = match self.base[0] == Limbs::ZERO {
            true => Limbs::ZERO.complement(),
            false => self.mu.multiple(self.base[0]).distance(),
        };
        let second = self.mu.multiple(self.base[1]).distance();
        let length = first.bits().max(second.bits());
        let (a, b) = (first.leading(length), second.leading(length));
        self.window = Window::of([a, b]);
        if !self.window.advance() {
            // A quotient that is too small is made up by later ones.
            self.window = Window {
                rests: [0, 0],
                rows: [[0, 1], [1, a / b.saturating_add(1)]],
            };
        }
        Some(())
    }

    /// The next that is at least `least`.
    #[inline(never)]
    pub fn next_from(&mut self, least: Limbs<Q>) -> Option<Limbs<Q>> {
        loop {
            // With factors below this, q is still too small.
            let room = least.bits().saturating_sub(self.base[1].bits() + 2).min(63);
            let mut window = self.window;
            let is_spent = loop {
                if !window.advance() {
                    break true;
                } else if window.rows[1][1] >> room != 0 {
                    break false;
                }
            };
            self.window = window;
            if is_spent {
                self.renew()?;
            }
            let q = self.q(1)?;
            if !q.overflowing_minus(least).1 {
                return Some(q);
            }
        }
    }

    /// The one before the last.
    #[inline(always)]
    pub fn before(&self) -> Option<Limbs<Q>> {
        self.q(0)
    }
}
