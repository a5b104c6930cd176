//! Arguments that are grouped in another way than was meant.

use hir::{ApplyStyle, Diagnostic, Expr, ExprId, Literal, Variable};
use syntax::{Code, TextRange};

use super::operators::operator;
use super::{Edit, Finder, Slip, call, insert, surround};
use crate::graph::{Head, Site};
use crate::source::Source;

/// Groupings are tried only in calls with no more arguments than this.
const MAX_ARGUMENTS: usize = 8;

impl Finder<'_, '_> {
    pub(super) fn calls(&mut self, expr: ExprId) {
        if let Some((callee, arguments)) =
            self.juxtaposed(expr).filter(|it| it.1.len() <= MAX_ARGUMENTS)
        {
            self.spread_tuple(expr, callee, &arguments);
            self.gather_tuple(expr, callee, &arguments);
            self.nested_call(expr, callee, &arguments);
            self.argument_order(expr, callee, &arguments);
        }
        self.negative_argument(expr);
        self.operand_of_call(expr);
        if self.params(expr).first() == Some(&self.inference.builtins.unit) {
            self.found.push(missing_unit(self.source, expr));
        }
    }

    fn juxtaposed(&self, expr: ExprId) -> Option<(ExprId, Vec<ExprId>)> {
        match &self.source.body[expr] {
            Expr::Apply { callee, arguments, style: ApplyStyle::Juxtaposed } => {
                Some((*callee, arguments.to_vec()))
            }
            _ => None,
        }
    }

    /// The head of each parameter's type, if `expr` is a function.
    fn params(&mut self, expr: ExprId) -> Vec<Head> {
        let ty = self.own_type(expr);
        let solver = &mut self.inference.solver;
        let params = ty.map(|ty| solver.params(ty)).unwrap_or_default();
        params.into_iter().map(|param| solver.head(param)).collect()
    }

    /// `f (a, b)` for `f a b`.
    fn spread_tuple(&mut self, expr: ExprId, callee: ExprId, arguments: &[ExprId]) {
        let source = self.source;
        let takes = self.params(callee).len();
        for (index, tuple) in arguments.iter().enumerate() {
            let Expr::Tuple(items) = &source.body[*tuple] else { continue };
            let spread = [&arguments[..index], items, &arguments[index + 1..]].concat();
            if spread.len() > takes {
                continue;
            }
            let written = |item: &ExprId| match &source.text[source.whole(*item)] {
                text if is_atom(source, *item) => text.to_owned(),
                text => format!("({text})"),
            };
            let range = source.whole(*tuple);
            let space = if source.line_before(range.start()).ends_with(' ') { "" } else { " " };
            let text =
                format!("{space}{}", items.iter().map(written).collect::<Vec<_>>().join(" "));
            let message = format!(
                "{} takes its arguments one by one, and this gives it one tuple",
                source.quote(callee, "this function")
            );
            let diagnostic = Diagnostic::new(Code::TupledArguments, source.whole(expr), message)
                .help("arguments stand side by side, without commas: `f a b`")
                .fix("Pass the arguments one by one", [(range, text)]);
            self.found.push(Slip::new(diagnostic, 1, move |draft| {
                draft.set(expr, call(callee, &spread))
            }));
        }
    }

    /// `f a b` for `f (a, b)`.
    fn gather_tuple(&mut self, expr: ExprId, callee: ExprId, arguments: &[ExprId]) {
        let (source, params) = (self.source, self.params(callee));
        let Some(start) = params.iter().position(|it| *it == Head::Tuple) else { return };
        for end in start + 2..=arguments.len() {
            let items = &arguments[start..end];
            let mut edits = vec![insert(source.whole(items[0]).start(), "(")];
            let closer = |item: &ExprId| if Some(item) == items.last() { ")" } else { "," };
            edits.extend(items.iter().map(|item| insert(source.whole(*item).end(), closer(item))));
            let message = format!(
                "{} takes a tuple, and this gives it separate arguments",
                source.quote(callee, "this function")
            );
            let diagnostic = Diagnostic::new(Code::TupledArguments, source.whole(expr), message)
                .help("a tuple has commas and parentheses: `f (a, b)`")
                .fix("Pass one tuple", edits);
            self.group(diagnostic, expr, start..end, |items| Expr::Tuple(items.into()));
        }
    }

