//! The question that Lemma 8 answers.

/// Whether ‖t·θ + φ‖ is tiny for some 1 ≤ t ≤ `limit`. θ and φ count modulo 1, and each is known
/// within its error.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line<Number, V = f64> {
    pub theta: Number,
    pub phi: Number,
    pub theta_error: V,
    pub phi_error: V,
    pub limit: V,
}

impl<Number> Line<Number> {
    /// The same line, with θ and φ in another format.
    pub fn map<Other>(self, convert: impl Fn(Number) -> Other) -> Line<Other> {
        Line {
            theta: convert(self.theta),
            phi: convert(self.phi),
            theta_error: self.theta_error,
            phi_error: self.phi_error,
            limit: self.limit,
        }
    }
}

/// What counts as tiny: a line stays open if ‖t·θ + φ‖ < `nearness` + t·`window`/limit² for some t.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    pub nearness: f64,
    pub window: f64,
}
