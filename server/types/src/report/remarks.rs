//! What there is to say about a well-typed phrase: holes, discarded values and gaps in matches.

use hir::settings::FileKind;
use hir::{Diagnostic, Expr, ExprId, ModuleId};
use rustc_hash::FxHashSet;
use syntax::{Code, Severity};

use super::{MAX_FLAWS, MAX_TYPE_LENGTH};
use crate::coverage::{Gap, gaps};
use crate::graph::{Head, Site};
use crate::infer::Inference;
use crate::print::Printer;
use crate::slips::{assignment, enclosing_cases, missing_unit, swallowed_by_layout};
use crate::source::Source;

/// How many missing cases a message lists.
const MAX_EXAMPLES: usize = 3;

pub(crate) enum Remark {
    Hole(ExprId),
    /// A statement whose type is not `unit`.
    Discarded(ExprId),
    Gap(Gap),
}

pub(crate) fn remarks(inference: &mut Inference) -> Vec<Remark> {
    let mut remarks: Vec<_> = gaps(inference).into_iter().map(Remark::Gap).collect();
    for (id, expr) in inference.body.exprs.iter() {
        remarks.extend((*expr == Expr::Hole).then_some(Remark::Hole(id)));
        for statement in expr.statements() {
            let head = inference.solver.head(inference.exprs[*statement]);
            if head != inference.builtins.unit && !head.is_variable() {
                remarks.push(Remark::Discarded(*statement));
            }
        }
    }
    remarks
}

pub(super) fn describe(inference: &mut Inference, source: &Source) -> Vec<Diagnostic> {
    let mut remarks = remarks(inference);
    remarks.truncate(MAX_FLAWS);
    let (mut found, explained) = swallowed_cases(source, &remarks);
    for remark in &remarks {
        match remark {
            Remark::Hole(expr) => found.push(hole(inference, source, *expr)),
            Remark::Discarded(expr) => found.extend(discarded(inference, source, *expr)),
            Remark::Gap(gap) if explained.contains(&gap.site) => {}
            Remark::Gap(gap) => {
                found.extend(missing_case(source, gap));
                found.extend(gap.unreachable.iter().take(MAX_FLAWS).map(|pat| {
                    let message =
                        "no value reaches this pattern, since earlier ones match them all";
                    Diagnostic::new(Code::UnreachableCase, source.range(Site::Pat(*pat)), message)
                }));
            }
        }
    }
    found
}

/// Cases that went to the wrong `match` are one slip, though they may leave gaps in both. Also
/// returns the two `match`es of each.
fn swallowed_cases(source: &Source, remarks: &[Remark]) -> (Vec<Diagnostic>, FxHashSet<Site>) {
    let has_gap =
        |site: &Site| remarks.iter().any(|it| matches!(it, Remark::Gap(gap) if gap.site == *site));
    let (mut found, mut explained) = (Vec::new(), FxHashSet::default());
    for (inner, _) in source.body.exprs.iter() {
        let sites = enclosing_cases(source, inner).map(|outer| [inner, outer].map(Site::Expr));
        let Some(sites) = sites.filter(|sites| sites.iter().any(has_gap)) else { continue };
        if let Some(slip) = swallowed_by_layout(source, inner) {
            explained.extend(sites);
            found.push(Diagnostic { severity: Severity::Warning, ..slip.diagnostic });
        }
    }
    (found, explained)
}

fn printed_type(inference: &Inference, expr: ExprId) -> String {
    let ty = inference.exprs[expr];
    Printer::new(inference.db, &inference.solver.graph, &[ty], None)
        .abridged(MAX_TYPE_LENGTH)
        .print(ty)
}

fn hole(inference: &Inference, source: &Source, expr: ExprId) -> Diagnostic {
    let message = format!("this hole needs a value of type `{}`", printed_type(inference, expr));
    Diagnostic::new(Code::TypedHole, source.whole(expr), message)
}

fn discarded(inference: &mut Inference, source: &Source, expr: ExprId) -> Option<Diagnostic> {
    let params = inference.solver.params(inference.exprs[expr]);
    let params: Vec<Head> = params.into_iter().map(|it| inference.solver.head(it)).collect();
    let (range, ty) = (source.whole(expr), printed_type(inference, expr));
    let diagnostic = if let Some(slip) = assignment(source, inference, expr) {
        slip.diagnostic
    } else if params == [inference.builtins.unit] {
        missing_unit(source, expr).diagnostic
    } else if !params.is_empty() {
        let message = format!(
            "{} does nothing, since it is a function that needs more arguments",
            source.quote(expr, "this")
        );
        Diagnostic::new(Code::MissingArgument, range, message).help(format!("it has type `{ty}`"))
    } else if inference.db.module(ModuleId::File).settings(inference.db).kind == FileKind::OCaml {
        Diagnostic::new(
            Code::DiscardedValue,
            range,
            format!("this value of type `{ty}` is thrown away"),
        )
        .help("name it with `let`, or pass it to `ignore` if that is meant")
    } else {
        // The lectures' `a; b` takes any `a`.
        return None;
    };
    Some(Diagnostic { severity: Severity::Warning, ..diagnostic })
}

fn missing_case(source: &Source, gap: &Gap) -> Option<Diagnostic> {
    let quote = |text: &str| match text.char_indices().nth(MAX_TYPE_LENGTH) {
        Some((end, _)) => format!("`{}...`", &text[..end]),
        None => format!("`{text}`"),
    };
    let mut examples: Vec<_> =
        gap.missing.iter().take(MAX_EXAMPLES).map(|it| quote(&it.example)).collect();
    examples.extend((gap.missing.len() > MAX_EXAMPLES).then(|| "others".to_owned()));
    let last = examples.pop()?;
    let listed =
        if examples.is_empty() { last } else { format!("{} or {last}", examples.join(", ")) };
    let Site::Expr(expr) = gap.site else {
        let message = format!("this pattern does not match {listed}");
        let diagnostic = Diagnostic::new(Code::MissingCase, source.range(gap.site), message);
        return Some(diagnostic.help("use `match`, with a case for each kind of value"));
    };
    let keyword = source.token_after(source.map.expr(expr).start());
    let range = match source.body[expr] {
        Expr::Match { scrutinee, .. } => {
            keyword.cover(source.token_after(source.whole(scrutinee).end()))
        }
        _ => keyword,
    };
    let diagnostic = Diagnostic::new(
        Code::MissingCase,
        range,
        format!("this `{}` has no case for {listed}", &source.text[keyword]),
    );
    Some(if gap.has_guard {
        diagnostic.help("a case with `when` does not count, since its condition may be false")
    } else {
        diagnostic
    })
}
