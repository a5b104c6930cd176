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
type[@abstract] in_channel = { _source : int }
type[@abstract] out_channel = { _descriptor : int }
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
exception Sys_blocked_io
exception Undefined_recursive_module of (string * int * int)
exception Exit

(** Stops the computation with an exception, which a [try] can catch. *)
external raise : exn -> 'a = "raise"

(** The same as [raise]. *)
external raise_notrace : exn -> 'a = "raise"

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

(** The bits that are set in both integers. *)
external ( land ) : int -> int -> int = "bit_and"

(** The bits that are set in either integer. *)
external ( lor ) : int -> int -> int = "bit_or"

(** The bits that are set in exactly one of two integers. *)
external ( lxor ) : int -> int -> int = "bit_xor"

(** An integer with every bit flipped. *)
let lnot n = n lxor (-1)

(** [n lsl k] moves the bits of [n] left by [k] places. *)
external ( lsl ) : int -> int -> int = "shift_left"

(** [n lsr k] moves the bits of [n] right by [k] places, and fills with zeros. *)
external ( lsr ) : int -> int -> int = "shift_right"

(** [n asr k] moves the bits of [n] right by [k] places, and keeps the sign. *)
external ( asr ) : int -> int -> int = "shift_right_signed"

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

(** The same as [float_of_int]. *)
external float : int -> float = "float_of_int"

(** A float as an integer, rounded towards zero. *)
external int_of_float : float -> int = "int_of_float"

(** The same as [int_of_float]. *)
external truncate : float -> int = "int_of_float"

(** [x ** y] is [x] to the power [y]. *)
external ( ** ) : float -> float -> float = "float_power"

(** A float without its sign. *)
external abs_float : float -> float = "float_abs"

(** The first float with the sign of the second. *)
external copysign : float -> float -> float = "float_copy_sign"

(** The remainder of a division of floats, with the sign of the first. *)
external mod_float : float -> float -> float = "float_modulo"

(** The square root. *)
external sqrt : float -> float = "float_sqrt"

(** The number e raised to a power. *)
external exp : float -> float = "float_exp"

(** The natural logarithm. *)
external log : float -> float = "float_log"

(** The logarithm to base 10. *)
external log10 : float -> float = "float_log10"

(** [exp x -. 1.], accurate even near zero. *)
external expm1 : float -> float = "float_expm1"

(** [log (1. +. x)], accurate even near zero. *)
external log1p : float -> float = "float_log1p"

(** The cosine of an angle in radians. *)
external cos : float -> float = "float_cos"

(** The sine of an angle in radians. *)
external sin : float -> float = "float_sin"

(** The tangent of an angle in radians. *)
external tan : float -> float = "float_tan"

(** The angle in radians that has this cosine. *)
external acos : float -> float = "float_acos"

(** The angle in radians that has this sine. *)
external asin : float -> float = "float_asin"

(** The angle in radians that has this tangent. *)
external atan : float -> float = "float_atan"

(** The hyperbolic cosine. *)
external cosh : float -> float = "float_cosh"

(** The hyperbolic sine. *)
external sinh : float -> float = "float_sinh"

(** The hyperbolic tangent. *)
external tanh : float -> float = "float_tanh"

(** The inverse of [cosh]. *)
external acosh : float -> float = "float_acosh"

(** The inverse of [sinh]. *)
external asinh : float -> float = "float_asinh"

(** The inverse of [tanh]. *)
external atanh : float -> float = "float_atanh"

(** Rounds up to a whole number. *)
external ceil : float -> float = "float_ceil"

(** Rounds down to a whole number. *)
external floor : float -> float = "float_floor"

(** [atan2 y x] is the angle in radians of the point [(x, y)]. *)
external atan2 : float -> float -> float = "float_atan2"

(** The distance of the point [(x, y)] from the origin. *)
external hypot : float -> float -> float = "float_hypot"

(** Splits a float into a fraction and a power of two. *)
external frexp : float -> float * int = "float_frexp"

(** [ldexp x n] is [x] times 2 to the power [n]. *)
external ldexp : float -> int -> float = "float_ldexp"

(** The fractional part and the whole part. *)
external modf : float -> float * float = "float_modf"

(** The float above all others. *)
let infinity = 1. /. 0.

(** The float below all others. *)
let neg_infinity = -1. /. 0.

(** "Not a number": the float that is not equal even to itself. *)
let nan = abs_float (0. /. 0.)

(** The largest finite float. *)
let max_float = 1.7976931348623157e308

(** The smallest positive float that has full precision. *)
let min_float = 2.2250738585072014e-308

(** The gap between [1.] and the next float. *)
let epsilon_float = 2.220446049250313e-16

type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

