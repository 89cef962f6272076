//! One equation in one or two of a question's letters (section 6 of `docs/systems-proof.md`).

use rug::{Complete, Integer};

use crate::{
    names::unused,
    polynomial::Polynomial,
    primes::{divisors, factor},
    system::{Equation, Roots, System, Terms},
    work::{Stop, Work},
};

/// `equation` + product·x·y = 0, with coprime coefficients that are not all 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    /// The places of x and y among the letters. They are equal just if there is no y.
    pub letters: [usize; 2],
    pub equation: Equation,
    pub product: Integer,
}

impl Link {
    /// `None` if the polynomial is constant, or of a degree above 2. Proportional ones give one link.
    pub fn new(letters: [usize; 2], polynomial: &Polynomial) -> Option<Self> {
        let has = |place: usize| polynomial.terms().iter().any(|(e, _)| e[place] > 0);
        let (letters, polynomial) = match (has(0), has(1)) {
            (false, false) => return None,
            (true, false) => ([letters[0]; 2], polynomial),
            (false, true) => ([letters[1]; 2], &polynomial.turned()),
            _ if letters[0] < letters[1] => (letters, polynomial),
            _ => ([letters[1], letters[0]], &polynomial.turned()),
        };
        // Over its leading coefficient and in lowest terms, it has coprime coefficients.
        let terms = polynomial.terms();
        let monic = Polynomial::from_terms(terms.to_vec(), terms[0].1.clone());
        (monic.degree() <= 2).then(|| Self {
            letters,
            equation: without_product(&monic),
            product: monic.coefficient([1, 1]),
        })
    }

    /// Those of x², xy, y², x, y and 1.
    pub fn coefficients(&self) -> [&Integer; 6] {
        let [a, d, c, e, f] = self.equation.coefficients();
        [a, &self.product, c, d, e, f]
    }

    pub fn polynomial(&self) -> Polynomial {
        let exponents = [[2, 0], [1, 1], [0, 2], [1, 0], [0, 1], [0, 0]].into_iter();
        let coefficients = self.coefficients().map(Integer::clone);
        Polynomial::from_terms(exponents.zip(coefficients), 1.into())
    }

    /// The same equation, with this one of its letters as x.
    pub fn seen_from(&self, letter: usize) -> Self {
        let mut link = self.clone();
        if letter != self.letters[0] {
            link.letters.reverse();
            std::mem::swap(&mut link.equation.shared, &mut link.equation.own);
        }
        link
    }

    /// The same equation, with a squared letter as y if there is a product.
    pub fn oriented(&self) -> Self {
        let turn = self.product != 0 && self.equation.own.square == 0;
        self.seen_from(self.letters[usize::from(turn)])
    }

    /// The values of the other letter, where this one has this value.
    pub fn roots(&self, letter: usize, value: &Integer) -> Roots {
        let Equation {
            shared,
            own,
            constant,
        } = &self.equation;
        let (known, unknown) = match letter == self.letters[0] {
            true => (shared, own),
            false => (own, shared),
        };
        let terms = Terms {
            square: unknown.square.clone(),
            linear: (&self.product * value).complete() + &unknown.linear,
        };
        terms.roots(&(known.at(value) + constant))
    }

    /// Whether some y fits this x.
    pub fn allows(&self, x: &Integer) -> bool {
        self.roots(self.letters[0], x) != Roots::These(Vec::new())
    }

    /// w, in terms of x and y. With a product, y must be squared.
    pub fn substitute(&self) -> Polynomial {
        if self.product == 0 {
            return Polynomial::line(0, 1).turned();
        }
        let twice = self.equation.own.square.clone() * 2u32;
        let divisor = twice.clone().gcd(&self.product) * twice.clone().signum();
        Polynomial::from_terms([([1, 0], self.product.clone()), ([0, 1], twice)], divisor)
    }

    /// An equation in x and w with no product, and y in terms of those (Lemma H). `None` if there is a
    /// product and y is not squared.
    pub fn separated(&self) -> Option<(Equation, Polynomial)> {
        if self.product == 0 {
            return Some((self.equation.clone(), self.substitute()));
        }
        (self.equation.own.square != 0).then(|| {
            let w = self.substitute();
            let terms = [([0, 1], 1.into()), ([1, 0], -w.coefficient([1, 0]))];
            let y = Polynomial::from_terms(terms, w.coefficient([0, 1]));
            let x = Polynomial::line(0, 1);
            (without_product(&self.polynomial().of_both([&x, &y])), y)
        })
    }

    /// With a product and no square, the equation is (B·x + E)·(B·y + D) = D·E − B·F. This is the right
    /// side.
    pub fn right_side(&self) -> Integer {
        let [_, b, _, d, e, f] = self.coefficients();
        (d * e).complete() - b * f
    }

