(* Mutable queues: the first item in is the first out. *)

(* The items are those of [_front], then those of [_back] reversed. *)
type[@abstract] 'a t = { mutable _front : 'a list; mutable _back : 'a list; mutable _length : int }

exception Empty

(** A new, empty queue. *)
let create () = { _front = []; _back = []; _length = 0 }

(** Puts an item at the back. *)
let add item queue =
  queue._back <- item :: queue._back;
  queue._length <- queue._length + 1

(** The same as [add]. *)
let push item queue = add item queue

(** The item at the front. Raises [Empty] if there is none. *)
let rec peek queue =
  match queue._front, queue._back with
  | item :: _, _ -> item
  | [], [] -> raise Empty
  | [], back -> queue._front <- List.rev back; queue._back <- []; peek queue

(** The same as [peek]. *)
let top queue = peek queue

(** Takes the item at the front away. Raises [Empty] if there is none. *)
let take queue =
  let item = peek queue in
  queue._front <- List.tl queue._front;
  queue._length <- queue._length - 1;
  item

(** The same as [take]. *)
let pop queue = take queue

(** The number of items. *)
let length queue = queue._length

(** Whether a queue has no items. *)
let is_empty queue = length queue = 0

(** The item at the front, or [None]. *)
let peek_opt queue = if is_empty queue then None else Some (peek queue)

(** Takes the item at the front away, or gives [None]. *)
let take_opt queue = if is_empty queue then None else Some (take queue)

(** Takes all items away. *)
let clear queue = queue._front <- []; queue._back <- []; queue._length <- 0

(** A new queue with the same items. *)
let copy queue = { _front = queue._front; _back = queue._back; _length = queue._length }

let _items queue = queue._front @ List.rev queue._back

(** Calls a function on each item, from the front. *)
let iter f queue = List.iter f (_items queue)

(** Folds over the items, from the front. *)
let fold f acc queue = List.fold_left f acc (_items queue)

(** Moves all items of the first queue to the back of the second. *)
let transfer source target = iter (fun item -> add item target) source; clear source
