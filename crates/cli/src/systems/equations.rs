//! The arguments of `system` that hold equations.

use clap::{Arg, ArgMatches, Command};
use pellsweep_input::excerpt;
use pellsweep_systems::MAX_EQUATIONS;

/// An equation may start with a minus. If one argument took them all, it would take the options
/// after it too. So each has an argument of its own, and there are as many again for conditions.
const IDS: [&str; 2 * MAX_EQUATIONS] = [
    "e1", "e2", "e3", "e4", "e5", "e6", "e7", "e8", "e9", "e10", "e11", "e12", "e13", "e14", "e15",
    "e16", "e17", "e18", "e19", "e20", "e21", "e22", "e23", "e24",
];

/// What the shell makes of equations without quotes may be more.
const REST: &str = "rest";

pub struct Equations(pub Vec<String>);

impl Equations {
    /// Why these cannot be what was meant.
    pub fn misuse(&self) -> Option<String> {
        let Self(words) = self;
        let is_whole = |word: &String| word.contains(['=', '<', '>', '≤', '≥', '≠']);
        let is_term = |word: &String| {
            let is_plain = |c: char| c.is_ascii_alphanumeric() || "^*/+-()²".contains(c);
            word.chars().all(is_plain) && !word.eq_ignore_ascii_case("and")
        };
        let is_fragment =
            |word: &String| is_term(word) || word.starts_with('=') || word.ends_with('=');
        if let Some(option) = words.iter().find(|word| word.starts_with("--")) {
            Some(format!("there is no option '{}'", excerpt(option)))
        } else if words.len() > 1 && words.iter().any(is_whole) {
            let word = excerpt(words.iter().find(|word| is_fragment(word))?);
            Some(format!(
                "'{word}' is no whole equation; put quotes round each, and give each its '='"
            ))
        } else {
            None
        }
    }
}

impl clap::FromArgMatches for Equations {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = IDS
            .into_iter()
            .chain([REST])
            .filter_map(|id| matches.get_many(id));
        Ok(Self(given.flatten().cloned().collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|equations| *self = equations)
    }
}

impl clap::Args for Equations {
    fn augment_args(command: Command) -> Command {
        let [first, second, others @ ..] = IDS.map(|id| {
            Arg::new(id)
                .value_name("EQUATION")
                .allow_hyphen_values(true)
        });
        let help = "An equation, in quotes; or several with commas between them; - reads a list from standard input";
        command
            .arg(first.required(true).help(help))
            .arg(second.help("More equations, and side conditions such as 'n > 0'"))
            .args(others.map(|argument| argument.hide(true)))
            .arg(Arg::new(REST).num_args(1..).hide(true))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}
