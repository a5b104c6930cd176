(* Homework 2: lists and an evaluator *)

let rec length (l : 'a list) : int =
  match l with
  | [] -> 0
  | _ :: t -> 1 + length t

let rec sum = function
  | [] -> 0
  | h :: t -> h + sum t

let product l = List.fold_left ( * ) 1 l

let rec rev_app l acc =
  match l with
  | [] -> acc
  | x :: xs -> rev_app xs (x :: acc)

type expr =
  | Num of int
  | Add of expr * expr
  | Mul of expr * expr
  | Neg of expr

let rec eval e =
  match e with
  | Num n -> n
  | Add (a, b) -> eval a + eval b
  | Mul (a, b) ->
      let x = eval a in
      let y = eval b in
      x * y
  | Neg a -> - (eval a)

let rec fact n =
  if n = 0 then 1
  else n * fact (n - 1)

let test = eval (Add (Num 1, Mul (Num 2, Num 3)))
let total = sum [1; 2; 3]
let big = fact 5
