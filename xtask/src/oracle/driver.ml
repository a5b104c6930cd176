(* Runs program.ml in the toplevel, one phrase at a time. For each it prints, after the bytes 1 to 3:
   its first and last line, what it printed, and the toplevel's answer. A phrase that OCaml refuses
   is answered with "Refused". *)
#directory "+compiler-libs";;

let () =
  Toploop.max_printer_depth := 10_000;
  Toploop.max_printer_steps := 100_000;
  let begin_phrase first last = Printf.printf "\000\001%d %d\000\002%!" first last in
  let end_phrase answer =
    Format.print_flush ();
    flush_all ();
    Printf.printf "\000\003%s%!" answer
  in
  let run = function
    | Parsetree.Ptop_def ({ pstr_loc = { loc_start; loc_end; _ }; _ } :: _) as phrase ->
      begin_phrase loc_start.pos_lnum loc_end.pos_lnum;
      let answer = Buffer.create 80 in
      let formatter = Format.formatter_of_buffer answer in
      Format.pp_set_geometry formatter ~max_indent:9_999_999 ~margin:10_000_000;
      (match Toploop.execute_phrase true formatter phrase with
       | _ -> Format.pp_print_flush formatter (); end_phrase (Buffer.contents answer)
       | exception _ -> end_phrase "Refused")
    | _ -> ()
  in
  let source = Lexing.from_channel (open_in_bin "program.ml") in
  Lexing.set_filename source "program.ml";
  match !Toploop.parse_use_file source with
  | phrases -> List.iter run phrases
  | exception _ -> begin_phrase 1 max_int; end_phrase "Refused"
