//! OCaml's precedence table, shared by the parser and by whatever prints code.

/// From the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Sequence,
    Assignment,
    Tuple,
    Or,
    And,
    Comparison,
    Concatenation,
    Cons,
    Sum,
    Product,
    Power,
    Negation,
    Application,
    /// `.field`, `.(i)` and `.[i]`.
    Postfix,
    Atom,
}

impl Precedence {
    /// The precedence of an infix operator, which its first characters decide.
    pub fn of_infix(operator: &str) -> Option<Precedence> {
        Some(match operator {
            ":=" => Precedence::Assignment,
            "or" | "||" => Precedence::Or,
            "&" | "&&" => Precedence::And,
            "!=" => Precedence::Comparison,
            "::" => Precedence::Cons,
            "mod" | "land" | "lor" | "lxor" => Precedence::Product,
            "lsl" | "lsr" | "asr" => Precedence::Power,
            _ if operator.starts_with("**") => Precedence::Power,
            _ => match operator.bytes().next()? {
                b'=' | b'<' | b'>' | b'|' | b'&' | b'$' => Precedence::Comparison,
                b'@' | b'^' => Precedence::Concatenation,
                b'+' | b'-' => Precedence::Sum,
                b'*' | b'/' | b'%' => Precedence::Product,
                _ => return None,
            },
        })
    }

    /// The loosest precedence that the left and the right operand may have without parentheses.
    pub fn operands(self) -> (Precedence, Precedence) {
        use Precedence::*;
        match self {
            Assignment => (Tuple, Assignment),
            Or => (And, Or),
            And => (Comparison, And),
            Comparison => (Comparison, Concatenation),
            Concatenation => (Cons, Concatenation),
            Cons => (Sum, Cons),
            Sum => (Sum, Product),
            Product => (Product, Power),
            Power => (Negation, Power),
            Sequence | Tuple | Negation | Application | Postfix | Atom => (self, self),
        }
    }
}

/// Whether `name` needs parentheses to stand alone, as `( + )`, `( ! )` and `( mod )` do.
pub fn is_operator(name: &str) -> bool {
    Precedence::of_infix(name).is_some() || name.starts_with(['!', '~', '?'])
}

/// `name` as it is written where it stands alone.
pub fn standalone(name: &str) -> String {
    if !is_operator(name) {
        name.to_owned()
    } else if name.starts_with('*') || name.ends_with('*') {
        // Without the spaces this would open or close a comment.
        format!("( {name} )")
    } else {
        format!("({name})")
    }
}
