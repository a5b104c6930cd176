(* Characters: single bytes. *)

type t = char

(** The code of a character, from 0 to 255. *)
external code : char -> int = "char_code"

(** The character that has a code, which is not checked. *)
external unsafe_chr : int -> char = "char_of_code"

(** The character that has a code from 0 to 255. *)
let chr n = if n < 0 || n > 255 then invalid_arg "Char.chr" else unsafe_chr n

(** A character as it is written between single quotes. *)
external escaped : char -> string = "char_escaped"

let _shift c distance = unsafe_chr (code c + distance)

(** The small letter for one of A to Z. Any other character stays. *)
let lowercase_ascii c = match c with 'A' .. 'Z' -> _shift c 32 | _ -> c

(** The capital letter for one of a to z. Any other character stays. *)
let uppercase_ascii c = match c with 'a' .. 'z' -> _shift c (-32) | _ -> c

(** The old form of [lowercase_ascii], which also knows the letters of Latin-1. *)
let lowercase c =
  match c with '\192' .. '\214' | '\216' .. '\222' -> _shift c 32 | _ -> lowercase_ascii c

(** The old form of [uppercase_ascii], which also knows the letters of Latin-1. *)
let uppercase c =
  match c with '\224' .. '\246' | '\248' .. '\254' -> _shift c (-32) | _ -> uppercase_ascii c

(** The difference of the codes of two characters. *)
let compare (a : t) (b : t) = code a - code b

(** Whether two characters are the same. *)
external equal : t -> t -> bool = "equal"
