(* Counting words, with a hash table and formatted output. *)

let words text =
  String.lowercase_ascii text
  |> String.map (function 'a' .. 'z' as c -> c | _ -> ' ')
  |> String.split_on_char ' '
  |> List.filter (( <> ) "")

let count items =
  let table = Hashtbl.create 16 in
  let tally item =
    let before = try Hashtbl.find table item with Not_found -> 0 in
    Hashtbl.replace table item (before + 1)
  in
  List.iter tally items;
  Hashtbl.fold (fun item n counts -> (item, n) :: counts) table []

let all = words "A list is empty, or it is an item and a list."
(* => ["a"; "list"; "is"; "empty"; ...] *)

let () =
  let share n = 100. *. float n /. float (List.length all) in
  count all
  |> List.sort (fun (_, a) (_, b) -> compare b a)
  |> List.iter (fun (word, n) -> Printf.printf "%-6s %2d %5.1f%%\n" word n (share n))
