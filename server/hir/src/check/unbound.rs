//! Names that lead nowhere, with a guess at what was meant.

use rustc_hash::FxHashSet;
use syntax::operator::is_operator;
use syntax::{Code, SyntaxKind, TextRange};

use super::{Checker, outer_uses, vocabulary};
use crate::library::LibraryModule;
use crate::*;

/// Guessing reads hundreds of names, so a phrase with more unbound names gets plain messages.
const MAX_GUESSES: usize = 20;

/// Other languages' operators, and ours.
const FOREIGN_OPERATORS: &[(&str, &str)] = &[
    ("%", "mod"),
    ("===", "="),
    ("/=", "<>"),
    ("=<", "<="),
    ("=>", ">="),
    ("++", "@"),
    ("$", "@@"),
    ("!==", "<>"),
];

impl Checker<'_> {
    /// Constructors, fields and types that are merely undeclared are the type checker's concern.
    pub(super) fn unresolved(&self) -> Vec<Diagnostic> {
        let resolution = resolve(self.db, self.phrase);

        let mut reported = FxHashSet::default();
        let mut diagnostics = Vec::new();
        for (id, range, usage) in outer_uses(self.body, self.map) {
            let reference = &self.body[id];
            diagnostics.push(match (&resolution[id], usage) {
                (Resolved::Unbound, Some(usage)) => {
                    let message = format!("`{reference}` is not defined here");
                    let diagnostic = Diagnostic::new(Code::UnboundVariable, range, message);
                    match diagnostics.len() < MAX_GUESSES {
                        true => self.explain_unbound(diagnostic, reference, usage),
                        false => diagnostic,
                    }
                }
                (Resolved::UnboundModule, _) => unbound_module(reference, range),
                (Resolved::Lacking, Some(usage)) if is_string_assignment(reference) => {
                    let assignment = self.body.ancestors(usage).next().unwrap_or(usage);
                    let message = "a string is immutable, so its characters cannot be changed";
                    Diagnostic::new(Code::WrongAssignment, self.map.expr(assignment), message)
                        .help("make a new string, as `String.mapi` and `String.sub` do")
                }
                (Resolved::Lacking, _) if reported.insert(id) => {
                    let name = match &reference.qualifier {
                        Qualifier::Implied(module) => format!("{module}.{reference}"),
                        _ => reference.to_string(),
                    };
                    let message =
                        format!("NanoCaml does not support `{name}` from OCaml's library");
                    Diagnostic::new(Code::Unsupported, range, message)
                }
                _ => continue,
            });
        }
        diagnostics
    }

    fn explain_unbound(
        &self,
        mut diagnostic: Diagnostic,
        reference: &Reference,
        usage: ExprId,
    ) -> Diagnostic {
        let (name, range) = (&reference.name, diagnostic.range);
        let is_plain = reference.qualifier == Qualifier::None;
        if is_plain && let Some((binder, keyword)) = self.definition_lacking_rec(name, usage) {
            return diagnostic
                .label(self.phrase.span(binder), "being defined here")
                .help("a function can call itself only after `let rec`")
                .fix("Add `rec`", [(TextRange::empty(keyword.end()), " rec".to_owned())]);
        }
        if is_operator(name) {
            return match FOREIGN_OPERATORS.iter().find(|it| it.0 == name) {
                // `n%2` needs spaces once the operator is a word.
                Some((_, "mod")) => diagnostic
                    .help("the remainder is `mod`")
                    .fix("Change to `mod`", [(range, " mod ".to_owned())]),
                Some((_, "@")) => diagnostic
                    .help("`@` joins lists, and `^` joins strings")
                    .did_you_mean("@")
                    .did_you_mean("^"),
                Some((_, meant)) => diagnostic.did_you_mean(meant),
                None => diagnostic,
            };
        }

        if is_plain && let Some(module) = self.lowercase_module(name, range) {
            let help = format!("a module's name starts with a capital letter: `{module}`");
            return diagnostic.help(help).did_you_mean(module);
        }

        if is_plain && self.is_assigned_at_top(range) {
            diagnostic = diagnostic
                .help(format!("`=` compares; a name is defined with `let {name} = …`"))
                .fix("Insert `let`", [(TextRange::empty(range.start()), "let ".to_owned())]);
        }

        let capitalised = name.starts_with(char::is_lowercase).then(|| syntax::recase(name));
        if let Some(name) = capitalised.map(Name::from)
            && let constructor =
                (Reference { namespace: Namespace::Constructor, name, ..reference.clone() })
            && lookup(self.db, self.phrase, &constructor).phrase().is_some()
        {
            let help = format!("a constructor starts with a capital letter: `{constructor}`");
            diagnostic = diagnostic.help(help).did_you_mean(&constructor.to_string());
        }

        let locals = if is_plain { self.map.bindings_at(range.start()) } else { Vec::new() };
        let mut names: Vec<&str> = locals.iter().map(|it| self.body[*it].name.as_str()).collect();
        let is_in_scope = |name: &str| {
            let outer = || {
                lookup(self.db, self.phrase, &Reference { name: name.into(), ..reference.clone() })
            };
            names.contains(&name) || outer().phrase().is_some()
        };
        let parts = is_plain.then(|| split_into_names(name, is_in_scope)).flatten();
        names.extend(
            spelling_candidates(self.db, self.phrase, reference).into_iter().map(Name::as_str),
        );
        if let Some(parts) = &parts {
            let spaced = parts.join(" ");
            diagnostic = diagnostic
                .help(format!("`{name}` is one name, and may mean `{spaced}`"))
                .fix(format!("Change to `{spaced}`"), [self.as_application(usage, &spaced)]);
        }
        // A longer name is more likely misspelt.
        let may_be_letters = is_plain && parts.is_none() && name.chars().count() <= 3;
        if may_be_letters
            && let Some(joined) = self.joined(name, range)
            && self.is_lambda_term()
        {
            return self.explain_joined(diagnostic, &joined, name, usage);
        }
        if is_plain && let Some((span, label, help)) = self.defined_out_of_reach(name) {
            diagnostic = diagnostic.label(span, label).help(help);
        }
        let is_a_part = |similar: &&str| parts.iter().flatten().any(|part| part == similar);
        let similar = closest_name(name, names.into_iter().filter(|it| !is_a_part(it)));
        // A slip for one of the user's own names is likelier than another language's word.
        let is_own = |similar: &str| {
            let scope = module_scope(self.db, self.db.module(self.phrase.module(self.db)));
            locals.iter().any(|it| self.body[*it].name == similar)
                || !scope.definitions(Namespace::Value, similar).is_empty()
        };
        if is_plain && !similar.is_some_and(is_own) {
            diagnostic = vocabulary::translate(diagnostic, name);
        }
        if let Some(similar) = similar {
            let meant = Reference { name: similar.into(), ..reference.clone() };
            diagnostic = diagnostic.did_you_mean(&meant.to_string());
        }
        let has_it = |module: &LibraryModule| {
            let scope = crate::resolution::library_scope(self.db, *module);
            !scope.definitions(Namespace::Value, name).is_empty()
                && !crate::resolution::is_private(name)
        };
        if is_plain && let Some(module) = LibraryModule::all().find(has_it) {
            diagnostic = diagnostic.did_you_mean(&format!("{}.{name}", module.name()));
        }
        diagnostic
    }

    /// The binder and the `let` keyword of a function `name` whose definition holds `usage`.
    fn definition_lacking_rec(&self, name: &str, usage: ExprId) -> Option<(TextRange, TextRange)> {
        let function = self.body.enclosing_function(usage)?;
        let local = self.body.ancestors(usage).filter_map(|outer| match &self.body[outer] {
            Expr::Let { definitions, .. } => Some((definitions, self.map.expr(outer))),
            _ => None,
        });
        let global = match &self.body.item {
            Item::Let(definitions) => Some((definitions, self.map.item)),
            _ => None,
        };
        local.chain(global).find_map(|(definitions, range)| {
            let (_, value) =
                definitions.bindings.iter().find(|it| self.body.contains(it.1, usage))?;

            let mut binders =
                definitions.bindings.iter().filter_map(|it| self.body.sole_binding(it.0));
            let binder = binders.find(|binder| self.body[*binder].name == name)?;
            let keyword = TextRange::at(range.start(), 3.into());
            self.body
                .contains(*value, function)
                .then(|| (self.map.pat(self.body[binder].pat), keyword))
        })
    }

    fn defined_out_of_reach(&self, name: &Name) -> Option<(Span, &'static str, String)> {
        if let Some((_, binding)) = self.body.bindings.iter().find(|(_, it)| it.name == *name) {
            let help = format!("that `{name}` is not in scope here");
            return Some((self.phrase.span(self.map.pat(binding.pat)), "bound here", help));
        }
        let scope = module_scope(self.db, self.db.module(self.phrase.module(self.db)));
        let (_, phrase) = *scope.definitions(Namespace::Value, name).first()?;
        let span = Definition { phrase, name: name.clone() }.span(self.db, Namespace::Value)?;
        Some((
            span,
            "defined later, here",
            "a name can be used only below its definition; two that need each other are `let rec … and …`".to_owned(),
        ))
    }

    /// Whether the name at `range` starts its phrase and has `=` after it, as in Python's `x = 3`.
    fn is_assigned_at_top(&self, range: TextRange) -> bool {
        range.start() == self.map.item.start()
            && self.phrase.syntax(self.db).code().nth(1) == Some("=")
    }

    /// `list.length`, which reads as a field of a record `list`.
    fn lowercase_module(&self, name: &str, range: TextRange) -> Option<&'static str> {
        let root = self.phrase.syntax(self.db).syntax();
        syntax::token_at(&root, range.end()).filter(|it| it.kind() == SyntaxKind::DOT)?;
        let name = if name == "math" { "float" } else { name };
        LibraryModule::all().map(LibraryModule::name).find(|it| it.eq_ignore_ascii_case(name))
    }

    /// Whether names of one letter are the custom here, so that a short name may be several.
    fn is_lambda_term(&self) -> bool {
        let is_lambda = |token: &str| matches!(token, "λ" | "\\");
        self.phrase.syntax(self.db).code().any(is_lambda)
    }
}

