//! A phrase's syntax tree to its [`Body`] and [`SourceMap`].

mod declaration;
mod expr;
mod joined;
mod names;
mod pattern;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use syntax::ast::{self, AstNode};
use syntax::{Code, ErrorKind, SyntaxKind, TextRange, literal};

use crate::*;
use names::Scopes;
pub(crate) use names::{name_of, path_of};
use pattern::Binder;

#[salsa::tracked]
pub fn body(db: &dyn Db, phrase: Phrase) -> Arc<Body> {
    lower(db, phrase).0.clone()
}

pub fn source_map(db: &dyn Db, phrase: Phrase) -> &Arc<SourceMap> {
    &lower(db, phrase).1
}

#[salsa::tracked]
fn lower(db: &dyn Db, phrase: Phrase) -> (Arc<Body>, Arc<SourceMap>) {
    lower_syntax(db, phrase, phrase.syntax(db))
}

pub(crate) fn lower_syntax(
    db: &dyn Db,
    phrase: Phrase,
    syntax: &syntax::ParsedPhrase,
) -> (Arc<Body>, Arc<SourceMap>) {
    let mut lowering = Lowering {
        db,
        phrase,
        body: Body::default(),
        map: SourceMap::default(),
        scopes: Scopes::default(),
        references: FxHashMap::default(),
        function: None,
        own_types: FxHashSet::default(),
    };
    for error in syntax.errors() {
        match error.code.kind() {
            ErrorKind::Syntax => lowering.body.has_syntax_error = true,
            _ => lowering.body.is_opaque = true,
        }
    }
    if let Some(item) = syntax.item() {
        lowering.map.item = item.syntax().text_range();
        lowering.body.item = lowering.item(item).unwrap_or_default();
    }
    lowering.finish()
}

struct Lowering<'db> {
    db: &'db dyn Db,
    phrase: Phrase,
    body: Body,
    map: SourceMap,
    scopes: Scopes,
    references: FxHashMap<Reference, ReferenceId>,
    /// The innermost function around what is being lowered.
    function: Option<ExprId>,
    /// The types that a recursive type definition can see of itself.
    own_types: FxHashSet<Name>,
}

