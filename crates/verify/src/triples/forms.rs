//! Every pair 0 < a < c with a·c + n = s², as values of quadratic forms. Nothing is factored but n − k²,
//! and no root is taken modulo anything.
//!
//! A pair with a ≤ c and s ≥ 0 is the form a·x² + 2s·xy + c·y². If s ≥ a and a′ = a + c − 2s > 0, it
//! descends to the pair of a and a′, with s − a. Descent ends at one of finitely many *ancestors*, once
//! a = 0 is allowed for a square n. Climbing back is the Stern–Brocot tree. So each other pair is f(u)
//! and f(u + v), where f is an ancestor, and u and v are the parents of a point (x, y) whose coordinates
//! are positive and coprime.

/// a·x² + 2s·xy + c·y², where s² − a·c = n and 0 ≤ a ≤ c.
#[derive(Clone, Copy)]
pub struct Form {
    a: i64,
    s: i64,
    c: i64,
}

/// A pair with a·c + n = s².
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Partner {
    pub a: i64,
    pub s: i64,
}

/// The ancestors with |s − a| = k. There are none past √|n|.
///
/// For n > 0 they have s = a + k and m = 2s − a − c ≥ 0, so that n − k² = a·m. For n < 0 they have
/// s = a − k with k > 0, so that k² − n = a·m with m = c − a + 2k.
pub fn ancestors(n: i64, k: i64) -> Vec<Form> {
    let product = (n - k * k).abs();
    if product == 0 {
        return (1..=2 * k).map(|c| Form { a: 0, s: k, c }).collect();
    }
    let divisors = (1..=product.isqrt()).filter(|&it| (product as u32).is_multiple_of(it as u32));
    let splits = divisors.flat_map(|it| [(it, product / it), (product / it, it)]);
    let forms = splits.map(|(a, m)| match n > 0 {
        true => [a, a + k, a + 2 * k - m],
        false => [a, a - k, a - 2 * k + m],
    });
    let forms = forms.filter(|&[a, s, c]| s >= 0 && a <= c && (n > 0 || k > 0));
    forms.map(|[a, s, c]| Form { a, s, c }).collect()
}

impl Form {
    fn at(self, x: i64, y: i64) -> i64 {
        (self.a * x + 2 * self.s * y) * x + self.c * y * y
    }

    /// The greatest x > 0 at which it is at most `bound`, or 0.
    fn reach(self, n: i64, y: i64, bound: i64) -> i64 {
        if self.at(1, y) > bound {
            0
        } else if self.a == 0 {
            (bound - self.at(0, y)) / (2 * self.s * y)
        } else {
            // a·f(x, y) = (a·x + s·y)² − n·y²
            let square = i128::from(self.a) * i128::from(bound) + i128::from(n) * i128::from(y * y);
            (square.isqrt() as i64 - self.s * y) / self.a
        }
    }

    /// Adds the partners that it gives to the list of each c from `first` on. One may come twice.
    pub fn spread(self, n: i64, first: i64, lists: &mut [Vec<Partner>]) {
        let last = first + lists.len() as i64 - 1;
        let mut add = |a, s, c| {
            if 0 < a && a < c && (first..=last).contains(&c) {
                lists[(c - first) as usize].push(Partner { a, s });
            }
        };
        add(self.a, self.s, self.c);
        for y in (1..).take_while(|&y| self.at(1, y) <= last) {
            for x in self.reach(n, y, first - 1) + 1..=self.reach(n, y, last) {
                if let Some((p, q)) = parent(x, y) {
                    let [c, one, other] = [self.at(x, y), self.at(p, q), self.at(x - p, y - q)];
                    add(one, (c + one - other) / 2, c);
                    add(other, (c + other - one) / 2, c);
                }
            }
        }
    }
}

/// One of the two parents of (x, y) in the Stern–Brocot tree, if x and y are coprime: the convergent of
/// x/y before the last.
fn parent(mut x: i64, mut y: i64) -> Option<(i64, i64)> {
    if (x | y) & 1 == 0 {
        return None;
    }
    let (mut before, mut last) = ((0, 1), (1, 0));
    while y > 1 {
        let quotient = x / y;
        (before, last) = (
            last,
            (before.0 + quotient * last.0, before.1 + quotient * last.1),
        );
        (x, y) = (y, x % y);
    }
    (y == 1).then_some(last)
}
