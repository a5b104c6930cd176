(* Formatted output. As in OCaml, nothing is printed until the last argument has come. *)

(* Each piece of a format is a kind and a text. The kind is the letter of a conversion, or '=' for
   plain text, '%' for an escaped sign, or '*' for a conversion that first takes a width or a precision. *)
external _pieces : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> (char * string) list = "format_pieces"
external _fill_star : string -> int -> char * string = "format_fill_star"
external _convert : string -> 'a -> string = "format_convert"

(* Takes the arguments one by one. Then [finish] gets each piece's kind and what it prints: a text,
   or for %a and %t a function of the channel. *)
let _gather (finish : (char * (string, 'b -> 'c) Either.t) list -> 'd)
    (format : ('a, 'b, 'c, 'd) format4) : 'a =
  let rec next parts = function
    | [] -> finish (List.rev parts)
    | (kind, text) :: rest ->
      let add part = next ((kind, part) :: parts) rest in
      match kind with
      | '=' | '%' | '!' -> add (Either.Left text)
      | '*' -> _cast (fun n -> next parts (_fill_star text n :: rest))
      | 'a' -> _cast (fun print value -> add (Either.Right (fun channel -> print channel value)))
      | 't' -> _cast (fun print -> add (Either.Right print))
      | _ -> _cast (fun value -> add (Either.Left (_convert text value)))
  in
  _cast (next [] (_pieces format))

(** [fprintf], which then calls a function on the channel. *)
let kfprintf k channel (format : ('a, out_channel, unit, 'd) format4) =
  let print = function
    | '!', _ -> flush channel
    | _, Either.Left text -> output_string channel text
    | _, Either.Right print -> print channel
  in
  _gather (fun parts -> List.iter print parts; k channel) format

(** Prints on a channel, as [printf] does. *)
let fprintf channel (format : ('a, out_channel, unit) format) = kfprintf ignore channel format

(** Prints a format, with an argument in the place of each [%d], [%f], [%s], [%c] or [%b]. *)
let printf format = fprintf stdout format

(** Prints on standard error, as [printf] does. *)
let eprintf format = fprintf stderr format

(** [sprintf], which then calls a function on the string. *)
let ksprintf k (format : ('a, unit, string, 'd) format4) =
  let text = function _, Either.Left text -> text | _, Either.Right print -> print () in
  _gather (fun parts -> k (String.concat "" (List.map text parts))) format

(** The string that [printf] would print. *)
let sprintf (format : ('a, unit, string) format) = ksprintf (fun text -> text) format

(** The old name of [ksprintf]. *)
let kprintf k format = ksprintf k format

(** [bprintf], which then calls a function on the buffer. *)
let kbprintf k buffer (format : ('a, Buffer.t, unit, 'd) format4) =
  let add = function
    | _, Either.Left text -> Buffer.add_string buffer text
    | _, Either.Right print -> print buffer
  in
  _gather (fun parts -> List.iter add parts; k buffer) format

(** Adds to a buffer what [printf] would print. *)
let bprintf buffer (format : ('a, Buffer.t, unit) format) = kbprintf ignore buffer format

(** Takes the arguments of [kfprintf], prints nothing, and calls the function. *)
let ikfprintf k (channel : 'b) (format : ('a, 'b, 'c, 'd) format4) =
  _gather (fun _ -> k channel) format

(** Takes the arguments of [fprintf], and prints nothing. *)
let ifprintf channel format = ikfprintf ignore channel format

(** Takes the arguments of [kbprintf], adds nothing, and calls the function. *)
let ikbprintf k buffer (format : ('a, Buffer.t, unit, 'd) format4) = ikfprintf k buffer format

(** Takes the arguments of [bprintf], and adds nothing. *)
let ibprintf buffer (format : ('a, Buffer.t, unit) format) = ifprintf buffer format
