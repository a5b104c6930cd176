//! One operator written for another, and the `!` that is left out.

use hir::{ApplyStyle, Diagnostic, Expr, ExprId, Literal, Variable};
use syntax::{Code, TextRange, TextSize};

use super::{Draft, Edit, Finder, Slip, insert, surround};
use crate::flaw::Mismatch;
use crate::graph::Site;
use crate::infer::Inference;
use crate::source::Source;

/// Each operator on integers, with its twin on floats.
const ARITHMETIC: [(&str, &str); 5] =
    [("+", "+."), ("-", "-."), ("*", "*."), ("/", "/."), ("~-", "~-.")];

/// An operator that joins two values, the type of those, and the operators written in its place.
const JOINS: [(&str, &str, [&str; 2]); 2] =
    [("^", "strings", ["+", "@"]), ("@", "lists", ["+", "^"])];

#[derive(Clone, Copy)]
struct Operation {
    expr: ExprId,
    callee: ExprId,
}

/// An operation, with the operator that it has and the one that it should have.
type Swap<'a> = (Operation, (&'a str, &'a str));

impl<'b> Finder<'_, 'b> {
    pub(super) fn operators(&mut self, expr: ExprId) {
        self.arithmetic(expr);
        self.float_among_integers(expr);
        self.joins(expr);
        self.dereference(expr);
        self.found.extend(assignment(self.source, self.inference, expr));
    }

    /// Converts the whole formula around `expr` to floats, or to integers.
    fn arithmetic(&mut self, expr: ExprId) {
        let is_arithmetic = |name: &str| ARITHMETIC.iter().any(|it| it.0 == name || it.1 == name);
        let (operations, operands) = self.formula(expr, |name| is_arithmetic(name) || name == "**");
        let literals = operands.into_iter().filter(|it| self.is_decimal(*it));
        let literals: Vec<_> =
            literals.chain(Some(expr).filter(|it| self.is_decimal(*it))).collect();
        for to_float in [true, false] {
            let twin = |name: &str| {
                let pairs = ARITHMETIC
                    .map(|(int, float)| if to_float { (int, float) } else { (float, int) });
                pairs.into_iter().find(|it| it.0 == name)
            };
            let swaps =
                operations.iter().filter_map(|(operation, name)| Some((*operation, twin(name)?)));
            let swaps: Vec<_> = swaps.collect();
            let literals = if to_float { literals.clone() } else { Vec::new() };
            let mut edits = self.swap_edits(&swaps);
            edits.extend(literals.iter().map(|it| insert(self.source.map.expr(*it).end(), ".")));
            // `x /. 2` more likely lacks a point than has one too many.
            let doubt = 2 * edits.len() + usize::from(!to_float);
            let diagnostic = match (swaps.first(), literals.first()) {
                (Some(leftmost), _) => {
                    let evidence = self.evidence(&swaps, to_float);
                    let (first, (old, new)) = evidence.map_or(*leftmost, |it| it.0);
                    let (old, new) = (old.trim_start_matches('~'), new.trim_start_matches('~'));
                    let (has, needs) =
                        if to_float { ("integers", "floats") } else { ("floats", "integers") };
                    let operand = evidence.and_then(|it| it.1);
                    let message = match operand {
                        Some(operand) => format!(
                            "`{old}` works on {has}, and {} is {}",
                            self.source.quote(operand, "one side of it"),
                            if to_float { "a float" } else { "an integer" }
                        ),
                        None => format!("`{old}` works on {has}, and these are {needs}"),
                    };
                    let title = if edits.len() == 1 {
                        format!("Change to `{new}`")
                    } else {
                        format!("Calculate with {needs}")
                    };
                    let whole = swaps.iter().fold(self.source.whole(first.expr), |all, it| {
                        all.cover(self.source.whole(it.0.expr))
                    });
                    let mut diagnostic = Diagnostic::new(Code::FloatOperator, whole, message);
                    if let Some(operand) = operand {
                        let span = |it| self.source.phrase.span(self.source.whole(it));
                        let kind = if to_float { "a float" } else { "an integer" };
                        diagnostic = diagnostic
                            .label(span(first.callee), format!("for {has}"))
                            .label(span(operand), kind);
                    }
                    diagnostic
                        .help(format!("{needs} have operators of their own: write `{new}`"))
                        .fix(title, edits)
                }
                (None, Some(first)) => {
                    let number = &self.source.text[self.source.map.expr(*first)];
                    let message = format!("`{number}` is an integer, and a float is needed here");
                    Diagnostic::new(Code::FloatLiteral, self.source.whole(*first), message)
                        .help(format!("a float is written with a point: `{number}.`"))
                        .fix(format!("Change to `{number}.`"), edits)
                }
                (None, None) => continue,
            };
            self.found.push(Slip::new(diagnostic, doubt, move |draft| {
                swap(draft, &swaps);
                literals.iter().for_each(|it| draft.set(*it, Expr::Literal(Literal::Float(0))));
            }));
        }
    }

    /// The first of `swaps` with an operand of the type that it is swapped for, and that operand,
    /// unless all of its operands have that type.
    fn evidence<'s>(
        &mut self,
        swaps: &[Swap<'s>],
        to_float: bool,
    ) -> Option<(Swap<'s>, Option<ExprId>)> {
        let builtins = self.inference.builtins;
        let head = if to_float { builtins.float } else { builtins.int };
        swaps.iter().find_map(|swap| {
            let (_, _, operands) = operator(self.source, self.inference, swap.0.expr)?;
            let mut fitting = operands.to_vec();
            fitting.retain(|it| self.has_head(*it, head));
            let first = *fitting.first()?;
            Some((*swap, (fitting.len() < operands.len()).then_some(first)))
        })
    }

    /// `n / 2.0` where `n` is an integer for good, so that the formula cannot just be converted.
    fn float_among_integers(&mut self, expr: ExprId) {
        let source = self.source;
        let Some((callee, old, &[left, right])) = operator(source, self.inference, expr) else {
            return;
        };
        let Some((_, new)) = ARITHMETIC.into_iter().find(|it| it.0 == old) else { return };
        let is_float = |it: ExprId| matches!(source.body[it], Expr::Literal(Literal::Float(_)));
        let (literal, other) = if is_float(right) { (right, left) } else { (left, right) };
        if !is_float(literal) || is_float(other) {
            return;
        }
        let number = source.quote(literal, "this");
        let message = format!("`{old}` works on integers, and {number} is a float");
        let help = format!(
            "write an integer, or else use `{new}` and give the other side to `float_of_int`"
        );
        let diagnostic = Diagnostic::new(Code::FloatOperator, source.whole(literal), message)
            .label(source.phrase.span(source.map.expr(callee)), "for integers")
            .help(help);
        self.found.push(Slip::new(diagnostic, usize::MAX, move |draft| {
            draft.set(literal, Expr::Literal(Literal::Int(0)));
        }));
    }

    fn is_decimal(&self, expr: ExprId) -> bool {
        let digits =
            || self.source.text[self.source.map.expr(expr)].trim_start_matches('-').bytes();
        matches!(self.source.body[expr], Expr::Literal(Literal::Int(_)))
            && digits().all(|it| it.is_ascii_digit() || it == b'_')
    }

    fn joins(&mut self, expr: ExprId) {
        for (new, joined, mistaken) in JOINS {
            for old in mistaken {
                let (operations, operands) = self.formula(expr, |name| name == old);
                let builtins = self.inference.builtins;
                let head = if new == "^" { builtins.string } else { builtins.list };
                let mut evidence = operands;
                evidence.retain(|it| self.has_head(*it, head));
                // The result of a recursive call says no more than the other branches did.
                if evidence.len() < 2 && evidence.iter().all(|it| self.is_local_call(*it)) {
                    continue;
                }
                let swaps: Vec<_> = operations.into_iter().map(|it| (it.0, (old, new))).collect();
                let Some(whole) =
                    swaps.iter().map(|it| self.source.whole(it.0.expr)).reduce(TextRange::cover)
                else {
                    continue;
                };
                let diagnostic = Diagnostic::new(
                    Code::WrongOperator,
                    whole,
                    format!("`{old}` does not work on {joined}"),
                )
                .help(format!("two {joined} are joined with `{new}`"))
                .fix(format!("Change to `{new}`"), self.swap_edits(&swaps));
                self.found.push(Slip::new(diagnostic, 2, move |draft| swap(draft, &swaps)));
            }
        }
    }

    fn is_local_call(&self, expr: ExprId) -> bool {
        let body = self.source.body;
        matches!(body[expr], Expr::Apply { callee, .. } if matches!(body[callee], Expr::Var(Variable::Local(_))))
    }

    /// The operations that are joined to `expr` by such operators, from the left, and their operands.
    fn formula(
        &self,
        expr: ExprId,
        is_included: impl Fn(&str) -> bool,
    ) -> (Vec<(Operation, &'b str)>, Vec<ExprId>) {
        let operation = |expr: ExprId| {
            operator(self.source, self.inference, expr).filter(|it| is_included(it.1))
        };
        let is_operation = |expr: &ExprId| operation(*expr).is_some();
        let enclosing = std::iter::successors(Some(expr), |it| self.source.parent(*it));
        let mut pending = Vec::from_iter(enclosing.take_while(is_operation).last());
        let (mut operations, mut operands) = (Vec::new(), Vec::new());
        while let Some(expr) = pending.pop() {
            match operation(expr) {
                Some((callee, name, arguments)) => {
                    operations.push((Operation { expr, callee }, name));
                    pending.extend(arguments.iter().rev());
                }
                None => operands.push(expr),
            }
        }
        operations.sort_by_key(|it| it.0.callee);
        (operations, operands)
    }

    fn swap_edits(&self, swaps: &[Swap]) -> Vec<Edit> {
        let edit = |(it, (_, new)): &Swap| {
            (self.source.map.expr(it.callee), new.trim_start_matches('~').to_owned())
        };
        swaps.iter().map(edit).collect()
    }

    fn dereference(&mut self, expr: ExprId) {
        let (source, cell) = (self.source, self.inference.builtins.r#ref);
        // A parameter may be used as a reference only further on.
        let is_needed_as_cell = |it: &Mismatch| {
            matches!(it.site, Site::Expr(other) if self.inference.body[other] == source.body[expr])
                && self.inference.solver.graph[it.clash.expected].head == cell
        };
        if !self.inference.mismatches.iter().any(is_needed_as_cell) && !self.has_head(expr, cell) {
            return;
        }
        let range = source.map.expr(expr);
        let bang = bang(source, range.start());
        let edits = match source.body[expr] {
            Expr::Var(_) => {
                vec![insert(range.start(), bang)]
            }
            Expr::Field { .. } => surround(range, &format!("{bang}("), ")").into(),
            _ => return,
        };
        let name = source.quote(expr, "this");
        let help = match source.snippet(range).filter(|_| edits.len() == 1) {
            Some(name) => format!("`!{name}` is what `{name}` holds"),
            None => "`!` reads a reference".to_owned(),
        };
        let diagnostic = Diagnostic::new(
            Code::MissingDereference,
            source.whole(expr),
            format!("{name} is a reference, and what it holds is needed here"),
        )
        .help(help)
        .fix("Add `!`", edits);
        self.found.push(Slip::new(diagnostic, 1, move |draft| {
            let cell = draft.moved(expr);
            draft.call_stdlib(expr, "!", &[cell]);
        }));
    }
}

/// The `!` to insert at `offset`. It needs a space after a symbol, since `a+!x` has one operator.
pub(super) fn bang(source: &Source, offset: TextSize) -> &'static str {
    let follows_symbol =
        source.line_before(offset).ends_with(|it| "!$%&*+-./:<=>?@^|~".contains(it));
    if follows_symbol { " !" } else { "!" }
}

