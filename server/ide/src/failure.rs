//! Words for why a run stopped.

use eval::limits::{Limit, MAX_OUTPUT_BYTES, Space};
use eval::{Call, Cause, Failure, Node, Place, Reason};
use hir::{ApplyStyle, Database, Expr, ExprId, Fix, Phrase, Variable};
use syntax::operator::standalone;
use syntax::{Code, TextRange};

use crate::markup::{grouped, one_line};
use crate::{Diagnostic, Lines, phrase_errors};

/// The diagnostic for a failure in the run of `phrase`.
pub(crate) fn describe(db: &Database, phrase: Phrase, failure: &Failure) -> Diagnostic {
    let whole = || item_range(db, phrase);
    let range = failure.place.and_then(|place| range_of(db, place)).unwrap_or_else(whole);
    let new = |code, message: String| Diagnostic::new(code, range, message);
    let mut diagnostic = match &failure.cause {
        Cause::Static => {
            return static_cause(db, failure.place.map_or(phrase, |it| it.phrase), range);
        }
        Cause::Dependency(needed) => {
            let name = standalone(&needed.name);
            new(
                Code::FailedDependency,
                format!("`{name}` has no value, because its definition failed"),
            )
        }
        Cause::SkippedEffect(skipped) => {
            let skipped = item_range(db, *skipped);
            let line = Lines::new(db.text()).line(skipped.start());
            let message = format!(
                "this has no value: the code on line {line} did not finish, and may change what this reads"
            );
            let mut diagnostic = new(Code::FailedDependency, message);
            diagnostic.labels.push((skipped, "this did not run to its end".to_owned()));
            diagnostic
        }
        Cause::WrongValue { expected, found, is_ref, operand } => {
            let wrong = WrongValue { db, expected, found, is_ref: *is_ref };
            wrong.describe(range, failure.place, *operand)
        }
        Cause::Incomparable(a, b) => new(
            Code::WrongValue,
            format!("`{a}` and `{b}` cannot be compared, as they are of different types"),
        ),
        Cause::NotAFunction(found) => {
            let mut diagnostic = new(
                Code::NotAFunction,
                format!("`{found}` is not a function, so it cannot be applied"),
            );
            diagnostic.help =
                Some("there may be one argument too many, or a `;` or an operator missing".into());
            diagnostic
        }
        Cause::NoField { field, found, needs_mutable } => {
            let mutable = if *needs_mutable { "mutable " } else { "" };
            new(Code::WrongValue, format!("`{found}` has no {mutable}field `{field}`"))
        }
        Cause::NoMatch { found, exception } => new(
            Code::MatchFailure,
            format!("no case matches `{found}`, which raises `{exception}`"),
        ),
        Cause::Uncaught(exception) => {
            let mut message = format!("uncaught exception `{exception}`");
            let mut help = None;
            match &failure.reason {
                Some(Reason::Compared(left, right)) => {
                    message +=
                        &format!(": the left side is `{left}`, and the right side `{right}`");
                }
                Some(Reason::NoInput) => {
                    message += ": there is no input to read here";
                    help = Some("to type some, use `nanocaml run FILE` in a terminal".to_owned());
                }
                None => {}
            }
            Diagnostic { help, ..new(Code::UncaughtException, message) }
        }
        Cause::Unbound(name) => {
            let is_known = |it: &Diagnostic| (it.code, it.range) == (Code::UnboundVariable, range);
            let message =
                format!("`{}` is unbound at the moment when it is used", standalone(name));
            match crate::diagnostics_in(db, range).into_iter().find(is_known) {
                Some(known) => return known,
                None => new(Code::NoValue, message),
            }
        }
        Cause::Unbuilt => {
            new(Code::InvalidRecursion, "a value of `let rec` is used before it is built".into())
        }
        Cause::Exit(status) => {
            new(Code::NoValue, format!("the program ends here, with status {status}"))
        }
        Cause::Unsupported(feature) => {
            new(Code::Unsupported, format!("NanoCaml does not support {feature}"))
        }
        Cause::Limit(limit) => return limit_reached(db, *limit, failure, range),
    };
    diagnostic.labels.extend(call_labels(db, failure));
    diagnostic
}