/// `s.[i] <- c`, or the `String.set` that it stands for.
fn is_string_assignment(reference: &Reference) -> bool {
    let (Qualifier::Written(module) | Qualifier::Implied(module)) = &reference.qualifier else {
        return false;
    };
    module == "String" && reference.name == "set"
}

fn unbound_module(reference: &Reference, range: TextRange) -> Diagnostic {
    let module = match &reference.qualifier {
        Qualifier::Written(module) => module,
        _ => &reference.name,
    };
    let diagnostic =
        Diagnostic::new(Code::UnboundModule, range, format!("there is no module `{module}`"));
    if let Some(help) = vocabulary::module_advice(module) {
        return diagnostic.help(help);
    }
    match closest_name(module, LibraryModule::all().map(LibraryModule::name)) {
        Some(similar) => {
            diagnostic.did_you_mean(&reference.to_string().replacen(module.as_str(), similar, 1))
        }
        None => diagnostic,
    }
}

/// Reads `xyz` as `x y z`, and `succ1` as `succ 1`, if each part is in scope.
fn split_into_names(name: &str, is_in_scope: impl Fn(&str) -> bool) -> Option<Vec<&str>> {
    const MAX_LENGTH: usize = 24;
    if name.len() > MAX_LENGTH || SyntaxKind::from_keyword(name).is_some() {
        return None;
    }
    // The fewest parts that spell each prefix of the name.
    let mut best: Vec<Option<Vec<&str>>> = vec![Some(Vec::new())];
    for end in 1..=name.len() {
        let extend = |start: usize| {
            let (before, part) = (best[start].as_ref()?, name.get(start..end)?);
            let is_number =
                start > 0 && end == name.len() && part.bytes().all(|it| it.is_ascii_digit());
            (is_number || (!is_operator(part) && is_in_scope(part)))
                .then(|| [&before[..], &[part]].concat())
        };
        best.push((0..end).filter_map(extend).min_by_key(Vec::len));
    }
    let is_number = |part: &&str| part.starts_with(|it: char| it.is_ascii_digit());
    // `x1` is a misspelt name far more often than it is `x 1`.
    best.pop().flatten().filter(|parts| !parts.iter().any(is_number) || parts[0].len() > 1)
}
