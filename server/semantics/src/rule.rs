//! The names of the rules. A notation changes only the label that is shown.

macro_rules! rules {
    ($($variant:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Rule { $($variant,)* }

        impl Rule {
            pub fn name(self) -> &'static str {
                match self { $(Rule::$variant => $name,)* }
            }
        }
    };
}

rules! {
    Const "const",
    Var "var",
    Fun "fun",
    App "app",
    Op "op",
    Library "library",
    If "if",
    IfTrue "if-true",
    IfFalse "if-false",
    Let "let",
    LetRec "let-rec",
    Rec "rec",
    Match "match",
    Tuple "tuple",
    Constructor "constructor",
    List "list",
    Array "array",
    Record "record",
    Field "field",
    SetField "set-field",
    Lazy "lazy",
    Ref "ref",
    Deref "deref",
    Assign "assign",
    Seq "seq",
    While "while",
    For "for",
    Assert "assert",
    Raise "raise",
    Try "try",
    Stuck "stuck",

    Beta "beta",
    Eta "eta",
    Unfold "unfold",
    Share "share",
}

impl Rule {
    /// Whether a step by this rule only computes, and can be left out of a listing.
    pub fn is_routine(self) -> bool {
        matches!(self, Rule::Op | Rule::Constructor)
    }
}
