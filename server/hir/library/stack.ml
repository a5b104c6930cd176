(* Mutable stacks: the last item in is the first out. *)

type[@abstract] 'a t = { mutable _items : 'a list; mutable _length : int }

exception Empty

(** A new, empty stack. *)
let create () = { _items = []; _length = 0 }

(** Puts an item on top. *)
let push item stack =
  stack._items <- item :: stack._items;
  stack._length <- stack._length + 1

(** The item on top. Raises [Empty] if there is none. *)
let top stack = match stack._items with [] -> raise Empty | item :: _ -> item

(** Takes the item on top away. Raises [Empty] if there is none. *)
let pop stack =
  let item = top stack in
  stack._items <- List.tl stack._items;
  stack._length <- stack._length - 1;
  item

(** The number of items. *)
let length stack = stack._length

(** Whether a stack has no items. *)
let is_empty stack = length stack = 0

(** The item on top, or [None]. *)
let top_opt stack = if is_empty stack then None else Some (top stack)

(** Takes the item on top away, or gives [None]. *)
let pop_opt stack = if is_empty stack then None else Some (pop stack)

(** Takes all items away. *)
let clear stack = stack._items <- []; stack._length <- 0

(** A new stack with the same items. *)
let copy stack = { _items = stack._items; _length = stack._length }

(** Calls a function on each item, from the top. *)
let iter f stack = List.iter f stack._items

(** Folds over the items, from the top. *)
let fold f acc stack = List.fold_left f acc stack._items
