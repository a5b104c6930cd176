//! The facts about a suspect that bear on whether it is the slip. None of them looks at a name or at
//! layout, so they mean the same in any program.

use hir::{ApplyStyle, BindingKind, Expr, ExprId, Literal, Variable};

use crate::flaw::Mismatch;
use crate::graph::{Head, Site, Ty};
use crate::infer::Inference;
use crate::solver::Clash;
use crate::source::Source;

/// How many of a phrase's unused variables are tried in a suspect's place.
const MAX_UNUSED: usize = 8;

/// `mismatch` is the suspect's own, in the `trial` that excuses it. `current` does not excuse it.
pub(super) fn signs(
    source: &Source,
    current: &Inference,
    trial: &mut Inference,
    mismatch: Mismatch,
) -> Vec<String> {
    let mut signs = conflict_signs(source, current, trial, mismatch);
    let Site::Expr(expr) = mismatch.site else {
        signs.push("pattern".to_owned());
        return signs;
    };
    signs.extend(term_signs(source, trial, mismatch, expr));
    let form = form(source, trial, expr);
    let role = role(source, expr);
    let has = type_class(trial, mismatch.actual);
    let needs = type_class(trial, mismatch.expected);
    signs.extend([
        format!("form:{form}"),
        format!("role:{role}"),
        format!("has:{has}"),
        format!("needs:{needs}"),
        format!("size:{}", source.body.subtree(expr).len().ilog2().min(4)),
    ]);
    let callee = |call: ExprId| match source.body[call] {
        Expr::Apply { callee, style: ApplyStyle::Juxtaposed, .. } if callee != expr => Some(callee),
        _ => None,
    };
    if let Some(callee) = callee(expr) {
        signs.push(format!("calls:{}", self::form(source, trial, callee)));
    }
    if let Some(callee) = source.parent(expr).and_then(callee) {
        signs.push(format!("given-to:{}", self::form(source, trial, callee)));
    }
    if let Some(parent) = source.parent(expr) {
        signs.push(format!("parent-role:{}", self::role(source, parent)));
    }
    signs
}

/// How the suspect stands to the conflict that inference noticed.
fn conflict_signs(
    source: &Source,
    current: &Inference,
    trial: &mut Inference,
    mismatch: Mismatch,
) -> Vec<String> {
    let first = current.mismatches[0];
    let site = mismatch.site;
    let is_origin = |ty: Ty| match current.solver.graph[ty].origin {
        Some(origin) if origin == site => true,
        Some(Site::Expr(it)) => source.call_of(it).is_some_and(|call| Site::Expr(call.0) == site),
        _ => false,
    };
    let is_format = |it: &Inference, ty| it.solver.graph[ty].head == it.builtins.format6;
    let has_format =
        |it: &Inference, clash: Clash| is_format(it, clash.actual) || is_format(it, clash.expected);
    let is_uncalled = trial.solver.head(mismatch.actual) == Head::Arrow
        && trial.solver.head(mismatch.expected) != Head::Arrow;
    let lacks_arguments =
        is_uncalled && trial.solver.arguments_until(mismatch.actual, mismatch.expected).is_some();
    let (is_inside, is_around, is_later) = match (first.site, site) {
        (Site::Expr(noticed), Site::Expr(expr)) if source.is_written(noticed) => (
            noticed < expr && source.body.contains(noticed, expr),
            expr < noticed && source.body.contains(expr, noticed),
            noticed < expr,
        ),
        _ => (false, false, false),
    };
    those_that_hold([
        // Excusing `printf` turns its format into a plain string, which is no one's slip.
        ("loses-format", has_format(trial, mismatch.clash) && !has_format(current, first.clash)),
        ("leaves-mismatch", !trial.mismatches.is_empty()),
        ("noticed-here", site == first.site),
        ("inside-noticed", is_inside),
        ("around-noticed", is_around),
        ("after-noticed", is_later && !is_inside),
        ("origin-of-actual", is_origin(first.clash.actual)),
        ("origin-of-expected", is_origin(first.clash.expected)),
        ("differs-outright", trial.solver.graph.find(mismatch.actual) == mismatch.clash.actual),
        ("cyclic", mismatch.clash.is_cyclic),
        ("uncalled", is_uncalled),
        ("lacks-arguments", lacks_arguments),
    ])
}

