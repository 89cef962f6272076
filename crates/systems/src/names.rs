//! Names for the unknowns of a proof.

/// The first of these sets that has none of the letters, with primes if each has one.
pub fn unused<const N: usize>(letters: &[String], sets: [[&str; N]; 4]) -> [String; N] {
    let marked = |primes| sets.map(|set| set.map(|name| name.to_owned() + &"′".repeat(primes)));
    let is_free = |set: &[String; N]| !set.iter().any(|name| letters.contains(name));
    let free = (0..).flat_map(marked).find(is_free);
    free.expect("the letters are finitely many")
}

/// For the unknowns of the normal forms, in the order of a system's letters.
pub fn capitals(letters: &[String]) -> [String; 3] {
    let sets = [
        ["X", "Y", "Z"],
        ["U", "V", "W"],
        ["R", "S", "T"],
        ["F", "G", "H"],
    ];
    unused(letters, sets)
}
