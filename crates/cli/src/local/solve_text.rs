//! The answer for one b and then the working, for people. The symbols are those of
//! `docs/mathematics.md`, and each is explained where it first stands.

use std::fmt::{self, Formatter};

use pellsweep_results::describe_open;
use pellsweep_solver::wide::{
    Candidate, Integer, MAX_NARROW_B, Method, Outcome, PaperBounds, Solution, Unit, Verdict,
    fitting_a, is_square,
};
use pellsweep_workload::Workload;

use super::solve_layout::{MOST_DIGITS, line, section, short};

/// With a greater b the verdict would be wider than the screen.
const LAST_B_IN_ONE_LINE: u128 = MAX_NARROW_B;
/// For a greater b the gap theorem allows k one more bit.
const LAST_B_WITH_K_OF_57_BITS: u128 = MAX_NARROW_B;
/// Longer lists are cut. The JSON has them whole.
const MOST_VALUES_OF_A: usize = 8;

pub struct Text<'a>(pub &'a Solution);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let solution = self.0;
        let Solution { b, method, .. } = *solution;
        answer(f, solution)?;
        if is_square(b) {
            return Ok(());
        }
        solutions(f, &solution.candidates)?;
        write!(f, "\n\nThe working, by the {method} method")?;
        if let Some(unit) = &solution.unit {
            least_solution(f, b, unit)?;
        }
        match (method, &solution.paper) {
            (Method::Gap, _) => gap_bounds(f, b)?,
            (Method::Paper, Some(bounds)) => paper_bounds(f, bounds)?,
            (Method::Paper, None) => {}
        }
        candidates(f, solution)?;
        solution
            .paper
            .iter()
            .try_for_each(|bounds| laurent(f, bounds))
    }
}

fn answer(f: &mut Formatter<'_>, solution: &Solution) -> fmt::Result {
    let (b, verdict) = (solution.b, solution.verdict());
    let meaning = match verdict {
        Verdict::Settled if is_square(b) => "and every a there are no solutions",
        Verdict::Settled => "and every a ≥ 2 there is at most one solution",
        Verdict::Undecided => "nothing is proved about the solutions",
        Verdict::Exception => "and one a there are two solutions",
    };
    let space = if b <= LAST_B_IN_ONE_LINE { ' ' } else { '\n' };
    writeln!(f, "Verdict: {verdict}. For b = {b}{space}{meaning}")?;
    write!(
        f,
        "in positive integers of  x² − a·y² = 1,  z² − {b}·x² = 1."
    )?;
    if is_square(b) {
        let root = b.isqrt();
        write!(
            f,
            "\nb = {root}² is a square, so the second equation has none."
        )?;
    }
    let workload = Workload::Main(solution.method);
    for case in &solution.undecided {
        write!(
            f,
            "\nUndecided: {}",
            describe_open(&workload, &case.clone().into())
        )?;
    }
    for exception in &solution.exceptions {
        let exception = workload.describe(&exception.clone().into());
        write!(f, "\nEXCEPTION, confirmed in exact arithmetic: {exception}")?;
    }
    Ok(())
}

fn solutions(f: &mut Formatter<'_>, candidates: &[Candidate]) -> fmt::Result {
    if candidates.is_empty() {
        return Ok(());
    }
    let scope = "Each x and z solve the system with each a and y below them. Larger x do so too, for \
                 other a. Long numbers and lists are cut; --json has them whole.";
    section(f, "The first solutions", &[scope])?;
    for Candidate { x, z, .. } in candidates {
        line(f, "  ", &format!("x~=~{}, z~=~{}", short(x), short(z)))?;
        line(f, "      (a, y) = ", &values_of_a(x))?;
    }
    Ok(())
}

fn values_of_a(x: &Integer) -> String {
    let Some(values) = fitting_a(x) else {
        return "((x²~−~1)/y²,~y) for y~=~1 and each other y whose square divides x²~−~1".into();
    };
    let pair = |a: &Integer| {
        let y = ((x.clone().square() - 1u32) / a).sqrt();
        let pair = format!("({},~{})", short(a), short(&y));
        if pair.len() > MOST_DIGITS {
            pair.replace(",~", ", ")
        } else {
            pair
        }
    };
    let mut shown = Vec::from_iter(values.iter().take(MOST_VALUES_OF_A).map(pair));
    if values.len() > shown.len() {
        shown.push(format!("and~{}~more", values.len() - shown.len()));
    }
    shown.join(", ")
}

