(* The type that has one value. *)

type t = unit

(** Whether two units are equal. *)
external equal : t -> t -> bool = "equal"

(** -1, 0 or 1, as the first is before, equal to or after the second. *)
external compare : t -> t -> int = "compare"

(** The text ["()"]. *)
let to_string (() : t) = "()"
