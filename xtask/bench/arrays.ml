(* Arrays: a sieve, a product of float matrices, and a table of distances. *)
let primes limit =
  let sieve = Array.make (limit + 1) true and count = ref 0 in
  for i = 2 to limit do
    if sieve.(i) then begin
      incr count;
      let j = ref (i * 2) in
      while !j <= limit do
        sieve.(!j) <- false;
        j := !j + i
      done
    end
  done;
  !count

let trace_of_square n =
  let a = Array.init n (fun i -> Array.init n (fun j -> float (i - j))) in
  let c = Array.make_matrix n n 0. in
  for i = 0 to n - 1 do
    for j = 0 to n - 1 do
      for k = 0 to n - 1 do
        c.(i).(j) <- c.(i).(j) +. (a.(i).(k) *. a.(k).(j))
      done
    done
  done;
  int_of_float (Array.fold_left ( +. ) 0. (Array.mapi (fun i row -> row.(i)) c))

let distance a b =
  let n = Array.length a and m = Array.length b in
  let d = Array.make_matrix (n + 1) (m + 1) 0 in
  for i = 0 to n do
    for j = 0 to m do
      d.(i).(j) <-
        (if i = 0 || j = 0 then i + j
         else
           let cost = if a.(i - 1) = b.(j - 1) then 0 else 1 in
           min (d.(i - 1).(j - 1) + cost) (1 + min d.(i - 1).(j) d.(i).(j - 1)))
    done
  done;
  d.(n).(m)

let () =
  let digits k = Array.init 1000 (fun i -> i * i / k mod 10) in
  print_int (primes 3_000_000 + trace_of_square 150 + distance (digits 3) (digits 7));
  print_newline ()
