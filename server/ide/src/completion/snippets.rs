//! Templates for whole constructs. None has a keyword for its label, since Enter after a keyword
//! must start a new line.

use hir::Database;

use super::keywords::{can_start_definition, can_start_expression};
use super::place::Place;

#[derive(Debug)]
pub struct Snippet {
    pub label: &'static str,
    pub description: &'static str,
    /// With the protocol's tab stops: `${1:name}`, and `$0` for the last.
    pub body: &'static str,
}

const LET_REC: Snippet = Snippet {
    label: "letrec",
    description: "A recursive function",
    body: "let rec ${1:name} ${2:argument} =\n\t$0",
};

const VARIANT: Snippet = Snippet {
    label: "typevariant",
    description: "A variant type",
    body: "type ${1:name} =\n\t| ${2:Leaf}\n\t| ${3:Node} of $0",
};

const SETTINGS: Snippet = Snippet {
    label: "nanocaml",
    description: "This file's semantics",
    body: "(* nanocaml: ${1|scope=dynamic,strategy=name,strategy=need,strategy=normal,model=subst,order=right|} *)\n$0",
};

const EXPRESSIONS: &[Snippet] = &[
    Snippet {
        label: "letin",
        description: "A local binding",
        body: "let ${1:name} = ${2:value} in\n$0",
    },
    Snippet { label: "funarrow", description: "A function", body: "fun ${1:x} -> $0" },
    Snippet { label: "lambda", description: "A λ-term", body: "λ${1:x}. $0" },
    Snippet {
        label: "ifthen",
        description: "A conditional",
        body: "if ${1:condition} then $2 else $0",
    },
    Snippet {
        label: "matchwith",
        description: "A case analysis",
        body: "match ${1:value} with\n| ${2:pattern} -> $3\n| ${4:_} -> $0",
    },
    Snippet {
        label: "matchlist",
        description: "The two cases of a list",
        body: "match ${1:list} with\n| [] -> $2\n| ${3:first} :: ${4:rest} -> $0",
    },
    Snippet {
        label: "trywith",
        description: "An exception handler",
        body: "try $1 with\n| ${2:Not_found} -> $0",
    },
];

/// Those that can stand at `place`.
pub(super) fn at(db: &Database, place: &Place) -> Vec<&'static Snippet> {
    let starts_expression = can_start_expression(place);
    let starts_definition = can_start_definition(db, place);
    let mut snippets = Vec::new();
    if starts_expression {
        snippets.extend(EXPRESSIONS);
    }
    if starts_expression || starts_definition {
        snippets.push(&LET_REC);
    }
    if starts_definition {
        snippets.push(&VARIANT);
    }
    if place.nesting.last.is_none() {
        snippets.push(&SETTINGS);
    }
    snippets
}