fn least_solution(f: &mut Formatter<'_>, b: u128, unit: &Unit) -> fmt::Result {
    let value = match &unit.exact {
        Some((z, x)) => format!("ε~=~{} +~{}·√{b}", short(z), short(x)),
        None => format!(
            "ε has about {:.0} digits, and only its logarithm is needed",
            unit.log / std::f64::consts::LN_10
        ),
    };
    let powers = "A solution has z~+~x√b~=~ε^n and x~+~y√a~=~δ^m, where δ is the least solution of \
                  the first.";
    let texts = [&value, &format!("log ε = {}", unit.log), powers];
    section(f, "Least solution of the second equation", &texts)
}

fn paper_bounds(f: &mut Formatter<'_>, bounds: &PaperBounds) -> fmt::Result {
    let PaperBounds {
        c_m,
        q_k,
        largest_quotient,
        c_n1,
        ..
    } = bounds;
    let rounded = format!("{c_m:.3e}").replace('e', "·10^");
    section(
        f,
        "Matveev's bound",
        &[&format!("Every solution has m < c_m = {c_m} ≈ {rounded}.")],
    )?;
    section(
        f,
        "Continued fraction of log √b / log ε",
        &[
            &format!("The first denominator from c_m on is q_k = {q_k}."),
            &format!("The largest partial quotient up to there is A = {largest_quotient}."),
            &format!(
                "So the smaller of two solutions has n ≤ c_n1 = {c_n1}, or else n = 1 and x ≤ √(b+1)."
            ),
        ],
    )
}

fn gap_bounds(f: &mut Formatter<'_>, b: u128) -> fmt::Result {
    let bits = if b <= LAST_B_WITH_K_OF_57_BITS {
        57
    } else {
        58
    };
    section(
        f,
        "The gap theorem (this project's own, not peer-reviewed)",
        &[
            "If x is the least solution for some a, any other is T_k(x) with k~>~2x², where T_k is the \
         Chebyshev polynomial of degree k.",
            &format!("Matveev's bound gives k < 2^{bits} and x < 2^28."),
        ],
    )
}

fn candidates(f: &mut Formatter<'_>, solution: &Solution) -> fmt::Result {
    let title = "Candidates for the smaller solution";
    if solution.candidates.is_empty() {
        return section(f, &format!("{title}: none"), &[]);
    }
    let is_gap = solution.method == Method::Gap;
    let (index, bounded) = if is_gap {
        ("k", "k")
    } else {
        ("n′", "n′, the exponent n of a second, larger solution")
    };
    let introduction = format!(
        "They are the solutions above. A Baker–Davenport reduction with the multiplier q bounds {bounded}."
    );
    section(
        f,
        &format!("{title}: {}", solution.candidates.len()),
        &[&introduction],
    )?;
    let is_power = |it: &Candidate| matches!(it.outcome, Outcome::Reduced { l: 2.., .. });
    if solution.candidates.iter().any(is_power) {
        let meaning = "Where x~=~T_l(t), a value of the Chebyshev polynomial of degree l, the \
                       reduction starts from t.";
        line(f, "  ", meaning)?;
    }
    for Candidate { n, outcome, .. } in &solution.candidates {
        line(
            f,
            &format!("  {:<8}", format!("n = {n}")),
            &describe(outcome, index),
        )?;
    }
    let conclusion = match &solution.paper {
        _ if is_gap => {
            "Each k left was tested exactly: b·T_k(x)²~+~1 would have to be a square.".into()
        }
        Some(bounds) if bounds.c_n2 > 0 => format!(
            "So n′~≤~c_n2~=~{}. Each n′ left was tested exactly: x and a larger x′ share an a only \
             if (x²~−~1)(x′²~−~1) is a square.",
            bounds.c_n2
        ),
        _ => "No n′ is left for a larger solution: c_n2 = 0.".into(),
    };
    line(f, "  ", &conclusion)
}

fn describe(outcome: &Outcome, index: &str) -> String {
    match outcome {
        Outcome::OneField => {
            "b·(x² − 1) is a square, so a·b is one too, and then there is never a second solution"
                .into()
        }
        Outcome::Reduced { t, l, q, bound } => {
            let base = if *l > 1 {
                format!("x~=~T_{l}({}); ", short(t))
            } else {
                String::new()
            };
            format!("{base}q~=~{} gives {index}~≤~{bound}", short(q))
        }
        Outcome::Open => "left open".into(),
    }
}

fn laurent(f: &mut Formatter<'_>, bounds: &PaperBounds) -> fmt::Result {
    let log10_a0 = (bounds.log10_a0 * 10.0).ceil() / 10.0;
    section(
        f,
        "Laurent's bound (the verdict does not need it)",
        &[
            &format!(
                "For a > b the smaller of two solutions has n < n* = {}.",
                bounds.laurent_n1
            ),
            &format!("So every a ≥ a₀ has at most one solution, where log₁₀ a₀ ≈ {log10_a0:.1}."),
        ],
    )
}
