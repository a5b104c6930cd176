(* Strings: immutable sequences of bytes. Some messages name Bytes, as OCaml's do. *)

type t = string

(** The number of bytes. *)
external length : string -> int = "string_length"

(** The character at an index, counted from 0. Also written [s.[i]]. *)
external get : string -> int -> char = "string_get"

(** The same as [get]. *)
external unsafe_get : string -> int -> char = "string_get"

(** The string of no characters. *)
let empty = ""

(** [make n c] is a string that holds [c], [n] times. *)
external make : int -> char -> string = "string_make"

external _of_chars : char list -> string = "string_of_chars"

(** [init n f] is the string of [f 0] up to [f (n - 1)]. *)
let init n f = if n < 0 then invalid_arg "Bytes.create" else _of_chars (List.init n f)

(** [sub s start n] is the [n] characters of [s] from the index [start]. *)
external sub : string -> int -> int -> string = "string_sub"

(** The strings of a list, joined with a separator between them. *)
external concat : string -> string list -> string = "string_concat"

(** Two strings, joined. Also written [a ^ b]. *)
external cat : string -> string -> string = "string_append"

(** A new string with the same characters. *)
let copy s = sub s 0 (length s)

(** Whether two strings have the same characters. *)
external equal : t -> t -> bool = "equal"

(** -1, 0 or 1, as the first string is before, equal to or after the second. *)
external compare : t -> t -> int = "compare"

(* Iterating *)

(** Calls a function on each character, in order. *)
let iter (f : char -> unit) s = for i = 0 to length s - 1 do f (get s i) done

(** Calls a function on each index and character, in order. *)
let iteri (f : int -> char -> unit) s = for i = 0 to length s - 1 do f i (get s i) done

(** The string of the results of a function on each character. *)
let map f s = init (length s) (fun i -> f (get s i))

(** The string of the results of a function on each index and character. *)
let mapi f s = init (length s) (fun i -> f i (get s i))

(** [fold_left f a "xy"] is [f (f a 'x') 'y']. *)
let fold_left f acc s =
  let rec from i acc = if i = length s then acc else from (i + 1) (f acc (get s i)) in
  from 0 acc

(** [fold_right f "xy" a] is [f 'x' (f 'y' a)]. *)
let fold_right f s acc =
  let rec from i acc = if i < 0 then acc else from (i - 1) (f (get s i) acc) in
  from (length s - 1) acc

(* The first index whose character passes a test, going from [i] by [step]. *)
let rec _search test s i step =
  if i < 0 || i >= length s then None
  else if test (get s i) then Some i
  else _search test s (i + step) step

(** Whether a test holds for some character. *)
let exists test s = _search test s 0 1 <> None

(** Whether a test holds for every character. *)
let for_all test s = not (exists (fun c -> not (test c)) s)

(* Searching *)

let _found = function Some i -> i | None -> raise Not_found

let _both_names name = "String." ^ name ^ " / Bytes." ^ name

let _forwards name s i c =
  if i < 0 || i > length s then invalid_arg (_both_names name) else _search (( = ) c) s i 1

let _backwards name s i c =
  if i < -1 || i >= length s then invalid_arg (_both_names name) else _search (( = ) c) s i (-1)

(** The first index of a character at or after an index, or [None]. *)
let index_from_opt s i c = _forwards "index_from_opt" s i c

(** The first index of a character at or after an index. Raises [Not_found] if there is none. *)
let index_from s i c = _found (_forwards "index_from" s i c)

(** The last index of a character at or before an index, or [None]. *)
let rindex_from_opt s i c = _backwards "rindex_from_opt" s i c

(** The last index of a character at or before an index. Raises [Not_found] if there is none. *)
let rindex_from s i c = _found (_backwards "rindex_from" s i c)

(** The first index of a character, or [None]. *)
let index_opt s c = index_from_opt s 0 c

(** The first index of a character. Raises [Not_found] if there is none. *)
let index s c = index_from s 0 c

(** The last index of a character, or [None]. *)
let rindex_opt s c = rindex_from_opt s (length s - 1) c

(** The last index of a character. Raises [Not_found] if there is none. *)
let rindex s c = rindex_from s (length s - 1) c

(** Whether a character occurs at or after an index. *)
let contains_from s i c = _forwards "contains_from" s i c <> None

(** Whether a character occurs at or before an index. *)
let rcontains_from s i c =
  if i < 0 then invalid_arg (_both_names "rcontains_from")
  else _backwards "rcontains_from" s i c <> None

(** Whether a character occurs in a string. *)
let contains s c = contains_from s 0 c

(* Transforming *)

(** The pieces between the occurrences of a character, empty ones included. *)
let split_on_char separator s =
  let rec before stop pieces =
    match rindex_from_opt s (stop - 1) separator with
    | Some i -> before i (sub s (i + 1) (stop - i - 1) :: pieces)
    | None -> sub s 0 stop :: pieces
  in
  before (length s) []

(** The string without the white space at its two ends. *)
let trim s =
  let is_ink = function ' ' | '\t' | '\n' | '\r' | '\012' -> false | _ -> true in
  match _search is_ink s 0 1, _search is_ink s (length s - 1) (-1) with
  | Some first, Some last when last - first + 1 < length s -> sub s first (last - first + 1)
  | None, _ when s <> "" -> ""
  | _ -> s

(** A string as it is written between double quotes. *)
external escaped : string -> string = "string_escaped"

let _map_first f s = mapi (fun i c -> if i = 0 then f c else c) s

(** The string with a to z in capitals. *)
let uppercase_ascii s = map Char.uppercase_ascii s

(** The string with A to Z in small letters. *)
let lowercase_ascii s = map Char.lowercase_ascii s

(** The string with a capital first letter. *)
let capitalize_ascii s = _map_first Char.uppercase_ascii s

(** The string with a small first letter. *)
let uncapitalize_ascii s = _map_first Char.lowercase_ascii s

(** The old form of [uppercase_ascii], which also knows the letters of Latin-1. *)
let uppercase s = map Char.uppercase s

(** The old form of [lowercase_ascii], which also knows the letters of Latin-1. *)
let lowercase s = map Char.lowercase s

(** The old form of [capitalize_ascii], which also knows the letters of Latin-1. *)
let capitalize s = _map_first Char.uppercase s

(** The old form of [uncapitalize_ascii], which also knows the letters of Latin-1. *)
let uncapitalize s = _map_first Char.lowercase s
