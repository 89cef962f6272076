//! What is said of imported lines that may not be cited yet.

use pellsweep_input::printable;
use pellsweep_store::{Doubt, Withheld};

use crate::output::counted;

pub fn describe(withheld: &Withheld) -> String {
    let why = match withheld.doubt {
        Doubt::NoEvidence => {
            "no evidence that the work was done (only near misses are such evidence)"
        }
        Doubt::WithdrawnRun => "a run that was withdrawn here covered the same values",
        Doubt::Shortfall => "too few near misses, alone or with other imported lines",
    };
    let mut text = format!(
        "{}: {} not citable until audited: {why}",
        printable(&withheld.file),
        counted(withheld.lines, "range")
    );
    if withheld.overlong > 0 {
        text += &format!(
            "; {} too long for one audit will be swept again in parts, which `cancel` stops",
            counted(withheld.overlong, "range")
        );
    }
    text
}