(** Which of the five kinds of float this is. *)
let classify_float x =
  if x <> x then FP_nan
  else if x = 0. then FP_zero
  else if abs_float x = infinity then FP_infinite
  else if abs_float x < min_float then FP_subnormal
  else FP_normal

(* Characters *)

(** The code of a character, from 0 to 255. *)
external int_of_char : char -> int = "char_code"

external _char : int -> char = "char_of_code"

(** The character that has a code from 0 to 255. *)
let char_of_int code = if code < 0 || code > 255 then invalid_arg "char_of_int" else _char code

(* Strings *)

(** Two strings, joined. *)
external ( ^ ) : string -> string -> string = "string_append"

(** An integer in decimal digits. *)
external string_of_int : int -> string = "string_of_int"

(** ["true"] or ["false"]. *)
let string_of_bool b = if b then "true" else "false"

(** A float in up to 12 digits. *)
external string_of_float : float -> string = "string_of_float"

(** The integer that a string spells. Raises [Failure] if it spells none. *)
external int_of_string : string -> int = "int_of_string"

(** The integer that a string spells, or [None]. *)
let int_of_string_opt text = try Some (int_of_string text) with Failure _ -> None

(** The float that a string spells. Raises [Failure] if it spells none. *)
external float_of_string : string -> float = "float_of_string"

(** The float that a string spells, or [None]. *)
let float_of_string_opt text = try Some (float_of_string text) with Failure _ -> None

(** The boolean that a string spells, or [None]. *)
let bool_of_string_opt = function "true" -> Some true | "false" -> Some false | _ -> None

(** The boolean that a string spells. Raises [Invalid_argument] if it spells none. *)
let bool_of_string text =
  match bool_of_string_opt text with Some b -> b | None -> invalid_arg "bool_of_string"

(* Formats, which are strings when the program runs *)

(** The text of a format. *)
external string_of_format : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> string = "identity"

(** Makes a string literal a format, so that it can be given a name. *)
external format_of_string : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) format6
  = "identity"

(* For the library's own code that no type describes, such as Printf. *)
external _cast : 'a -> 'b = "identity"

(** Two formats, joined. *)
let ( ^^ ) (first : ('a, 'b, 'c, 'd, 'e, 'f) format6) (second : ('f, 'b, 'c, 'e, 'g, 'h) format6)
  : ('a, 'b, 'c, 'd, 'g, 'h) format6 =
  _cast (string_of_format first ^ "%," ^ string_of_format second)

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

external _repeat : int -> char -> string = "string_make"

(** Prints a character. *)
let print_char c = print_string (_repeat 1 c)

(** Prints a float in up to 12 digits. *)
let print_float x = print_string (string_of_float x)

(** Ends the line of output. *)
let print_newline () = print_string "\n"

(** Prints a string and ends the line. *)
let print_endline text = print_string text; print_newline ()

(** Prints a string on standard error. *)
external prerr_string : string -> unit = "prerr_string"

(** Prints an integer on standard error. *)
let prerr_int n = prerr_string (string_of_int n)

(** Prints a character on standard error. *)
let prerr_char c = prerr_string (_repeat 1 c)

(** Prints a float on standard error. *)
let prerr_float x = prerr_string (string_of_float x)

(** Ends the line on standard error. *)
let prerr_newline () = prerr_string "\n"

(** Prints a string on standard error and ends the line. *)
let prerr_endline text = prerr_string text; prerr_newline ()

(** Standard output. *)
let stdout = { _descriptor = 1 }

(** Standard error. *)
let stderr = { _descriptor = 2 }

(** Prints a string on a channel. *)
let output_string channel text =
  if channel._descriptor = 1 then print_string text else prerr_string text

(** Prints a character on a channel. *)
let output_char channel c = output_string channel (_repeat 1 c)

(** Prints the character with this code, modulo 256, on a channel. *)
let output_byte channel code = output_char channel (_char code)

(** Sends on all output that is still held back. *)
external flush_all : unit -> unit = "flush"

(** Sends on the output that a channel still holds back. *)
let flush channel = if channel._descriptor = 1 then flush_all ()

(* Input *)

(** Standard input. *)
let stdin = { _source = 0 }

(** The next line of input, without its ending. Raises [End_of_file] after the last. *)
external read_line : unit -> string = "read_line"

(** The next line of a channel, without its ending. Raises [End_of_file] after the last. *)
let input_line { _source = _ } = read_line ()

(** The integer on the next line of input. *)
let read_int () = int_of_string (read_line ())

(** The integer on the next line of input, or [None]. *)
let read_int_opt () = int_of_string_opt (read_line ())

(** The float on the next line of input. *)
let read_float () = float_of_string (read_line ())

(** The float on the next line of input, or [None]. *)
let read_float_opt () = float_of_string_opt (read_line ())

(* Ending *)

(** Ends the program with a status, 0 for success. *)
external exit : int -> 'a = "exit"
