(* Endless sequences, of which only the needed part is computed. *)

type 'a stream = Cons of 'a * 'a stream Lazy.t

let rec from n = Cons (n, lazy (from (n + 1)))

let rec take n (Cons (x, rest)) = if n = 0 then [] else x :: take (n - 1) (Lazy.force rest)

let rec filter test (Cons (x, rest)) =
  if test x then Cons (x, lazy (filter test (Lazy.force rest))) else filter test (Lazy.force rest)

let rec sieve (Cons (p, rest)) =
  Cons (p, lazy (sieve (filter (fun n -> n mod p <> 0) (Lazy.force rest))))

let primes = sieve (from 2)
let first_primes = take 10 primes (* => [2; 3; 5; 7; 11; 13; 17; 19; 23; 29] *)

let rec iterate f x = Cons (x, lazy (iterate f (f x)))
let roots_of_two = take 5 (iterate (fun x -> (x +. 2. /. x) /. 2.) 1.)
(* => [1.; 1.5; ...] *)
