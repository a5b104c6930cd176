//! The words for a mismatch that is no known slip: the two types, and where each came from.

use hir::{ApplyStyle, Definition, Diagnostic, Expr, ExprId, ModuleId, Namespace, Span, Variable};
use syntax::Code;

use super::{MAX_TYPE_LENGTH, habits};
use crate::flaw::{Mismatch, arguments};
use crate::graph::{Head, Site};
use crate::infer::Inference;
use crate::print::Printer;
use crate::slips::{Draft, comma_list};
use crate::source::Source;

pub(crate) fn describe(
    inference: &mut Inference,
    source: &Source,
    draft: &Draft,
    mismatch: Mismatch,
) -> Diagnostic {
    match misfit_operand(inference, source, draft, mismatch) {
        Some((operation, misfit)) => {
            let diagnostic = describe_term(inference, source, draft, misfit, "an operand");
            Diagnostic { range: source.whole(operation), ..diagnostic }
        }
        None => describe_term(inference, source, draft, mismatch, "this"),
    }
}

/// For an operator that is blamed, its operation and the mismatch of the first operand that it
/// cannot take. That says more to a beginner than the operator's type does.
fn misfit_operand(
    inference: &mut Inference,
    source: &Source,
    draft: &Draft,
    mismatch: Mismatch,
) -> Option<(ExprId, Mismatch)> {
    let Site::Expr(operator) = draft.written(mismatch.site) else { return None };
    let (operation, ApplyStyle::Infix, operands) = source.call_of(operator)? else { return None };
    let takes = inference.solver.params(mismatch.actual);
    let given = inference.solver.params(mismatch.expected);
    operands.iter().zip(given).zip(takes).find_map(|((operand, actual), expected)| {
        let clash = inference.solver.clash(actual, expected)?;
        Some((operation, Mismatch { site: Site::Expr(*operand), actual, expected, clash }))
    })
}

/// `unquoted` stands for a term that is too long to quote.
fn describe_term(
    inference: &mut Inference,
    source: &Source,
    draft: &Draft,
    mismatch: Mismatch,
    unquoted: &str,
) -> Diagnostic {
    let Mismatch { mut actual, mut expected, clash, .. } = mismatch;
    // Of a format's six types, only that of its arguments means anything to its author.
    let formats = [actual, expected].map(|it| inference.solver.expand(it));
    let is_format =
        formats.iter().all(|it| inference.solver.graph[*it].head == inference.builtins.format6);
    if is_format {
        [actual, expected] = formats.map(|it| inference.solver.graph.parts(it)[0]);
    }
    let site = draft.written(mismatch.site);
    let takes = inference.solver.params(actual).len();
    let call = if let Site::Expr(expr) = site { source.call_of(expr) } else { None };
    let is_given_too_many = call.is_some_and(|it| inference.solver.takes_fewer(actual, it.2.len()));
    let needs_function = inference.solver.head(expected) == Head::Arrow;
    let lacks = inference
        .solver
        .arguments_until(actual, expected)
        .filter(|_| !needs_function && !clash.is_cyclic);
    let habit = habits::mismatch_help(inference, source, site, actual, expected);
    let call_help = habits::call_help(inference, actual);

    let inference = &*inference;
    let graph = &inference.solver.graph;
    let mut printer =
        Printer::new(inference.db, graph, &[actual, expected], None).abridged(MAX_TYPE_LENGTH);
    let [has, needed, has_part, needed_part] =
        [actual, expected, clash.actual, clash.expected].map(|it| printer.print(it));
    let code = if clash.is_cyclic { Code::CyclicType } else { Code::TypeMismatch };
    let (range, new) = (source.range(site), Diagnostic::new);
    let mut diagnostic = match site {
        Site::Pat(_) => new(
            code,
            range,
            format!("this pattern matches `{has}`, but the value has type `{needed}`"),
        ),
        Site::Type(_) => {
            new(code, range, format!("this says `{has}`, but `{needed}` is needed here"))
        }
        Site::Expr(expr) => {
            let subject = source.quote(expr, unquoted);
            match (call, lacks) {
                _ if is_format => new(code, range, format!("with this format the function has type `{has}`, but it is used as `{needed}`"))
.help("each `%` conversion takes one argument, of its own type"),
(Some((call, _, given)), _) if is_given_too_many => {
                    too_many_arguments(source, call, &subject, &has, takes, given.len(), call_help)
                }
                (Some((call, style, _)), _) => {
                    let range =
                        if style == ApplyStyle::Juxtaposed { range } else { source.whole(call) };
                    new(
                        code,
                        range,
                        format!("{subject} has type `{has}`, but it is used here as `{needed}`"),
                    )
                }
                (None, Some(count)) => {
                    let more = if count == 1 {
                        "1 more argument".to_owned()
                    } else {
                        format!("{count} more arguments")
                    };
                    new(
                        Code::MissingArgument,
                        range,
                        format!("{subject} is a function that needs {more}"),
                    )
                    .help(format!("it has type `{has}`, and `{needed}` is needed here"))
                }
                (None, None) => new(
                    code,
                    range,
                    format!("{subject} has type `{has}`, but `{needed}` is needed here"),
                ),
            }
        }
    };

    let is_about_arity = diagnostic.code != code;
    for (ty, text, verb) in [
        (clash.actual, &has_part, "comes from"),
        (clash.expected, &needed_part, "is needed because of"),
    ] {
        let origin =
            graph[ty].origin.map(|it| draft.written(it)).filter(|_| !graph[ty].head.is_variable());
        let Some(origin) =
            origin.filter(|it| !is_about_arity || *it == site || ty == clash.expected)
        else {
            continue;
        };
        if let Some((span, list)) =
            defined_with_commas(inference, source, origin).filter(|_| graph[ty].head == Head::Tuple)
        {
            diagnostic =
                diagnostic.label(span, list).help("the items of a list are separated by `;`");
        } else if let Some((span, cause)) = cause(inference, source, origin, site)
            .filter(|it| it.0 != source.phrase.span(diagnostic.range))
        {
            let text = if is_about_arity && ty == clash.actual { &has } else { text };
            diagnostic = diagnostic.label(span, format!("`{text}` {verb} {cause}"));
        }
    }

    if clash.is_cyclic {
        let is_variable = graph[clash.actual].head.is_variable();
        let (inner, outer) =
            if is_variable { (&has_part, &needed_part) } else { (&needed_part, &has_part) };
        diagnostic = diagnostic
            .help(format!("`{inner}` cannot be `{outer}`, since no type contains itself"));
    }
    if printer.has_namesakes() {
        diagnostic =
            diagnostic.help("two types here have the same name, since it was defined twice");
    }
    if let Some(habit) = habit {
        diagnostic = diagnostic.help(habit);
    }
    if has_part != has {
        diagnostic = diagnostic
            .help(format!("they differ where one has `{has_part}` and the other `{needed_part}`"));
    }
    diagnostic
}

