(* An interpreter for a small language with closures. *)

type expr =
  | Int of int
  | Var of string
  | Add of expr * expr
  | IfZero of expr * expr * expr
  | Let of string * expr * expr
  | Fun of string * expr
  | App of expr * expr

type value = Number of int | Closure of string * expr * env
and env = (string * value) list

exception Stuck of string

let number = function Number n -> n | Closure _ -> raise (Stuck "expected a number")

let rec eval (env : env) = function
  | Int n -> Number n
  | Var x -> (try List.assoc x env with Not_found -> raise (Stuck ("unbound " ^ x)))
  | Add (a, b) -> Number (number (eval env a) + number (eval env b))
  | IfZero (test, yes, no) -> eval env (if number (eval env test) = 0 then yes else no)
  | Let (x, value, body) -> eval ((x, eval env value) :: env) body
  | Fun (x, body) -> Closure (x, body, env)
  | App (f, argument) ->
    match eval env f with
    | Closure (x, body, captured) -> eval ((x, eval env argument) :: captured) body
    | Number _ -> raise (Stuck "expected a function")

let add_d = Let ("d", Int 2, Fun ("x", Add (Var "x", Var "d")))
let closure = eval [] add_d
let lexical = eval [] (Let ("f", add_d, Let ("d", Int 1, App (Var "f", Int 2))))
(* => Number 4 *)
let stuck = match eval [] (Var "y") with _ -> "no" | exception Stuck why -> why
