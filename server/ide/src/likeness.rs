//! How well a name answers to what the user has typed of it.

/// From the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    Prefix,
    /// The typed letters occur in the name in order, in either case.
    Scattered,
}

pub fn likeness(typed: &str, name: &str) -> Option<Likeness> {
    if name.starts_with(typed) {
        return Some(Likeness::Prefix);
    }
    let mut letters = name.bytes();
    let is_scattered = typed.bytes().all(|typed| letters.any(|it| it.eq_ignore_ascii_case(&typed)));
    is_scattered.then_some(Likeness::Scattered)
}
