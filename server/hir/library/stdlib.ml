(* What every file can use without an `open`. *)

(* Types. The constructors of bool, unit and list are part of the syntax. *)

type int
type float
type char
type string
type bool
type unit
type exn
type 'a list
type 'a array
type 'a lazy_t
type 'a option = None | Some of 'a
type ('a, 'b) result = Ok of 'a | Error of 'b
type 'a ref = { mutable contents : 'a }
type out_channel
type ('a, 'b, 'c, 'd, 'e, 'f) format6
type ('a, 'b, 'c, 'd) format4 = ('a, 'b, 'c, 'c, 'c, 'd) format6
type ('a, 'b, 'c) format = ('a, 'b, 'c, 'c) format4

(* Exceptions *)

exception Match_failure of (string * int * int)
exception Assert_failure of (string * int * int)
exception Invalid_argument of string
exception Failure of string
exception Not_found
exception Out_of_memory
exception Stack_overflow
exception Sys_error of string
exception End_of_file
exception Division_by_zero
exception Exit

(** Stops the computation with an exception, which a [try] can catch. *)
external raise : exn -> 'a = "raise"

(** Raises [Failure] with a message. *)
let failwith message = raise (Failure message)

(** Raises [Invalid_argument] with a message. *)
let invalid_arg message = raise (Invalid_argument message)

(* Comparison *)

(** Whether two values have the same structure. *)
external ( = ) : 'a -> 'a -> bool = "equal"

(** Whether two values differ in structure. *)
external ( <> ) : 'a -> 'a -> bool = "not_equal"

(** Whether the first value comes before the second. *)
external ( < ) : 'a -> 'a -> bool = "less"

(** Whether the first value comes after the second. *)
external ( > ) : 'a -> 'a -> bool = "greater"

(** Whether the first value comes before the second or equals it. *)
external ( <= ) : 'a -> 'a -> bool = "less_equal"

(** Whether the first value comes after the second or equals it. *)
external ( >= ) : 'a -> 'a -> bool = "greater_equal"

(** -1, 0 or 1, as the first value is before, equal to or after the second. *)
external compare : 'a -> 'a -> int = "compare"

(** Whether both are the very same value in memory. *)
external ( == ) : 'a -> 'a -> bool = "same"

(** Whether the two are separate values in memory. *)
external ( != ) : 'a -> 'a -> bool = "not_same"

(** The smaller of two values. *)
let min a b = if a <= b then a else b

(** The larger of two values. *)
let max a b = if a >= b then a else b

(* Booleans *)

(** The opposite of a boolean. *)
external not : bool -> bool = "not"

(** Whether both hold. The right side runs only if the left is true. *)
external ( && ) : bool -> bool -> bool = "and"

(** Whether either holds. The right side runs only if the left is false. *)
external ( || ) : bool -> bool -> bool = "or"

(** The old name of [&&]. *)
external ( & ) : bool -> bool -> bool = "and"

(** The old name of [||]. *)
external ( or ) : bool -> bool -> bool = "or"

(* Integers *)

(** The sum of two integers. *)
external ( + ) : int -> int -> int = "add"

(** The difference of two integers. *)
external ( - ) : int -> int -> int = "subtract"

(** The product of two integers. *)
external ( * ) : int -> int -> int = "multiply"

(** The quotient of two integers, rounded towards zero. *)
external ( / ) : int -> int -> int = "divide"

(** The remainder of a division, with the sign of the left side. *)
external ( mod ) : int -> int -> int = "modulo"

(** The negative of an integer, usually written [- n]. *)
external ( ~- ) : int -> int = "negate"

(** The integer itself, usually written [+ n]. *)
external ( ~+ ) : int -> int = "identity"

(** The next integer. *)
external succ : int -> int = "succ"

(** The previous integer. *)
external pred : int -> int = "pred"

(** An integer without its sign. *)
let abs n = if n >= 0 then n else -n

(** The largest integer. *)
let max_int = 4611686018427387903

(** The smallest integer. *)
let min_int = -4611686018427387904

(* Floats *)

(** The sum of two floats. *)
external ( +. ) : float -> float -> float = "float_add"

(** The difference of two floats. *)
external ( -. ) : float -> float -> float = "float_subtract"

(** The product of two floats. *)
external ( *. ) : float -> float -> float = "float_multiply"

(** The quotient of two floats. *)
external ( /. ) : float -> float -> float = "float_divide"

(** The negative of a float, usually written [-. x]. *)
external ( ~-. ) : float -> float = "float_negate"

(** The float itself, usually written [+. x]. *)
external ( ~+. ) : float -> float = "identity"

(** An integer as a float. *)
external float_of_int : int -> float = "float_of_int"

(* Strings *)

(** Two strings, joined. *)
external ( ^ ) : string -> string -> string = "string_append"

(** An integer in decimal digits. *)
external string_of_int : int -> string = "string_of_int"

(** ["true"] or ["false"]. *)
let string_of_bool b = if b then "true" else "false"

(* Pairs and lists *)

(** The first part of a pair. *)
external fst : 'a * 'b -> 'a = "first"

(** The second part of a pair. *)
external snd : 'a * 'b -> 'b = "second"

(** The items of one list, then those of another. *)
external ( @ ) : 'a list -> 'a list -> 'a list = "list_append"

(* Functions *)

(** [x |> f] is [f x]. *)
let ( |> ) x f = f x

(** [f @@ x] is [f x]. *)
let ( @@ ) f x = f x

(** Throws a value away. *)
external ignore : 'a -> unit = "ignore"

(* References *)

(** A new cell that holds a value. *)
external ref : 'a -> 'a ref = "ref"

(** What a cell holds now. *)
external ( ! ) : 'a ref -> 'a = "deref"

(** Puts a new value in a cell. *)
external ( := ) : 'a ref -> 'a -> unit = "assign"

(** Adds 1 to what a cell holds. *)
external incr : int ref -> unit = "increment"

(** Takes 1 from what a cell holds. *)
external decr : int ref -> unit = "decrement"

(* Output *)

(** Prints a string. *)
external print_string : string -> unit = "print_string"

(** Prints an integer. *)
let print_int n = print_string (string_of_int n)

(** Ends the line of output. *)
let print_newline () = print_string "\n"

(** Prints a string and ends the line. *)
let print_endline text = print_string text; print_newline ()

(* For the library's own code that no type describes, such as Printf. *)
external _cast : 'a -> 'b = "identity"
