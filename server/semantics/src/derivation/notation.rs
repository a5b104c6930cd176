//! The five notations: how each lecture writes judgements, environments, closures and rule names.

use hir::print::Printer;
use hir::settings::Notation::{self, Core, Cs421, Cs6848, Nano, Plain};
use hir::tree::{Form, Term};
use hir::{FunSpelling, Literal};

use crate::Rule;

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub notation: Notation,
    pub has_env: bool,
    pub has_store: bool,
    pub has_one_location: bool,
}

/// What a name in the legend stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Sort {
    Store,
    Env,
    Closure,
    Term,
    Value,
}

impl Style {
    fn is_ascii(self) -> bool {
        matches!(self.notation, Plain | Core)
    }

    /// | Notation | With environments | With a store | By substitution |
    /// | --- | --- | --- | --- |
    /// | `plain` | `<env, e> ==> v` | `<e, env, st> ==> <v, st'>` | `e ==> v` |
    /// | `nano` | `env ; t ⇓ₑ v` | `σ ; env ; t ⇓ₑ v ; σ'` | `t ⇓ₛ v` |
    /// | `cs421` | `η, e ⇓ v` | `σ, η ⊢ e ⇓ v, σ'` | `e ⇓ v` |
    /// | `core` | `env :: e --> v` | `st, env :: e --> v, st'` | `e --> v` |
    /// | `cs6848` | `ρ ⊢ e ▷ v` | `σ; ρ ⊢ e ▷ v, σ'` | `e ▷ v` |
    pub fn judgement(self, [before, env, term, value, after]: [&str; 5]) -> String {
        let arrow = match self.notation {
            Plain => "==>",
            Nano if self.has_env => "⇓ₑ",
            Nano => "⇓ₛ",
            Cs421 => "⇓",
            Core => "-->",
            Cs6848 => "▷",
        };
        let left = match (self.notation, self.has_env, self.has_store) {
            (_, false, false) => term.to_owned(),
            (Plain, true, false) => format!("<{env}, {term}>"),
            (Plain, true, true) => format!("<{term}, {env}, {before}>"),
            (Plain, false, true) => format!("<{term}, {before}>"),
            (Nano, true, false) => format!("{env} ; {term}"),
            (Nano, true, true) => format!("{before} ; {env} ; {term}"),
            (Nano, false, true) => format!("{before} ; {term}"),
            (Cs421, true, false) => format!("{env}, {term}"),
            (Cs421, true, true) => format!("{before}, {env} ⊢ {term}"),
            (Core, true, false) => format!("{env} :: {term}"),
            (Core, true, true) => format!("{before}, {env} :: {term}"),
            (Core, false, true) => format!("{before} :: {term}"),
            (Cs6848, true, false) => format!("{env} ⊢ {term}"),
            (Cs6848, true, true) => format!("{before}; {env} ⊢ {term}"),
            (Cs421 | Cs6848, false, true) => format!("{before} ⊢ {term}"),
        };
        match (self.notation, self.has_store && !after.is_empty()) {
            (_, false) => format!("{left} {arrow} {value}"),
            (Plain, true) => format!("{left} {arrow} <{value}, {after}>"),
            (Nano, true) => format!("{left} {arrow} {value} ; {after}"),
            (_, true) => format!("{left} {arrow} {value}, {after}"),
        }
    }

    /// An environment or a store. With `has_more`, its older entries are left out.
    pub fn map(self, sort: Sort, entries: &[(String, String)], has_more: bool) -> String {
        let (open, maps_to, separator, close, empty) = match self.notation {
            Plain => ("[", "->", ", ", "]", "[]"),
            Core => ("{", "=", ", ", "}", "{}"),
            Cs421 if self.has_store => ("{", ":", ", ", "}", "∅"),
            Cs421 => ("[", ":", ",", "]", "∅"),
            Nano if sort == Sort::Store => ("{", " : ", ", ", "}", "·"),
            Nano => ("", " : ", ", ", "", "·"),
            Cs6848 if sort == Sort::Store => ("{", " ↦ ", ", ", "}", "∅"),
            Cs6848 => ("", " ↦ ", ", ", "", "∅"),
        };
        let entries = entries.iter().map(|(name, value)| format!("{name}{maps_to}{value}"));
        let entries: Vec<_> =
            has_more.then(|| "...".to_owned()).into_iter().chain(entries).collect();
        if entries.is_empty() {
            empty.to_owned()
        } else {
            format!("{open}{}{close}", entries.join(separator))
        }
    }

