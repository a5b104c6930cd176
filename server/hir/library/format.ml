(* Printing with boxes and break hints, 78 columns wide. The interpreter does the layout. *)

(* A formatter takes pieces as Printf makes them. In one of the kind '=', `@` starts a directive. *)
type[@abstract] formatter = { _emit : char * string -> unit }

external _print : int -> char * string -> unit = "pretty_print"
external _lay_out : (char * string) list -> string = "pretty_string"

(** The formatter of standard output. *)
let std_formatter = { _emit = _print 1 }

(** The formatter of standard error. *)
let err_formatter = { _emit = _print 2 }

let _direct formatter directive = formatter._emit ('=', directive)

let _open formatter kind indent = _direct formatter (Printf.sprintf "@[<%s %d>" kind indent)

(** Prints a string, on a formatter. *)
let pp_print_string formatter text = formatter._emit ('s', text)

(** Prints a string. *)
let print_string text = pp_print_string std_formatter text

(** Prints an integer, on a formatter. *)
let pp_print_int formatter n = pp_print_string formatter (string_of_int n)

(** Prints an integer. *)
let print_int n = pp_print_int std_formatter n

(** Prints a float, on a formatter. *)
let pp_print_float formatter x = pp_print_string formatter (string_of_float x)

(** Prints a float. *)
let print_float x = pp_print_float std_formatter x

(** Prints a character, on a formatter. *)
let pp_print_char formatter c = pp_print_string formatter (String.make 1 c)

(** Prints a character. *)
let print_char c = pp_print_char std_formatter c

(** Prints a boolean, on a formatter. *)
let pp_print_bool formatter b = pp_print_string formatter (string_of_bool b)

(** Prints a boolean. *)
let print_bool b = pp_print_bool std_formatter b

(** Prints a space or breaks the line, on a formatter. *)
let pp_print_space formatter () = _direct formatter "@ "

(** Prints a space or breaks the line. *)
let print_space () = pp_print_space std_formatter ()

(** Allows a line break, on a formatter. *)
let pp_print_cut formatter () = _direct formatter "@,"

(** Allows a line break. *)
let print_cut () = pp_print_cut std_formatter ()

(** Prints spaces, or breaks the line and indents, on a formatter. *)
let pp_print_break formatter spaces indent =
  _direct formatter (Printf.sprintf "@;<%d %d>" spaces indent)

(** Prints spaces, or breaks the line and indents. *)
let print_break spaces indent = pp_print_break std_formatter spaces indent

(** Breaks the line, on a formatter. *)
let pp_force_newline formatter () = _direct formatter "@\n"

(** Breaks the line. *)
let force_newline () = pp_force_newline std_formatter ()

(** Closes all boxes and prints what is held back, on a formatter. *)
let pp_print_flush formatter () = _direct formatter "@?"

(** Closes all boxes and prints what is held back. *)
let print_flush () = pp_print_flush std_formatter ()

(** Closes all boxes and ends the line, on a formatter. *)
let pp_print_newline formatter () = _direct formatter "@."

(** Closes all boxes and ends the line. *)
let print_newline () = pp_print_newline std_formatter ()

(** Opens a box that breaks where that helps, on a formatter. *)
let pp_open_box formatter indent = _open formatter "b" indent

(** Opens a box that breaks where that helps. *)
let open_box indent = pp_open_box std_formatter indent

(** Opens a box that never breaks, on a formatter. *)
let pp_open_hbox formatter () = _open formatter "h" 0

(** Opens a box that never breaks. *)
let open_hbox () = pp_open_hbox std_formatter ()

(** Opens a box that always breaks, on a formatter. *)
let pp_open_vbox formatter indent = _open formatter "v" indent

(** Opens a box that always breaks. *)
let open_vbox indent = pp_open_vbox std_formatter indent

(** Opens a box that breaks everywhere or nowhere, on a formatter. *)
let pp_open_hvbox formatter indent = _open formatter "hv" indent

(** Opens a box that breaks everywhere or nowhere. *)
let open_hvbox indent = pp_open_hvbox std_formatter indent

(** Opens a box that fills its lines, on a formatter. *)
let pp_open_hovbox formatter indent = _open formatter "hov" indent

(** Opens a box that fills its lines. *)
let open_hovbox indent = pp_open_hovbox std_formatter indent

(** Closes the innermost box, on a formatter. *)
let pp_close_box formatter () = _direct formatter "@]"

(** Closes the innermost box. *)
let close_box () = pp_close_box std_formatter ()

let _play formatter call parts =
  let play = function
    | kind, Either.Left text -> formatter._emit (kind, text)
    | _, Either.Right print -> call print
  in
  List.iter play parts

let _to_string use =
  let pieces = ref [] in
  use { _emit = (fun piece -> pieces := piece :: !pieces) };
  _lay_out (List.rev !pieces)

let _print_parts parts formatter = _play formatter (fun print -> print formatter) parts

(** [fprintf], which then calls a function on the formatter. *)
let kfprintf k formatter (format : ('a, formatter, unit, 'd) format4) =
  Printf._gather (fun parts -> _print_parts parts formatter; k formatter) format

(** Prints on a formatter, as [printf] does. *)
let fprintf formatter (format : ('a, formatter, unit) format) = kfprintf ignore formatter format

(** [Printf.printf] with boxes and break hints. [@.] ends the line. *)
let printf format = fprintf std_formatter format

(** Prints on standard error, as [printf] does. *)
let eprintf format = fprintf err_formatter format

(** Takes the arguments of [fprintf], and prints nothing. *)
let ifprintf (formatter : formatter) (format : ('a, formatter, unit) format) =
  Printf.ifprintf formatter format

(** [asprintf], which then calls a function on the string. *)
let kasprintf k (format : ('a, formatter, unit, 'd) format4) =
  Printf._gather (fun parts -> k (_to_string (_print_parts parts))) format

(** The string that [printf] would print, with the same printers for [%a]. *)
let asprintf format = kasprintf (fun text -> text) format

(** [sprintf], which then calls a function on the string. *)
let ksprintf k (format : ('a, unit, string, 'd) format4) =
  let print parts out = _play out (fun print -> pp_print_string out (print ())) parts in
  Printf._gather (fun parts -> k (_to_string (print parts))) format

(** The string that [printf] would print. *)
let sprintf (format : ('a, unit, string) format) = ksprintf (fun text -> text) format
