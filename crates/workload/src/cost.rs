//! What a range of each workload costs.

use pellsweep_solver::{
    common_z,
    wide::{self, Integer, Method},
};

use crate::{Range, Workload};

impl Workload {
    /// What the solver's cost model needs. Any other workload is sized by its [`Pace`](crate::Pace).
    fn modelled(&self, range: Range) -> Option<(Method, wide::Range)> {
        match self {
            Self::Main(method) => Some((*method, range.of_b()?)),
            _ => None,
        }
    }

    /// The work in a range, in seconds of a nominal core. It adds up however the range is cut. Only
    /// where [`seconds`](Self::seconds) has an answer is it more than a rough guess.
    pub fn work(&self, range: Range) -> f64 {
        let of_b = |work: &dyn Fn(wide::Range) -> f64| range.of_b().map_or(0.0, work);
        match self {
            Self::Main(method) => of_b(&|range| wide::cost::work(*method, range)),
            Self::CommonZ => of_b(&common_z::cost::work),
            Self::Family(family) => family.work(range.from(), range.to()),
            #[cfg(feature = "toy")]
            Self::Toy => 1e-8 * range.count() as f64,
        }
    }

    /// A multiple of the work up to a value, for shards. Every machine and every version must cut at
    /// the same values, so this is in integers and does not follow the solver's own estimates.
    pub fn exact_work(&self, up_to: i128) -> Integer {
        let n = Integer::from(up_to);
        match self {
            Self::Main(Method::Gap) => (n << 256u32).sqrt(),
            // n·(75 + n^¼)
            Self::Main(Method::Paper) => {
                ((n.clone() << 256u32).root(4) + (Integer::from(75) << 64u32)) * n
            }
            _ => n,
        }
    }

    /// The seconds that a nominal core takes for a range in one piece, if they can be foreseen.
    pub fn seconds(&self, range: Range) -> Option<f64> {
        let (method, range) = self.modelled(range)?;
        Some(wide::cost::seconds(method, range))
    }

    /// The front of a range that takes about so many of those seconds.
    pub fn carve(&self, range: Range, seconds: f64) -> Option<Range> {
        let (method, range) = self.modelled(range)?;
        Some(wide::cost::carve(method, range, seconds).into())
    }
}
