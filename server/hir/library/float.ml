(* Floats, under names rather than operators. *)

type t = float

type fpclass = Stdlib.fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

(** The number 0. *)
let zero = 0.

(** The number 1. *)
let one = 1.

(** The number -1. *)
let minus_one = -1.

(** The circumference of a circle of diameter 1. *)
let pi = 3.141592653589793

(** The same as [~-.]. *)
external neg : float -> float = "float_negate"

(** The same as [+.]. *)
external add : float -> float -> float = "float_add"

(** The same as [-.]. *)
external sub : float -> float -> float = "float_subtract"

(** The same as [*.]. *)
external mul : float -> float -> float = "float_multiply"

(** The same as [/.]. *)
external div : float -> float -> float = "float_divide"

(** The same as [**]. *)
external pow : float -> float -> float = "float_power"

(** The same as [Stdlib.mod_float]. *)
let rem = Stdlib.mod_float

(** The same as [Stdlib.abs_float]. *)
let abs = Stdlib.abs_float

(** The same as [Stdlib.infinity]. *)
let infinity = Stdlib.infinity

(** The same as [Stdlib.neg_infinity]. *)
let neg_infinity = Stdlib.neg_infinity

(** The same as [Stdlib.nan]. *)
let nan = Stdlib.nan

(** The same as [Stdlib.max_float]. *)
let max_float = Stdlib.max_float

(** The same as [Stdlib.min_float]. *)
let min_float = Stdlib.min_float

(** The same as [Stdlib.epsilon_float]. *)
let epsilon = Stdlib.epsilon_float

(** The same as [Stdlib.float_of_int]. *)
let of_int = Stdlib.float_of_int

(** The same as [Stdlib.int_of_float]. *)
let to_int = Stdlib.int_of_float

(** The same as [Stdlib.float_of_string]. *)
let of_string = Stdlib.float_of_string

(** The same as [Stdlib.float_of_string_opt]. *)
let of_string_opt = Stdlib.float_of_string_opt

(** The same as [Stdlib.string_of_float]. *)
let to_string = Stdlib.string_of_float

(** The same as [Stdlib.copysign]. *)
let copy_sign = Stdlib.copysign

(** The same as [Stdlib.sqrt]. *)
let sqrt = Stdlib.sqrt

(** The same as [Stdlib.exp]. *)
let exp = Stdlib.exp

(** The same as [Stdlib.log]. *)
let log = Stdlib.log

(** The same as [Stdlib.log10]. *)
let log10 = Stdlib.log10

(** The same as [Stdlib.expm1]. *)
let expm1 = Stdlib.expm1

(** The same as [Stdlib.log1p]. *)
let log1p = Stdlib.log1p

(** The same as [Stdlib.cos]. *)
let cos = Stdlib.cos

(** The same as [Stdlib.sin]. *)
let sin = Stdlib.sin

(** The same as [Stdlib.tan]. *)
let tan = Stdlib.tan

(** The same as [Stdlib.acos]. *)
let acos = Stdlib.acos

(** The same as [Stdlib.asin]. *)
let asin = Stdlib.asin

(** The same as [Stdlib.atan]. *)
let atan = Stdlib.atan

(** The same as [Stdlib.atan2]. *)
let atan2 = Stdlib.atan2

(** The same as [Stdlib.hypot]. *)
let hypot = Stdlib.hypot

(** The same as [Stdlib.cosh]. *)
let cosh = Stdlib.cosh

(** The same as [Stdlib.sinh]. *)
let sinh = Stdlib.sinh

(** The same as [Stdlib.tanh]. *)
let tanh = Stdlib.tanh

(** The same as [Stdlib.acosh]. *)
let acosh = Stdlib.acosh

(** The same as [Stdlib.asinh]. *)
let asinh = Stdlib.asinh

(** The same as [Stdlib.atanh]. *)
let atanh = Stdlib.atanh

(** The same as [Stdlib.ceil]. *)
let ceil = Stdlib.ceil

(** The same as [Stdlib.floor]. *)
let floor = Stdlib.floor

(** The same as [Stdlib.frexp]. *)
let frexp = Stdlib.frexp

(** The same as [Stdlib.ldexp]. *)
let ldexp = Stdlib.ldexp

(** The same as [Stdlib.modf]. *)
let modf = Stdlib.modf

(** The cube root. *)
external cbrt : float -> float = "float_cbrt"

(** 2 raised to a power. *)
external exp2 : float -> float = "float_exp2"

(** The logarithm to base 2. *)
external log2 : float -> float = "float_log2"

(** The error function. *)
external erf : float -> float = "float_erf"

(** [1. -. erf x], accurate even for a large [x]. *)
external erfc : float -> float = "float_erfc"

(** Rounds towards zero. *)
external trunc : float -> float = "float_trunc"

(** Rounds to the nearest whole number, and a half away from zero. *)
external round : float -> float = "float_round"

(** [fma x y z] is [x *. y +. z], rounded only once. *)
external fma : float -> float -> float -> float = "float_fma"

(** The float next to the first, in the direction of the second. *)
external next_after : float -> float -> float = "float_next_after"

(** Which of the five kinds of float this is. *)
let classify_float x : fpclass = Stdlib.classify_float x

(** The next float. *)
let succ x = next_after x infinity

(** The previous float. *)
let pred x = next_after x neg_infinity

(** Whether a float is "not a number". *)
let is_nan (x : float) = x <> x

(** Whether a float is one of the two infinities. *)
let is_infinite x = abs x = infinity

(** Whether a float is neither infinite nor "not a number". *)
let is_finite x = abs x < infinity

(** Whether a float is a whole number. *)
let is_integer x = is_finite x && trunc x = x

(** Whether a float has a minus sign, as [-0.] does. *)
let sign_bit x = copy_sign 1. x < 0.

let _is_below x y = x < y || (x = y && sign_bit x)

(** The smaller of two floats, or [nan] if either is. *)
let min (x : t) (y : t) : t = if is_nan x || _is_below x y then x else y

(** The larger of two floats, or [nan] if either is. *)
let max x y = if is_nan y || _is_below x y then y else x

(** The smaller and the larger of two floats. *)
let min_max (x : float) (y : float) : float * float = (min x y, max x y)

(** The smaller of two floats, passing over a [nan]. *)
let min_num (x : t) (y : t) : t = if is_nan y || _is_below x y then x else y

(** The larger of two floats, passing over a [nan]. *)
let max_num (x : t) (y : t) : t = if is_nan x || _is_below x y then y else x

(** [min_num] and [max_num] of two floats. *)
let min_max_num (x : float) (y : float) : float * float = (min_num x y, max_num x y)

(** -1, 0 or 1, as the first is before, equal to or after the second. [nan] comes first. *)
external compare : t -> t -> int = "compare"

(** Whether [compare] finds two floats equal. *)
let equal x y = compare x y = 0

(** The same as [Hashtbl.hash]. *)
let hash (x : t) = Hashtbl.hash x
