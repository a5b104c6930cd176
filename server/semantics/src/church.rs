//! Recognises Church's encodings.

use hir::tree::{Form, Term};

/// What `term` encodes, if it is a numeral or a boolean.
pub(crate) fn note(term: &Term) -> Option<String> {
    let (first, inner) = abstraction(term)?;
    let (second, mut body) = abstraction(inner)?;
    let is_first = |it: &Term| first != second && it.variable() == Some(first);
    if is_first(body) {
        return Some("the Church boolean true".to_owned());
    }
    let mut count = 0;
    while let (Form::Apply(_), [function, argument]) = (body.form(), body.parts())
        && is_first(function)
    {
        (body, count) = (argument, count + 1);
    }
    (body.variable() == Some(second)).then(|| match count {
        0 => "the Church numeral 0, and the Church boolean false".to_owned(),
        _ => format!("the Church numeral {count}"),
    })
}

fn abstraction(term: &Term) -> Option<(&hir::Name, &Term)> {
    let (Form::Fun { .. }, [parameter, body]) = (term.form(), term.parts()) else { return None };
    Some((parameter.variable()?, body))
}
