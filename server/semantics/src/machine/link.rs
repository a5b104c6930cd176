//! A program's phrases as terms, and the names that they leave behind.

use eval::{Cause, MAX_ARITY, Members, Program, Unit, primitive};
use hir::library::LibraryModule;
use hir::settings::{Scoping, Settings, Strategy};
use hir::tree::{Builder, Form, Meanings, Origin, Site, Term};
use hir::{
    Body, Definition, ExprId, FunSpelling, Item, Literal, ModuleId, Name, Qualifier, ReferenceId,
};
use rustc_hash::FxHashSet;
use syntax::operator::standalone;

use super::{Binding, Code, Env, Machine, Result, Slot, code_of, name_of, unit};
use crate::big_step::{defines_functions, definitions};

impl Machine {
    /// Runs a phrase, and returns its value and what it defines. The strategy governs only what is
    /// inside: a definition of the top level is evaluated at once.
    pub fn run_phrase(&mut self, phrase: &Unit) -> Result<(Term, Vec<Binding>)> {
        self.here.is_library = phrase.module != ModuleId::File;
        let result = self.evaluate_item(phrase);
        self.note_ending(phrase, result.as_ref().err());
        let bindings = result.as_ref().map_or(&[][..], |(_, bindings)| bindings);
        for (binder, value) in bindings {
            self.define(phrase, binder, value);
        }
        for global in phrase.body.globals().filter(|_| result.is_err()) {
            let name = phrase.body[global].name.clone();
            let definition = Definition { phrase: phrase.phrase, name: name.clone() };
            let slot = self.add_slot(Slot::Failed(Cause::Dependency(definition).into()));
            let failed = Term::leaf(Form::Named {
                name: self.namesakes.written(phrase, name.clone()),
                slot,
            });
            self.define(phrase, &Term::leaf(Form::Var(name)), &failed);
        }
        result
    }

    fn evaluate_item(&mut self, phrase: &Unit) -> Result<(Term, Vec<Binding>)> {
        let env = self.starting_env(phrase);
        self.check_runnable(phrase)?;
        let bindings = match &phrase.body.item {
            Item::Expr(expr) => {
                let term = self.closed_term(phrase, |builder| builder.expr(*expr))?;
                return Ok((self.evaluate(env, &term)?, Vec::new()));
            }
            Item::Let(definitions) if definitions.is_rec => {
                self.recursive_globals(phrase, definitions)?
            }
            Item::Let(definitions) => {
                let (mut last, mut bindings) = (unit(), Vec::new());
                for (pat, value) in &definitions.bindings {
                    let pattern = self.open_term(phrase, |builder| builder.pat(*pat));
                    let term = self.closed_term(phrase, |builder| builder.expr(*value))?;
                    last = self.evaluate_definition(env, &term)?;
                    self.here.place = pattern.origin().filter(|it| !it.is_library);
                    bindings.extend(self.must_match(&pattern, &last)?);
                }
                bindings
                    .iter()
                    .try_for_each(|(binder, value)| self.observe_binding(env, binder, value))?;
                return Ok((last, bindings));
            }
            Item::External { pat, primitive, .. } => {
                let binder = self.open_term(phrase, |builder| builder.pat(*pat));
                let primitive = primitive::find(primitive).ok_or(Cause::Static)?;
                let name = name_of(&binder);
                let code = Code::Primitive(primitive);
                let slot = self.add_slot(Slot::Library {
                    code,
                    arity: primitive.arity,
                    name: public_name(phrase, &name),
                });
                vec![(binder, Term::leaf(Form::Named { name, slot }))]
            }
            _ => Vec::new(),
        };
        bindings.iter().try_for_each(|(binder, value)| self.observe_binding(env, binder, value))?;
        Ok((bindings.last().map_or_else(unit, |(_, value)| value.clone()), bindings))
    }

    pub fn starting_env(&self, phrase: &Unit) -> Env {
        if self.substitutes() || phrase.module != ModuleId::File { Env::EMPTY } else { self.top }
    }

    /// By the small steps under normal order, which has no big ones.
    pub fn evaluate(&mut self, env: Env, term: &Term) -> Result<Term> {
        match self.settings.strategy {
            Strategy::Normal if !term.is_library() => self.normal_form(term),
            _ => self.eval(env, term),
        }
    }

    fn evaluate_definition(&mut self, env: Env, term: &Term) -> Result<Term> {
        match self.settings.strategy {
            Strategy::Normal if !term.is_library() => self.defined_form(term),
            _ => self.eval(env, term),
        }
    }

