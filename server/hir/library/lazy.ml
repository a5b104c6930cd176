(* Computations that run when they are first needed, and only once. *)

type 'a t = 'a lazy_t

exception Undefined

(** Whether the computation has already given its value. *)
external is_val : 'a lazy_t -> bool = "lazy_is_forced"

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
