(* Values that may be absent. *)

(** The same as [None]. *)
let none : 'a option = None

(** [some x] is [Some x]. *)
let some x : 'a option = Some x

(** What a [Some] holds. Raises [Invalid_argument] on [None]. *)
let get (o : 'a option) = match o with Some x -> x | None -> invalid_arg "option is None"

(** [bind (Some x) f] is [f x], and [bind None f] is [None]. *)
let bind (o : 'a option) (f : 'a -> 'b option) : 'b option =
  match o with Some x -> f x | None -> None

(** The inner option of a nested one. *)
let join (o : 'a option option) : 'a option = bind o (fun inner -> inner)

(** Applies a function inside a [Some]. *)
let map f o = bind o (fun x -> some (f x))

(** Calls a function on what a [Some] holds. *)
let iter f (o : 'a option) = match o with Some x -> f x | None -> ()

(** Whether the option is [None]. *)
let is_none (o : 'a option) = match o with Some _ -> false | None -> true

(** Whether the option is a [Some]. *)
let is_some o = not (is_none o)

(** A list of one item or none. *)
let to_list (o : 'a option) = match o with Some x -> [x] | None -> []

(** Whether both are [None], or hold values that are equal by a given test. *)
let equal same a b = List.equal same (to_list a) (to_list b)

(** Puts [None] first, and the others in a given order of what they hold. *)
let compare order a b = List.compare order (to_list a) (to_list b)

(* Last, so that the types above keep Stdlib's spelling. *)
type 'a t = 'a option = None | Some of 'a