    /// Where definitions stay as names, recursive functions call each other by those names.
    fn recursive_globals(
        &mut self,
        phrase: &Unit,
        source: &hir::Definitions,
    ) -> Result<Vec<Binding>> {
        let written = self.open_term(phrase, |builder| {
            let mut parts = builder.definitions(source);
            parts.push(unit());
            Term::new(Form::Let { is_rec: true }, parts)
        });
        let (group, env) = (self.close(&written)?, self.starting_env(phrase));
        let keeps_names = self.is_stepping || phrase.module != ModuleId::File;
        let values: Vec<_> = if keeps_names && defines_functions(&group) {
            let mut names = Vec::new();
            for (binder, (pattern, _)) in written.binders().into_iter().zip(definitions(&group)) {
                let slot = self.add_slot(Slot::Knot(None));
                let name = self.namesakes.written(phrase, name_of(binder));
                names.push((pattern.clone(), Term::name_for(&group, name, slot)));
            }
            for ((_, name), (_, function)) in names.iter().zip(definitions(&group)) {
                let Form::Named { name, slot } = name.form() else { continue };
                let function = self.substitute(function.essence(), &names)?;
                let meaning = self.meaning_of(phrase, name, self.function_value(env, &function));
                self.set_slot(*slot, meaning);
            }
            names.into_iter().map(|(_, name)| name).collect()
        } else {
            let (_, bindings) = self.recursive_bindings(env, &group)?;
            let unrolled = |(_, value): Binding| {
                if self.is_value(&value) { Ok(value) } else { self.eval(env, &value) }
            };
            bindings.into_iter().map(unrolled).collect::<Result<_>>()?
        };
        Ok(written.binders().into_iter().cloned().zip(values).collect())
    }

    fn define(&mut self, phrase: &Unit, binder: &Term, value: &Term) {
        let name = name_of(binder);
        let is_name = self.named(value).is_some();
        if phrase.module != ModuleId::File {
            let slot = match self.named(value) {
                Some((slot, _)) => slot,
                None => self.add_slot(self.meaning_of(phrase, &name, value.clone())),
            };
            self.library.insert((phrase.phrase, name), slot);
            return;
        }
        let name = self.namesakes.written(phrase, name);
        let value = match self.is_stepping && !is_name {
            true => Term::name_for(value, name, self.add_slot(Slot::Defined(value.clone()))),
            false => value.clone(),
        };
        self.top = self.environments.extend(self.top, (binder.clone(), value));
    }

    fn meaning_of(&self, phrase: &Unit, name: &Name, value: Term) -> Slot {
        let code = code_of(&value);
        let is_own = code.origin().is_some_and(|it| it.phrase == phrase.phrase);
        match phrase.module != ModuleId::File && code.is_function() && is_own {
            true => Slot::Library {
                arity: arity(code),
                code: Code::Function(value.clone()),
                name: public_name(phrase, name),
            },
            false => Slot::Defined(value),
        }
    }

    pub fn closed_term(
        &mut self,
        phrase: &Unit,
        build: impl FnOnce(&mut Builder) -> Term,
    ) -> Result<Term> {
        let term = self.open_term(phrase, build);
        self.close(&term)
    }

    /// Under substitution, puts in what the earlier phrases defined.
    fn close(&mut self, term: &Term) -> Result<Term> {
        if !self.substitutes() {
            return Ok(term.clone());
        }
        let defined = |name: Name| self.environments.find(self.top, &name).cloned();
        let bindings: Vec<_> = term.free_names().into_iter().filter_map(defined).collect();
        self.substitute(term, &bindings)
    }

    fn open_term(&mut self, phrase: &Unit, build: impl FnOnce(&mut Builder) -> Term) -> Term {
        let mut linker = Linker { machine: self, unit: phrase };
        build(&mut Builder { body: &phrase.body, meanings: &mut linker })
    }
}

/// Under dynamic scope, a caller can rebind any name that the file binds anywhere.
pub(crate) fn rebindable_names(program: &Program, settings: &Settings) -> FxHashSet<Name> {
    let is_dynamic = settings.scope == Scoping::Dynamic && settings.conflict().is_none();
    let file = program.units().iter().filter(|it| is_dynamic && it.module == ModuleId::File);
    file.flat_map(|it| it.body.bindings.values()).map(|it| it.name.clone()).collect()
}

