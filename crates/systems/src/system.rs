//! Two equations in three letters, and the exact test of one value of the shared letter.

use std::sync::LazyLock;

use rug::{Complete, Integer};

use crate::whole::Whole;

/// The most digits that a coefficient may have.
pub const MAX_DIGITS: u32 = pellsweep_notation::MAX_DIGITS;

/// Values for the letters, in the order of [`System::letters`].
pub type Solution = [Integer; 3];

/// A coefficient is past the limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a number is past the limit of {MAX_DIGITS} digits")]
pub struct TooLarge;

pub(crate) fn check_size(n: &Integer) -> Result<(), TooLarge> {
    static LIMIT: LazyLock<Integer> = LazyLock::new(|| Integer::u_pow_u(10, MAX_DIGITS).into());
    n.cmp_abs(&LIMIT).is_lt().then_some(()).ok_or(TooLarge)
}

/// The terms in one letter t: square·t² + linear·t.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Terms<Z = Integer> {
    pub square: Z,
    pub linear: Z,
}

/// The integers that solve an equation in one letter.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Roots<Z = Integer> {
    All,
    These(Vec<Z>),
}

impl<Z: Whole> Terms<Z> {
    pub fn at(&self, t: &Z) -> Z {
        self.square.times(t).plus(&self.linear).times(t)
    }

    pub fn is_zero(&self) -> bool {
        self.square.is_zero() && self.linear.is_zero()
    }

    /// Every t at which these terms and `constant` add up to 0, in rising order.
    pub fn roots(&self, constant: &Z) -> Roots<Z> {
        let Self { square, linear } = self;
        if self.is_zero() {
            return match constant.is_zero() {
                true => Roots::All,
                false => Roots::These(Vec::new()),
            };
        } else if square.is_zero() {
            return Roots::These(Vec::from_iter(constant.negated().exactly_over(linear)));
        }
        let discriminant = linear.squared().minus(&square.times(constant).shifted(2));
        let Some(root) = discriminant.exact_root() else {
            return Roots::These(Vec::new());
        };
        let (signed, twice) = ([root.negated(), root], square.shifted(1));
        let whole = |root: &Z| root.minus(linear).exactly_over(&twice);
        let mut roots = Vec::from_iter(signed.iter().filter_map(whole));
        roots.sort();
        roots.dedup();
        Roots::These(roots)
    }
}

/// shared(x) + own(y) + constant = 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Equation<Z = Integer> {
    pub shared: Terms<Z>,
    pub own: Terms<Z>,
    pub constant: Z,
}

impl<Z: Whole> Equation<Z> {
    /// From its [`coefficients`](Self::coefficients).
    pub fn of(row: &[impl Whole; 5]) -> Self {
        let terms = |i: usize| Terms {
            square: row[i].to(),
            linear: row[i + 1].to(),
        };
        Self {
            shared: terms(0),
            own: terms(2),
            constant: row[4].to(),
        }
    }

    pub fn coefficients(&self) -> [&Z; 5] {
        let Self {
            shared,
            own,
            constant,
        } = self;
        [
            &shared.square,
            &shared.linear,
            &own.square,
            &own.linear,
            constant,
        ]
    }

    /// The values of its own letter at x: from 0 up if that letter is only squared.
    pub fn own_values(&self, x: &Z) -> Roots<Z> {
        let mut roots = self.own.roots(&self.shared.at(x).plus(&self.constant));
        if let Roots::These(values) = &mut roots {
            values.retain(|y| !self.own.linear.is_zero() || !y.is_negative());
        }
        roots
    }
}

/// Two equations of degree at most 2. They share one letter, and each has one letter of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct System {
    pub(crate) letters: [String; 3],
    pub(crate) equations: [Equation; 2],
}

impl System {
    /// a₁·x² + b₁·y² = c₁ and a₂·x² + b₂·z² = c₂, from `[a₁, b₁, c₁]` and `[a₂, b₂, c₂]`.
    pub fn diagonal<T: Into<Integer>>(first: [T; 3], second: [T; 3]) -> Result<Self, TooLarge> {
        let squared = |square| Terms {
            square,
            linear: Integer::new(),
        };
        let equations = [first, second].map(|row| {
            let [a, b, c] = row.map(Into::into);
            Equation {
                shared: squared(a),
                own: squared(b),
                constant: -c,
            }
        });
        for coefficient in equations.iter().flat_map(Equation::coefficients) {
            check_size(coefficient)?;
        }
        Ok(Self {
            letters: ["x", "y", "z"].map(String::from),
            equations,
        })
    }

    /// The shared letter, the first equation's own, and the second's.
    pub fn letters(&self) -> [&str; 3] {
        self.letters.each_ref().map(String::as_str)
    }

    /// For each letter, whether it occurs only squared. Then it is listed from 0 up.
    pub fn only_squared(&self) -> [bool; 3] {
        let [first, second] = &self.equations;
        [
            first.shared.linear == 0 && second.shared.linear == 0,
            first.own.linear == 0,
            second.own.linear == 0,
        ]
    }

    /// Whether an equation lacks its own letter, which can then have any value.
    pub(crate) fn has_free_letter(&self) -> bool {
        self.equations.iter().any(|equation| equation.own.is_zero())
    }

    /// If both equations give x as a quadratic in their own letter: the same system in (y, x, z),
    /// with x eliminated from the second equation.
    pub(crate) fn eliminated(&self) -> Option<Self> {
        let is_parabola =
            |e: &Equation| e.shared.square == 0 && e.shared.linear != 0 && e.own.square != 0;
        let [first, second] = &self.equations;
        if !is_parabola(first) || !is_parabola(second) {
            return None;
        }
        let (up, down) = (&second.shared.linear, &-first.shared.linear.clone());
        let times = |terms: &Terms, factor: &Integer| Terms {
            square: (&terms.square * factor).into(),
            linear: (&terms.linear * factor).into(),
        };
        let mut letters = self.letters.clone();
        letters.swap(0, 1);
        let turned = Equation {
            shared: first.own.clone(),
            own: first.shared.clone(),
            constant: first.constant.clone(),
        };
        let eliminant = Equation {
            shared: times(&first.own, up),
            own: times(&second.own, down),
            constant: (&first.constant * up).complete() + &second.constant * down,
        };
        Some(Self {
            letters,
            equations: [turned, eliminant],
        })
    }
}

/// Solutions of a system, which has three letters.
pub(crate) fn three(solutions: &[Vec<Integer>]) -> Vec<Solution> {
    let three = |values: &Vec<Integer>| [0, 1, 2].map(|place| values[place].clone());
    solutions.iter().map(three).collect()
}
