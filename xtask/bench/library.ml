(* The library: lists, association lists, hash tables and queues. *)
let numbers n seed = List.init n (fun i -> ((i * 7919) + seed) mod 10007)

let pipeline seed =
  numbers 2000 seed
  |> List.filter (fun x -> x mod 3 <> 0)
  |> List.map (fun x -> (x mod 97, x))
  |> List.sort compare
  |> List.fold_left (fun sum (a, b) -> ((sum * 31) + a + b) mod 1000003) 0

let lookups seed =
  let pairs = List.mapi (fun i x -> ("key" ^ string_of_int i, x)) (numbers 100 seed) in
  List.fold_left (fun sum (key, _) -> sum + List.assoc key pairs) 0 (List.rev pairs @ pairs)

let reachable size =
  let seen = Hashtbl.create 16 and queue = Queue.create () in
  Queue.add ((0, 0), 0) queue;
  while not (Queue.is_empty queue) do
    let ((x, y) as place), distance = Queue.pop queue in
    if x < size && y < size && not (Hashtbl.mem seen place) then begin
      Hashtbl.replace seen place distance;
      List.iter (fun next -> Queue.add (next, distance + 1) queue) [ (x + 1, y); (x, y + 1) ]
    end
  done;
  Hashtbl.fold (fun _ distance sum -> sum + distance) seen 0

let () =
  let total = ref (reachable 400) in
  for seed = 1 to 120 do
    total := !total + pipeline seed + lookups seed
  done;
  print_int !total;
  print_newline ()
