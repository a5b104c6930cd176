//! Values as text: data as OCaml's toplevel prints it, and closures with what they captured.

mod closure;

use rustc_hash::FxHashSet;
use syntax::literal;

use crate::heap::Moment;
use crate::machine::Machine;
use crate::primitive::{ConstructorId, Kind, Shape, Value, World};
use crate::record::Sample;
pub(crate) use closure::FunctionValue;

/// The length of a value inside a message.
pub const BRIEF: usize = 80;

/// Once the text is this long, a closure that another closure captured is only hinted at.
const NESTED_CLOSURE_BUDGET: usize = 1000;

/// A function value, as the evaluator that made it reads it.
pub enum Function {
    Closure {
        /// The name by which a recursive closure calls itself.
        name: Option<String>,
        code: String,
        captures: Vec<CapturedValue>,
        /// The name that the top-level definition of its code gave this very closure.
        global_name: Option<String>,
    },
    /// A function that is only its code, as under substitution and under dynamic scope.
    Code { code: String, is_atom: bool },
    /// A named function of the library, with the arguments that it has been given.
    Library { name: hir::Name, arguments: Vec<Value> },
    /// A function that the library made for its own use.
    Anonymous,
}

pub struct CapturedValue {
    pub name: String,
    pub value: Value,
    pub is_global: bool,
}

/// How a top-level function is shown inside a closure that captured it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum InnerFunctions {
    /// `{f = <<fun x -> x, {}>>}`
    #[default]
    InFull,
    /// `{f}`, or `{g = f}` where another variable holds it.
    ByName,
}

#[derive(Clone, Copy)]
pub struct Style {
    /// Past about this many bytes, the rest of the value becomes `...`.
    pub budget: usize,
    pub inner_functions: InnerFunctions,
}

impl Style {
    pub fn in_full(budget: usize) -> Style {
        Style { budget, inner_functions: InnerFunctions::InFull }
    }
}

/// Gives none for a value that is no function.
pub type Functions<'a> = &'a dyn Fn(Value) -> Option<Function>;

pub fn value(world: &World, functions: Functions, sample: Sample, style: Style) -> String {
    print(world, functions, sample, style, false)
}

impl Machine {
    pub(crate) fn show(&self, sample: Sample, style: Style) -> String {
        match sample.ref_contents() {
            Some(contents) => format!("{{contents = {}}}", self.show(contents, style)),
            None => value(&self.world, &|it| self.function(it), sample, style),
        }
    }

    pub(crate) fn show_now(&self, value: Value, budget: usize) -> String {
        self.show(Sample::now(value), Style::in_full(budget))
    }

    pub(crate) fn brief(&self, value: Value) -> String {
        self.show_now(value, BRIEF)
    }

    /// With the parentheses that it would need after a function.
    pub(crate) fn show_argument(&self, value: Value) -> String {
        let style = Style::in_full(BRIEF / 2);
        print(&self.world, &|it| self.function(it), Sample::now(value), style, true)
    }
}

fn print(
    world: &World,
    functions: Functions,
    sample: Sample,
    Style { budget, inner_functions }: Style,
    is_argument: bool,
) -> String {
    let mut printer = Printer {
        world,
        functions,
        moment: world.heap.at(sample.time),
        text: String::new(),
        budget,
        inner_functions,
        tasks: vec![Task::Value { value: sample.value, is_argument }],
        open: FxHashSet::default(),
        open_closures: 0,
    };
    printer.run();
    printer.text
}

