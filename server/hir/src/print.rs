//! Terms back to one line of code, with the fewest parentheses that keep their meaning.

use syntax::literal;
use syntax::operator::{Precedence, standalone};

use crate::*;

/// The code of a function, without its first `applied` parameters.
pub fn function(body: &Body, function: ExprId, applied: usize) -> String {
    let mut printer = Printer { body, text: String::new() };
    match &body[function] {
        Expr::Fun { params, body, spelling, .. } => {
            printer.fun(
                params.get(applied..).unwrap_or_default(),
                *body,
                *spelling,
                Follower::Nothing,
            );
        }
        _ => printer.expr(function, Precedence::Sequence, Follower::Nothing),
    }
    printer.text
}

pub fn expr(body: &Body, expr: ExprId) -> String {
    let mut printer = Printer { body, text: String::new() };
    printer.expr(expr, Precedence::Sequence, Follower::Nothing);
    printer.text
}

pub fn pat(body: &Body, pat: PatId) -> String {
    let mut printer = Printer { body, text: String::new() };
    printer.pat(pat, PatLevel::Alias);
    printer.text
}

pub fn literal(literal: &Literal) -> String {
    match literal {
        Literal::Unit => "()".to_owned(),
        Literal::Bool(value) => value.to_string(),
        Literal::Int(value) => value.to_string(),
        Literal::Float(bits) => literal::show_float(f64::from_bits(*bits)),
        Literal::Char(byte) => literal::quote_char(*byte),
        Literal::String(bytes) => literal::quote_string(bytes),
    }
}

/// What comes straight after an expression. A form that reaches to the right would swallow it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Follower {
    Nothing,
    Case,
    Else,
    Semicolon,
    Operator,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum PatLevel {
    Alias,
    Or,
    Tuple,
    Cons,
    Application,
    Atom,
}

struct Printer<'a> {
    body: &'a Body,
    text: String,
}

