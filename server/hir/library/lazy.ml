(* Computations that run when they are first needed, and only once. *)

type 'a t = 'a lazy_t

exception Undefined

(** Whether the computation has already given its value. *)
external is_val : 'a t -> bool = "lazy_is_forced"

(* Until it is forced, a lazy value holds the function that computes it. *)
external _value : 'a lazy_t -> 'a = "lazy_contents"
external _thunk : 'a lazy_t -> unit -> 'a = "lazy_contents"
external _set_thunk : 'a lazy_t -> (unit -> 'a) -> unit = "lazy_set_thunk"
external _set_value : 'a lazy_t -> 'a -> unit = "lazy_set_value"

(** The value of a lazy computation, which runs now unless it already has. *)
let force (delayed : 'a t) : 'a =
  if is_val delayed then _value delayed
  else begin
    let compute = _thunk delayed in
    _set_thunk delayed (fun () -> raise Undefined);
    match compute () with
    | value -> _set_value delayed value; value
    | exception failure ->
      _set_thunk delayed (fun () -> raise failure);
      raise failure
  end

(** The same as [force]. *)
let force_val (delayed : 'a t) = force delayed

(** A lazy computation that calls a function. *)
let from_fun f : 'a t = lazy (f ())

(** A lazy computation that has already given this value. *)
let from_val (value : 'a) : 'a t =
  let delayed = lazy value in
  _set_value delayed value; delayed

(** A lazy computation that applies a function to the value of another. *)
let map f (delayed : 'a t) : 'b t = lazy (f (force delayed))

(** [map], but done at once if the value is already there. *)
let map_val f (delayed : 'a t) : 'b t =
  if is_val delayed then from_val (f (force delayed)) else map f delayed

(** The old name of [from_fun]. *)
let lazy_from_fun f = from_fun f

(** The old name of [from_val]. *)
let lazy_from_val value = from_val value

(** The old name of [is_val]. *)
let lazy_is_val (delayed : 'a t) = is_val delayed
