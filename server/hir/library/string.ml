(* Strings: immutable sequences of bytes. *)

type t = string

(** The number of bytes. *)
external length : string -> int = "string_length"

(** The character at an index, counted from 0. Also written [s.[i]]. *)
external get : string -> int -> char = "string_get"