fn term_signs(
    source: &Source,
    trial: &mut Inference,
    mismatch: Mismatch,
    expr: ExprId,
) -> Vec<String> {
    let is_given_too_many = source
        .call_of(expr)
        .is_some_and(|(_, _, given)| trial.solver.takes_fewer(mismatch.actual, given.len()));
    let uses = match source.body[expr] {
        Expr::Var(variable @ Variable::Local(_)) => source.uses(variable),
        _ => 0,
    };
    let start = source.whole(expr).start();
    let in_scope = |binding| source.map.visibility(binding).is_some_and(|it| it.contains(start));
    let unused = source.body.bindings.iter().filter(|(binding, it)| {
        it.kind != BindingKind::Global
            && source.uses(Variable::Local(*binding)) == 0
            && in_scope(*binding)
    });
    let unused = unused.filter_map(|(binding, _)| trial.bindings.get(binding).copied());
    let unused: Vec<_> = unused.take(MAX_UNUSED).collect();
    let needed = trial.solver.head(mismatch.expected);
    let unused_fits = unused.iter().any(|ty| trial.solver.head(*ty) == needed);
    let is_item_of = |trial: &mut Inference, item: Ty, list: Ty| {
        let list = trial.solver.expand(list);
        trial.solver.graph[list].head == trial.builtins.list
            && trial.solver.can_unify(item, trial.solver.graph.parts(list)[0])
    };
    those_that_hold([
        ("given-too-many", is_given_too_many),
        ("only-use", uses == 1),
        ("many-uses", uses > 2),
        ("unused-in-scope", !unused.is_empty()),
        ("unused-fits", unused_fits),
        ("item-for-list", is_item_of(trial, mismatch.actual, mismatch.expected)),
        ("list-for-item", is_item_of(trial, mismatch.expected, mismatch.actual)),
    ])
}

pub(super) fn those_that_hold<const N: usize>(signs: [(&str, bool); N]) -> Vec<String> {
    signs.iter().filter(|(_, holds)| *holds).map(|(name, _)| (*name).to_owned()).collect()
}

fn form(source: &Source, inference: &Inference, expr: ExprId) -> &'static str {
    let body = source.body;
    match &body[expr] {
        Expr::Var(Variable::Local(binding)) => match body[*binding].kind {
            BindingKind::Global => "recursive",
            BindingKind::Let => "local",
            BindingKind::Parameter => "parameter",
            BindingKind::Case | BindingKind::LoopIndex => "case-variable",
        },
        Expr::Var(_) if inference.library_name(expr).is_some() => "library",
        Expr::Var(_) => "global",
        Expr::Literal(Literal::Unit) => "unit",
        Expr::Literal(_) => "literal",
        Expr::List(items) if items.is_empty() => "empty-list",
        Expr::List(_) => "list",
        Expr::Cons { .. } => "cons",
        Expr::Tuple(_) => "tuple",
        Expr::Constructor { .. } => "constructor",
        Expr::Apply { style: ApplyStyle::Juxtaposed, .. } => "call",
        Expr::Apply { .. } => "operation",
        Expr::Fun { .. } | Expr::Function(_) => "function",
        Expr::If { .. } => "if",
        Expr::Match { .. } | Expr::Try { .. } => "match",
        _ => "other",
    }
}

/// What `expr` is to the expression around it. The body of a `let` has the role of the `let`.
fn role(source: &Source, mut expr: ExprId) -> &'static str {
    while let Some(parent) = source.parent(expr) {
        return match &source.body[parent] {
            Expr::Let { body, .. } if *body == expr => {
                expr = parent;
                continue;
            }
            Expr::Let { .. } => "definition",
            Expr::Apply { callee, arguments, style: ApplyStyle::Juxtaposed } => match expr {
                _ if expr == *callee => "callee",
                _ if arguments.last() == Some(&expr) => "last-argument",
                _ => "argument",
            },
            Expr::Apply { callee, .. } if *callee == expr => "operator",
            Expr::Apply { arguments, .. } if arguments.first() == Some(&expr) => "left-operand",
            Expr::Apply { .. } => "right-operand",
            Expr::Cons { head, .. } if *head == expr => "head",
            Expr::Cons { .. } => "tail",
            Expr::Tuple(_) => "tuple-item",
            Expr::List(_) | Expr::Array(_) => "list-item",
            Expr::Constructor { .. } => "payload",
            Expr::If { condition, .. } if *condition == expr => "condition",
            Expr::If { else_branch: None, .. } => "lone-then",
            Expr::If { then_branch, .. } if *then_branch == expr => "then",
            Expr::If { .. } => "else",
            Expr::Match { scrutinee, .. } if *scrutinee == expr => "scrutinee",
            Expr::Match { cases, .. } | Expr::Function(cases) => match cases.first() {
                Some(first) if first.body == expr => "first-case",
                _ => "later-case",
            },
            Expr::Fun { .. } => "result",
            _ => "other",
        };
    }
    "phrase"
}

fn type_class(inference: &mut Inference, ty: Ty) -> &'static str {
    let builtins = inference.builtins;
    match inference.solver.head(ty) {
        Head::Var | Head::Unknown | Head::Weak(_) => "variable",
        Head::Arrow => "function",
        Head::Tuple => "tuple",
        head if head == builtins.list => "list",
        head if head == builtins.unit => "unit",
        head if head == builtins.bool => "bool",
        head if head == builtins.int || head == builtins.float => "number",
        head if head == builtins.string || head == builtins.char => "text",
        Head::Named(_) => "named",
    }
}