    /// `f g x` for `f (g x)`.
    fn nested_call(&mut self, expr: ExprId, callee: ExprId, arguments: &[ExprId]) {
        let source = self.source;
        // A grouping that leaves the outer call short of arguments would fit only by chance.
        let spare = arguments.len().saturating_sub(self.params(callee).len());
        for (start, inner) in arguments.iter().enumerate() {
            let takes = self.params(*inner).len().min(spare);
            for end in start + 2..=arguments.len().min(start + 1 + takes) {
                let range = source.whole(*inner).cover(source.whole(arguments[end - 1]));
                let (outer, inner) = (
                    source.quote(callee, "the outer function"),
                    source.quote(*inner, "this function"),
                );
                let message = format!(
                    "{inner} is not called here: it and what follows are all arguments of {outer}"
                );
                let diagnostic = parenthesise(
                    source,
                    Code::MissingParentheses,
                    source.whole(expr),
                    range,
                    message,
                );
                self.group(diagnostic, expr, start..end, |items| call(items[0], &items[1..]));
            }
        }
    }

    /// `f b a` for `f a b`, where neither of the two fits the place that it has.
    fn argument_order(&mut self, expr: ExprId, callee: ExprId, arguments: &[ExprId]) {
        let source = self.source;
        let misfits = |argument: ExprId| {
            let is_inside = |site| matches!(site, Site::Expr(it) if source.is_written(it) && source.body.contains(argument, it));
            self.inference.mismatches.iter().any(|it| is_inside(it.site))
        };
        let wrong: Vec<_> = (0..arguments.len()).filter(|it| misfits(arguments[*it])).collect();
        let [first, second] = wrong[..] else { return };
        if !matches!(source.body[callee], Expr::Var(Variable::Outer(_))) {
            return;
        }
        let ranges = [first, second].map(|it| source.whole(arguments[it]));
        let message = format!(
            "{} takes {} before {}",
            source.quote(callee, "this function"),
            source.quote(arguments[second], "the later of these arguments"),
            source.quote(arguments[first], "the earlier one")
        );
        let mut diagnostic = Diagnostic::new(Code::ArgumentOrder, source.whole(expr), message)
            .help("each of the two has the type that the other's place needs");
        // Without spaces around them, the swapped arguments could run into their neighbours.
        let is_spaced = |it: &ExprId| {
            source.text[..source.whole(*it).start().into()].ends_with(char::is_whitespace)
        };
        if arguments.iter().all(is_spaced) {
            let text = |range: TextRange| source.text[range].to_owned();
            let edits = [(ranges[0], text(ranges[1])), (ranges[1], text(ranges[0]))];
            diagnostic = diagnostic.fix("Swap the arguments", edits);
        }
        let mut swapped = arguments.to_vec();
        swapped.swap(first, second);
        self.found
            .push(Slip::new(diagnostic, 1, move |draft| draft.set(expr, call(callee, &swapped))));
    }

    /// Makes one argument of several.
    fn group(
        &mut self,
        diagnostic: Diagnostic,
        expr: ExprId,
        grouped: std::ops::Range<usize>,
        make: fn(&[ExprId]) -> Expr,
    ) {
        let Some((callee, arguments)) = self.juxtaposed(expr) else { return };
        self.found.push(Slip::new(diagnostic, 1, move |draft| {
            let mut arguments = arguments.clone();
            let group = draft.add(expr, make(&arguments[grouped.clone()]));
            arguments.splice(grouped.clone(), [group]);
            draft.set(expr, call(callee, &arguments));
        }));
    }

    /// `f -1` for `f (-1)`.
    fn negative_argument(&mut self, expr: ExprId) {
        let source = self.source;
        let Some((minus, "-" | "-.", &[left, right])) = operator(source, self.inference, expr)
        else {
            return;
        };
        let (number, rest) =
            self.juxtaposed(right).filter(|_| source.is_bare(right)).unwrap_or((right, Vec::new()));
        let (sign, digits) = (source.map.expr(minus), source.whole(number));
        if sign.end() != digits.start() || !is_atom(source, number) || self.params(left).is_empty()
        {
            return;
        }
        let message = format!(
            "this subtracts from {}, which is a function",
            source.quote(left, "what stands before it")
        );
        let diagnostic = parenthesise(
            source,
            Code::NegativeArgument,
            source.whole(expr),
            sign.cover(digits),
            message,
        );
        let arguments = [&[number][..], &rest].concat();
        self.found
            .push(Slip::new(diagnostic, 0, move |draft| draft.set(expr, call(left, &arguments))));
    }

