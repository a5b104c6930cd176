//! What there is to say about a well-typed phrase: holes, discarded values and gaps in matches.

use hir::settings::FileKind;
use hir::{ApplyStyle, BindingKind, Diagnostic, Expr, ExprId, ModuleId, Variable};
use syntax::{Code, Severity};

use super::{MAX_FLAWS, MAX_TYPE_LENGTH};
use crate::coverage::{Gap, gaps};
use crate::graph::{Head, Site};
use crate::infer::Inference;
use crate::print::Printer;
use crate::slips::{
    assignment, chained_comparison, is_ordering, missing_ref, missing_unit, subscript_of_parameter,
};
use crate::source::Source;

/// How many missing cases a message lists.
const MAX_EXAMPLES: usize = 3;

pub(crate) enum Remark {
    Hole(ExprId),
    /// A statement whose type is not `unit`.
    Discarded(ExprId),
    Gap(Gap),
    /// An ordering of the result of an ordering, which may be `a < b < c`.
    Chain(ExprId),
    /// A parameter that is called with a list of one integer, which may be `a[i]`.
    Subscript(ExprId),
}

pub(crate) fn remarks(inference: &mut Inference) -> Vec<Remark> {
    let mut remarks: Vec<_> = gaps(inference).into_iter().map(Remark::Gap).collect();
    for (id, expr) in inference.body.exprs.iter() {
        remarks.extend((*expr == Expr::Hole).then_some(Remark::Hole(id)));
        remarks.extend(lookalike(inference, id));
        for statement in expr.statements() {
            let head = inference.solver.head(inference.exprs[*statement]);
            if head != inference.builtins.unit && !head.is_variable() {
                remarks.push(Remark::Discarded(*statement));
            }
        }
    }
    remarks
}

/// Well-typed code that means something else in other languages. Only its layout can tell which was
/// meant, and that is looked at when it is described.
fn lookalike(inference: &mut Inference, expr: ExprId) -> Option<Remark> {
    let body = inference.body;
    let Expr::Apply { callee, arguments, style } = &body[expr] else { return None };
    let orders = |callee| inference.library_name(callee).is_some_and(is_ordering);
    match (style, &body[*callee], &body[*arguments.first()?]) {
        (ApplyStyle::Infix, _, Expr::Apply { callee: inner, style: ApplyStyle::Infix, .. }) => {
            (orders(*callee) && orders(*inner)).then_some(Remark::Chain(expr))
        }
        (ApplyStyle::Juxtaposed, Expr::Var(Variable::Local(binding)), Expr::List(items)) => {
            let [index] = items[..] else { return None };
            let head = inference.solver.head(inference.exprs[index]);
            let is_index = head == inference.builtins.int || head.is_variable();
            (is_index && body[*binding].kind == BindingKind::Parameter)
                .then_some(Remark::Subscript(expr))
        }
        _ => None,
    }
}

pub(super) fn describe(inference: &mut Inference, source: &Source) -> Vec<Diagnostic> {
    let mut remarks = remarks(inference);
    remarks.truncate(MAX_FLAWS);
    let gaps =
        remarks.iter().filter_map(|it| if let Remark::Gap(gap) = it { Some(gap) } else { None });
    let (mut found, explained) = super::gaps::explain(inference, source, &gaps.collect::<Vec<_>>());
    let warning = |it| Diagnostic { severity: Severity::Warning, ..it };
    for remark in &remarks {
        match remark {
            Remark::Hole(expr) => found.push(hole(inference, source, *expr)),
            Remark::Discarded(expr) => found.extend(discarded(inference, source, *expr)),
            Remark::Chain(expr) => {
                let slip = chained_comparison(source, inference, *expr);
                let chain = slip.map(|it| warning(it.diagnostic));
                found.extend(chain.filter(|it| !found.contains(it)));
            }
            Remark::Subscript(call) => {
                found.extend(subscript_of_parameter(source, *call).map(warning));
            }
            Remark::Gap(gap) if explained.contains(&gap.site) => {}
            Remark::Gap(gap) => {
                found.extend(missing_case(source, gap));
                let unreachable = gap.unreachable.iter().take(MAX_FLAWS);
                found.extend(unreachable.map(|pat| unreachable_case(source, gap, *pat)));
            }
        }
    }
    found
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
    let diagnostic = if let Some(slip) = assignment(source, inference, last_step(source, expr)) {
        slip.diagnostic
    } else if let Some(slip) = missing_ref(source, inference, last_step(source, expr)) {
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
        .help(match source.body[last_step(source, expr)] {
            Expr::Apply { callee, .. } if inference.library_name(callee) == Some("=") => {
                "`=` only compares; a `mutable` field is changed with `<-`, and a `ref` with `:=`"
            }
            _ => "name it with `let`, or pass it to `ignore` if that is meant",
        })
    } else {
        // The lectures' `a; b` takes any `a`.
        return None;
    };
    Some(Diagnostic { severity: Severity::Warning, ..diagnostic })
}

/// The part of a statement that gives its value. Of several branches, this is the first.
fn last_step(source: &Source, mut expr: ExprId) -> ExprId {
    loop {
        let last = match &source.body[expr] {
            Expr::Seq(items) => items.last().copied(),
            Expr::Let { body, .. } | Expr::If { then_branch: body, .. } => Some(*body),
            Expr::Match { cases, .. } => cases.first().map(|it| it.body),
            _ => None,
        };
        match last {
            Some(last) => expr = last,
            None => return expr,
        }
    }
}

fn unreachable_case(source: &Source, gap: &Gap, pat: hir::PatId) -> Diagnostic {
    let range = source.range(Site::Pat(pat));
    let message = "no value reaches this pattern, since earlier ones match them all";
    let diagnostic = Diagnostic::new(Code::UnreachableCase, range, message);
    let Site::Expr(expr) = gap.site else { return diagnostic };
    let (Expr::Match { cases, .. } | Expr::Function(cases)) = &source.body[expr] else {
        return diagnostic;
    };
    let is_variable =
        |case: &&hir::Case| case.guard.is_none() && source.body.sole_binding(case.pat).is_some();
    let variable = cases.iter().find(is_variable).map(|case| source.range(Site::Pat(case.pat)));
    let Some(variable) = variable.filter(|it| it.end() <= range.start()) else { return diagnostic };
    let help = format!(
        "`{}` is a new variable, not a value to compare with; a constructor starts with a capital, \
         the empty list is `[]`, and a comparison goes after `when`",
        &source.text[variable]
    );
    diagnostic.label(source.phrase.span(variable), "this matches any value").help(help)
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