impl Printer<'_> {
    fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn expr(&mut self, id: ExprId, loosest: Precedence, follower: Follower) {
        syntax::deeper(|| {
            if self.needs_parentheses(id, loosest, follower) {
                self.put("(");
                self.bare_expr(id, Follower::Nothing);
                self.put(")");
            } else {
                self.bare_expr(id, follower);
            }
        })
    }

    /// An expression between two keywords or brackets.
    fn enclosed(&mut self, before: &str, id: ExprId, after: &str) {
        self.put(before);
        self.expr(id, Precedence::Sequence, Follower::Nothing);
        self.put(after);
    }

    fn needs_parentheses(&self, id: ExprId, loosest: Precedence, follower: Follower) -> bool {
        let swallows = match &self.body[id] {
            Expr::Fun { .. } | Expr::Let { .. } | Expr::Rec { .. } => {
                matches!(follower, Follower::Semicolon | Follower::Operator)
            }
            Expr::Function(_) | Expr::Match { .. } | Expr::Try { .. } => {
                !matches!(follower, Follower::Nothing | Follower::Else)
            }
            Expr::If { else_branch, .. } => {
                follower == Follower::Operator
                    || (follower == Follower::Else && else_branch.is_none())
            }
            _ => return self.precedence(id) < loosest,
        };
        swallows || loosest > Precedence::Negation
    }

    fn precedence(&self, id: ExprId) -> Precedence {
        match &self.body[id] {
            Expr::Seq(_) => Precedence::Sequence,
            Expr::SetField { .. } => Precedence::Assignment,
            Expr::Cons { .. } => Precedence::Cons,
            Expr::While { .. } | Expr::For { .. } => Precedence::Negation,
            Expr::Literal(it) if is_negative(it) => Precedence::Negation,
            Expr::Constructor { argument: Some(_), .. } | Expr::Assert(_) | Expr::Lazy(_) => {
                Precedence::Application
            }
            Expr::Field { .. } => Precedence::Postfix,
            Expr::Apply { callee, arguments, style } => match style {
                ApplyStyle::Juxtaposed => Precedence::Application,
                ApplyStyle::Infix => {
                    Precedence::of_infix(self.operator(*callee)).unwrap_or(Precedence::Sum)
                }
                ApplyStyle::Prefix if sign(self.operator(*callee)).is_some() => {
                    Precedence::Negation
                }
                ApplyStyle::Prefix => Precedence::Atom,
                _ if arguments.len() > 2 => Precedence::Assignment,
                _ => Precedence::Postfix,
            },
            _ => Precedence::Atom,
        }
    }

    fn operator(&self, callee: ExprId) -> &str {
        match self.body[callee] {
            Expr::Var(variable) => self.body.variable_name(variable),
            _ => "",
        }
    }

    fn bare_expr(&mut self, id: ExprId, follower: Follower) {
        let body = self.body;
        match &body[id] {
            Expr::Missing(_) | Expr::Hole => self.put("_"),
            Expr::Literal(it) => self.put(&literal(it)),
            Expr::Var(Variable::Local(binding)) => self.put(&standalone(&body[*binding].name)),
            Expr::Var(Variable::Outer(reference)) => self.put(&body[*reference].to_string()),
            Expr::Constructor { constructor, argument } => {
                self.put(&body[*constructor].to_string());
                argument.iter().for_each(|argument| self.argument(*argument));
            }
            Expr::Tuple(items) => {
                self.items(("(", ", ", ")"), items, Precedence::Or, Follower::Operator)
            }
            Expr::List(items) => {
                self.items(("[", "; ", "]"), items, Precedence::Assignment, Follower::Semicolon)
            }
            Expr::Array(items) => {
                self.items(("[|", "; ", "|]"), items, Precedence::Assignment, Follower::Semicolon)
            }
            Expr::Seq(items) => {
                self.separated("; ", items, Precedence::Assignment, Follower::Semicolon, follower);
            }
            Expr::Cons { head, tail } => self.infix(*head, "::", *tail, Precedence::Cons, follower),
            Expr::Record { base, fields } => self.record(*base, fields),
            Expr::Field { record, field } => self.field(*record, *field),
            Expr::SetField { record, field, value } => {
                self.field(*record, *field);
                self.assigned(*value, follower);
            }
            Expr::Apply { callee, arguments, style } => {
                self.apply(id, *callee, arguments, *style, follower)
            }
            Expr::Fun { params, body, spelling, .. } => {
                self.fun(params, *body, *spelling, follower)
            }
            Expr::Function(cases) => {
                self.put("function ");
                self.cases(cases, follower);
            }
            Expr::Lazy(inner) | Expr::Assert(inner) => {
                self.put(if body[id].is_function() { "lazy" } else { "assert" });
                self.argument(*inner);
            }
            Expr::Let { definitions, body } => {
                for (index, (pat, value)) in definitions.bindings.iter().enumerate() {
                    let first = if definitions.is_rec { "let rec " } else { "let " };
                    self.put(if index == 0 { first } else { " and " });
                    self.pat(*pat, PatLevel::Alias);
                    self.enclosed(" = ", *value, "");
                }
                self.put(" in ");
                self.expr(*body, Precedence::Sequence, follower);
            }
            Expr::Rec { pat, value } => {
                self.put("rec ");
                self.pat(*pat, PatLevel::Atom);
                self.put(" = ");
                self.expr(*value, Precedence::Sequence, follower);
            }
            Expr::If { condition, then_branch, else_branch } => {
                self.enclosed("if ", *condition, " then ");
                let after_then = if else_branch.is_some() { Follower::Else } else { follower };
                self.expr(*then_branch, Precedence::Assignment, after_then);
                if let Some(else_branch) = else_branch {
                    self.put(" else ");
                    self.expr(*else_branch, Precedence::Assignment, follower);
                }
            }
            Expr::Match { scrutinee, cases } => {
                self.enclosed("match ", *scrutinee, " with ");
                self.cases(cases, follower);
            }
            Expr::Try { body, cases } => {
                self.enclosed("try ", *body, " with ");
                self.cases(cases, follower);
            }
            Expr::While { condition, body } => {
                self.enclosed("while ", *condition, "");
                self.enclosed(" do ", *body, " done");
            }
            Expr::For { pat, from, to, is_downto, body } => {
                self.put("for ");
                self.pat(*pat, PatLevel::Atom);
                self.enclosed(" = ", *from, if *is_downto { " downto " } else { " to " });
                self.enclosed("", *to, " do ");
                self.enclosed("", *body, " done");
            }
            Expr::Annotated { expr, ty } => {
                self.enclosed("(", *expr, " : ");
                self.type_ref(*ty, 0);
                self.put(")");
            }
            Expr::Open { module, body: inner } => {
                self.enclosed(&format!("{}.(", body[*module]), *inner, ")")
            }
        }
    }

    fn argument(&mut self, argument: ExprId) {
        self.put(" ");
        self.expr(argument, Precedence::Postfix, Follower::Operator);
    }

    fn items(
        &mut self,
        marks: (&str, &str, &str),
        items: &[ExprId],
        loosest: Precedence,
        between: Follower,
    ) {
        self.put(marks.0);
        self.separated(marks.1, items, loosest, between, Follower::Nothing);
        self.put(marks.2);
    }

    fn separated(
        &mut self,
        mark: &str,
        items: &[ExprId],
        loosest: Precedence,
        between: Follower,
        last: Follower,
    ) {
        for (index, item) in items.iter().enumerate() {
            self.put(if index == 0 { "" } else { mark });
            self.expr(*item, loosest, if index + 1 == items.len() { last } else { between });
        }
    }

    fn infix(
        &mut self,
        left: ExprId,
        operator: &str,
        right: ExprId,
        precedence: Precedence,
        follower: Follower,
    ) {
        self.expr(left, precedence.operands().0, Follower::Operator);
        self.put(&format!(" {operator} "));
        self.expr(right, precedence.operands().1, follower);
    }

    fn apply(
        &mut self,
        id: ExprId,
        callee: ExprId,
        arguments: &[ExprId],
        style: ApplyStyle,
        follower: Follower,
    ) {
        let operator = self.operator(callee).to_owned();
        match (style, arguments) {
            (ApplyStyle::Infix, [left, right]) => {
                self.infix(*left, &operator, *right, self.precedence(id), follower)
            }
            (ApplyStyle::Prefix, [operand]) => {
                self.put(sign(&operator).unwrap_or(&operator));
                let start = self.text.len();
                let loosest = if sign(&operator).is_some() {
                    Precedence::Application
                } else {
                    Precedence::Atom
                };
                self.expr(*operand, loosest, follower);
                // Two operators in a row would read as one.
                if self.text[start..].starts_with(['!', '~', '?']) {
                    self.text.insert(start, ' ');
                }
            }
            (ApplyStyle::ArrayIndex | ApplyStyle::StringIndex, [target, index, assigned @ ..]) => {
                self.expr(*target, Precedence::Postfix, Follower::Operator);
                let (open, close) =
                    if style == ApplyStyle::ArrayIndex { (".(", ")") } else { (".[", "]") };
                self.enclosed(open, *index, close);
                assigned.iter().for_each(|value| self.assigned(*value, follower));
            }
            _ => {
                match self.body[callee] {
                    Expr::Constructor { .. } | Expr::Assert(_) | Expr::Lazy(_) => {
                        self.enclosed("(", callee, ")")
                    }
                    _ => self.expr(callee, Precedence::Application, Follower::Operator),
                }
                arguments.iter().for_each(|argument| self.argument(*argument));
            }
        }
    }

    fn field(&mut self, record: ExprId, field: ReferenceId) {
        self.expr(record, Precedence::Postfix, Follower::Operator);
        self.put(&format!(".{}", self.body[field]));
    }

    fn assigned(&mut self, value: ExprId, follower: Follower) {
        self.put(" <- ");
        self.expr(value, Precedence::Assignment, follower);
    }

    fn record(&mut self, base: Option<ExprId>, fields: &[(ReferenceId, ExprId)]) {
        self.put("{");
        if let Some(base) = base {
            self.expr(base, Precedence::Postfix, Follower::Operator);
            self.put(" with ");
        }
        for (index, (field, value)) in fields.iter().enumerate() {
            self.put(&format!("{}{} = ", if index == 0 { "" } else { "; " }, self.body[*field]));
            let follower =
                if index + 1 == fields.len() { Follower::Nothing } else { Follower::Semicolon };
            self.expr(*value, Precedence::Assignment, follower);
        }
        self.put("}");
    }

    fn fun(&mut self, params: &[PatId], body: ExprId, spelling: FunSpelling, follower: Follower) {
        let (keyword, arrow) = match spelling {
            FunSpelling::Fun => ("fun ", " -> "),
            FunSpelling::Lambda => ("λ", ". "),
            FunSpelling::Backslash => ("\\", ". "),
        };
        self.put(keyword);
        self.pats(" ", params, PatLevel::Atom);
        self.put(arrow);
        self.expr(body, Precedence::Sequence, follower);
    }

    fn cases(&mut self, cases: &[Case], follower: Follower) {
        for (index, case) in cases.iter().enumerate() {
            self.put(if index == 0 { "" } else { " | " });
            self.pat(case.pat, PatLevel::Alias);
            case.guard.iter().for_each(|guard| self.enclosed(" when ", *guard, ""));
            self.put(" -> ");
            let follower = if index + 1 == cases.len() { follower } else { Follower::Case };
            self.expr(case.body, Precedence::Sequence, follower);
        }
    }

    fn pats(&mut self, mark: &str, pats: &[PatId], loosest: PatLevel) {
        for (index, pat) in pats.iter().enumerate() {
            self.put(if index == 0 { "" } else { mark });
            self.pat(*pat, loosest);
        }
    }

    fn pat(&mut self, id: PatId, loosest: PatLevel) {
        let level = match &self.body[id] {
            Pat::Alias { .. } => PatLevel::Alias,
            Pat::Or(..) => PatLevel::Or,
            Pat::Cons { .. } => PatLevel::Cons,
            Pat::Literal(it) if is_negative(it) => PatLevel::Application,
            Pat::Constructor { argument: Some(_), .. } | Pat::Lazy { .. } | Pat::Exception(_) => {
                PatLevel::Application
            }
            _ => PatLevel::Atom,
        };
        self.put(if level < loosest { "(" } else { "" });
        syntax::deeper(|| self.bare_pat(id));
        self.put(if level < loosest { ")" } else { "" });
    }

    fn bare_pat(&mut self, id: PatId) {
        let body = self.body;
        let mut bracketed = |open, mark, close, items, loosest| {
            self.put(open);
            self.pats(mark, items, loosest);
            self.put(close);
        };
        match &body[id] {
            Pat::Tuple(items) => bracketed("(", ", ", ")", items, PatLevel::Cons),
            Pat::List(items) => bracketed("[", "; ", "]", items, PatLevel::Alias),
            Pat::Array(items) => bracketed("[|", "; ", "|]", items, PatLevel::Alias),
            Pat::Missing(_) | Pat::Wildcard => self.put("_"),
            Pat::Var(binding) => self.put(&standalone(&body[*binding].name)),
            Pat::Literal(it) => self.put(&literal(it)),
            Pat::CharRange(low, high) => {
                self.put(&format!(
                    "{} .. {}",
                    literal::quote_char(*low),
                    literal::quote_char(*high)
                ));
            }
            Pat::Constructor { constructor, argument } => {
                self.put(&body[*constructor].to_string());
                argument.iter().for_each(|argument| self.pat_after(" ", *argument, PatLevel::Atom));
            }
            Pat::Cons { head, tail } => {
                self.pat(*head, PatLevel::Application);
                self.pat_after(" :: ", *tail, PatLevel::Cons);
            }
            Pat::Record(fields) => {
                for (index, (field, pat)) in fields.iter().enumerate() {
                    let before =
                        format!("{}{} = ", if index == 0 { "{" } else { "; " }, body[*field]);
                    self.pat_after(&before, *pat, PatLevel::Alias);
                }
                self.put(if fields.is_empty() { "_" } else { "}" });
            }
            Pat::Or(left, right) => {
                self.pat(*left, PatLevel::Or);
                self.pat_after(" | ", *right, PatLevel::Tuple);
            }
            Pat::Alias { pat, name } => self.pats(" as ", &[*pat, *name], PatLevel::Alias),
            Pat::Annotated { pat, ty } => {
                self.pat_after("(", *pat, PatLevel::Alias);
                self.put(" : ");
                self.type_ref(*ty, 0);
                self.put(")");
            }
            Pat::Lazy { pat, .. } => self.pat_after("lazy ", *pat, PatLevel::Atom),
            Pat::Exception(pat) => self.pat_after("exception ", *pat, PatLevel::Application),
        }
    }

    fn pat_after(&mut self, before: &str, pat: PatId, loosest: PatLevel) {
        self.put(before);
        self.pat(pat, loosest);
    }

    /// `loosest` is 0 anywhere, 1 before an arrow, and 2 in a tuple or before a type's name.
    fn type_ref(&mut self, id: TypeRefId, loosest: u8) {
        let body = self.body;
        let (level, mark, parts) = match &body[id] {
            TypeRef::Missing | TypeRef::Wildcard => return self.put("_"),
            TypeRef::Var(name) => return self.put(&format!("'{name}")),
            TypeRef::Arrow(from, to) => (0, " -> ", vec![(*from, 1), (*to, 0)]),
            TypeRef::Tuple(items) => (1, " * ", items.iter().map(|it| (*it, 2)).collect()),
            TypeRef::Named { arguments, .. } => {
                let inner = if arguments.len() > 1 { 0 } else { 2 };
                (2, ", ", arguments.iter().map(|it| (*it, inner)).collect())
            }
        };
        let is_bracketed = level < loosest || (level == 2 && parts.len() > 1);
        self.put(if is_bracketed { "(" } else { "" });
        for (index, (part, loosest)) in parts.iter().enumerate() {
            self.put(if index == 0 { "" } else { mark });
            syntax::deeper(|| self.type_ref(*part, *loosest));
        }
        self.put(if is_bracketed { ")" } else { "" });
        if let TypeRef::Named { name, .. } = &body[id] {
            self.put(if parts.is_empty() { "" } else { " " });
            match name {
                TypeName::Outer(reference) => self.put(&body[*reference].to_string()),
                TypeName::Own(name) => self.put(name),
            }
        }
    }
}

fn is_negative(literal: &Literal) -> bool {
    match literal {
        Literal::Int(value) => *value < 0,
        Literal::Float(bits) => f64::from_bits(*bits).is_sign_negative(),
        _ => false,
    }
}

/// The `-` that `~-` is usually written as.
fn sign(operator: &str) -> Option<&str> {
    operator.strip_prefix('~').filter(|sign| matches!(*sign, "-" | "-." | "+" | "+."))
}
