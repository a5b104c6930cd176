(* Pseudo-random numbers. A seed gives OCaml's sequence, from a lagged Fibonacci generator. *)

type[@abstract] _generator = { mutable _words : int array; mutable _position : int }

(* No words yet stands for the default seed, which is slow to spread. *)
let _state = { _words = [||]; _position = 0 }

external _md5 : string -> string = "md5"

let _mask = 0x3FFFFFFF

(** Starts the sequence again from a seed of several numbers. *)
let full_init seed =
  let seed = if Array.length seed = 0 then [|0|] else seed in
  let words = Array.init 55 (fun i -> i) and digest = ref "x" in
  for i = 0 to 54 + max 55 (Array.length seed) do
    digest := _md5 (!digest ^ string_of_int seed.(i mod Array.length seed));
    let byte k = Char.code !digest.[k] lsl (8 * k) in
    words.(i mod 55) <- (words.(i mod 55) lxor (byte 0 + byte 1 + byte 2 + byte 3)) land _mask
  done;
  _state._words <- words;
  _state._position <- 0

(** Starts the sequence again from a seed. *)
let init seed = full_init [|seed|]

(** In OCaml, picks a seed by chance. Here it does nothing, so that every run is the same. *)
let self_init () = ()

(** 30 random bits. *)
let bits () =
  if Array.length _state._words = 0 then init 27182818;
  let words = _state._words and i = (_state._position + 1) mod 55 in
  _state._position <- i;
  words.(i) <- (words.((i + 24) mod 55) + (words.(i) lxor (words.(i) lsr 25))) land _mask;
  words.(i)

(* Draws again where the last, partial run of [bound] numbers would favour the small ones. *)
let rec _below bound draw largest =
  let drawn = draw () in
  let n = drawn mod bound in
  if drawn - n > largest - bound + 1 then _below bound draw largest else n

(** A random integer from 0 up to just below a bound, which must be under 2 to the power 30. *)
let int bound =
  if bound <= 0 || bound > _mask then invalid_arg "Random.int" else _below bound bits _mask

(** [int] for any positive bound. *)
let full_int bound =
  let bits_31 () = let low = bits () in ((bits () lsr 14) lsl 15) lor (low lsr 15) in
  let bits_62 () =
    let low = bits () in
    let middle = bits () in
    ((bits () lsr 9) lsl 41) lor ((middle lsr 9) lsl 20) lor (low lsr 10)
  in
  if bound <= 0 then invalid_arg "Random.full_int"
  else if bound <= _mask then int bound
  else if bound <= 0x7FFFFFFF then _below bound bits_31 0x7FFFFFFF
  else _below bound bits_62 max_int

(** A random float from 0 up to a bound. *)
let float bound =
  let fraction carried = (carried +. float_of_int (bits ())) /. float_of_int (_mask + 1) in
  fraction (fraction 0.) *. bound

(** A random boolean. *)
let bool () = bits () land 1 = 0
