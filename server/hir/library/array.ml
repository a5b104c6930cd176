(* Arrays: fixed in length, with elements that can be replaced. *)

type 'a t = 'a array

(** The number of elements. *)
external length : 'a array -> int = "array_length"

(** The element at an index, counted from 0. Also written [a.(i)]. *)
external get : 'a array -> int -> 'a = "array_get"

(** Replaces the element at an index. Also written [a.(i) <- x]. *)
external set : 'a array -> int -> 'a -> unit = "array_set"

(** [make n x] is an array that holds [x], [n] times. *)
external make : int -> 'a -> 'a array = "array_make"

(** An array of the items of a list. *)
external of_list : 'a list -> 'a array = "array_of_list"

(** The same as [get]. *)
external unsafe_get : 'a array -> int -> 'a = "array_get"

(** The same as [set]. *)
external unsafe_set : 'a array -> int -> 'a -> unit = "array_set"

(** The old name of [make]. *)
external create : int -> 'a -> 'a array = "array_make"

(** An array of floats that are yet to be set. *)
let create_float n = if n < 0 then invalid_arg "Float.Array.create" else make n 0.

(** The old name of [create_float]. *)
let make_float n = create_float n

(** [init n f] is the array of [f 0] up to [f (n - 1)]. *)
let init n f =
  if n < 0 then invalid_arg "Array.init"
  else if n = 0 then [||]
  else begin
    let a = make n (f 0) in
    for i = 1 to n - 1 do set a i (f i) done;
    a
  end

(** [make_matrix rows columns x] is an array of separate rows that are filled with [x]. *)
let make_matrix rows columns x =
  if rows < 0 then invalid_arg "Array.make" else init rows (fun _ -> make columns x)

(** The old name of [make_matrix]. *)
let create_matrix rows columns x = make_matrix rows columns x

(** A new array of the elements of all the arrays. *)
external concat : 'a array list -> 'a array = "array_concat"

(** A new array of the elements of one array, then those of another. *)
let append a b = concat [a; b]

(** [sub a start n] is a new array of the [n] elements of [a] from the index [start]. *)
external sub : 'a array -> int -> int -> 'a array = "array_sub"

(** A new array with the same elements. *)
let copy a = sub a 0 (length a)

(** [fill a start n x] puts [x] in [n] places of [a] from the index [start]. *)
let fill a start n x =
  if start < 0 || n < 0 || start > length a - n then invalid_arg "Array.fill"
  else for i = start to start + n - 1 do set a i x done

(** [blit a i b j n] copies [n] elements from index [i] of [a] to index [j] of [b]. *)
external blit : 'a array -> int -> 'a array -> int -> int -> unit = "array_blit"

(* Iterating *)

(** Calls a function on each element, in order. *)
let iter (f : 'a -> unit) a = for i = 0 to length a - 1 do f (get a i) done

(** Calls a function on each index and element, in order. *)
let iteri (f : int -> 'a -> unit) a = for i = 0 to length a - 1 do f i (get a i) done

(** A new array of the results of a function on each element. *)
let map f a = init (length a) (fun i -> f (get a i))

(** A new array of the results of a function on each index and element. *)
let mapi f a = init (length a) (fun i -> f i (get a i))

(** [fold_left f a [|x; y|]] is [f (f a x) y]. *)
let fold_left f acc a =
  let rec from i acc = if i = length a then acc else from (i + 1) (f acc (get a i)) in
  from 0 acc

(** [fold_right f [|x; y|] a] is [f x (f y a)]. *)
let fold_right f a acc =
  let rec from i acc = if i < 0 then acc else from (i - 1) (f (get a i) acc) in
  from (length a - 1) acc

(** Maps the elements from the left, and passes an accumulator along. *)
let fold_left_map f first a =
  let acc = ref first in
  let results = map (fun x -> let next, result = f !acc x in acc := next; result) a in
  (!acc, results)

(** A list of the elements. *)
let to_list a = fold_right List.cons a []

(* Searching *)

let rec _exists_index test i n = i < n && (test i || _exists_index test (i + 1) n)

(** Whether a test holds for some element. *)
let exists test a = _exists_index (fun i -> test (get a i)) 0 (length a)

(** Whether a test holds for every element. *)
let for_all test a = not (exists (fun x -> not (test x)) a)

(** Whether some element equals a value. *)
let mem x a = exists (fun element -> compare element x = 0) a

(** Whether some element is the very same value, by [==]. *)
let memq x a = exists (fun element -> element == x) a

(** The first [Some] that a function gives on an element, or [None]. *)
let find_map f a =
  let rec from i =
    if i = length a then None else match f (get a i) with None -> from (i + 1) | found -> found
  in
  from 0

(** The first element that passes a test, or [None]. *)
let find_opt test a = find_map (fun x -> if test x then Some x else None) a

(* Two arrays *)

let _shared_length message a b = if length a = length b then length a else invalid_arg message

(** Calls a function on the elements of two equally long arrays, side by side. *)
let iter2 (f : 'a -> 'b -> unit) a b =
  let n = _shared_length "Array.iter2: arrays must have the same length" a b in
  for i = 0 to n - 1 do f (get a i) (get b i) done

(** The results of a function on the elements of two equally long arrays, side by side. *)
let map2 f a b =
  let n = _shared_length "Array.map2: arrays must have the same length" a b in
  init n (fun i -> f (get a i) (get b i))

(** Whether a test holds for some elements of two equally long arrays, side by side. *)
let exists2 test a b =
  _exists_index (fun i -> test (get a i) (get b i)) 0 (_shared_length "Array.exists2" a b)

(** Whether a test holds for all elements of two equally long arrays, side by side. *)
let for_all2 test a b =
  let n = _shared_length "Array.for_all2" a b in
  not (_exists_index (fun i -> not (test (get a i) (get b i))) 0 n)

(** The pairs of the elements of two equally long arrays. *)
let combine a b = init (_shared_length "Array.combine" a b) (fun i -> (get a i, get b i))

(** The first parts of an array of pairs, and the second parts. *)
let split pairs = (map fst pairs, map snd pairs)

(* Sorting *)

(* A heap sort with three children to a node, which leaves equal elements where OCaml's does. *)

(** Sorts an array in place, by a function like [compare]. Equal elements may change places. *)
let sort order a =
  let largest_child size i =
    let larger x y = if y < size && order (get a x) (get a y) < 0 then y else x in
    let first = 3 * i + 1 in
    if first < size then Some (larger (larger first (first + 1)) (first + 2)) else None
  in
  let rec sink x i =
    match largest_child (length a) i with
    | Some child when order (get a child) x > 0 -> set a i (get a child); sink x child
    | _ -> set a i x
  in
  let rec lower_gap size i =
    match largest_child size i with
    | Some child -> set a i (get a child); lower_gap size child
    | None -> i
  in
  let rec rise x i =
    let parent = (i - 1) / 3 in
    if i > 0 && order (get a parent) x < 0 then (set a i (get a parent); rise x parent)
    else set a i x
  in
  for i = (length a + 1) / 3 - 1 downto 0 do sink (get a i) i done;
  for size = length a - 1 downto 1 do
    let x = get a size in
    set a size (get a 0);
    rise x (lower_gap size 0)
  done

(** Sorts an array in place, by a function like [compare]. Equal elements keep their order. *)
let stable_sort order a = List.iteri (set a) (List.sort order (to_list a))

(** The same as [stable_sort]. *)
let fast_sort order a = stable_sort order a