fn too_many_arguments(
    source: &Source,
    call: ExprId,
    callee: &str,
    ty: &str,
    takes: usize,
    given: usize,
    call_help: Option<&str>,
) -> Diagnostic {
    let (message, help) = match takes {
        0 => (
            format!("{callee} is not a function, but is given {}", arguments(given)),
            call_help.unwrap_or("an operator or a `;` may be missing after it"),
        ),
        _ => (
            format!("{callee} takes {}, but is given {given}", arguments(takes)),
            "an argument of several words needs parentheses",
        ),
    };
    Diagnostic::new(Code::TooManyArguments, source.whole(call), message)
        .help(format!("it has type `{ty}`; {help}"))
}

/// The place that called for a type, and the words for it.
fn cause(
    inference: &Inference,
    source: &Source,
    origin: Site,
    culprit: Site,
) -> Option<(Span, String)> {
    let here = |range, words: &str| Some((source.phrase.span(range), words.to_owned()));
    let expr = match origin {
        Site::Type(_) => return here(source.range(origin), "this annotation"),
        Site::Pat(_) => return here(source.range(origin), "this pattern"),
        Site::Expr(expr) => expr,
    };
    let range = source.whole(expr);
    match &source.body[expr] {
        Expr::Var(_) if origin == culprit => Some((
            definition(inference, source, expr)?.span(inference.db, Namespace::Value)?,
            "this definition".to_owned(),
        )),
        Expr::Var(_) if range.is_empty() => {
            here(source.whole(source.parent(expr)?), "this indexing")
        }
        Expr::Var(_) => here(range, &source.quote(expr, "this name")),
        Expr::If { .. }
        | Expr::Match { .. }
        | Expr::Try { .. }
        | Expr::Function(_)
        | Expr::While { .. }
        | Expr::For { .. }
        | Expr::Assert(_) => {
            let keyword = source.token_after(source.map.expr(expr).start());
            here(keyword, &format!("this `{}`", &source.text[keyword]))
        }
        Expr::Fun { params, .. } => here(
            source
                .range(Site::Pat(*params.first()?))
                .cover(source.range(Site::Pat(*params.last()?))),
            "these parameters",
        ),
        Expr::Apply { .. } => here(range, "this call"),
        _ if origin == culprit => None,
        _ => here(range, "this value"),
    }
}

/// The definition, in an earlier phrase of the file, of the variable `expr`.
fn definition(inference: &Inference, source: &Source, expr: ExprId) -> Option<Definition> {
    let Expr::Var(Variable::Outer(reference)) = source.body[expr] else { return None };
    let phrase =
        inference.definer(reference).filter(|it| it.module(inference.db) == ModuleId::File)?;
    Some(Definition { phrase, name: source.body[reference].name.clone() })
}

/// `let l = [1, 2]` is well typed, so that slip shows only where `l` is used.
fn defined_with_commas(
    inference: &Inference,
    source: &Source,
    origin: Site,
) -> Option<(Span, &'static str)> {
    let Site::Expr(expr) = origin else { return None };
    let phrase = definition(inference, source, expr)?.phrase;
    let (body, map) = (hir::body(inference.db, phrase), hir::source_map(inference.db, phrase));
    let (list, _) = body.exprs.iter().find(|(id, _)| comma_list(body, map, *id).is_some())?;
    Some((phrase.span(map.expr(list)), "commas make a tuple, so this has only one item"))
}
