(* Arrays: fixed in length, with elements that can be replaced. *)

type 'a t = 'a array

(** The number of elements. *)
external length : 'a array -> int = "array_length"

(** The element at an index, counted from 0. Also written [a.(i)]. *)
external get : 'a array -> int -> 'a = "array_get"

(** Replaces the element at an index. Also written [a.(i) <- x]. *)
external set : 'a array -> int -> 'a -> unit = "array_set"

(** [make n x] is an array that holds [x], [n] times. *)
external make : int -> 'a -> 'a array = "array_make"

(** An array of the items of a list. *)
external of_list : 'a list -> 'a array = "array_of_list"
