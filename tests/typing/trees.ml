(* Binary search trees (no duplicates),
   and what they are good for *)

type 'a tree =
  | Leaf
  | Node of 'a tree * 'a * 'a tree

exception Empty

let rec insert x t =
  match t with
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (l, v, r) ->
      if x < v then
        Node (insert x l, v, r)
      else if x > v then
        Node (l, v, insert x r)
      else t

let rec smallest = function
  | Leaf -> raise Empty
  | Node (Leaf, v, _) -> v
  | Node (l, _, _) -> smallest l

let to_list tree =
  let rec go n acc =
    match n with
    | Leaf -> acc
    | Node (l, v, r) -> go l (v :: go r acc)
  in
  go tree []

let sort items =
  items
  |> List.fold_left (fun t x -> insert x t) Leaf
  |> to_list

let least =
  try
    smallest Leaf
  with Empty -> 0

let sorted = sort [3; 1; 2] (* => [1; 2; 3] *)
