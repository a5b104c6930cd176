(** What a text holds. *)
type counts = {
  mutable quotes : int;
  mutable depth : int;
}

let is_bracket c = c = '(' || c = '[' || c = ')'

let count text =
  let seen = { quotes = 0; depth = 0 } in
  for i = 0 to String.length text - 1 do
    if text.[i] = '"' then begin
      seen.quotes <- seen.quotes + 1
    end
    else if is_bracket text.[i] then
      seen.depth <- seen.depth + 1
  done;
  seen

let rec even n = n = 0 || odd (n - 1)
and odd n = n > 0 && even (n - 1)

let show words =
  List.iter (fun word ->
      let shown = "(" ^ word ^ ")" in
      print_string shown)
    words

let () = show ["a"; "b"]
let result = count "f (\"x\")"
