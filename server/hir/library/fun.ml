(* Functions on functions. *)

exception Finally_raised of exn

(** The argument itself. *)
let id x = x

(** [const x] is the function that always gives [x]. *)
let const x _ = x

(** [flip f x y] is [f y x]. *)
let flip f x y = f y x

(** The test that holds where this one does not. *)
let negate test x = not (test x)
