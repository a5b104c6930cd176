(* Floats and records: bodies under gravity, and points of the Mandelbrot set. *)
type body = {
  mass : float;
  mutable x : float;
  mutable y : float;
  mutable vx : float;
  mutable vy : float;
}

let pull a b =
  let dx = b.x -. a.x and dy = b.y -. a.y in
  let squared = (dx *. dx) +. (dy *. dy) +. 0.01 in
  let force = b.mass /. (squared *. sqrt squared) in
  a.vx <- a.vx +. (0.001 *. force *. dx);
  a.vy <- a.vy +. (0.001 *. force *. dy)

let advance bodies =
  List.iter (fun a -> List.iter (fun b -> if a != b then pull a b) bodies) bodies;
  List.iter
    (fun a ->
      a.x <- a.x +. (0.001 *. a.vx);
      a.y <- a.y +. (0.001 *. a.vy))
    bodies

let rec escapes cx cy x y n =
  if n = 0 then false
  else if (x *. x) +. (y *. y) > 4. then true
  else escapes cx cy ((x *. x) -. (y *. y) +. cx) ((2. *. x *. y) +. cy) (n - 1)

let () =
  let body i = { mass = float (i + 1); x = float i; y = float (i * i mod 5); vx = 0.; vy = 0. } in
  let bodies = List.init 6 body and inside = ref 0 in
  for _ = 1 to 30_000 do
    advance bodies
  done;
  for i = 0 to 299 do
    for j = 0 to 299 do
      let cx = (float i /. 100.) -. 2. and cy = (float j /. 100.) -. 1.5 in
      if not (escapes cx cy 0. 0. 100) then incr inside
    done
  done;
  Printf.printf "%d %.4f\n" !inside (List.fold_left (fun sum a -> sum +. a.x) 0. bodies)
