//! Every diagnostic's code, kind and usual severity. The table lives in the lowest crate so that
//! all layers report through it.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ErrorKind {
    Syntax,
    Scope,
    Type,
    Runtime,
    Unsupported,
    Limit,
}

impl ErrorKind {
    pub fn name(self) -> &'static str {
        match self {
            ErrorKind::Syntax => "syntax",
            ErrorKind::Scope => "scope",
            ErrorKind::Type => "type",
            ErrorKind::Runtime => "runtime",
            ErrorKind::Unsupported => "unsupported",
            ErrorKind::Limit => "limit",
        }
    }
}

/// Ordered from the most severe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Error,
    Warning,
    Info,
    Hint,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Info => "info",
            Severity::Hint => "hint",
        }
    }
}

macro_rules! codes {
    ($($variant:ident $name:literal $kind:ident $severity:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code { $($variant,)* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => $name,)* }
            }

            pub fn kind(self) -> ErrorKind {
                match self { $(Code::$variant => ErrorKind::$kind,)* }
            }

            pub fn severity(self) -> Severity {
                match self { $(Code::$variant => Severity::$severity,)* }
            }
        }
    };
}

codes! {
    SyntaxError "syntax-error" Syntax Error,
    MissingExpression "missing-expression" Syntax Error,
    MissingKeyword "missing-keyword" Syntax Error,
    MissingSeparator "missing-separator" Syntax Error,
    MisspeltKeyword "misspelt-keyword" Syntax Error,
    WrongSymbol "wrong-symbol" Syntax Error,
    WrongCase "wrong-case" Syntax Error,
    KeywordAsName "keyword-as-name" Syntax Error,
    ExtraToken "extra-token" Syntax Error,
    ForeignComment "foreign-comment" Syntax Error,
    ForeignSyntax "foreign-syntax" Syntax Error,
    PastedToplevel "pasted-toplevel" Syntax Error,
    UnclosedDelimiter "unclosed-delimiter" Syntax Error,
    UnexpectedCharacter "unexpected-character" Syntax Error,
    InvalidLiteral "invalid-literal" Syntax Error,
    InvalidSetting "invalid-setting" Syntax Warning,
    GuessedEncoding "guessed-encoding" Syntax Warning,

    UnboundVariable "unbound-variable" Scope Error,
    UnboundModule "unbound-module" Scope Error,
    DuplicateBinding "duplicate-binding" Scope Error,
    UnevenOrPattern "uneven-or-pattern" Scope Error,
    InvalidRecursion "invalid-recursion" Scope Error,
    JoinedNames "joined-names" Scope Warning,
    UnusedBinding "unused-binding" Scope Warning,
    ShadowedBinding "shadowed-binding" Scope Hint,

    TypeMismatch "type-mismatch" Type Error,
    CyclicType "cyclic-type" Type Error,
    UnboundConstructor "unbound-constructor" Type Error,
    UnboundField "unbound-field" Type Error,
    UnboundType "unbound-type" Type Error,
    ConstructorArity "constructor-arity" Type Error,
    InvalidRecord "invalid-record" Type Error,
    ImmutableField "immutable-field" Type Error,
    InvalidType "invalid-type" Type Error,
    InvalidFormat "invalid-format" Type Error,
    RecursiveValue "recursive-value" Type Error,
    TypedHole "typed-hole" Type Error,
    FloatOperator "float-operator" Type Error,
    FloatLiteral "float-literal" Type Error,
    WrongOperator "wrong-operator" Type Error,
    ConsOrAppend "cons-or-append" Type Error,
    MissingDereference "missing-dereference" Type Error,
    WrongAssignment "wrong-assignment" Type Error,
    ListCommas "list-commas" Type Error,
    TupledArguments "tupled-arguments" Type Error,
    NegativeArgument "negative-argument" Type Error,
    MissingParentheses "missing-parentheses" Type Error,
    MissingArgument "missing-argument" Type Error,
    TooManyArguments "too-many-arguments" Type Error,
    MissingElse "missing-else" Type Error,
    JoinedLines "joined-lines" Type Error,
    SwallowedCases "swallowed-cases" Type Error,
    MissingRec "missing-rec" Type Error,
    MissingRef "missing-ref" Type Error,
    ExtraBrackets "extra-brackets" Type Error,
    WrongIndexing "wrong-indexing" Type Error,
    ChainedComparison "chained-comparison" Type Error,
    ArgumentOrder "argument-order" Type Error,
    DiscardedValue "discarded-value" Type Warning,
    MissingCase "missing-case" Type Warning,
    UnreachableCase "unreachable-case" Type Warning,

    WrongValue "wrong-value" Runtime Error,
    NotAFunction "not-a-function" Runtime Error,
    MatchFailure "match-failure" Runtime Error,
    UncaughtException "uncaught-exception" Runtime Error,
    FailedDependency "failed-dependency" Runtime Error,
    NoValue "no-value" Runtime Error,
    UnexpectedResult "unexpected-result" Runtime Error,
    MisplacedExpectation "misplaced-expectation" Runtime Warning,

    Unsupported "unsupported" Unsupported Error,

    NestingLimit "nesting-limit" Limit Error,
    SizeLimit "size-limit" Limit Error,
    TypeLimit "type-limit" Limit Warning,
    StepLimit "step-limit" Limit Error,
    StackOverflow "stack-overflow" Limit Error,
    MemoryLimit "memory-limit" Limit Error,
    OutputLimit "output-limit" Limit Error,
}
