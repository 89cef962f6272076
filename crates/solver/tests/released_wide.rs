//! A program written against the module `wide` of version 0.1.1, which names every item of that
//! interface with its type and its traits.
//!
//! **Never edit this file.** If it stops compiling or passing, a user's program has broken too.

#![allow(clippy::type_complexity)]

use std::{
    error::Error,
    fmt::{Debug, Display},
    hash::Hash,
    ops::AddAssign,
    panic::{RefUnwindSafe, UnwindSafe},
    str::FromStr,
};

use pellsweep_solver::{
    self as narrow, TooWide,
    wide::{
        Bounds, Cancelled, Candidate, Control, Exception, Integer, Kernel, Largest, MAX_B,
        MAX_NARROW_B, METHOD_VERSION, Method, NearMiss, NearMisses, Options, Outcome, Pair,
        PairProof, PaperBounds, Range, RangeError, Report, SelfTestError, Solution, SweepError,
        Tally, Undecided, Unit, UnknownMethod, VERSION, Verdict, check_arithmetic, cost, fitting_a,
        is_square, kernel_name, pair, reference_verdict, self_test, solve, sweep,
    },
};

/// Compiles only if each type has these traits, and those that the compiler gives by itself.
macro_rules! implement {
    ($($type:ty),+: $($traits:tt)+) => {
        const _: () = {
            const fn has<T>()
            where
                T: $($traits)+ + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static,
            {
            }
            $(has::<$type>();)+
        };
    };
}

implement!(Method, Range, Verdict: Copy + Ord + Hash + Display);
implement!(Method: FromStr<Err = UnknownMethod>);
implement!(Kernel, Tally: Copy + Eq + Hash);
implement!(Tally: AddAssign);
implement!(Control, Largest, NearMisses, Options, Tally: Default);
implement!(Cancelled, Largest, NearMiss, Options, TooWide: Copy);
implement!(Exception, Undecided: Clone + Ord);
implement!(Bounds, Candidate, Largest, NearMiss, NearMisses, Outcome: Clone + PartialEq);
implement!(Pair, PairProof, PaperBounds, Report, Solution, Unit: Clone + PartialEq);
implement!(NearMisses: for<'a> AddAssign<&'a NearMisses> + FromIterator<NearMiss> + Extend<NearMiss>);
implement!(Cancelled, RangeError, SelfTestError, SweepError: Error + Clone + Eq);
implement!(TooWide, UnknownMethod: Error + Clone + Eq);
implement!(SweepError: From<Cancelled> + From<RangeError>);

implement!(Range: From<narrow::Range>);
implement!(Exception: From<narrow::Exception>);
implement!(Undecided: From<narrow::Undecided>);
implement!(Report: From<narrow::Report>);
implement!(narrow::Range: TryFrom<Range, Error = TooWide>);
implement!(narrow::Exception: TryFrom<Exception, Error = TooWide>);
implement!(narrow::Undecided: TryFrom<Undecided, Error = TooWide>);
implement!(narrow::Report: TryFrom<Report, Error = TooWide>);

const _: [u128; 2] = [MAX_B, MAX_NARROW_B];
const _: (&str, u32, f64, usize) = (
    VERSION,
    METHOD_VERSION,
    NearMiss::THRESHOLD,
    NearMisses::LISTED,
);

const _: fn(Method, Range, Options, &Control) -> Result<Report, SweepError> = sweep;
const _: fn(Method, u128) -> Result<Solution, RangeError> = solve;
const _: fn(u128, u128) -> Result<Pair, RangeError> = pair;
const _: fn(u128, u64, u128) -> Option<Verdict> = reference_verdict;
const _: fn(&Integer) -> Option<Vec<Integer>> = fitting_a;
const _: fn(u128) -> bool = is_square;
const _: fn() -> &'static str = kernel_name;
const _: [fn() -> Result<(), SelfTestError>; 2] = [self_test, check_arithmetic];
const _: [fn(Method, Range) -> f64; 2] = [cost::seconds, cost::work];
const _: fn(Method, Range, f64) -> Range = cost::carve;