    /// A list that holds every x, if there is a product, no square, and a right side other than 0.
    pub fn values_by_divisors(&self, work: &mut Work) -> Result<Vec<Integer>, Stop> {
        let ([_, b, _, _, e, _], right) = (self.coefficients(), self.right_side());
        let divisors = divisors(&right, &factor(&right, work)?, work)?.into_iter();
        let multiples = divisors.flat_map(|t| [-t.clone() - e, t - e]);
        let whole = multiples.filter(|n| n.is_divisible(b));
        Ok(whole.map(|n| n / b).collect())
    }

    /// Its different irreducible factors over the rationals.
    pub fn factors(&self) -> Vec<Self> {
        let turn = self.equation.own.square == 0;
        let mut link = self.clone();
        if turn {
            link.letters.reverse();
            std::mem::swap(&mut link.equation.shared, &mut link.equation.own);
        }
        let [a, b, c, d, e, f] = link.coefficients();
        let middle = Polynomial::line(e, b);
        let lines = if *c != 0 {
            // 4C times the polynomial is (2C·y + B·x + E)² less the discriminant.
            let four_times = [f, d, a].map(|n| (n * c).complete() * 4u32);
            let discriminant = &(&middle * &middle) - &Polynomial::new(four_times, 1.into());
            let sum = &middle + &Polynomial::line(0, c.clone() * 2u32).turned();
            square_root(&discriminant).map(|root| [&sum - &root, &sum + &root])
        } else {
            (*b != 0 && link.right_side() == 0).then(|| [middle, Polynomial::line(d, b).turned()])
        };
        let Some(lines) = lines else {
            return vec![self.clone()];
        };
        let factors = lines.iter().map(|line| Self::new(link.letters, line));
        let mut factors = Vec::from_iter(factors.flatten());
        factors.dedup();
        factors
    }

    /// y as a polynomial in x, if the equation gives it so.
    pub fn graph(&self) -> Option<Polynomial> {
        let [a, b, c, d, e, f] = self.coefficients();
        let numerator = [f, d, a].map(Integer::clone);
        (*b == 0 && *c == 0 && *e != 0).then(|| Polynomial::new(numerator, -e.clone()))
    }

    /// An equation in the other two letters, from two links that share just their x (Lemma I).
    pub fn eliminant(&self, other: &Self) -> Option<Self> {
        let (letters, y) = ([self.letters[1], other.letters[1]], Polynomial::line(0, 1));
        if let Some(x) = self.seen_from(letters[0]).graph()
            && let Some(link) = Self::new(letters, &other.polynomial().of_both([&x, &y.turned()]))
        {
            return Some(link);
        }
        let [left, right] = [self, other].map(|link| &link.equation.shared);
        let is_proportional =
            (&left.square * &right.linear).complete() == (&left.linear * &right.square).complete();
        if self.product != 0 || other.product != 0 || !is_proportional {
            return None;
        }
        let [first, second] = [self, other].map(|link| {
            let [a, d, c, e, f] = link.equation.coefficients();
            Polynomial::new(
                [f, e, c].map(Integer::clone),
                if *a != 0 { a } else { d }.clone(),
            )
        });
        Self::new(letters, &(&first - &second.turned()))
    }
}

/// Two links with the same x, each without its product. A w is named as its y, with a prime.
pub fn as_system(letters: &[String], links: [&Link; 2]) -> Option<System> {
    let mut taken = letters.to_vec();
    let [y, z] = links.map(|link| {
        let name = &letters[link.letters[1]];
        let [w] = unused(&taken, [[name]; 4]);
        taken.push(w.clone());
        if link.product == 0 { name.clone() } else { w }
    });
    Some(System {
        letters: [letters[links[0].letters[0]].clone(), y, z],
        equations: [links[0].separated()?.0, links[1].separated()?.0],
    })
}

/// The numerator's terms other than the product.
fn without_product(polynomial: &Polynomial) -> Equation {
    let terms = |square, linear| Terms {
        square: polynomial.coefficient(square),
        linear: polynomial.coefficient(linear),
    };
    Equation {
        shared: terms([2, 0], [1, 0]),
        own: terms([0, 2], [0, 1]),
        constant: polynomial.coefficient([0, 0]),
    }
}

/// For a whole polynomial in one unknown, of degree at most 2.
fn square_root(polynomial: &Polynomial) -> Option<Polynomial> {
    let [constant, linear, square] = [0, 1, 2].map(|i| polynomial.coefficient([i, 0]));
    let sign = if linear < 0 { -1 } else { 1 };
    let root = Polynomial::line(constant.abs().sqrt() * sign, square.abs().sqrt());
    (&root * &root == *polynomial).then_some(root)
}
