//! Rename, which is α-conversion: afterwards every name in the file stands for what it did before.
//!
//! ```text
//! let f {x} = x + 1    =>    let f {x = n} = n + 1
//! ```

mod unread;

use hir::settings::Scoping;
use hir::{Database, Definition, ModuleId, Name, Namespace, Phrase};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::operator::{Precedence, is_operator, standalone};
use syntax::{Parse, Severity, SyntaxKind, TextRange, TextSize};

use crate::expected::rename_in_comments;
use crate::lines::line_of;
use crate::symbol::{Mention, Named, Symbol, Terms};
use crate::tokens::{Token, tokens_in};
use crate::{Lines, phrase_diagnostics};

/// The name at `offset`, or why it cannot be renamed.
pub fn prepare_rename(db: &Database, offset: TextSize) -> Result<TextRange, String> {
    Ok(subject(db, offset)?.range)
}

/// The edits, in order, or why the name will not do.
pub fn rename(
    db: &Database,
    offset: TextSize,
    new: &str,
) -> Result<Vec<(TextRange, String)>, String> {
    let symbol = subject(db, offset)?.symbol;
    let new = new.trim();
    let new = new.strip_prefix('(').and_then(|it| it.strip_suffix(')')).map_or(new, str::trim);
    let renaming = Renaming { db, old: symbol.name(db), new, symbol: &symbol };
    if renaming.old == new {
        return Ok(Vec::new());
    }
    renaming.check_spelling()?;
    renaming.check_unread_code()?;
    let mut edits = renaming.edits();
    let renamed = db.scratch(&syntax::format::apply(db.text(), &edits));
    renaming.check_meanings(&renamed)?;
    edits.extend(rename_in_comments(db, &renamed, &symbol, new));
    edits.sort_by_key(|(range, _)| range.start());
    Ok(edits)
}

fn subject(db: &Database, offset: TextSize) -> Result<Mention, String> {
    let mention = Mention::at(db, offset).ok_or("there is no defined name here")?;
    if mention.symbol.is_library(db) {
        let name = standalone(mention.symbol.name(db));
        return Err(format!("`{name}` belongs to the library, and cannot be renamed"));
    }
    if mention.symbol.namespace() == Namespace::Value && db.settings().scope == Scoping::Dynamic {
        return Err(
            "under dynamic scope, only the run decides which binder a variable means".into()
        );
    }
    Ok(mention)
}

struct Renaming<'a> {
    db: &'a Database,
    symbol: &'a Symbol,
    old: &'a str,
    new: &'a str,
}

#[derive(PartialEq)]
struct Identity {
    module: ModuleId,
    /// That of the binder's phrase.
    position: usize,
    /// With a name that the renaming leaves alone, `index` counts only the binders of that name.
    name: Option<Name>,
    index: usize,
}