pub(crate) fn item_range(db: &Database, phrase: Phrase) -> TextRange {
    db.file_range(phrase.span(hir::source_map(db, phrase).item)).unwrap_or_default()
}

pub(crate) fn range_of(db: &Database, Place { phrase, node }: Place) -> Option<TextRange> {
    db.file_range(phrase.span(node.range(hir::source_map(db, phrase))))
}

/// The static error of `phrase` that the run met at `range`.
fn static_cause(db: &Database, phrase: Phrase, range: TextRange) -> Diagnostic {
    let errors = phrase_errors(db, phrase);
    let found = errors.iter().find(|it| it.range.intersect(range).is_some()).or(errors.first());
    found.cloned().unwrap_or_else(|| match one_line(&db.text()[range], 40).as_str() {
        "_" => Diagnostic::new(Code::NoValue, range, "the hole `_` has no value yet"),
        text => {
            let message = format!(
                "`{text}` comes from a phrase that is broken, or that NanoCaml does not support"
            );
            Diagnostic::new(Code::Unsupported, range, message)
        }
    })
}

/// A limit is reached at an arbitrary point, so it is reported at the phrase's own call.
fn limit_reached(
    db: &Database,
    limit: Limit,
    failure: &Failure,
    innermost: TextRange,
) -> Diagnostic {
    let memory = db.settings().memory;
    let too_deep =
        "check the base case; if it is only deep, use a tail call or raise the `memory` setting";
    let (code, message, help) = match limit {
        Limit::Steps(steps) => (
            Code::StepLimit,
            format!("this did not finish within {} steps", grouped(steps)),
            "it may loop forever; if it only needs longer, raise the `fuel` setting",
        ),
        Limit::Stack => (
            Code::StackOverflow,
            format!(
                "`Stack_overflow`: calls nest too deeply (at most {})",
                grouped(Space::of(memory).calls as u64)
            ),
            too_deep,
        ),
        Limit::Memory => (
            Code::MemoryLimit,
            format!("this needs more memory than a run may have (`memory={}`)", memory.mebibytes()),
            "something may be growing without end; if it only needs more, raise the `memory` setting",
        ),
        Limit::Output => (
            Code::OutputLimit,
            format!("this prints more than {} MiB", MAX_OUTPUT_BYTES >> 20),
            "it may loop forever; `nanocaml run` has no limit on output",
        ),
        Limit::Depth(depth) => (
            Code::StackOverflow,
            format!("the derivation nests too deeply (at most {} rules)", grouped(depth as u64)),
            too_deep,
        ),
        Limit::TermSize => (
            Code::SizeLimit,
            "the term has grown too large to go on".to_owned(),
            "it may grow without end",
        ),
        Limit::Loop(step) => (
            Code::StepLimit,
            format!("this loops forever: the term is the same as after step {}", grouped(step))
                .replace("after step 0", "at the start"),
            "another strategy may get past it, if its result is never used",
        ),
        Limit::FunctionSize => (
            Code::SizeLimit,
            "this holds too many values at once to be run".to_owned(),
            "split it into several definitions",
        ),
    };
    let range = failure.calls.last().and_then(|call| range_of(db, call.place)).unwrap_or(innermost);
    let mut diagnostic = Diagnostic::new(code, range, message);
    diagnostic.help = Some(help.to_owned());
    diagnostic.labels.extend((range != innermost).then(|| (innermost, "stopped here".to_owned())));
    diagnostic
}

