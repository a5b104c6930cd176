(* Generators of pseudo-random numbers. A seed gives OCaml's sequence, from a lagged Fibonacci
   generator. *)

type[@abstract] t = { mutable _words : int array; mutable _position : int }

external _md5 : string -> string = "md5"

let _mask = 0x3FFFFFFF

let _spread seed =
  let seed = if Array.length seed = 0 then [|0|] else seed in
  let words = Array.init 55 (fun i -> i) and digest = ref "x" in
  for i = 0 to 54 + max 55 (Array.length seed) do
    digest := _md5 (!digest ^ string_of_int seed.(i mod Array.length seed));
    let byte k = Char.code !digest.[k] lsl (8 * k) in
    words.(i mod 55) <- (words.(i mod 55) lxor (byte 0 + byte 1 + byte 2 + byte 3)) land _mask
  done;
  words

(** A new generator, from a seed of several numbers. *)
let make seed = { _words = _spread seed; _position = 0 }

(** In OCaml, a generator with a seed picked by chance. Here it has the default seed. *)
let make_self_init () =
  (* No words yet stands for the default seed, which is slow to spread. *)
  { _words = [||]; _position = 0 }

(** A second generator that will give the same numbers. *)
let copy state = { state with _words = Array.copy state._words }

let _assign state source =
  state._words <- Array.copy source._words;
  state._position <- source._position

(** 30 random bits. *)
let bits state =
  if Array.length state._words = 0 then state._words <- _spread [|27182818|];
  let words = state._words and i = (state._position + 1) mod 55 in
  state._position <- i;
  words.(i) <- (words.((i + 24) mod 55) + (words.(i) lxor (words.(i) lsr 25))) land _mask;
  words.(i)

(* Draws again where the last, partial run of [bound] numbers would favour the small ones. *)
let rec _below state bound draw largest =
  let drawn = draw state in
  let n = drawn mod bound in
  if drawn - n > largest - bound + 1 then _below state bound draw largest else n

(** A random integer from 0 up to just below a bound, which must be under 2 to the power 30. *)
let int state bound =
  if bound <= 0 || bound > _mask then invalid_arg "Random.int" else _below state bound bits _mask

(** [int] for any positive bound. *)
let full_int state bound =
  let bits_31 state = let low = bits state in ((bits state lsr 14) lsl 15) lor (low lsr 15) in
  let bits_62 state =
    let low = bits state in
    let middle = bits state in
    ((bits state lsr 9) lsl 41) lor ((middle lsr 9) lsl 20) lor (low lsr 10)
  in
  if bound <= 0 then invalid_arg "Random.full_int"
  else if bound <= _mask then int state bound
  else if bound <= 0x7FFFFFFF then _below state bound bits_31 0x7FFFFFFF
  else _below state bound bits_62 max_int

(** A random float from 0 up to a bound. *)
let float state bound =
  let fraction carried = (carried +. float_of_int (bits state)) /. float_of_int (_mask + 1) in
  fraction (fraction 0.) *. bound

(** A random boolean. *)
let bool state = bits state land 1 = 0
