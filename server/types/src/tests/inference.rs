//! Types as OCaml 4.13.1 gives them.

use expect_test::expect;

use super::check;

#[test]
fn let_is_polymorphic() {
    check(
        "let compose f g x = f (g x)
         let pair = let id x = x in (id 1, id 'c')
         let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1)
         let both = match fun x -> x with f -> (f 1, f true)
         let never () = assert false
         let named (x : 'b) y = (x, y)
         let drop = function None as none -> none | Some _ -> None
         let split ([] as empty) = (1 :: empty, true :: empty)
         ;; rec f = λn. if n = 0 then [] else n :: f (n - 1)",
        expect![[r#"
            compose : ('a -> 'b) -> ('c -> 'a) -> 'c -> 'b
            pair : int * char
            even : int -> bool
            odd : int -> bool
            both : int * bool
            never : unit -> 'a
            named : 'b -> 'a -> 'b * 'a
            drop : 'a option -> 'b option
            warning[missing-case]
            split : 'a list -> int list * bool list
            - : int -> int list
        "#]],
    );
}

#[test]
fn weak_variables_last_until_a_phrase_fixes_them() {
    check(
        "let r = ref [] let alias = r let general = List.map (fun x -> x) [];;
         r := [[]];; alias;; r := [[1]; true];; alias := [[1]];; !r;; r := [['c']];;
         let named : 'a list ref = ref [] let partial = List.map (fun x -> x)
         type late = Late let _ = partial [Late]",
        expect![[r#"
            r : '_weak1 list ref
            alias : '_weak1 list ref
            general : 'a list
            - : unit
            - : '_weak2 list list ref
            error[type-mismatch]
            - : unit
            - : int list list
            error[type-mismatch]
            named : '_a list ref
            partial : '_weak3 list -> '_weak3 list
            type late = Late
            error[type-mismatch]
        "#]],
    );
}
