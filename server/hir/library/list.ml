(* Lists. *)

type 'a t = 'a list

(** The number of items. *)
let length items =
  let rec count n = function [] -> n | _ :: rest -> count (n + 1) rest in
  count 0 items

(** The first item. Fails on the empty list. *)
let hd = function [] -> failwith "hd" | first :: _ -> first

(** All but the first item. Fails on the empty list. *)
let tl = function [] -> failwith "tl" | _ :: rest -> rest

(** The results of a function on each item, in order. *)
let rec map f = function
  | [] -> []
  | item :: rest ->
    let result = f item in
    result :: map f rest

(** [fold_left f a [x; y]] is [f (f a x) y]. *)
let rec fold_left f acc = function
  | [] -> acc
  | item :: rest -> fold_left f (f acc item) rest