    pub fn closure(self, name: Option<&str>, code: &str, env: &str) -> String {
        let name = name.map(|name| format!("{name}, ")).unwrap_or_default();
        // Two of the notations have no brackets around an environment.
        let env = if matches!(self.notation, Nano | Cs6848) && env.contains(", ") {
            &format!("({env})")
        } else {
            env
        };
        match self.notation {
            Plain => format!("<<{name}{code}, {env}>>"),
            Core => format!("<< {name}{code}, {env} >>"),
            Nano => format!("⟨{env}, {name}{code}⟩"),
            Cs421 => format!("⟨{name}{code}, {env}⟩"),
            Cs6848 => format!("({name}{code}, {env})"),
        }
    }

    pub fn location(self, number: u32) -> String {
        match (self.is_ascii(), self.has_one_location) {
            (true, _) => format!("loc{number}"),
            (false, true) => "ℓ".to_owned(),
            (false, false) => format!("ℓ{}", subscript(number as usize)),
        }
    }

    /// The name of the `number`th thing of its sort.
    pub fn name(self, sort: Sort, number: usize) -> String {
        let stem = match (sort, self.notation) {
            (Sort::Env, Plain | Core) => "env",
            (Sort::Env, Nano) => "e",
            (Sort::Env, Cs421) => "η",
            (Sort::Env, Cs6848) => "ρ",
            (Sort::Store, Plain | Core) => "st",
            (Sort::Store, _) => "σ",
            (Sort::Closure, _) => "cl",
            (Sort::Term, Nano) => "t",
            (Sort::Term, _) => "e",
            (Sort::Value, _) => "v",
        };
        if self.is_ascii() {
            format!("{stem}{number}")
        } else {
            format!("{stem}{}", subscript(number))
        }
    }

    pub fn printer<'a>(self) -> Printer<'a> {
        let spelling = match self.notation {
            Cs6848 => Some(FunSpelling::Lambda),
            Nano => Some(FunSpelling::Fun),
            _ => None,
        };
        Printer { spelling, is_explicit: self.notation == Nano, ..Printer::default() }
    }

    pub fn operation(self, call: &str, result: &str) -> String {
        match result {
            _ if self.is_ascii() => format!("{call} is {result}"),
            "true" | "false" => format!("{result} = ({call})"),
            _ => format!("{result} = {call}"),
        }
    }

    pub fn fresh(self, location: &str) -> String {
        format!(
            "{location} {}",
            if self.notation == Cs421 { "a fresh location" } else { "is fresh" }
        )
    }

    /// `term` is the judgement's. A rule that the lecture lacks goes by its own name.
    pub fn label(self, rule: Rule, term: &Term, is_recursive_call: bool) -> String {
        let is_succ = matches!(term.parts().first().map(Term::form), Some(Form::Named { name, .. }) if name == "succ");
        let label = match (self.notation, rule) {
            (Plain, _) => return format!("{} rule", plain_label(rule, term)),
            (Nano, Rule::Fun) => "1",
            (Nano, Rule::Var) => "2",
            (Nano, Rule::App) if self.has_env => "3",
            (Nano, Rule::App) => "2",

            (Cs421, Rule::Const) => "Const",
            (Cs421, Rule::Var) => "Var",
            (Cs421, Rule::Fun) => "Abstr",
            (Cs421, Rule::Rec) => "Rec",
            (Cs421, Rule::Op) => "δ",
            (Cs421, Rule::App) if self.has_env => "App",
            (Cs421, Rule::App) => "application",
            (Cs421, Rule::Ref) => "Ref",
            (Cs421, Rule::Deref) => "Deref",
            (Cs421, Rule::Assign) => "Assign",

            (Core, Rule::Const) => "constant",
            (Core, Rule::Var) => "variable",
            (Core, Rule::Fun) => "function",
            (Core, Rule::LetRec) => "let rec",
            (Core, Rule::Op) => "primitive operator",
            (Core, Rule::App) if is_recursive_call => "recursive application",
            (Core, Rule::App) => "anonymous application",

            (Cs6848, Rule::Var) => "1",
            (Cs6848, Rule::Fun) => "2",
            (Cs6848, Rule::App) => "3",
            (Cs6848, Rule::Const) => "4",
            (Cs6848, Rule::Op) if is_succ => "5",
            _ => rule.name(),
        };
        label.to_owned()
    }
}

fn plain_label(rule: Rule, term: &Term) -> &'static str {
    match (rule, term.form()) {
        (Rule::Const, Form::Literal(Literal::Int(_))) => "int const",
        (Rule::Const, Form::Literal(Literal::Bool(_))) => "bool const",
        (Rule::Var, _) => "variable",
        (Rule::Fun, _) => "anonymous function",
        (Rule::App, _) => "application",
        (Rule::IfTrue, _) => "if(then)",
        (Rule::IfFalse, _) => "if(else)",
        (Rule::LetRec, _) => "let rec",
        (Rule::Stuck, _) => "no",
        _ => rule.name(),
    }
}

fn subscript(number: usize) -> String {
    let lowered = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
    number.to_string().chars().filter_map(lowered).collect()
}
