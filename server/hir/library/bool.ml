(* Booleans. *)

type t = bool

(** The same as [Stdlib.not]. *)
external not : bool -> bool = "not"

(** The same as Stdlib's [&&]. *)
external ( && ) : bool -> bool -> bool = "and"

(** The same as Stdlib's [||]. *)
external ( || ) : bool -> bool -> bool = "or"

(** Whether two booleans are equal. *)
external equal : bool -> bool -> bool = "equal"

(** -1, 0 or 1, as the first is before, equal to or after the second. *)
external compare : bool -> bool -> int = "compare"

(** The same as [Stdlib.string_of_bool]. *)
let to_string = Stdlib.string_of_bool

(** 1 for [true] and 0 for [false]. *)
let to_int b = if b then 1 else 0

(** 1. for [true] and 0. for [false]. *)
let to_float b = if b then 1. else 0.
