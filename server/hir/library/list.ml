(* Lists. A function calls itself in tail position wherever OCaml's does. *)

type 'a t = 'a list

(** The number of items. *)
let length items =
  let rec count n = function [] -> n | _ :: rest -> count (n + 1) rest in
  count 0 items

(** -1, 0 or 1, as the first list is shorter than, as long as or longer than the second. *)
let rec compare_lengths xs ys =
  match xs, ys with
  | [], [] -> 0
  | [], _ -> -1
  | _, [] -> 1
  | _ :: xs, _ :: ys -> compare_lengths xs ys

(** -1, 0 or 1, as the length of a list is below, equal to or above a number. *)
let rec compare_length_with items n =
  match items with
  | [] -> compare 0 n
  | _ :: rest -> if n <= 0 then 1 else compare_length_with rest (n - 1)

(** [cons x xs] is [x :: xs]. *)
let cons item rest = item :: rest

(** The first item. Fails on the empty list. *)
let hd = function [] -> failwith "hd" | first :: _ -> first

(** All but the first item. Fails on the empty list. *)
let tl = function [] -> failwith "tl" | _ :: rest -> rest

(** The item at an index, counted from 0, or [None] if the list is too short. *)
let rec nth_opt items n =
  match items with
  | _ when n < 0 -> invalid_arg "List.nth"
  | [] -> None
  | item :: rest -> if n = 0 then Some item else nth_opt rest (n - 1)

(** The item at an index, counted from 0. Fails if the list is too short. *)
let nth items n = match nth_opt items n with Some item -> item | None -> failwith "nth"

(** The first list reversed, then the second. *)
let rec rev_append items tail =
  match items with [] -> tail | item :: rest -> rev_append rest (item :: tail)

(** The items in the opposite order. *)
let rev items = rev_append items []

(** [init n f] is the list of [f 0] up to [f (n - 1)]. *)
let init n f =
  let rec from i made = if i = n then rev made else from (i + 1) (f i :: made) in
  if n < 0 then invalid_arg "List.init" else from 0 []

(** The items of one list, then those of another. Also written [xs @ ys]. *)
external append : 'a list -> 'a list -> 'a list = "list_append"

(** The items of all the lists, in one list. *)
let rec concat = function [] -> [] | items :: rest -> items @ concat rest

(** The same as [concat]. *)
let flatten lists = concat lists

(* Iterating *)

(** Calls a function on each item, in order. *)
let rec iter (f : 'a -> unit) = function [] -> () | item :: rest -> f item; iter f rest

(** Calls a function on each index and item, in order. *)
let iteri (f : int -> 'a -> unit) items =
  let rec from i = function [] -> () | item :: rest -> f i item; from (i + 1) rest in
  from 0 items

(** The results of a function on each item, in order. *)
let rec map f = function
  | [] -> []
  | item :: rest ->
    let result = f item in
    result :: map f rest

(** The results of a function on each index and item, in order. *)
let mapi f items =
  let rec from i = function
    | [] -> []
    | item :: rest ->
      let result = f i item in
      result :: from (i + 1) rest
  in
  from 0 items

(** [fold_left f a [x; y]] is [f (f a x) y]. *)
let rec fold_left f acc = function
  | [] -> acc
  | item :: rest -> fold_left f (f acc item) rest

(** [fold_right f [x; y] a] is [f x (f y a)]. *)
let rec fold_right f items acc =
  match items with [] -> acc | item :: rest -> f item (fold_right f rest acc)

(** The results of a function on each item, reversed. *)
let rev_map f items = fold_left (fun made item -> f item :: made) [] items

(** Each [y] for which a function gives [Some y] on an item. *)
let filter_map f items =
  rev (fold_left (fun kept item -> match f item with Some y -> y :: kept | None -> kept) [] items)

(** The lists that a function gives on each item, joined. *)
let concat_map f items = rev (fold_left (fun made item -> rev_append (f item) made) [] items)

(** Maps the items from the left, and passes an accumulator along. *)
let fold_left_map f acc items =
  let step (acc, made) item = let acc, result = f acc item in (acc, result :: made) in
  let acc, made = fold_left step (acc, []) items in
  (acc, rev made)

(* Two lists *)

let rec _fold2 name f acc xs ys =
  match xs, ys with
  | [], [] -> acc
  | x :: xs, y :: ys -> _fold2 name f (f acc x y) xs ys
  | _ -> invalid_arg name

(** Calls a function on the items of two equally long lists, side by side. *)
let iter2 f xs ys = _fold2 "List.iter2" (fun () x y -> f x y) () xs ys

(** The results of a function on the items of two equally long lists, side by side. *)
let map2 f xs ys = rev (_fold2 "List.map2" (fun made x y -> f x y :: made) [] xs ys)

(** The results of [map2], reversed. *)
let rev_map2 f xs ys = _fold2 "List.rev_map2" (fun made x y -> f x y :: made) [] xs ys

(** [fold_left] over two equally long lists, side by side. *)
let fold_left2 f acc xs ys = _fold2 "List.fold_left2" f acc xs ys

(** [fold_right] over two equally long lists, side by side. *)
let rec fold_right2 f xs ys acc =
  match xs, ys with
  | [], [] -> acc
  | x :: xs, y :: ys -> f x y (fold_right2 f xs ys acc)
  | _ -> invalid_arg "List.fold_right2"

(** Whether a test holds for all items of two equally long lists, side by side. *)
let rec for_all2 test xs ys =
  match xs, ys with
  | [], [] -> true
  | x :: xs, y :: ys -> test x y && for_all2 test xs ys
  | _ -> invalid_arg "List.for_all2"

(** Whether a test holds for some items of two equally long lists, side by side. *)
let rec exists2 test xs ys =
  match xs, ys with
  | [], [] -> false
  | x :: xs, y :: ys -> test x y || exists2 test xs ys
  | _ -> invalid_arg "List.exists2"

(** The pairs of the items of two equally long lists. *)
let combine xs ys = rev (_fold2 "List.combine" (fun made x y -> (x, y) :: made) [] xs ys)

(** The first parts of a list of pairs, and the second parts. *)
let split pairs = (map fst pairs, map snd pairs)

(* Searching *)

(** Whether a test holds for every item. *)
let rec for_all test = function [] -> true | item :: rest -> test item && for_all test rest

(** Whether a test holds for some item. *)
let rec exists test = function [] -> false | item :: rest -> test item || exists test rest

(** Whether some item equals a value. *)
let rec mem x = function [] -> false | item :: rest -> compare item x = 0 || mem x rest

(** Whether some item is the very same value, by [==]. *)
let rec memq x = function [] -> false | item :: rest -> item == x || memq x rest

(** The first item that passes a test. Raises [Not_found] if none does. *)
let rec find test = function
  | [] -> raise Not_found
  | item :: rest -> if test item then item else find test rest

(** The first item that passes a test, or [None]. *)
let rec find_opt test = function
  | [] -> None
  | item :: rest -> if test item then Some item else find_opt test rest

(** The first [Some] that a function gives on an item, or [None]. *)
let rec find_map f = function
  | [] -> None
  | item :: rest -> (match f item with None -> find_map f rest | found -> found)

(** The items that pass a test, in order. *)
let filter test items =
  let rec keep kept = function
    | [] -> rev kept
    | item :: rest -> keep (if test item then item :: kept else kept) rest
  in
  keep [] items

(** The same as [filter]. *)
let find_all test items = filter test items

(** The items that pass a test on their index and themselves. *)
let filteri test items =
  let step (i, kept) item = (i + 1, if test i item then item :: kept else kept) in
  rev (snd (fold_left step (0, []) items))

(** The items that pass a test, and those that do not. *)
let partition test items =
  let step (yes, no) item = if test item then (item :: yes, no) else (yes, item :: no) in
  let yes, no = fold_left step ([], []) items in
  (rev yes, rev no)

(** The [Left] results of a function on the items, and the [Right] ones. *)
let partition_map f items =
  let step (xs, ys) item =
    match f item with Either.Left x -> (x :: xs, ys) | Either.Right y -> (xs, y :: ys)
  in
  let xs, ys = fold_left step ([], []) items in
  (rev xs, rev ys)

(* Lists of keys and values *)

(** The value paired with the first equal key. Raises [Not_found] if there is none. *)
let rec assoc key = function
  | [] -> raise Not_found
  | (k, value) :: rest -> if compare k key = 0 then value else assoc key rest

(** The value paired with the first equal key, or [None]. *)
let rec assoc_opt key = function
  | [] -> None
  | (k, value) :: rest -> if compare k key = 0 then Some value else assoc_opt key rest

(** [assoc], with keys compared by [==]. *)
let assq key pairs = snd (find (fun (k, _) -> k == key) pairs)

(** [assoc_opt], with keys compared by [==]. *)
let assq_opt key pairs = find_map (fun (k, value) -> if k == key then Some value else None) pairs

(** Whether some pair has an equal key. *)
let rec mem_assoc key = function
  | [] -> false
  | (k, _) :: rest -> compare k key = 0 || mem_assoc key rest

(** [mem_assoc], with keys compared by [==]. *)
let mem_assq key pairs = exists (fun (k, _) -> k == key) pairs

let rec _without_first test = function
  | [] -> []
  | item :: rest -> if test item then rest else item :: _without_first test rest

(** The list without the first pair that has an equal key. *)
let remove_assoc key pairs = _without_first (fun (k, _) -> compare k key = 0) pairs

(** [remove_assoc], with keys compared by [==]. *)
let remove_assq key pairs = _without_first (fun (k, _) -> k == key) pairs

(* Sorting *)

(** Two sorted lists as one sorted list. *)
let rec merge order xs ys =
  match xs, ys with
  | [], rest | rest, [] -> rest
  | x :: more_xs, y :: more_ys ->
    if order x y <= 0 then x :: merge order more_xs ys else y :: merge order xs more_ys

(* A merge sort that keeps one of the items that [order] finds equal. It makes OCaml's comparisons
   in OCaml's order, so that even an inconsistent [order] gives OCaml's result. A merge reverses,
   so the halves are sorted in the other direction: [sign] is 1 for upwards and -1 for downwards.
   [tie] is -1 to keep equal items in their order, and 0 to keep one of them. *)
let _merge_sort tie order items =
  let rank sign x y =
    let found = order x y in
    if found > 0 then sign else if found < 0 then 0 - sign else tie * sign
  in
  let rec insert sign x passed = function
    | [] -> x :: passed
    | last :: earlier as sorted ->
      match rank sign last x with
      | 0 -> rev_append sorted passed
      | -1 -> rev_append sorted (x :: passed)
      | _ -> insert sign x (last :: passed) earlier
  in
  let rec join sign xs ys joined =
    match xs, ys with
    | [], rest | rest, [] -> rev_append rest joined
    | x :: more_xs, y :: more_ys ->
      match rank sign x y with
      | 0 -> join sign more_xs more_ys (x :: joined)
      | -1 -> join sign more_xs ys (x :: joined)
      | _ -> join sign xs more_ys (y :: joined)
  in
  (* The first [n] items sorted, and the others. *)
  let rec sort sign n items =
    match items with
    | x :: y :: rest when n = 2 -> (insert sign y [] [x], rest)
    | x :: y :: z :: rest when n = 3 ->
      let downwards = match rank sign x y with 0 -> [y] | -1 -> [y; x] | _ -> [x; y] in
      (insert sign z [] downwards, rest)
    | _ ->
      let front, rest = sort (-sign) (n / 2) items in
      let back, rest = sort (-sign) (n - n / 2) rest in
      (join (-sign) front back [], rest)
  in
  match items with [] | [_] -> items | _ -> fst (sort 1 (length items) items)

(** The items in increasing order, by a function like [compare]. Equal ones keep their order. *)
let sort order items = _merge_sort (-1) order items

(** The same as [sort]. *)
let stable_sort order items = sort order items

(** The same as [sort]. *)
let fast_sort order items = sort order items

(** The items in increasing order, without duplicates. *)
let sort_uniq order items = _merge_sort 0 order items

(* Comparing. These come last, since they hide Stdlib's [compare]. *)

(** Whether two lists are equally long and their items equal, by a given test. *)
let rec equal same (xs : 'a list) (ys : 'a list) =
  match xs, ys with
  | [], [] -> true
  | x :: xs, y :: ys -> same x y && equal same xs ys
  | _ -> false

(** Orders two lists as a dictionary would, by a given order of their items. *)
let rec compare order (xs : 'a list) (ys : 'a list) =
  match xs, ys with
  | x :: xs, y :: ys -> (match order x y with 0 -> compare order xs ys | decided -> decided)
  | _ -> compare_lengths xs ys
