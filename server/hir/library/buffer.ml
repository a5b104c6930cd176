(* Strings that are built piece by piece. *)

(* The pieces are kept from the last to the first, and joined when they are read. *)
type[@abstract] t = { mutable _pieces : string list; mutable _length : int }

(** An empty buffer. The number is only a guess at its size. *)
let create (_ : int) = { _pieces = []; _length = 0 }

(** The number of characters in a buffer. *)
let length buffer = buffer._length

let _set buffer text = buffer._pieces <- [text]; buffer._length <- String.length text

let _text buffer =
  match buffer._pieces with
  | [text] -> text
  | pieces ->
    let text = String.concat "" (List.rev pieces) in
    _set buffer text; text

(** All that a buffer holds. *)
let contents buffer = String.copy (_text buffer)

(** [sub b start n] is the [n] characters of [b] from the index [start]. *)
let sub buffer start n =
  if start < 0 || n < 0 || start > length buffer - n then invalid_arg "Buffer.sub"
  else String.sub (_text buffer) start n

(** The character at an index, counted from 0. *)
let nth buffer i =
  if i < 0 || i >= length buffer then invalid_arg "Buffer.nth" else (_text buffer).[i]

(** Empties a buffer. *)
let clear buffer = _set buffer ""

(** The same as [clear]. *)
let reset buffer = clear buffer

(** Keeps only the first so many characters. *)
let truncate buffer n =
  if n < 0 || n > length buffer then invalid_arg "Buffer.truncate" else _set buffer (sub buffer 0 n)

(** Adds a string at the end. *)
let add_string buffer text =
  buffer._length <- buffer._length + String.length text;
  buffer._pieces <- text :: buffer._pieces

(** Adds a character at the end. *)
let add_char buffer c = add_string buffer (String.make 1 c)

(** [add_substring b s start n] adds the [n] characters of [s] from the index [start]. *)
let add_substring buffer text start n =
  if start < 0 || n < 0 || start > String.length text - n then
    invalid_arg "Buffer.add_substring/add_subbytes"
  else add_string buffer (String.sub text start n)

(** Adds what the second buffer holds at the end of the first. *)
let add_buffer buffer other = add_string buffer (_text other)

(** Prints what a buffer holds on a channel. *)
let output_buffer channel buffer = output_string channel (_text buffer)