impl Renaming<'_> {
    fn check_spelling(&self) -> Result<(), String> {
        use SyntaxKind::*;
        let Renaming { old, new, .. } = *self;
        let tree = Parse::new(new).tree();
        let kind = tokens_in(&tree).next().filter(|it| it.text() == new).map(|it| it.kind());
        let is_like_old = Precedence::of_infix(old) == Precedence::of_infix(new)
            && matches!(kind, Some(INFIX_OP | PREFIX_OP | EQ | STAR));
        let rule = match (self.symbol.namespace(), kind) {
            (_, Some(kind)) if kind.is_keyword() => "it is a keyword",
            _ if is_operator(old) && is_like_old => return Ok(()),
            _ if is_operator(old) => "only an operator of the same precedence can take its place",
            (Namespace::Constructor, Some(UPPER_IDENT)) => return Ok(()),
            (Namespace::Constructor, _) => "a constructor is one word that starts with a capital",
            (_, Some(IDENT)) => return Ok(()),
            _ => "this kind of name is one word that starts with a small letter",
        };
        Err(format!("`{old}` cannot become `{new}`: {rule}"))
    }

    fn edits(&self) -> Vec<(TextRange, String)> {
        let (db, mut puns) = (self.db, FxHashMap::default());
        let edit = |Mention { range, .. }| {
            let (phrase, start) = db.phrase_at(range.start());
            let puns = puns.entry(phrase).or_insert_with(|| puns_in(db, phrase));
            self.edit(range, puns.contains(&(range - start)))
        };
        self.symbol.mentions(db).into_iter().map(edit).collect()
    }

    /// A pun such as `{x}` is a field and a variable at once, so it is written out.
    fn edit(&self, range: TextRange, is_pun: bool) -> (TextRange, String) {
        let Renaming { db, old, new, .. } = *self;
        let pun = is_pun.then(|| Token::at(db, range.start())).flatten().and_then(|token| {
            Some(TextRange::at(range.start(), token.syntax.parent()?.parent()?.text_range().len()))
        });
        let written = &db.text()[pun.unwrap_or(range)];
        match (pun, self.symbol) {
            (Some(pun), Symbol::Variable { .. }) => (pun, format!("{written} = {new}")),
            (Some(pun), _) => (pun, format!("{} = {old}", written.replacen(old, new, 1))),
            (None, _) if written.starts_with('(') && !written.starts_with("( ") => {
                (range, standalone(new))
            }
            (None, _) => (range, written.replacen(old, new, 1)),
        }
    }

    /// Compares what each name stands for in the file, and in a renamed copy of it.
    fn check_meanings(&self, copy: &Database) -> Result<(), String> {
        let Renaming { db, old, new, .. } = *self;
        let misread = || format!("with `{new}` for `{old}`, the file would be read differently");
        if copy.phrases().len() != db.phrases().len() {
            return Err(misread());
        }
        for ((before, start), (after, new_start)) in db.phrases().zip(copy.phrases()) {
            let text = &copy.text()[TextRange::at(new_start, after.syntax(copy).text_len())];
            if !text.contains(new) && !text.contains(old) && !is_operator(old) {
                continue;
            }
            let were: Vec<_> = Terms::of(db, before).names().collect();
            let are: Vec<_> = Terms::of(copy, after).names().collect();
            let errors = |db, phrase, start| {
                let all = phrase_diagnostics(db, phrase, start).into_iter();
                all.filter(|it| {
                    it.severity == Severity::Error || it.code == syntax::Code::InvalidType
                })
            };
            if errors(copy, after, new_start).count() > errors(db, before, start).count() {
                let is_namesake = |it: &&Named| {
                    it.is_binder && it.symbol.as_ref().is_some_and(|it| it.name(db) == new)
                };
                let clashes = errors(copy, after, new_start).any(|it| {
                    matches!(it.code, syntax::Code::DuplicateBinding | syntax::Code::InvalidType)
                });
                if let Some(other) = were.iter().find(is_namesake).filter(|_| clashes) {
                    let place = self.place(other.range.start() + start);
                    return Err(format!("`{new}` is already bound beside `{old}`, at {place}"));
                }
            }
            if were.len() != are.len() {
                return Err(misread());
            }
            let differs =
                |(was, is): &(&Named, &Named)| self.identity(db, was) != self.identity(copy, is);
            if let Some((was, is)) = were.iter().zip(&are).find(differs) {
                return Err(self.capture(was, start, is.symbol.as_ref().map(|it| (it, copy))));
            }
        }
        Ok(())
    }

    /// Which binder a name leads to, in terms that hold both in the file and in its copy.
    fn identity(&self, db: &Database, named: &Named) -> Option<Identity> {
        let symbol = named.symbol.as_ref()?;
        let (phrase, module) = (symbol.phrase(), symbol.phrase().module(db));
        let position = hir::module_scope(db, hir::Db::module(db, module)).position(phrase)?;
        let (name, index) = match symbol {
            Symbol::Variable { binding, .. } => (None, binding.into_raw().into_u32() as usize),
            Symbol::Declared { definition: Definition { name, .. }, nth, .. }
                if ![self.old, self.new].contains(&name.as_str()) =>
            {
                (Some(name.clone()), *nth)
            }
            Symbol::Declared { .. } => {
                let (binder, map) = (symbol.binder(db)?.range, hir::source_map(db, phrase));
                (None, map.declarations.iter().position(|it| it.2 == binder)?)
            }
        };
        Some(Identity { module, position, name, index })
    }

    /// Says which name would come to mean something else.
    fn capture(&self, was: &Named, start: TextSize, is: Option<(&Symbol, &Database)>) -> String {
        let Renaming { old, new, .. } = *self;
        let place = self.place(was.range.start() + start);
        if was.symbol.as_ref() != Some(self.symbol) {
            let name = was.symbol.as_ref().map_or(new, |it| it.name(self.db));
            return format!("renaming `{old}` to `{new}` would capture the `{name}` at {place}");
        }
        let line = is.and_then(|(symbol, copy)| {
            Some(line_of(copy.text(), copy.file_range(symbol.binder(copy)?)?.start()))
        });
        let captor = line.map_or("of the library".to_owned(), |it| format!("bound on line {it}"));
        format!("the `{old}` at {place} would be captured by the `{new}` {captor}")
    }

    fn place(&self, offset: TextSize) -> String {
        let place = Lines::new(self.db.text()).line_column(offset);
        format!("line {}, column {}", place.line, place.column)
    }
}

/// The ranges that hold two names.
fn puns_in(db: &Database, phrase: Phrase) -> FxHashSet<TextRange> {
    let mut seen = FxHashSet::default();
    Terms::of(db, phrase).names().map(|it| it.range).filter(|it| !seen.insert(*it)).collect()
}

#[cfg(test)]
mod tests;
