//! The formatter's layouts, and its seeded properties.

use expect_test::expect;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::properties::token_soup;
use crate::{Parse, SyntaxKind, format};

fn formatted(text: &str) -> String {
    format::apply(text, &format::format(text, &Parse::new(text), |_| true))
}

#[test]
fn definitions_and_control() {
    expect![[r#"
        open! List

        type ('a, 'b) t = A | B of 'a * ('a, 'b) t
        and r = { mutable x : int -> int; y : 'a list }

        exception E of string

        let rec len = function
          | [] -> 0
          | _ :: t -> 1 + len t

        let f x =
          let y = x * 2
          and z = -x in
          let g a =
            match a with
            | Some b when b > 0 -> (
                match b with
                | 1 -> 2
                | _ -> 3)
            | None | Some _ -> 0
          in
          if y > z then (
            print_int y;
            g None)
          else if y = z then begin
            r := !r + 1;
            0
          end
          else try g (Some 1) with E _ -> 0

        let () =
          for i = 1 to 3 do
            while a.(i) < 3 do
              a.(i) <- a.(i) + 1
            done
          done;;

        (λx y. x) (\z. z) 0x1F ( * );;
    "#]].assert_eq(&formatted(
        "open!  List type('a,'b)t=A|B of 'a*('a,'b)t\nand r={mutable x:int->int;y:'a list;}\n\
        exception E of string let rec len=function[]->0\n|_::t->1+len t\n\
        let f x=let y=x*2 and z= - x in let g a=match a with\nSome b when b>0->(match b with 1->2\n|_->3)\
        \n|None|Some _->0 in if y>z then(print_int y;g None)else if y=z then begin r:= !r+1;0 end else try g(Some 1)with E _->0\n\
        let ()=for i=1 to 3 do while a.(i)<3 do a.(i)<-a.(i)+1 done done;;(λx y.x)(\\z.z)0x1F( * );;",
    ));
}

#[test]
fn long_lines_break() {
    expect![[r#"
        let total =
          List.fold_left
            (fun accumulated element -> accumulated + weight_of element * 2)
            0 all_the_elements

        let () =
          List.iter (fun element ->
              print_endline (describe_at_length element ^ a_rather_long_suffix));
          elements
          |> List.filter is_interesting
          |> List.map describe_at_length
          |> List.iter print_endline

        let r =
          {
            origin with
            a_long_field_name = compute_something 1 2 3;
            another_long_field_name = [ 1; 2 ];
          }

        let primes =
          [
            2; 3; 5; 7; 11; 13; 17; 19; 23; 29; 31; 37; 41; 43; 47; 53; 59; 61; 67; 71;
            73; 79; 83; 89; 97; 101; 103;
          ]

        let ok =
          if
            the_first_long_condition holds_here && the_second_long_condition holds_there
            || otherwise
          then 1
          else 2
    "#]].assert_eq(&formatted(
        "let total = List.fold_left (fun accumulated element -> accumulated + weight_of element * 2) 0 all_the_elements\n\
        let () = List.iter (fun element -> print_endline (describe_at_length element ^ a_rather_long_suffix)) ;\
        elements |> List.filter is_interesting |> List.map describe_at_length |> List.iter print_endline\n\
        let r = { origin with a_long_field_name = compute_something 1 2 3; another_long_field_name = [ 1; 2 ] }\n\
        let primes = [2;3;5;7;11;13;17;19;23;29;31;37;41;43;47;53;59;61;67;71;73;79;83;89;97;101;103]\n\
        let ok = if the_first_long_condition holds_here && the_second_long_condition holds_there || otherwise then 1 else 2",
    ));
}

#[test]
fn comments_stay_with_their_code() {
    expect![[r#"
        (** Doubles. *)
        let [@inline] f x = 2 * x;; (* => <fun> *)

        f 2;; (* => 4 *)

        let g x = (* why *)
          (* first *)
          let y = (* inline *) x in (* y *)

          match y with
          (* zero *)
          | 0 ->
              [
                1; (* one *)
                2; (* two *)
                (* no more *)
              ]
          | _ -> [] (* rest *)
          (* two
             lines *)
    "#]]
    .assert_eq(&formatted(
        "\n\n(** Doubles. *)\nlet[@inline] f x=2*x;;   (* => <fun> *)\n\n\n\nf 2;;(* => 4 *)\n\
        let g x=(* why *)\n(* first *)\nlet y=(* inline *)x in(* y *)\n\nmatch y with\n(* zero *)\n\
        0->[1;(* one *)\n2(* two *)\n(* no more *)\n]\n|_->[](* rest *)\n  (* two\n     lines *)",
    ));
}

#[test]
fn broken_and_unsupported_phrases_are_left_alone() {
    let (broken, module) = ("\nlet  b=(1+", "\nmodule M=struct  let x=1 end");
    assert_eq!(
        formatted(&format!("let a=1{broken}\nlet c=2{module}")),
        format!("let a = 1{broken}\nlet c = 2{module}")
    );
}

#[test]
fn long_chains_are_formatted_and_deep_nests_are_left_alone() {
    let check = || {
        for (link, end) in
            [("1+", "1"), ("x::", "[]"), ("let x=1 in ", "x"), ("if a then b else ", "c")]
        {
            let text = format!("let a={}{end}", link.repeat(8_000));
            assert!(formatted(&text).lines().all(|line| line.len() <= 80), "{link}");
        }
        let list = formatted(&format!("[{}]", "1;".repeat(100_000)));
        assert!(list.lines().all(|line| line.len() <= 80));
        let deep = format!("let a={}1{}\n", "(".repeat(24_000), ")".repeat(24_000));
        assert_eq!(formatted(&deep), deep);
    };
    let thread = std::thread::Builder::new().stack_size(crate::THREAD_STACK_SIZE);
    thread.spawn(check).unwrap().join().unwrap();
}

/// `E` is an expression, and `P` a pattern.
const FORMS: &[&str] = &[
    "( E )",
    "( E : int list -> 'a * t )",
    "E + E",
    "E :: E",
    "E && E",
    "E |> E",
    "r := E",
    "( E , E )",
    "f ( E ) ( E )",
    "Some ( E )",
    "- E",
    "! ( E )",
    "[ ( E ) ; E ]",
    "[| ( E ) ; |]",
    "{ r with a = ( E ) ; b }",
    "( E ) . a . ( E )",
    "( a . b <- E )",
    "( E ; E )",
    "begin E end",
    "if E then ( E ) else E",
    "if E then E",
    "let P = E in E",
    "let rec f x ( P ) : t = E and g = E in E",
    "let open List in E",
    "List . ( E )",
    "fun x ( P ) -> E",
    "λ x y . E",
    "f ( fun x -> E )",
    "function P -> E",
    "( rec f = E )",
    "match E with P when ( E ) -> E | P -> E",
    "try E with | P -> E",
    "assert ( E )",
    "lazy ( E )",
    "for i = E to E do E done",
    "while E do E done",
];
const LEAVES: &[&str] = &[
    "x",
    "1",
    "2.",
    "'c'",
    "\"a\nb\"",
    "( )",
    "[ ]",
    "( * )",
    "List . map",
    "a_long_name_that_fills_the_line",
];
const PATTERNS: &[&str] = &[
    "x",
    "_",
    "- 1",
    "Some ( a , b )",
    "h :: t",
    "A | B",
    "{ a ; b = [ c ] ; _ }",
    "( 'a' .. 'z' as c )",
];
const SPACES: &[&str] =
    &[" (* a *) ", " (* 합 *)\n", "\n(* c *)\n", "\n (* d\n  e *) ", " [@f] ", "\n\n", "\n   "];

/// A program that is valid more often than not, with comments and line breaks anywhere.
fn program() -> impl Strategy<Value = String> {
    let expr = select(LEAVES).prop_map(str::to_owned).prop_recursive(4, 40, 3, |inner| {
        (select(FORMS), prop::collection::vec(inner, 3), select(PATTERNS)).prop_map(
            |(form, exprs, pattern)| {
                let mut exprs = exprs.iter().cycle();
                let fill = |word| match word {
                    "E" => exprs.next().unwrap(),
                    "P" => pattern,
                    word => word,
                };
                form.split(' ').map(fill).collect::<Vec<_>>().join(" ")
            },
        )
    });
    let space = prop_oneof![12 => Just(" "), 1 => select(SPACES)];
    (expr.clone(), expr, prop::collection::vec(space, 97)).prop_map(|(first, second, spaces)| {
        let text = format!(
            "type t = | A of int * t | B and u = {{ a : t ; }} let v = {first} ;; {second}"
        );
        text.split(' ').zip(spaces.iter().cycle()).flat_map(|(word, space)| [word, space]).collect()
    })
}

/// The nodes and the tokens, comments among them, but for those that only separate.
fn skeleton(text: &str) -> Vec<String> {
    let elements = Parse::new(text).tree().descendants_with_tokens();
    let kept = elements.filter(|it| {
        !matches!(it.kind(), SyntaxKind::WHITESPACE | SyntaxKind::PIPE | SyntaxKind::SEMI)
    });
    let (nodes, tokens): (Vec<_>, Vec<_>) = kept.partition(|it| it.as_node().is_some());
    let nodes = nodes.iter().map(|it| format!("{:?} {}", it.kind(), it.ancestors().count()));
    nodes.chain(tokens.iter().map(ToString::to_string)).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn formatting_is_idempotent_and_keeps_the_tree_and_the_comments(text in prop_oneof![program(), token_soup(40)]) {
        let once = formatted(&text);
        prop_assert_eq!(skeleton(&once), skeleton(&text));
        prop_assert_eq!(formatted(&once), once);
    }

    /// Leaving every phrase alone would pass the test above.
    #[test]
    fn every_valid_phrase_is_formatted(text in program()) {
        if Parse::new(&text).phrases().iter().all(|it| it.errors().is_empty()) {
            let once = formatted(&text.replace(' ', " \t"));
            let tokens = Parse::new(&once).tree().descendants_with_tokens().filter_map(|it| it.into_token());
            let mut inner_spaces = tokens.filter(|it| it.kind() == SyntaxKind::WHITESPACE && it.parent().unwrap().kind() != SyntaxKind::PHRASE);
            prop_assert!(inner_spaces.all(|it| !it.text().contains('\t')), "{}", once);
        }
    }
}