    /// `f a + b` for `f (a + b)`, and `f x :: rest` for `f (x :: rest)`.
    fn operand_of_call(&mut self, expr: ExprId) {
        let source = self.source;
        let (left, right) = match &source.body[expr] {
            Expr::Apply { arguments, style: ApplyStyle::Infix, .. } => (arguments[0], arguments[1]),
            Expr::Cons { head, tail } => (*head, *tail),
            _ => return,
        };
        let Some((callee, mut arguments)) = self.juxtaposed(left).filter(|_| source.is_bare(left))
        else {
            return;
        };
        let is_complete = arguments.len() >= self.params(callee).len();
        let Some(last) = arguments.pop().filter(|_| is_complete) else { return };
        let symbol = &source.text[source.token_after(source.whole(left).end())];
        let message = format!(
            "{} is called first, and `{symbol}` is then given its result",
            source.quote(callee, "the function")
        );
        let range = source.whole(last).cover(source.whole(right));
        let diagnostic =
            parenthesise(source, Code::MissingParentheses, source.whole(expr), range, message);
        self.found.push(Slip::new(diagnostic, 3, move |draft| {
            let operation = draft.moved(expr);
            draft.set(left, draft.body[last].clone());
            draft.set(expr, call(callee, &[&arguments[..], &[operation]].concat()));
        }));
    }
}

/// `f` for `f ()`.
pub(crate) fn missing_unit(source: &Source, expr: ExprId) -> Slip {
    let range = source.whole(expr);
    let is_call = matches!(source.body[expr], Expr::Apply { style: ApplyStyle::Juxtaposed, .. });
    let edits: Option<Vec<Edit>> =
        match is_call || matches!(source.body[expr], Expr::Var(_) | Expr::Field { .. }) {
            true if source.must_be_atom(expr) => Some(surround(range, "(", " ())").into()),
            true => Some(vec![insert(source.map.expr(expr).end(), " ()")]),
            false => None,
        };
    let message = format!("{} is a function, and is not called here", source.quote(expr, "this"));
    let mut diagnostic = Diagnostic::new(Code::MissingArgument, range, message)
        .help("it runs when it is given `()`");
    if let Some(edits) = edits {
        diagnostic = diagnostic.fix("Add `()`", edits);
    }
    Slip::new(diagnostic, 2, move |draft| {
        let (function, unit) = (draft.moved(expr), draft.add(expr, Expr::Literal(Literal::Unit)));
        draft.set(expr, call(function, &[unit]));
    })
}

pub(super) fn parenthesise(
    source: &Source,
    code: Code,
    range: TextRange,
    argument: TextRange,
    message: String,
) -> Diagnostic {
    let help = match source.snippet(argument) {
        Some(text) => format!("parentheses make it one argument: `({text})`"),
        None => "parentheses make it one argument".to_owned(),
    };
    Diagnostic::new(code, range, message)
        .help(help)
        .fix("Add parentheses", surround(argument, "(", ")"))
}

/// Whether `expr` can be an argument as it is written.
pub(super) fn is_atom(source: &Source, expr: ExprId) -> bool {
    !source.is_bare(expr)
        || match &source.body[expr] {
            Expr::Literal(_) => !source.text[source.whole(expr)].starts_with(['-', '+']),
            Expr::Apply { style: ApplyStyle::Prefix, .. } => {
                source.text[source.whole(expr)].starts_with('!')
            }
            Expr::Apply {
                style: ApplyStyle::ArrayIndex | ApplyStyle::StringIndex,
                arguments,
                ..
            } => arguments.len() == 2,
            Expr::Constructor { argument, .. } => argument.is_none(),
            Expr::Var(_) | Expr::Hole | Expr::List(_) | Expr::Array(_) | Expr::Record { .. } => {
                true
            }
            other => matches!(other, Expr::Field { .. } | Expr::Annotated { .. }),
        }
}
