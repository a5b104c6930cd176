//! An element that is asked for in another language's way, or in another type's.

use hir::{ApplyStyle, Diagnostic, Expr, ExprId};
use rustc_hash::FxHashSet;
use syntax::{Code, TextRange};

use super::{Draft, Edit, Finder, Slip, call};
use crate::source::Source;

/// How many containers near a conflict are tried.
const MAX_CONTAINERS: usize = 4;
/// More lists than this in a row are not taken for indices.
const MAX_INDICES: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Container {
    Array,
    String,
    List,
}

impl Container {
    const ALL: [Container; 3] = [Container::Array, Container::String, Container::List];

    fn noun(self) -> &'static str {
        match self {
            Container::Array => "an array",
            Container::String => "a string",
            Container::List => "a list",
        }
    }

    /// `container` is an atom.
    fn spell(self, container: &str, index: &str) -> String {
        match self {
            Container::Array => format!("{container}.({index})"),
            Container::String => format!("{container}.[{index}]"),
            Container::List if index.chars().all(char::is_alphanumeric) => {
                format!("(List.nth {container} {index})")
            }
            Container::List => format!("(List.nth {container} ({index}))"),
        }
    }

    fn element(self, draft: &mut Draft, within: ExprId, container: ExprId, index: ExprId) -> Expr {
        let getter = match self {
            Container::Array => draft.library("Array", "get"),
            Container::String => draft.library("String", "get"),
            Container::List => draft.library("List", "nth"),
        };
        call(draft.add(within, getter), &[container, index])
    }
}

/// `a[i][j]`, which OCaml reads as `a` and two lists side by side in `call`.
#[derive(Clone)]
struct Subscript {
    call: ExprId,
    container: ExprId,
    /// Each list, with the index that it holds.
    indices: Vec<(ExprId, ExprId)>,
}

impl Finder<'_, '_> {
    /// The subscripts of each container that is one of `places`, or is subscripted in one.
    pub(super) fn subscripts(&mut self, places: &FxHashSet<ExprId>) {
        let source = self.source;
        let body = source.body;
        let all: Vec<_> = body.exprs.iter().flat_map(|(id, _)| subscripts(source, id)).collect();
        let is_near = |it: &&Subscript| {
            places.contains(&it.call)
                || places.iter().any(|place| body[*place] == body[it.container])
        };
        let mut tried = Vec::new();
        for first in all.iter().filter(is_near) {
            let container = &body[first.container];
            if tried.len() == MAX_CONTAINERS || tried.contains(&container) {
                continue;
            }
            tried.push(container);
            // One variable has one type, so all of its subscripts are mended together.
            let same: Vec<_> =
                all.iter().filter(|it| body[it.container] == *container).cloned().collect();
            let is_nested = same.iter().any(|it| it.indices.len() > 1);
            for outer in Container::ALL {
                for inner in Container::ALL.into_iter().filter(|it| is_nested || *it == outer) {
                    self.found.push(subscript_slip(source, first, same.clone(), outer, inner));
                }
            }
        }
    }

    /// `a.[i]` for `a.(i)`, and the like.
    pub(super) fn other_container(&mut self, expr: ExprId) {
        let source = self.source;
        let Expr::Apply { arguments, style, .. } = &source.body[expr] else { return };
        let written = match style {
            ApplyStyle::ArrayIndex => Container::Array,
            ApplyStyle::StringIndex => Container::String,
            _ => return,
        };
        let [container, index] = arguments[..] else { return };
        for meant in Container::ALL.into_iter().filter(|it| *it != written) {
            let text = |it| &source.text[source.whole(it)];
            let spelling = meant.spell(text(container), text(index));
            let message = format!(
                "{} is {}, and this takes an element of {}",
                source.quote(container, "this"),
                meant.noun(),
                written.noun()
            );
            let diagnostic = Diagnostic::new(Code::WrongIndexing, source.whole(expr), message)
                .help(help(meant, &spelling))
                .fix(format!("Index it as {}", meant.noun()), [(source.map.expr(expr), spelling)]);
            self.found.push(Slip::new(diagnostic, 1, move |draft| {
                let element = meant.element(draft, expr, container, index);
                draft.set(expr, element);
            }));
        }
    }
}

