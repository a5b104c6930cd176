//! The kinds of tokens and nodes.

macro_rules! kinds {
    (
        keywords { $($keyword:ident $keyword_text:literal)* }
        punctuation { $($mark:ident $mark_text:literal)* }
        others { $($(#[$doc:meta])* $other:ident)* }
    ) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u16)]
        pub enum SyntaxKind { $($keyword,)* $($mark,)* $($(#[$doc])* $other,)* }

        impl SyntaxKind {
            const ALL: &[SyntaxKind] =
                &[$(SyntaxKind::$keyword,)* $(SyntaxKind::$mark,)* $(SyntaxKind::$other,)*];

            pub const KEYWORDS: &[&str] = &[$($keyword_text,)*];

            pub fn from_keyword(text: &str) -> Option<SyntaxKind> {
                match text { $($keyword_text => Some(SyntaxKind::$keyword),)* _ => None }
            }

            pub(crate) fn from_punctuation(text: &str) -> Option<SyntaxKind> {
                match text { $($mark_text => Some(SyntaxKind::$mark),)* _ => None }
            }

            /// The usual spelling of a keyword or a punctuation mark.
            pub fn text(self) -> Option<&'static str> {
                match self {
                    $(SyntaxKind::$keyword => Some($keyword_text),)*
                    $(SyntaxKind::$mark => Some($mark_text),)*
                    _ => None,
                }
            }
        }
    };
}

kinds! {
    keywords {
        AND_KW "and" AS_KW "as" ASSERT_KW "assert" BEGIN_KW "begin" CLASS_KW "class"
        CONSTRAINT_KW "constraint" DO_KW "do" DONE_KW "done" DOWNTO_KW "downto" ELSE_KW "else"
        END_KW "end" EXCEPTION_KW "exception" EXTERNAL_KW "external" FALSE_KW "false" FOR_KW "for"
        FUN_KW "fun" FUNCTION_KW "function" FUNCTOR_KW "functor" IF_KW "if" IN_KW "in"
        INCLUDE_KW "include" INHERIT_KW "inherit" INITIALIZER_KW "initializer" LAZY_KW "lazy"
        LET_KW "let" MATCH_KW "match" METHOD_KW "method" MODULE_KW "module" MUTABLE_KW "mutable"
        NEW_KW "new" NONREC_KW "nonrec" OBJECT_KW "object" OF_KW "of" OPEN_KW "open"
        PRIVATE_KW "private" REC_KW "rec" SIG_KW "sig" STRUCT_KW "struct" THEN_KW "then"
        TO_KW "to" TRUE_KW "true" TRY_KW "try" TYPE_KW "type" VAL_KW "val" VIRTUAL_KW "virtual"
        WHEN_KW "when" WHILE_KW "while" WITH_KW "with"
    }
    punctuation {
        L_PAREN "(" R_PAREN ")" L_BRACKET "[" R_BRACKET "]" L_BRACE "{" R_BRACE "}"
        L_ARRAY "[|" R_ARRAY "|]" COMMA "," SEMI ";" SEMI_SEMI ";;" COLON ":" COLON_COLON "::"
        COLON_GT ":>" DOT "." DOT_DOT ".." ARROW "->" LEFT_ARROW "<-" PIPE "|" EQ "=" STAR "*"
        UNDERSCORE "_" QUOTE "'" BACKTICK "`" TILDE "~" QUESTION "?" HASH "#" LAMBDA "λ"
    }
    others {
        WHITESPACE
        /// Also a shebang line, and a line directive such as `# 1 "file"`.
        COMMENT
        /// `[@…]`, which changes no result and is trivia.
        ATTRIBUTE
        /// A token that is one too many, and that the grammar reads past.
        SKIPPED
        IDENT
        UPPER_IDENT
        INT
        FLOAT
        CHAR
        STRING
        /// Any infix operator but `=`, `*` and `::`, which the grammar also uses elsewhere.
        INFIX_OP
        /// `!`, `~-` and their like.
        PREFIX_OP
        /// A character that no token starts with.
        UNKNOWN
        /// What the parser sees past the end of a phrase. It is never in a tree.
        EOF

        SOURCE_FILE
        /// An item, with the trivia before it and the `;;` after it.
        PHRASE
        /// Text that was skipped to recover from an error.
        ERROR
        /// An empty node that stands where an expression, a pattern or a type should be.
        MISSING
        /// OCaml that NanoCaml lacks.
        UNSUPPORTED

        LET_ITEM EXPR_ITEM TYPE_ITEM EXCEPTION_ITEM OPEN_ITEM EXTERNAL_ITEM MODULE_ITEM DIRECTIVE

        /// A name being defined: `x`, `Leaf` or `( + )`.
        NAME
        /// A name being used, with its modules: `x`, `List.map` or `Stdlib.( + )`.
        PATH
        BINDING CASE GUARD PARAMS ANNOTATION
        TYPE_DECL TYPE_PARAMS VARIANTS CONSTRUCTOR_DECL RECORD_DECL FIELD_DECL

        LITERAL PATH_EXPR CONSTRUCTOR_EXPR PAREN_EXPR TUPLE_EXPR LIST_EXPR ARRAY_EXPR RECORD_EXPR
        RECORD_FIELD FIELD_EXPR INDEX_EXPR ASSIGN_EXPR APPLY_EXPR PREFIX_EXPR INFIX_EXPR IF_EXPR
        MATCH_EXPR TRY_EXPR FUNCTION_EXPR FUN_EXPR LET_EXPR REC_EXPR SEQ_EXPR WHILE_EXPR FOR_EXPR
        ASSERT_EXPR LAZY_EXPR OPEN_EXPR HOLE_EXPR

        WILDCARD_PAT VAR_PAT RANGE_PAT CONSTRUCTOR_PAT PAREN_PAT TUPLE_PAT LIST_PAT ARRAY_PAT
        CONS_PAT RECORD_PAT RECORD_PAT_FIELD OR_PAT ALIAS_PAT LAZY_PAT EXCEPTION_PAT

        VAR_TYPE WILDCARD_TYPE NAMED_TYPE PAREN_TYPE TUPLE_TYPE ARROW_TYPE
    }
}

impl SyntaxKind {
    pub(crate) fn from_raw(raw: u16) -> SyntaxKind {
        SyntaxKind::ALL.get(usize::from(raw)).copied().unwrap_or(SyntaxKind::ERROR)
    }

    pub fn is_trivia(self) -> bool {
        use SyntaxKind::*;
        matches!(self, WHITESPACE | COMMENT | ATTRIBUTE | SKIPPED)
    }

    pub fn is_keyword(self) -> bool {
        (self as usize) < SyntaxKind::KEYWORDS.len()
    }

    pub(crate) fn is_literal(self) -> bool {
        use SyntaxKind::*;
        matches!(self, INT | FLOAT | CHAR | STRING | TRUE_KW | FALSE_KW)
    }

    /// Whether this token starts an expression that could be taken for an argument.
    pub(crate) fn starts_operand(self) -> bool {
        use SyntaxKind::*;
        self.is_literal()
            || matches!(self, IDENT | UPPER_IDENT | UNDERSCORE | PREFIX_OP | BEGIN_KW)
            || matches!(self, L_PAREN | L_BRACKET | L_ARRAY | L_BRACE)
    }

    pub(crate) fn ends_expression(self) -> bool {
        use SyntaxKind::*;
        self.is_literal()
            || matches!(self, IDENT | UPPER_IDENT | UNDERSCORE | END_KW | DONE_KW)
            || matches!(self, R_PAREN | R_BRACKET | R_ARRAY | R_BRACE)
    }

    /// Whether a definition can start with this token.
    pub(crate) fn starts_definition(self) -> bool {
        use SyntaxKind::*;
        matches!(
            self,
            LET_KW
                | TYPE_KW
                | EXCEPTION_KW
                | OPEN_KW
                | EXTERNAL_KW
                | MODULE_KW
                | CLASS_KW
                | INCLUDE_KW
        )
    }
}