/// The library's operator that `expr` applies: its term, its name and its operands.
pub(super) fn operator<'a, 'b>(
    source: &Source<'a>,
    inference: &Inference<'b>,
    expr: ExprId,
) -> Option<(ExprId, &'b str, &'a [ExprId])> {
    let Expr::Apply { callee, arguments, style: ApplyStyle::Infix | ApplyStyle::Prefix } =
        &source.body[expr]
    else {
        return None;
    };
    Some((*callee, inference.library_name(*callee)?, arguments))
}

fn swap(draft: &mut Draft, swaps: &[Swap]) {
    for (operation, (_, new)) in swaps {
        let operator = draft.stdlib(new);
        draft.set(operation.callee, operator);
    }
}

/// `r = v`, `!r = v` or `!r := v` for `r := v`, and `a.f = v` or `a.f := v` for `a.f <- v`.
pub(crate) fn assignment(source: &Source, inference: &mut Inference, expr: ExprId) -> Option<Slip> {
    let (callee, old @ ("=" | ":="), &[mut target, value]) = operator(source, inference, expr)?
    else {
        return None;
    };
    let mut edits = Vec::new();
    if let Some((bang, "!", &[cell])) = operator(source, inference, target) {
        edits.push((source.map.expr(bang), String::new()));
        target = cell;
    }
    let is_cell = inference
        .exprs
        .get(target)
        .copied()
        .is_some_and(|ty| inference.solver.head(ty) == inference.builtins.r#ref);
    let is_place = match source.body[target] {
        Expr::Field { .. } => inference.is_mutable_field(target),
        Expr::Apply { style, .. } => style == ApplyStyle::ArrayIndex,
        _ => false,
    };
    let new = if is_cell { ":=" } else { Some("<-").filter(|_| is_place)? };
    edits.extend((old != new).then(|| (source.map.expr(callee), new.to_owned())));
    let message = match (old, new) {
        _ if edits.is_empty() => return None,
        ("=", _) => "`=` compares two values, and changes nothing",
        (_, "<-") => "`:=` changes a reference, and this is not one",
        _ => "`:=` needs the reference itself, without `!`",
    };
    let help = if is_cell {
        "a reference is changed with `r := value`"
    } else {
        "a field or an element is changed with `<-`"
    };
    let diagnostic = Diagnostic::new(Code::WrongAssignment, source.whole(expr), message)
        .help(help)
        .fix(format!("Assign with `{new}`"), edits);
    // Where the comparison's result is thrown away, it cannot be what was meant.
    let is_statement =
        source.parent(expr).is_some_and(|it| source.body[it].statements().contains(&expr));
    let reads_itself = source.body.subtree(value).any(|it| source.body[it] == source.body[target]);
    Some(Slip::new(diagnostic, usize::from(!is_statement && !reads_itself), move |draft| {
        if !is_cell {
            // `a.f <- v` has the types of `ref a.f := v`.
            let place = draft.moved(target);
            draft.call_stdlib(target, "ref", &[place]);
        }
        draft.call_stdlib(expr, ":=", &[target, value]);
    }))
}