const _: fn(u128, u128) -> Result<Range, RangeError> = Range::new;
const _: fn(Method, u128, u128) -> Result<Range, RangeError> = Range::for_method;
const _: [fn(Range) -> u128; 4] = [Range::from, Range::to, Range::count, Range::non_squares];
const _: fn(Range, u128) -> bool = Range::contains;
const _: fn(Range) -> bool = Range::is_narrow;
const _: fn(Range) -> (Option<Range>, Option<Range>) = Range::split_at_narrow_limit;
const _: fn(Method) -> &'static str = Method::name;
const _: fn(Kernel) -> &'static str = Kernel::name;
const _: fn() -> Kernel = Kernel::best;
const _: fn(Options, usize) -> Options = Options::threads;
const _: fn(Options, bool) -> Options = Options::keep_bounds;
const _: fn(Options, Kernel) -> Options = Options::kernel;
const _: fn(&Control) = Control::cancel;
const _: fn(&Control) -> bool = Control::is_cancelled;
const _: fn(&Control) -> f64 = Control::progress;
const _: fn(&Control) -> u64 = Control::steps;
const _: fn(&[Exception], &[Undecided]) -> Verdict = Verdict::of_cases;
const _: fn(Verdict) -> &'static str = Verdict::name;
const _: fn(&Exception) -> Integer = Exception::a;
const _: fn(&Exception) -> bool = Exception::is_confirmed;
const _: fn(Largest, Largest) -> Largest = Largest::max;
const _: fn(Method, Range) -> Report = Report::empty;
const _: fn(&Report) -> Verdict = Report::verdict;
const _: fn(&Solution) -> Verdict = Solution::verdict;
const _: fn(&Pair) -> Verdict = Pair::verdict;

/// Compiles only if the fields have these types, and there are no others.
macro_rules! fields {
    ($($name:ident { $($field:ident: $type:ty),+ };)+) => {$(
        const _: fn($name) = |$name { $($field),+ }| {
            $(let _: $type = $field;)+
        };
    )+};
}

fields! {
    Tally { candidates: u64, checksum: u64 };
    Exception { b: u128, x1: Integer, x2: Integer };
    Undecided { b: u128, x: Option<Integer>, reason: String };
    Largest { log_epsilon: f64, c_m: u128, c_n1: u32, c_n2: u32 };
    Bounds {
        b: u64, log_epsilon: f64, c_m: u128, c_n1: u32, c_n2: u32, candidates: u32, verdict: Verdict
    };
    NearMiss { b: u128, x: u64, z: u128, j: u64, k: u64, closeness: f64 };
    NearMisses { count: u64, checksum: u64, closest: Vec<NearMiss> };
    Report {
        method: Method, range: Range, tally: Tally, exceptions: Vec<Exception>,
        undecided: Vec<Undecided>, largest: Option<Largest>, bounds: Vec<Bounds>,
        near_misses: Option<NearMisses>
    };
}

/// The same for structs that may gain fields.
macro_rules! some_fields {
    ($($name:ident { $($field:ident: $type:ty),+ };)+) => {$(
        const _: fn($name) = |$name { $($field,)+ .. }| {
            $(let _: $type = $field;)+
        };
    )+};
}

some_fields! {
    Options { threads: usize, keep_bounds: bool, kernel: Option<Kernel> };
    Solution {
        b: u128, method: Method, unit: Option<Unit>, paper: Option<PaperBounds>,
        candidates: Vec<Candidate>, exceptions: Vec<Exception>, undecided: Vec<Undecided>
    };
    Unit { log: f64, log_digits: String, exact: Option<(Integer, Integer)> };
    PaperBounds {
        c_m: u128, q_k: Integer, largest_quotient: Integer, c_n1: u32, c_n2: u32, laurent_n1: u64,
        log10_a0: f64
    };
    Candidate { n: u32, x: Integer, z: Integer, outcome: Outcome };
    Pair { a: u64, b: u64, solutions: Vec<(Integer, Integer, Integer)>, proof: PairProof };
}

