(* Shortest paths by breadth-first search, with mutable records, arrays and a queue. *)

type vertex = { mutable neighbours : int list; mutable distance : int option }

let graph size edges =
  let vertices = Array.init size (fun _ -> { neighbours = []; distance = None }) in
  let link a b = vertices.(a).neighbours <- b :: vertices.(a).neighbours in
  List.iter (fun (a, b) -> link a b; link b a) edges;
  vertices

let distances vertices start =
  let pending = Queue.create () in
  let reach distance i =
    if vertices.(i).distance = None then begin
      vertices.(i).distance <- Some distance;
      Queue.add (i, distance) pending
    end
  in
  Array.iter (fun vertex -> vertex.distance <- None) vertices;
  reach 0 start;
  while not (Queue.is_empty pending) do
    let i, distance = Queue.take pending in
    List.iter (reach (distance + 1)) vertices.(i).neighbours
  done;
  Array.map (fun { distance; _ } -> distance) vertices

let ring = graph 6 [(0, 1); (1, 2); (2, 3); (3, 4); (4, 0)]
let from_first = distances ring 0
(* => [|Some 0; Some 1; Some 2; Some 2; Some 1; None|] *)
