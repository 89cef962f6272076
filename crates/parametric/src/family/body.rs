//! The three forms of a family.

use super::{system::SystemFamily, tuple::TupleFamily};

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Body {
    System(Box<SystemFamily>),
    Extend(TupleFamily),
    /// With its n. Its ranges have only the axis, since a and b are found and not tried.
    Triples(i64),
}

impl Body {
    /// Whether d₊ and d₋ are among its expectations.
    pub fn expects_regular(&self) -> bool {
        match self {
            Self::System(_) => false,
            Self::Extend(tuple) => tuple.may_be_regular(),
            Self::Triples(n) => *n > 0 && n.isqrt().pow(2) == *n,
        }
    }
}
