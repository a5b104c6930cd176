(* Mutable hash tables. The hash, the growth and so the order of iteration are OCaml's. *)

(* A bucket lists its bindings from the newest. The number of buckets is a power of two. *)
type[@abstract] ('a, 'b) t = {
  mutable _buckets : ('a * 'b) list array;
  mutable _length : int;
  _first_size : int;
}

(** [seeded_hash_param meaningful total seed x] is [hash_param] with a seed. *)
external seeded_hash_param : int -> int -> int -> 'a -> int = "hash"

(** [hash_param meaningful total x] hashes [x] by at most so many of its leaves and parts. *)
let hash_param meaningful total x = seeded_hash_param meaningful total 0 x

(** [hash] with a seed. *)
let seeded_hash seed x = seeded_hash_param 10 100 seed x

(** A number from 0 up that is the same for equal values. *)
let hash x = seeded_hash_param 10 100 0 x

(** A new, empty table. The number is only a guess at its size. *)
let create guess =
  let rec enough size = if size >= guess || size > max_int / 4 then size else enough (2 * size) in
  let size = enough 16 in
  { _buckets = Array.make size []; _length = 0; _first_size = size }

(** The number of bindings, hidden ones included. *)
let length table = table._length

let _empty table size = table._buckets <- Array.make size []; table._length <- 0

(** Removes all bindings. *)
let clear table = _empty table (Array.length table._buckets)

(** Removes all bindings, and shrinks the table to its first size. *)
let reset table = _empty table table._first_size

(** A new table with the same bindings. *)
let copy (table : ('a, 'b) t) : ('a, 'b) t = { table with _buckets = Array.copy table._buckets }

let _index buckets key = hash key land (Array.length buckets - 1)

let _bucket table key = table._buckets.(_index table._buckets key)

let _insert buckets binding =
  let i = _index buckets (fst binding) in
  buckets.(i) <- binding :: buckets.(i)

let _grow table =
  let larger = Array.make (2 * Array.length table._buckets) [] in
  Array.iter (fun bucket -> List.iter (_insert larger) (List.rev bucket)) table._buckets;
  table._buckets <- larger

(** Binds a key to a value. An earlier binding of the key is hidden, not removed. *)
let add table key value =
  _insert table._buckets (key, value);
  table._length <- table._length + 1;
  if table._length > 2 * Array.length table._buckets then _grow table

(** The value of a key. Raises [Not_found] if it has none. *)
let find table key = List.assoc key (_bucket table key)

(** The value of a key, or [None]. *)
let find_opt table key = List.assoc_opt key (_bucket table key)

(** All values of a key, from the newest. *)
let find_all table key =
  List.filter_map (fun (k, v) -> if compare k key = 0 then Some v else None) (_bucket table key)

(** Whether a key has a value. *)
let mem table key = List.mem_assoc key (_bucket table key)

(* Puts [bindings] in the place of the newest binding of [key], and says whether there was one. *)
let _substitute table key bindings =
  let i = _index table._buckets key in
  let rec search passed = function
    | [] -> false
    | (k, _) :: rest when compare k key = 0 ->
      table._buckets.(i) <- List.rev_append passed (List.rev_append bindings rest);
      true
    | binding :: rest -> search (binding :: passed) rest
  in
  search [] table._buckets.(i)

(** Removes the newest binding of a key, which uncovers the one before it. *)
let remove table key = if _substitute table key [] then table._length <- table._length - 1

(** Binds a key to a value, in the place of its newest binding. *)
let replace table key value =
  if not (_substitute table key [(key, value)]) then add table key value

(** Calls a function on each key and value. *)
let iter f table = Array.iter (List.iter (fun (key, value) -> f key value)) table._buckets

(** Folds over the keys and values. *)
let fold f table acc =
  Array.fold_left (List.fold_left (fun acc (key, value) -> f key value acc)) acc table._buckets

(** Gives each binding the value that a function returns, or removes it on [None]. *)
let filter_map_inplace f table =
  let revise (key, value) =
    match f key value with
    | Some value -> Some (key, value)
    | None -> table._length <- table._length - 1; None
  in
  let buckets = table._buckets in
  Array.iteri (fun i bucket -> buckets.(i) <- List.filter_map revise bucket) buckets
