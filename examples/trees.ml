(* Binary search trees, with everything built on one fold. *)

type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree

let rec insert x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (left, y, right) when x < y -> Node (insert x left, y, right)
  | Node (left, y, right) when x > y -> Node (left, y, insert x right)
  | unchanged -> unchanged

let of_list items = List.fold_left (Fun.flip insert) Leaf items

let rec fold node leaf = function
  | Leaf -> leaf
  | Node (left, x, right) -> node (fold node leaf left) x (fold node leaf right)

let height tree = fold (fun left _ right -> 1 + max left right) 0 tree
let to_list tree = fold (fun left x right -> left @ x :: right) [] tree
let mirror tree = fold (fun left x right -> Node (right, x, left)) Leaf tree

let small = of_list [2; 3; 1]
let sorted = to_list (of_list ["pear"; "fig"; "apple"; "fig"])
(* => ["apple"; "fig"; "pear"] *)
let worst_height = height (of_list (List.init 100 Fun.id)) (* => 100 *)

let () = assert (mirror (mirror small) = small)
