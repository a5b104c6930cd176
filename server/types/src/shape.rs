//! Types as data, for the editor features that need more than their text.

use hir::{Db, Definition, ExprId, Namespace, PatId, Phrase};

use crate::check::signature;
use crate::declared::declared;
use crate::graph::{Head, Site, Ty, Type};
use crate::history::catch_up;
use crate::infer::Choice;
use crate::solver::Solver;
use crate::terms::term_type;
use crate::{Name, is_typed};

/// The outermost form of a type. Each part is a type of its own, with variables of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    Variable,
    /// An error elsewhere hides it.
    Unknown,
    Arrow(Type, Type),
    Tuple(Vec<Type>),
    Named {
        definition: Definition,
        arguments: Vec<Type>,
    },
}

impl Type {
    pub fn of_global(db: &dyn Db, phrase: Phrase, name: &str) -> Option<Type> {
        is_typed(db, phrase).then(|| signature(db, phrase).global(name).cloned())?
    }

    pub fn of_expr(db: &dyn Db, phrase: Phrase, expr: ExprId) -> Option<Type> {
        is_typed(db, phrase).then(|| term_type(db, phrase, Site::Expr(expr)))?
    }

    pub fn of_pat(db: &dyn Db, phrase: Phrase, pat: PatId) -> Option<Type> {
        is_typed(db, phrase).then(|| term_type(db, phrase, Site::Pat(pat)))?
    }

    /// The type of a constructor or a field that `phrase` declares, as if it were a function:
    /// `'a * 'a tree -> 'a tree`, or `point -> int`.
    pub fn of_member(db: &dyn Db, phrase: Phrase, name: &str) -> Option<Type> {
        let declared = is_typed(db, phrase).then(|| declared(db, phrase))?;
        let in_types = declared.types.iter().zip(0..).find_map(|(def, index)| {
            let position = def
                .position(Namespace::Constructor, name)
                .or(def.position(Namespace::Field, name))?;
            Some(Choice::Member(crate::graph::TypeId { phrase, index }, position))
        });
        let choice = in_types.unwrap_or(Choice::Exception(phrase));
        let member = choice.member(db).filter(|it| it.name == name)?;
        let mut solver = Solver::new(db, phrase, 0);
        let (owner, is_field) = match choice {
            Choice::Member(id, _) => {
                (solver.skeleton(Head::Named(id), id.def(db).params.len()), id.def(db).is_record)
            }
            Choice::Exception(_) => (solver.make(crate::builtins::builtins(db).exn, &[]), false),
        };
        let arguments = solver.graph.parts(owner).to_vec();
        let own = solver.import(&member.ty, &arguments);
        let whole = match *solver.graph.parts(own) {
            _ if is_field => solver.arrow(owner, own),
            [] => owner,
            [argument] => solver.arrow(argument, owner),
            _ => solver.arrow(own, owner),
        };
        Some(solver.graph.export(&[], whole))
    }

    pub fn shape(&self, db: &dyn Db) -> Shape {
        let part = |part: &Ty| self.graph.export(&[], *part);
        let parts = self.graph.parts(self.root);
        match self.graph[self.root].head {
            Head::Var | Head::Weak(_) => Shape::Variable,
            Head::Unknown => Shape::Unknown,
            Head::Arrow => Shape::Arrow(part(&parts[0]), part(&parts[1])),
            Head::Tuple => Shape::Tuple(parts.iter().map(part).collect()),
            Head::Named(id) => {
                let definition = Definition { phrase: id.phrase, name: id.def(db).name.clone() };
                Shape::Named { definition, arguments: parts.iter().map(part).collect() }
            }
        }
    }

    /// With its outermost aliases replaced by what they stand for in `phrase`.
    pub fn expanded(&self, db: &dyn Db, phrase: Phrase) -> Type {
        let (mut solver, ty) = self.imported(db, phrase);
        let expanded = solver.expand(ty);
        solver.graph.export(&[], expanded)
    }

    /// The constructors or the fields of a variant or a record type, in their order.
    pub fn member_names(&self, db: &dyn Db, phrase: Phrase) -> Vec<Name> {
        let (mut solver, ty) = self.imported(db, phrase);
        match solver.head(ty) {
            Head::Named(id) if !id.def(db).is_abstract => {
                id.def(db).members.iter().map(|it| it.name.clone()).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The text of each parameter of a function, then of its result, with one naming of variables.
    pub fn display_arrows(&self, db: &dyn Db, phrase: Phrase) -> Vec<String> {
        let mut printer = crate::print::Printer::new(db, &self.graph, &[self.root], Some(phrase));
        let (mut texts, mut rest) = (Vec::new(), self.root);
        while let (Head::Arrow, [param, result]) = (self.graph[rest].head, self.graph.parts(rest)) {
            let text = printer.print(*param);
            texts.push(if self.graph[*param].head == Head::Arrow {
                format!("({text})")
            } else {
                text
            });
            rest = *result;
        }
        texts.push(printer.print(rest));
        texts
    }

    /// The text of each argument of a constructor of this type, and that of what it makes. None if
    /// it takes no argument.
    pub fn display_constructor(
        &self,
        db: &dyn Db,
        phrase: Phrase,
    ) -> Option<(Vec<String>, String)> {
        let graph = &self.graph;
        let (Head::Arrow, [argument, result]) = (graph[self.root].head, graph.parts(self.root))
        else {
            return None;
        };
        let arguments = match graph[*argument].head {
            Head::Tuple => graph.parts(*argument),
            _ => std::slice::from_ref(argument),
        };
        let mut printer = crate::print::Printer::new(db, graph, &[self.root], Some(phrase));
        // Printing the result first names the variables in the order of the type's parameters.
        let result = printer.print(*result);
        Some((arguments.iter().map(|it| printer.print(*it)).collect(), result))
    }

    /// The fewest arguments after which a name of this type has the type `hole`, in `phrase`.
    pub fn fits(&self, db: &dyn Db, phrase: Phrase, hole: &Type) -> Option<usize> {
        let (mut solver, ty) = self.imported(db, phrase);
        let hole = solver.import(hole, &[]);
        solver.arguments_until(ty, hole)
    }

    fn imported<'db>(&self, db: &'db dyn Db, phrase: Phrase) -> (Solver<'db>, Ty) {
        catch_up(db, phrase);
        let mut solver = Solver::new(db, phrase, 0);
        let ty = solver.import(self, &[]);
        (solver, ty)
    }
}
