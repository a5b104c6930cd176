(* Exceptions: leaving a search early, and passing handlers by. *)
exception Found of int
exception Odd

let rec search p = function
  | [] -> raise Not_found
  | x :: rest -> if p x then raise (Found x) else search p rest

let half n = if n mod 2 = 1 then raise Odd else n / 2
let guarded n = try half n with Not_found -> 0

let () =
  let items = [ 3; 14; 15; 92; 65; 35; 89; 79 ] and sum = ref 0 in
  for i = 1 to 2_000_000 do
    let found =
      try search (fun x -> x > i mod 100) items with
      | Found x -> x
      | Not_found -> 1
    in
    sum := !sum + found + (try guarded i with Odd -> 7)
  done;
  print_int !sum;
  print_newline ()
