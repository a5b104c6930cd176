(* Strings: building, scanning and comparing them. *)
let is_vowel = function 'a' | 'e' | 'i' | 'o' | 'u' -> true | _ -> false

let count p text =
  let n = ref 0 in
  for i = 0 to String.length text - 1 do
    if p text.[i] then incr n
  done;
  !n

let rec is_palindrome text i j =
  i >= j || (text.[i] = text.[j] && is_palindrome text (i + 1) (j - 1))

let () =
  let sum = ref 0 and least = ref "z" in
  for i = 1 to 400_000 do
    let digits = string_of_int i in
    let line = "the quick brown fox " ^ digits ^ " jumps" in
    sum := !sum + count is_vowel line;
    if is_palindrome digits 0 (String.length digits - 1) then incr sum;
    let word = String.sub line (i mod 20) 5 in
    if word < !least then least := word
  done;
  print_int (!sum + String.length !least);
  print_newline ()
