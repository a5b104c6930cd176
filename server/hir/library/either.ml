(* A value of one of two types. *)

type ('a, 'b) t = Left of 'a | Right of 'b

(** [left x] is [Left x]. *)
let left x = Left x

(** [right x] is [Right x]. *)
let right x = Right x

(** Whether the value is a [Left]. *)
let is_left = function Left _ -> true | Right _ -> false

(** Whether the value is a [Right]. *)
let is_right = function Left _ -> false | Right _ -> true

(** What a [Left] holds, or [None]. *)
let find_left = function Left x -> Some x | Right _ -> None

(** What a [Right] holds, or [None]. *)
let find_right = function Left _ -> None | Right x -> Some x

(** Applies a function inside a [Left]. *)
let map_left f = function Left x -> Left (f x) | Right x -> Right x

(** Applies a function inside a [Right]. *)
let map_right f = function Left x -> Left x | Right x -> Right (f x)
