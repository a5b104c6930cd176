(* Variants: a search tree, and an evaluator for expression trees. *)
type tree = Leaf | Node of tree * int * tree

let rec insert x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (l, v, r) as t ->
    if x < v then Node (insert x l, v, r)
    else if x > v then Node (l, v, insert x r)
    else t

let rec total = function Leaf -> 0 | Node (l, v, r) -> total l + v + total r

let rec fill n seed t =
  if n = 0 then t
  else fill (n - 1) (((seed * 1103) + 12345) mod 100003) (insert seed t)

type expr =
  | Num of int
  | Var
  | Add of expr * expr
  | Sub of expr * expr
  | Mul of expr * expr
  | Neg of expr
  | IfZero of expr * expr * expr

let rec build depth k =
  if depth = 0 then if k mod 2 = 0 then Var else Num k
  else
    let next = build (depth - 1) in
    match k mod 5 with
    | 0 -> Add (next (k + 1), next (k + 2))
    | 1 -> Sub (next (k + 3), next (k + 1))
    | 2 -> Mul (next (k + 1), next (k + 4))
    | 3 -> Neg (next (k + 2))
    | _ -> IfZero (next (k + 1), next (k + 2), next (k + 3))

let rec value x = function
  | Num n -> n
  | Var -> x
  | Add (a, b) -> value x a + value x b
  | Sub (a, b) -> value x a - value x b
  | Mul (a, b) -> value x a * value x b mod 10007
  | Neg a -> -value x a
  | IfZero (c, a, b) -> if value x c = 0 then value x a else value x b

let () =
  let sum = ref 0 and formula = build 12 0 in
  for round = 1 to 40 do
    sum := !sum + total (fill 10_000 round Leaf)
  done;
  for x = 1 to 3000 do
    sum := !sum + value x formula
  done;
  print_int !sum;
  print_newline ()
