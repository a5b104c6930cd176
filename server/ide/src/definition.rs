//! Go to definition.

use hir::Database;
use syntax::{TextRange, TextSize};

use crate::symbol::Symbol;

/// The binder of the name at `offset`, unless it is in the library.
pub fn definition(db: &Database, offset: TextSize) -> Option<TextRange> {
    db.file_range(Symbol::at(db, offset)?.binder(db)?)
}

#[cfg(test)]
mod tests {
    use crate::fixture::Fixture;

    #[track_caller]
    fn check(text: &str, expected: &str) {
        let fixture = Fixture::new(text);
        assert_eq!(fixture.marked(super::definition(&fixture.db, fixture.offset())), expected);
    }

    #[test]
    fn goes_to_the_binder_in_scope() {
        check("let x = 1 in let x = x$0 in x", "let «x» = 1 in let x = x in x");
        check("let x = 1\nlet x = 2\nlet y = $0x", "let x = 1\nlet «x» = 2\nlet y = x");
        check("let rec f n = $0f n", "let rec «f» n = f n");
        check("let ( +! ) a = a;; 1 $0+! 2", "let «( +! )» a = a;; 1 +! 2");
        check("type t = A | B;; $0B", "type t = A | «B»;; B");
        check("let a = (1 +\nlet b = $0a", "let «a» = (1 +\nlet b = a");
        check("$0succ 1", "succ 1");
    }
}