/// How many arguments a function takes before it does anything, as the interpreter counts them.
fn arity(mut function: &Term) -> usize {
    let mut arity = 1;
    while let (Form::Fun { .. }, [pattern, body]) = (function.form(), function.parts())
        && matches!(
            pattern.essence().form(),
            Form::Var(_) | Form::Hole | Form::Literal(Literal::Unit)
        )
        && body.is_function()
        && arity < MAX_ARITY
    {
        (function, arity) = (body, arity + 1);
    }
    arity
}

fn public_name(phrase: &Unit, name: &Name) -> Option<Name> {
    match phrase.module {
        ModuleId::Library(_) if name.starts_with('_') => None,
        ModuleId::Library(LibraryModule::STDLIB) | ModuleId::File => Some(standalone(name).into()),
        ModuleId::Library(module) => Some(format!("{}.{}", module.name(), standalone(name)).into()),
    }
}

struct Linker<'a> {
    machine: &'a mut Machine,
    unit: &'a Unit,
}

impl Meanings for Linker<'_> {
    fn variable(&mut self, body: &Body, reference: ReferenceId) -> Form {
        let (machine, written) = (&mut *self.machine, &body[reference]);
        let resolved = &self.unit.resolution[reference];
        let slot = resolved
            .phrase()
            .and_then(|it| machine.library.get(&(it, written.name.clone())).copied());
        let is_plain = written.qualifier == Qualifier::None;
        let is_unreachable = matches!(resolved, hir::Resolved::Lacking | hir::Resolved::Unknown);
        if is_plain && slot.is_none() && !is_unreachable {
            return Form::Var(written.name.clone());
        }
        let name = match &written.qualifier {
            Qualifier::Written(_) => written.to_string().into(),
            Qualifier::Implied(module) if machine.is_stepping => {
                format!("{module}.{written}").into()
            }
            _ if machine.namesakes.hides(&written.name) => {
                match resolved.phrase().and_then(|it| Some(machine.program.unit(it)?.module)) {
                    Some(ModuleId::Library(module)) => {
                        format!("{}.{written}", module.name()).into()
                    }
                    _ => written.name.clone(),
                }
            }
            _ => written.name.clone(),
        };
        let named = Form::Named {
            name,
            slot: slot.unwrap_or_else(|| machine.add_slot(Slot::Failed(Cause::Static.into()))),
        };
        if is_plain
            && self.unit.module == ModuleId::File
            && machine.rebindable.contains(&written.name)
        {
            machine.fallbacks.insert(written.name.clone(), Term::leaf(named));
            return Form::Var(written.name.clone());
        }
        named
    }

    fn constructor(&mut self, site: Site, reference: ReferenceId) -> Option<u32> {
        let constructor =
            Members::new(&self.machine.program, self.unit).constructor(site, reference)?;
        Some(self.machine.world.shapes.intern_constructor(constructor).0)
    }

    fn record(&mut self, expr: ExprId, fields: &[(ReferenceId, ExprId)], is_whole: bool) -> u32 {
        let layout =
            Members::new(&self.machine.program, self.unit).record_layout(expr, fields, is_whole);
        self.machine.world.shapes.intern_layout(layout).0
    }

    fn origin(&self, node: Site) -> Option<Origin> {
        Some(Origin {
            phrase: self.unit.phrase,
            node,
            is_library: self.unit.module != ModuleId::File,
            is_whole: true,
        })
    }

    fn finish(&mut self, term: Term) -> Term {
        match term.form() {
            // They would only cost steps that do nothing.
            Form::Annotated(_) | Form::Open(_) if self.machine.is_stepping => term[0].clone(),
            Form::Let { .. } if self.machine.settings.desugar && !term.is_library() => {
                desugared(&term).unwrap_or(term)
            }
            _ => term,
        }
    }
}

/// ```text
/// let x = e in e'      ⇒  (fun x -> e') e
/// let rec f = e in e'  ⇒  (fun f -> e') (rec f = e)
/// ```
fn desugared(term: &Term) -> Option<Term> {
    let (Form::Let { is_rec }, [pattern, value, body]) = (term.form(), term.parts()) else {
        return None;
    };
    let argument = if *is_rec {
        term.derived(Form::Rec, [pattern.clone(), value.clone()])
    } else {
        value.clone()
    };
    let function = term.derived(
        Form::Fun { spelling: FunSpelling::Fun, is_joined: false },
        [pattern.clone(), body.clone()],
    );
    Some(Term::with_origin(Form::APPLY, vec![function, argument], term.origin()))
}
