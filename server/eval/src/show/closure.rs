//! Reads a function value back into what the lectures call a closure: code, and an environment.

use hir::{BindingId, BindingKind, Expr, ExprId, ModuleId, Name, Phrase, Variable};
use syntax::operator::standalone;

use super::CapturedValue;
use crate::code::Function;
use crate::machine::Machine;
use crate::primitive::{Kind, Shape, Value};

pub(crate) enum FunctionValue<'a> {
    User(UserClosure<'a>),
    /// A named function of the library, with the arguments that it has been given.
    Library {
        name: Name,
        arguments: Vec<Value>,
    },
    /// A function that the library made for its own use.
    Anonymous,
}

pub(crate) struct UserClosure<'a> {
    machine: &'a Machine,
    function: &'a Function,
    closure: Value,
    /// Those of a partial application. To the user they are captured variables like the others.
    arguments: &'a [Value],
}

pub(crate) struct Captured {
    pub name: String,
    pub phrase: Phrase,
    pub binding: BindingId,
    pub is_global: bool,
    pub value: Value,
}

impl From<Captured> for CapturedValue {
    fn from(Captured { name, value, is_global, .. }: Captured) -> CapturedValue {
        CapturedValue { name, value, is_global }
    }
}

impl Machine {
    pub(super) fn function(&self, value: Value) -> Option<super::Function> {
        Some(match self.function_value(value)? {
            FunctionValue::User(closure) => super::Function::Closure {
                name: closure.name(),
                code: closure.code(),
                captures: closure.captures().into_iter().map(CapturedValue::from).collect(),
                global_name: closure.global_name(),
            },
            FunctionValue::Library { name, arguments } => {
                super::Function::Library { name, arguments }
            }
            FunctionValue::Anonymous => super::Function::Anonymous,
        })
    }

    pub(crate) fn function_value(&self, value: Value) -> Option<FunctionValue<'_>> {
        let heap = &self.world.heap;
        let (closure, arguments) = match heap.fields(value) {
            [closure, arguments @ ..] if heap.has_shape(value, Shape::PARTIAL) => {
                (*closure, arguments)
            }
            _ => (value, &[][..]),
        };
        let shape = heap.shape(closure).filter(|shape| shape.is(Kind::Closure))?;
        let function = &self.code.functions[shape.tag() as usize];
        Some(match (&function.library_name, function.unit.module) {
            (Some(name), _) => {
                FunctionValue::Library { name: name.clone(), arguments: arguments.to_vec() }
            }
            (None, ModuleId::Library(_)) => FunctionValue::Anonymous,
            (None, ModuleId::File) => {
                FunctionValue::User(UserClosure { machine: self, function, closure, arguments })
            }
        })
    }
}

impl UserClosure<'_> {
    /// The `fun` that takes the next argument, and how many of its parameters already have one.
    fn next_parameter(&self) -> (ExprId, usize) {
        self.function.params[self.arguments.len()]
    }

    fn own_name(&self) -> Option<BindingId> {
        self.function.own_name.filter(|_| self.arguments.is_empty())
    }

    /// The name of a recursive closure.
    pub fn name(&self) -> Option<String> {
        Some(standalone(&self.function.unit.body[self.own_name()?].name))
    }

    fn global_name(&self) -> Option<String> {
        if !self.arguments.is_empty() {
            return None;
        }
        let globals = self.machine.globals.get(&self.function.unit.phrase)?;
        let holds_it = |slot| self.machine.constants[slot as usize] == self.closure;
        let (binding, _) = globals.slots.iter().find(|(_, slot)| holds_it(*slot))?;
        Some(standalone(&globals.unit.body[*binding].name))
    }

    pub fn code(&self) -> String {
        let (function, applied) = self.next_parameter();
        hir::print::function(&self.function.unit.body, function, applied)
    }

    /// The variables of the user's that the code uses, in the order in which they were bound.
    pub fn captures(&self) -> Vec<Captured> {
        let (unit, (function, applied)) = (&self.function.unit, self.next_parameter());
        let mut variables = unit.free.of(function).to_vec();
        if let Expr::Fun { params, body, .. } = &unit.body[function] {
            let given = params[..applied].iter().flat_map(|param| unit.body.bindings_of(*param));
            let is_used =
                |variable: &Variable| unit.body.free_uses(*body).any(|(_, it)| it == *variable);
            variables.extend(given.map(Variable::Local).filter(is_used));
        }
        variables.retain(|variable| Some(*variable) != self.own_name().map(Variable::Local));
        let mut captures: Vec<_> =
            variables.into_iter().filter_map(|it| self.capture(it)).collect();
        let position =
            |phrase| self.machine.globals.get(&phrase).map_or(usize::MAX, |it| it.position);
        captures.sort_by_key(|it| (position(it.phrase), it.binding));
        captures
    }

    fn capture(&self, variable: Variable) -> Option<Captured> {
        let unit = &self.function.unit;
        let name = unit.body.variable_name(variable);
        let (phrase, binding, value, is_global) = match variable {
            Variable::Local(binding) if unit.body[binding].kind != BindingKind::Global => {
                (unit.phrase, binding, self.local(binding)?, false)
            }
            _ => {
                let phrase = match variable {
                    Variable::Outer(reference) => unit.resolution[reference].phrase()?,
                    Variable::Local(_) => unit.phrase,
                };
                let globals = self
                    .machine
                    .globals
                    .get(&phrase)
                    .filter(|it| it.unit.module == ModuleId::File)?;
                let (binding, slot) = globals.find(name)?;
                (phrase, binding, self.machine.constants[slot as usize], true)
            }
        };
        Some(Captured { name: standalone(name), phrase, binding, is_global, value })
    }

    fn local(&self, binding: BindingId) -> Option<Value> {
        let Function { unit, params, captures, own_name, .. } = self.function;
        if *own_name == Some(binding) {
            return Some(self.closure);
        }
        if let Some(index) = captures.iter().position(|it| *it == binding) {
            return Some(self.machine.world.heap.field(self.closure, index));
        }
        let binds = |(function, index): &(ExprId, usize)| match &unit.body[*function] {
            Expr::Fun { params, .. } => unit.body.sole_binding(params[*index]) == Some(binding),
            _ => false,
        };
        self.arguments.get(params.iter().position(binds)?).copied()
    }
}