// These enums gain no variant.
const _: fn(Method) = |(Method::Paper | Method::Gap)| {};
const _: fn(Verdict) = |(Verdict::Settled | Verdict::Undecided | Verdict::Exception)| {};
const _: fn(SweepError) -> Result<Cancelled, RangeError> = |error| match error {
    SweepError::Cancelled => Ok(Cancelled),
    SweepError::Range(cause) => Err(cause),
};
const _: fn(Outcome) -> Option<(Integer, u32, Integer, u32)> = |outcome| match outcome {
    Outcome::Reduced { t, l, q, bound } => Some((t, l, q, bound)),
    Outcome::OneField | Outcome::Open => None,
};
const _: fn(PairProof) -> Result<(u128, Integer, u32), String> = |proof| match proof {
    PairProof::Reduced { c_m, q, bound } => Ok((c_m, q, bound)),
    PairProof::Open(reason) => Err(reason),
    PairProof::Square | PairProof::OneField => Err(String::new()),
};

#[test]
fn limits_and_their_errors() {
    assert_eq!([MAX_B, MAX_NARROW_B], [10u128.pow(30), 9 * 10u128.pow(18)]);
    let (past, past_narrow) = (MAX_B + 1, MAX_NARROW_B + 1);
    assert_eq!(Range::new(0, 1), Err(RangeError::Zero("b")));
    assert_eq!(Range::new(3, 2), Err(RangeError::Reversed(3u128, 2u128)));
    assert_eq!(Range::new(1, past), Err(RangeError::PastLimit(past)));
    assert_eq!(solve(Method::Gap, past), Err(RangeError::PastLimit(past)));
    assert_eq!(
        pair(past_narrow, 2),
        Err(RangeError::PastPairLimit("a", past_narrow))
    );

    let across = Range::new(MAX_NARROW_B, past_narrow).unwrap();
    let (below, above) = across.split_at_narrow_limit();
    assert_eq!(below, Range::new(MAX_NARROW_B, MAX_NARROW_B).ok());
    assert_eq!(above, Range::new(past_narrow, past_narrow).ok());
    assert!(!across.is_narrow() && narrow::Range::try_from(across).is_err());
    let control = Control::default();
    assert_eq!(
        sweep(Method::Paper, across, Options::default(), &control),
        Err(SweepError::Range(RangeError::PastPaperLimit(past_narrow)))
    );
}

#[test]
fn a_sweep_past_64_bits_and_its_near_miss() {
    let b = 999_999_999_988_756_117_647_090_429_752;
    let (range, control) = (Range::new(b - 1000, b + 1000).unwrap(), Control::default());
    let report = sweep(Method::Gap, range, Options::default(), &control).unwrap();
    assert!(report.verdict() == Verdict::Settled && control.steps() > 0);
    let (z, k) = (16_999_999_999_904_427, 107_172_746_483_576_229);
    let misses = report.near_misses.unwrap();
    let miss = misses.closest[0];
    assert_eq!((misses.count, misses.checksum), (1, k));
    assert_eq!((miss.b, miss.x, miss.z, miss.k), (b, 17, z, k));
    assert_eq!(NearMisses::from_iter([miss]), misses);
    assert_eq!(NearMiss::THRESHOLD, 1.0 / 1_048_576.0);
    assert_eq!(NearMisses::LISTED, 32);

    assert_eq!(reference_verdict(b, 17, z), Some(Verdict::Settled));
    let unit = solve(Method::Gap, b).unwrap().unit.unwrap();
    assert_eq!(unit.exact, Some((z.into(), 17.into())));
    assert_eq!(Report::empty(Method::Gap, range).near_misses, None);

    control.cancel();
    assert_eq!(
        sweep(Method::Gap, range, Options::default(), &control),
        Err(SweepError::Cancelled)
    );
}

#[test]
fn the_machine() {
    assert_eq!(check_arithmetic(), Ok(()));
    assert!(Kernel::available().any(|kernel: Kernel| kernel.name() == kernel_name()));
    let kernels = [
        Kernel::Reference,
        Kernel::Scalar,
        Kernel::Neon,
        Kernel::Avx2,
        Kernel::Avx512,
    ];
    assert_eq!(
        kernels.map(Kernel::name),
        ["reference", "scalar", "neon", "avx2", "avx512"]
    );
}
