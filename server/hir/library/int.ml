(* Integers, under names rather than operators. *)

type t = int

(** The number 0. *)
let zero = 0

(** The number 1. *)
let one = 1

(** The number -1. *)
let minus_one = -1

(** The same as [~-]. *)
external neg : int -> int = "negate"

(** The same as [+]. *)
external add : int -> int -> int = "add"

(** The same as [-]. *)
external sub : int -> int -> int = "subtract"

(** The same as [*]. *)
external mul : int -> int -> int = "multiply"

(** The same as [/]. *)
external div : int -> int -> int = "divide"

(** The same as [mod]. *)
external rem : int -> int -> int = "modulo"

(** The same as [land]. *)
external logand : int -> int -> int = "bit_and"

(** The same as [lor]. *)
external logor : int -> int -> int = "bit_or"

(** The same as [lxor]. *)
external logxor : int -> int -> int = "bit_xor"

(** The same as [lsl]. *)
external shift_left : int -> int -> int = "shift_left"

(** The same as [asr]. *)
external shift_right : int -> int -> int = "shift_right_signed"

(** The same as [lsr]. *)
external shift_right_logical : int -> int -> int = "shift_right"

(** The same as [Stdlib.succ]. *)
let succ = Stdlib.succ

(** The same as [Stdlib.pred]. *)
let pred = Stdlib.pred

(** The same as [Stdlib.abs]. *)
let abs = Stdlib.abs

(** The same as [Stdlib.max_int]. *)
let max_int = Stdlib.max_int

(** The same as [Stdlib.min_int]. *)
let min_int = Stdlib.min_int

(** The same as [Stdlib.lnot]. *)
let lognot = Stdlib.lnot

(** The same as [Stdlib.float_of_int]. *)
let to_float = Stdlib.float_of_int

(** The same as [Stdlib.int_of_float]. *)
let of_float = Stdlib.int_of_float

(** The same as [Stdlib.string_of_int]. *)
let to_string = Stdlib.string_of_int

(** Whether two integers are equal. *)
external equal : int -> int -> bool = "equal"

(** -1, 0 or 1, as the first is before, equal to or after the second. *)
external compare : int -> int -> int = "compare"

(** The smaller of two integers. *)
let min (a : int) b = Stdlib.min a b

(** The larger of two integers. *)
let max (a : int) b = Stdlib.max a b