/// The warning for `a[i]` where nothing says what `a` is, so that it is taken for a function.
pub(crate) fn subscript_of_parameter(source: &Source, call: ExprId) -> Option<Diagnostic> {
    let subscript = subscripts(source, call).into_iter().next()?;
    source.call_of(subscript.container)?;
    let spelling = |it| subscript.edit(source, it, it).1;
    let message = format!(
        "this calls {} as a function, with a list as its argument",
        source.quote(subscript.container, "it")
    );
    let help = help(Container::Array, &spelling(Container::Array));
    let diagnostic = Diagnostic::new(Code::WrongIndexing, subscript.range(source), message);
    Some(diagnostic.help(format!("{help}, and a string has `.[i]`")))
}

fn subscripts(source: &Source, call: ExprId) -> Vec<Subscript> {
    let Expr::Apply { callee, arguments, style: ApplyStyle::Juxtaposed } = &source.body[call]
    else {
        return Vec::new();
    };
    let mut found = Vec::new();
    let mut current = Subscript { call, container: *callee, indices: Vec::new() };
    for argument in arguments {
        let touches = current.range(source).end() == source.map.expr(*argument).start();
        match &source.body[*argument] {
            Expr::List(items) if items.len() == 1 && touches => {
                current.indices.push((*argument, items[0]));
            }
            _ => {
                let next = Subscript { call, container: *argument, indices: Vec::new() };
                found.push(std::mem::replace(&mut current, next));
            }
        }
    }
    found.push(current);
    found.retain(|it| (1..=MAX_INDICES).contains(&it.indices.len()));
    found
}

/// The first index is into an `outer`, and the others are each into an `inner`.
fn subscript_slip(
    source: &Source,
    shown: &Subscript,
    all: Vec<Subscript>,
    outer: Container,
    inner: Container,
) -> Slip {
    // The edit for `a[a[0]]` would overlap that for the subscript inside it.
    let mut edits: Vec<_> = all.iter().map(|it| it.edit(source, outer, inner)).collect();
    edits.sort_by_key(|it| it.0.start());
    let overlaps = edits.windows(2).any(|pair| pair[0].0.end() > pair[1].0.start());
    let message = "square brackets make a list, and do not take an element";
    let mut diagnostic = Diagnostic::new(Code::WrongIndexing, shown.range(source), message)
        .help(help(outer, &shown.edit(source, outer, inner).1));
    if !overlaps {
        diagnostic = diagnostic.fix(format!("Index it as {}", outer.noun()), edits);
    }
    Slip::telling(diagnostic, move |draft| all.iter().for_each(|it| it.undo(draft, outer, inner)))
}

fn help(container: Container, spelling: &str) -> String {
    let is_short = spelling.len() <= 40 && !spelling.contains(['\n', '\r', '`']);
    let spelling = if is_short { spelling.to_owned() } else { container.spell("x", "i") };
    let bare = spelling.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
    let bare = bare.filter(|_| container == Container::List).unwrap_or(&spelling);
    format!("an element of {} is `{bare}`", container.noun())
}

impl Subscript {
    fn range(&self, source: &Source) -> TextRange {
        let last = self.indices.last().map_or(self.container, |it| it.0);
        source.whole(self.container).cover(source.whole(last))
    }

    fn edit(&self, source: &Source, outer: Container, inner: Container) -> Edit {
        let mut text = source.text[source.whole(self.container)].to_owned();
        let mut container = outer;
        for (_, index) in &self.indices {
            text = container.spell(&text, &source.text[source.whole(*index)]);
            container = inner;
        }
        (self.range(source), text)
    }

    fn undo(&self, draft: &mut Draft, outer: Container, inner: Container) {
        let Expr::Apply { callee, arguments, .. } = draft.body[self.call].clone() else { return };
        let mut terms = [&[callee][..], &arguments].concat();
        let Some(start) = terms.iter().position(|it| *it == self.container) else { return };
        let mut element = self.container;
        let mut container = outer;
        for (_, index) in &self.indices {
            let access = container.element(draft, self.call, element, *index);
            element = draft.add(self.call, access);
            container = inner;
        }
        let end = terms.len().min(start + 1 + self.indices.len());
        terms.splice(start..end, [element]);
        draft.set(self.call, call(terms[0], &terms[1..]));
    }
}
