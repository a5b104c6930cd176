//! Decides whether two transcripts agree. `docs/conformance.md` lists what may differ.

use super::transcript::{Phrase, Row};

/// Each note starts with its line.
#[derive(Default)]
pub struct Comparison {
    pub agreeing: usize,
    pub unsupported: Vec<String>,
    pub disagreements: Vec<String>,
    /// Phrases that depend on one that failed, was refused or is unsupported.
    pub skipped: usize,
}

pub fn compare(phrases: &[Phrase], mut rows: &[Row]) -> Comparison {
    let mut found = Comparison::default();
    for (index, phrase) in phrases.iter().enumerate() {
        let next_line = phrases.get(index + 1).map(|next| next.first_line);
        let end = next_line.unwrap_or(phrase.last_line.saturating_add(1));
        let end = if phrase.is_finished && next_line.is_none() { usize::MAX } else { end };
        let own;
        (own, rows) = rows.split_at(rows.iter().take_while(|row| row.line < end).count());
        let errors = || own.iter().filter_map(|row| row.error.as_ref());
        let line = phrase.first_line;

        if let Some(error) = errors().find(|error| error.kind == "unsupported") {
            found.unsupported.push(format!("{line}: unsupported: {}", error.message));
        } else if errors().any(|error| error.code == "failed-dependency")
            || (!found.unsupported.is_empty() && own.iter().any(has_unknown_type))
        {
            found.skipped += 1;
        } else if agrees(phrase, own) {
            found.agreeing += 1;
        } else {
            let theirs = format!("{:?} {}", phrase.output, phrase.answers.join(" | "));
            let ours = format!("{:?} {}", output(own), answers(own).join(" | "));
            let note =
                format!("{line}: disagrees\n  OCaml:    {theirs:.600}\n  NanoCaml: {ours:.600}");
            found.disagreements.push(note);
        }
        // OCaml forgets a definition that it refused, and NanoCaml keeps what it can of it.
        if is_refused(phrase) && own.iter().any(|row| row.name.is_some() || row.ty.is_none()) {
            found.skipped += phrases.len() - index - 1;
            break;
        }
    }
    found
}

fn has_unknown_type(row: &Row) -> bool {
    row.value.is_some() && row.ty.is_none() && row.error.is_none()
}

fn is_refused(phrase: &Phrase) -> bool {
    phrase.answers.iter().any(|answer| answer == "Refused")
}

fn agrees(phrase: &Phrase, rows: &[Row]) -> bool {
    let has_error = |kinds: &[&str]| {
        rows.iter().filter_map(|row| row.error.as_ref()).any(|it| kinds.contains(&it.kind.as_str()))
    };
    if is_refused(phrase) {
        return has_error(&["syntax", "scope", "type"]);
    }
    // How far an endless computation gets depends on the limit that ends it.
    let overflows = phrase.answers.iter().any(|answer| answer.starts_with("Stack overflow"));
    if has_error(&["limit"]) && (overflows || !phrase.is_finished) {
        return true;
    }
    let ours = answers(rows);
    (phrase.is_finished || !rows.is_empty())
        && phrase.output == output(rows)
        && phrase.answers.len() == ours.len()
        && phrase.answers.iter().zip(&ours).all(|(theirs, ours)| is_same_answer(theirs, ours))
}

fn output(rows: &[Row]) -> String {
    rows.iter().filter_map(|row| row.output.as_deref()).collect()
}

/// The rows as the toplevel's lines. Each name of a failed definition has the error; one is enough.
fn answers(rows: &[Row]) -> Vec<String> {
    let mut answers: Vec<String> = Vec::new();
    for row in rows {
        match (&row.error, &row.value) {
            (Some(error), _) => {
                let answer = format!("{} error: {}", error.kind, error.message);
                if row.name.is_none() || answers.last() != Some(&answer) {
                    answers.push(answer);
                }
            }
            (None, Some(value)) => {
                let subject =
                    row.name.as_ref().map_or("-".to_owned(), |name| format!("val {name}"));
                answers.push(format!("{subject} : {} = {value}", row.ty.as_deref().unwrap_or("?")));
            }
            (None, None) => {}
        }
    }
    answers
}

fn is_same_answer(theirs: &str, ours: &str) -> bool {
    match theirs.strip_prefix("Exception: ").and_then(|it| it.strip_suffix('.')) {
        Some(exception) => {
            let is_it = |(at, _): (usize, &str)| {
                let quoted = &ours[at + 1..];
                quoted.match_indices('`').any(|(end, _)| is_same_text(exception, &quoted[..end]))
            };
            ours.starts_with("runtime error") && ours.match_indices('`').any(is_it)
        }
        None => is_same_text(&renumbered(theirs), &renumbered(ours)),
    }
}

/// Whether the texts are equal, where `<fun>` stands for any closure.
fn is_same_text(theirs: &str, ours: &str) -> bool {
    let Some((before, after)) = theirs.split_once("<fun>") else { return theirs == ours };
    let Some(rest) = ours.strip_prefix(before) else { return false };
    if let Some(rest) = rest.strip_prefix("<fun>") {
        return is_same_text(after, rest);
    }
    let mut ends = (4..=rest.len()).filter(|end| rest.as_bytes()[..*end].ends_with(b">>"));
    rest.starts_with("<<") && ends.any(|end| is_same_text(after, &rest[end..]))
}

/// Numbers the weak variables of one answer in the order in which they appear.
fn renumbered(answer: &str) -> String {
    let mut parts = answer.split("'_weak");
    let (mut text, mut seen) = (parts.next().unwrap_or_default().to_owned(), Vec::new());
    for part in parts {
        let rest = part.trim_start_matches(|c: char| c.is_ascii_digit());
        let number = &part[..part.len() - rest.len()];
        let index = seen.iter().position(|it| *it == number).unwrap_or(seen.len());
        seen.push(number);
        text += &format!("'_weak{index}{rest}");
    }
    text
}

#[cfg(test)]
mod tests {
    use super::is_same_answer;

    #[test]
    fn only_closures_and_weak_numbers_may_differ() {
        assert!(is_same_answer("- : t = (<fun>, 1)", "- : t = (<<fun x -> f, {f = <<not>>}>>, 1)"));
        assert!(!is_same_answer("- : t = (<fun>, 1)", "- : t = (<<not>>, 2)"));
        assert!(!is_same_answer("- : t = <fun>", "- : t = 1"));
        assert!(is_same_answer("- : '_weak3 * '_weak4 = x", "- : '_weak1 * '_weak2 = x"));
        assert!(!is_same_answer("- : '_weak3 * '_weak3 = x", "- : '_weak1 * '_weak2 = x"));
    }

    #[test]
    fn an_exception_must_be_the_same_one() {
        let ours = "runtime error: uncaught exception `Failure \"hd\"`";
        assert!(is_same_answer("Exception: Failure \"hd\".", ours));
        assert!(!is_same_answer("Exception: Failure \"tl\".", ours));
    }
}
