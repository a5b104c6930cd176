(* Exceptions as text. *)

type t = exn

external _plain : exn -> string = "exception_to_string"

let _at (file, line, column) width what =
  Printf.sprintf "File \"%s\", line %d, characters %d-%d: %s" file line column (column + width) what

(** An exception as text. An argument that is no number or string shows as [_]. *)
let rec to_string = function
  | Out_of_memory -> "Out of memory"
  | Stack_overflow -> "Stack overflow"
  | Match_failure place -> _at place 5 "Pattern matching failed"
  | Assert_failure place -> _at place 6 "Assertion failed"
  | Undefined_recursive_module place -> _at place 6 "Undefined recursive module"
  | Fun.Finally_raised inner -> "Fun.Finally_raised: " ^ to_string inner
  | other -> _plain other