impl Lowering<'_> {
    fn item(&mut self, item: ast::Item) -> Option<Item> {
        Some(match item {
            ast::Item::Let(item) => {
                Item::Let(self.definitions(item.is_rec(), item.bindings().collect(), None).0)
            }
            ast::Item::Expr(item) => Item::Expr(self.expr(item.expr())),
            ast::Item::Type(item) => Item::Types(self.type_item(&item)),
            ast::Item::Exception(item) => Item::Exception(self.constructor(&item.constructor()?)?),
            ast::Item::Open(item) => Item::Open(self.mention(Namespace::Module, &item.module()?)),
            ast::Item::External(item) => self.external(&item)?,
            ast::Item::Module(_) | ast::Item::Directive(_) => return None,
        })
    }

    fn external(&mut self, item: &ast::ExternalItem) -> Option<Item> {
        if self.phrase.module(self.db) == ModuleId::File && !self.body.has_syntax_error {
            self.body.is_opaque = true;
            let keyword = item.syntax().first_token()?.text_range();
            self.report(Code::Unsupported, keyword, "NanoCaml does not support `external`");
        }
        let pat = self.named_variable(&item.name()?, &mut Binder::new(BindingKind::Global, None));
        let ty = self.type_ref(item.annotation().and_then(|it| it.ty()));
        let primitive = item.primitive().map(|it| it.text().trim_matches('"').into());
        Some(Item::External { pat, ty, primitive: primitive.unwrap_or_default() })
    }

    /// The bindings of a `let` or a `rec`, and the variables that they define. Those are not yet
    /// in scope afterwards.
    fn definitions(
        &mut self,
        is_rec: bool,
        bindings: Vec<ast::Binding>,
        introducer: Option<ExprId>,
    ) -> (Definitions, Vec<BindingId>) {
        let kind = if introducer.is_some() { BindingKind::Let } else { BindingKind::Global };
        let mut binder = Binder::new(kind, introducer);
        let pats: Vec<_> =
            bindings.iter().map(|it| self.defined_pat(it, is_rec, &mut binder)).collect();
        let defined = binder.into_bindings();

        let values_range = pats.first().zip(bindings.last()).map(|(first, last)| {
            TextRange::empty(self.map.pat_with_parentheses(*first).end())
                .cover_offset(last.syntax().text_range().end())
        });
        let in_scope = if is_rec { &defined[..] } else { &[] };
        let values: Vec<_> = self.with_bindings(in_scope, values_range, |this| {
            bindings.iter().map(|binding| this.defined_value(binding)).collect()
        });
        (Definitions { is_rec, bindings: pats.into_iter().zip(values).collect() }, defined)
    }

    fn defined_pat(&mut self, binding: &ast::Binding, is_rec: bool, binder: &mut Binder) -> PatId {
        let mut pat = self.pat(binding.pat(), binder);
        if binding.params().is_none() {
            pat = self.annotate_pat(pat, binding.annotation());
        }
        if is_rec && self.body.sole_binding(pat).is_none() {
            let range = self.map.pat(pat);
            self.report(
                Code::InvalidRecursion,
                range,
                "`rec` can define only a name, not a pattern",
            );
            pat = self.add_pat(Pat::Missing([pat].into()), range);
        }
        pat
    }

    fn defined_value(&mut self, binding: &ast::Binding) -> ExprId {
        let Some(params) = binding.params() else { return self.expr(binding.value()) };
        let range = params.syntax().text_range().cover_offset(binding.syntax().text_range().end());
        self.add_expr(range, |this, id| {
            this.function(id, Some(params), binding.annotation(), binding.value(), FunSpelling::Fun)
        })
    }

    /// None if the lexer has reported the literal.
    fn literal(&self, literal: &ast::Literal) -> Option<Literal> {
        let token = literal.token()?;
        let value = match token.kind() {
            SyntaxKind::INT => Literal::Int(literal::int(token.text())?),
            SyntaxKind::FLOAT => Literal::Float(literal::float(token.text())?.to_bits()),
            SyntaxKind::CHAR => Literal::Char(literal::char(token.text())?),
            SyntaxKind::STRING => Literal::String(literal::string(token.text()).ok()?.into()),
            kind => Literal::Bool(kind == SyntaxKind::TRUE_KW),
        };
        match literal.sign() {
            Some(sign) => signed(sign.text(), &value),
            None => Some(value),
        }
    }

    fn report(&mut self, code: Code, range: TextRange, message: impl Into<String>) {
        self.map.diagnostics.push(Diagnostic::new(code, range, message));
    }

    fn finish(mut self) -> (Arc<Body>, Arc<SourceMap>) {
        if captures::are_too_many(&self.body) {
            self.body.is_opaque = true;
            let message = "the functions of this phrase capture too many variables";
            let start = TextRange::empty(self.map.item.start());
            let diagnostic = Diagnostic::new(Code::SizeLimit, start, message);
            self.map.diagnostics.push(diagnostic.help("keep the values in a list or an array"));
        }
        self.body.index_names();
        self.body.exprs.shrink_to_fit();
        self.body.pats.shrink_to_fit();
        self.body.bindings.shrink_to_fit();
        self.body.references.shrink_to_fit();
        self.map.exprs.shrink_to_fit();
        self.map.pats.shrink_to_fit();
        (Arc::new(self.body), Arc::new(self.map))
    }
}

/// A sign straight before a number is part of it, as in OCaml: `-1.5` needs no `-.`.
fn signed(sign: &str, literal: &Literal) -> Option<Literal> {
    match (sign, literal) {
        ("-", Literal::Int(value)) => Some(Literal::Int((value << 1).wrapping_neg() >> 1)),
        ("-" | "-.", Literal::Float(bits)) => Some(Literal::Float(bits ^ (1 << 63))),
        ("+", Literal::Int(_)) | ("+" | "+.", Literal::Float(_)) => Some(literal.clone()),
        _ => None,
    }
}