fn call_labels(db: &Database, failure: &Failure) -> Vec<(TextRange, String)> {
    let label = |(index, call): (usize, &Call)| {
        let range = range_of(db, call.place)?;
        let text = format!(
            "in the call `{}`",
            call_text(db, call).unwrap_or_else(|| one_line(&db.text()[range], 60))
        );
        Some(match failure.omitted_calls {
            omitted @ 1.. if index + 1 == failure.calls.len() => {
                (range, format!("{text}, after {} more calls", grouped(omitted as u64)))
            }
            _ => (range, text),
        })
    };
    failure.calls.iter().enumerate().filter_map(label).collect()
}

/// The call with the values of its arguments, where they are known: `fact 0`.
fn call_text(db: &Database, Call { place, arguments }: &Call) -> Option<String> {
    let (body, Node::Expr(expr)) = (hir::body(db, place.phrase), place.node) else { return None };
    let Expr::Apply { callee, arguments: written, .. } = &body[expr] else { return None };
    let is_users = match body[*callee] {
        Expr::Var(Variable::Outer(reference)) => {
            hir::resolve(db, place.phrase)[reference].phrase()?.module(db) == hir::ModuleId::File
        }
        Expr::Var(Variable::Local(_)) => true,
        _ => false,
    };
    let text = || format!("{} {}", hir::print::expr(body, *callee), arguments.join(" "));
    (is_users && written.len() == arguments.len()).then(text)
}

struct WrongValue<'a> {
    db: &'a Database,
    expected: &'a str,
    found: &'a str,
    is_ref: bool,
}

impl WrongValue<'_> {
    fn describe(
        &self,
        range: TextRange,
        place: Option<Place>,
        operand: Option<usize>,
    ) -> Diagnostic {
        let Self { db, expected, found, is_ref } = *self;
        let described = if is_ref { format!("the ref `{found}`") } else { format!("`{found}`") };
        let mut diagnostic = Diagnostic::new(
            Code::WrongValue,
            range,
            format!("expected {expected}, but got {described}"),
        );
        let Some(Place { phrase, node: Node::Expr(stuck) }) = place else { return diagnostic };
        let body = hir::body(db, phrase);
        let culprit = match (&body[stuck], operand) {
            (Expr::Apply { callee, arguments, style }, Some(operand))
                if expected != "a boolean" || arguments.len() == 1 =>
            {
                if let (
                    Expr::Var(_),
                    ApplyStyle::Juxtaposed | ApplyStyle::Infix | ApplyStyle::Prefix,
                ) = (&body[*callee], style)
                {
                    let name = range_of(db, Place { phrase, node: Node::Expr(*callee) })
                        .map_or("", |it| &db.text()[it]);
                    diagnostic.message = format!("`{name}` needs {expected}, but got {described}");
                }
                arguments.get(operand).copied()
            }
            (Expr::Var(_), _) => Some(stuck),
            _ => None,
        };
        culprit.into_iter().for_each(|culprit| self.point_at(&mut diagnostic, phrase, culprit));
        diagnostic
    }

    fn point_at(&self, diagnostic: &mut Diagnostic, phrase: Phrase, culprit: ExprId) {
        let Some(range) = range_of(self.db, Place { phrase, node: Node::Expr(culprit) }) else {
            return;
        };
        let text = &self.db.text()[range];
        if range != diagnostic.range && text != self.found {
            diagnostic.labels.push((range, format!("this is `{}`", self.found)));
        }
        if self.is_ref && matches!(hir::body(self.db, phrase)[culprit], Expr::Var(_)) {
            diagnostic.help =
                Some(format!("`{text}` is the ref itself; `!{text}` is what it holds"));
            let follows_operator = self.db.text()[..range.start().into()]
                .ends_with(|it: char| it.is_ascii_punctuation() && !"([{,;".contains(it));
            let space = if follows_operator { " " } else { "" };
            diagnostic.fixes.push(Fix {
                title: format!("Change to `!{text}`"),
                edits: vec![(range, format!("{space}!{text}"))],
            });
        }
    }
}
