(* Pseudo-random numbers, from one generator that the whole program shares. *)

let _state = Random.State.make_self_init ()

(** A copy of the shared generator. *)
let get_state () = Random.State.copy _state

(** Makes the shared generator go on as another would. *)
let set_state state = Random.State._assign _state state

(** Starts the sequence again from a seed of several numbers. *)
let full_init seed = set_state (Random.State.make seed)

(** Starts the sequence again from a seed. *)
let init seed = full_init [|seed|]

(** In OCaml, picks a seed by chance. Here it does nothing, so that every run is the same. *)
let self_init () = ()

(** 30 random bits. *)
let bits () = Random.State.bits _state

(** A random integer from 0 up to just below a bound, which must be under 2 to the power 30. *)
let int bound = Random.State.int _state bound

(** [int] for any positive bound. *)
let full_int bound = Random.State.full_int _state bound

(** A random float from 0 up to a bound. *)
let float bound = Random.State.float _state bound

(** A random boolean. *)
let bool () = Random.State.bool _state