enum Task {
    Value {
        value: Value,
        is_argument: bool,
    },
    Text(String),
    /// The fields of an object from this index on.
    Fields {
        object: Value,
        index: usize,
        separator: &'static str,
    },
    /// What follows an item of a list.
    Tail(Value),
    /// Written even when the rest is cut, so that brackets stay balanced.
    Close(&'static str),
    Leave(Value),
    LeaveClosure,
}

struct Printer<'a> {
    world: &'a World,
    functions: Functions<'a>,
    moment: Moment<'a>,
    text: String,
    budget: usize,
    inner_functions: InnerFunctions,
    /// What is left to write, from the last to the next.
    tasks: Vec<Task>,
    /// The objects being printed. Meeting one of them again is a cycle.
    open: FxHashSet<Value>,
    open_closures: usize,
}

impl Printer<'_> {
    fn run(&mut self) {
        let mut is_cut = false;
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Close(text) => self.text.push_str(text),
                _ if is_cut => {}
                Task::Value { .. } if self.text.len() >= self.budget => {
                    self.text.push_str("...");
                    is_cut = true;
                }
                Task::Value { value, is_argument } => self.value(value, is_argument),
                Task::Text(text) => self.text.push_str(&text),
                Task::Fields { object, index, separator } => self.field(object, index, separator),
                Task::Tail(list) => self.tail(list),
                Task::Leave(object) => _ = self.open.remove(&object),
                Task::LeaveClosure => self.open_closures -= 1,
            }
        }
    }

    fn push_value(&mut self, value: Value, is_argument: bool) {
        self.tasks.push(Task::Value { value, is_argument });
    }

    fn bracket(&mut self, open: &str, close: &'static str) {
        self.text.push_str(open);
        self.tasks.push(Task::Close(close));
    }

    fn value(&mut self, value: Value, is_argument: bool) {
        let heap = self.moment.heap;
        let number = value.as_int().map(|it| it.to_string());
        if let Some(number) = number.or_else(|| heap.as_float(value).map(literal::show_float)) {
            if is_argument && (number.starts_with('-') || number == "neg_infinity") {
                self.bracket("(", ")");
            }
            self.text.push_str(&number);
        } else if let Some(byte) = value.as_char() {
            self.text.push_str(&literal::quote_char(byte));
        } else if let Some(id) = value.as_constructor() {
            self.text.push_str(&self.world.shapes.constructor(id).name);
        } else if let Some(bytes) = heap.as_bytes(value) {
            let shown = bytes.len().min(self.budget - self.text.len() + 16);
            self.text.push_str(&literal::quote_string(&bytes[..shown]));
            self.text.push_str(if shown < bytes.len() { "..." } else { "" });
        } else if let Some(function) = (self.functions)(value) {
            self.function(value, function);
        } else if !self.open.insert(value) {
            self.text.push_str("<cycle>");
        } else if let Some(shape) = heap.shape(value) {
            self.tasks.push(Task::Leave(value));
            self.object(value, shape, is_argument);
        }
    }

    fn object(&mut self, object: Value, shape: Shape, is_argument: bool) {
        let shapes = &self.world.shapes;
        let (open, separator, close) = match shape.kind() {
            Kind::Tuple => ("(", ", ", ")"),
            Kind::Array => ("[|", "; ", "|]"),
            Kind::Record if shapes.layout(shape).is_abstract => {
                return self.text.push_str("<abstr>");
            }
            Kind::Record => ("{", "; ", "}"),
            Kind::Constructor if shape == Shape::CONS => {
                self.bracket("[", "]");
                return self.item(object);
            }
            Kind::Constructor => {
                let name = &shapes.constructor(ConstructorId(shape.tag())).name;
                self.applied(name, is_argument);
                if self.moment.heap.length(object) == 1 {
                    return self.push_value(self.moment.field(object, 0), true);
                }
                ("(", ", ", ")")
            }
            Kind::Lazy if self.moment.field(object, 0) == Value::TRUE => {
                self.applied("lazy", is_argument);
                return self.push_value(self.moment.field(object, 1), true);
            }
            Kind::Lazy => return self.text.push_str("<lazy>"),
            _ => return self.text.push_str("<not built yet>"),
        };
        self.bracket(open, close);
        self.tasks.push(Task::Fields { object, index: 0, separator });
    }

    fn applied(&mut self, name: &str, is_argument: bool) {
        if is_argument {
            self.bracket("(", ")");
        }
        self.text.extend([name, " "]);
    }

    fn field(&mut self, object: Value, index: usize, separator: &'static str) {
        let heap = self.moment.heap;
        if index == heap.length(object) {
            return;
        }
        self.text.push_str(if index == 0 { "" } else { separator });
        if let Some(shape) = heap.shape(object).filter(|shape| shape.is(Kind::Record)) {
            self.text.extend([&self.world.shapes.layout(shape).fields[index].0, " = "]);
        }
        self.tasks.push(Task::Fields { object, index: index + 1, separator });
        self.push_value(self.moment.field(object, index), false);
    }

    fn item(&mut self, cell: Value) {
        self.tasks.push(Task::Tail(self.moment.field(cell, 1)));
        self.push_value(self.moment.field(cell, 0), false);
    }

    fn tail(&mut self, list: Value) {
        if list == Value::NIL {
            return;
        }
        if !self.moment.heap.has_shape(list, Shape::CONS) {
            // Only an ill-typed program can end a list in something else.
            self.text.push_str(" :: ");
            self.push_value(list, false);
        } else if self.open.insert(list) {
            self.text.push_str("; ");
            self.tasks.push(Task::Leave(list));
            self.item(list);
        } else {
            self.text.push_str("; <cycle>");
        }
    }

    fn function(&mut self, value: Value, function: Function) {
        let (name, code, captures) = match function {
            Function::Anonymous => return self.text.push_str("<fun>"),
            Function::Library { name, arguments } => {
                self.bracket(&format!("<<{name}"), ">>");
                for argument in arguments.into_iter().rev() {
                    self.push_value(argument, true);
                    self.tasks.push(Task::Text(" ".to_owned()));
                }
                return;
            }
            Function::Code { code, is_atom } => {
                if !is_atom && !self.text.is_empty() {
                    self.bracket("(", ")");
                }
                return self.text.push_str(&code);
            }
            Function::Closure { global_name: Some(name), .. }
                if self.inner_functions == InnerFunctions::ByName && self.open_closures > 0 =>
            {
                return self.text.push_str(&name);
            }
            Function::Closure { name, code, captures, .. } => (name, code, captures),
        };
        self.bracket("<<", ">>");
        self.text.extend(name.into_iter().flat_map(|name| [name, ", ".to_owned()]));
        let is_far_in = self.open_closures > 0 && self.text.len() > NESTED_CLOSURE_BUDGET;
        if is_far_in || !self.open.insert(value) {
            return self.text.push_str("...");
        }
        self.open_closures += 1;
        self.tasks.extend([Task::Leave(value), Task::LeaveClosure]);

        let shown = code.floor_char_boundary(self.budget.saturating_sub(self.text.len()) + 16);
        self.text.push_str(&code[..shown]);
        if shown < code.len() {
            return self.text.push_str("...");
        }
        self.bracket(", {", "}");
        for (index, captured) in captures.into_iter().enumerate().rev() {
            let separator = if index == 0 { "" } else { ", " };
            if self.goes_by_name(&captured) {
                self.tasks.push(Task::Text(format!("{separator}{}", captured.name)));
            } else {
                self.push_value(captured.value, false);
                self.tasks.push(Task::Text(format!("{separator}{} = ", captured.name)));
            }
        }
    }

    fn goes_by_name(&self, captured: &CapturedValue) -> bool {
        if self.inner_functions == InnerFunctions::InFull {
            return false;
        }
        match (self.functions)(captured.value) {
            // Code may also be an argument that is delayed.
            None | Some(Function::Code { .. }) => false,
            Some(Function::Closure { global_name: Some(name), .. }) if name == captured.name => {
                true
            }
            Some(_) => captured.is_global,
        }
    }
}
