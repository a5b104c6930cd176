(* The outcome of something that can fail. *)

(** [ok x] is [Ok x]. *)
let ok x : ('a, 'e) result = Ok x

(** [error e] is [Error e]. *)
let error e : ('a, 'e) result = Error e

let _either on_ok on_error (r : ('a, 'e) result) =
  match r with Ok x -> on_ok x | Error e -> on_error e

(** What an [Ok] holds. Raises [Invalid_argument] on an [Error]. *)
let get_ok r = _either (fun x -> x) (fun _ -> invalid_arg "result is Error _") r

(** What an [Error] holds. Raises [Invalid_argument] on an [Ok]. *)
let get_error r = _either (fun _ -> invalid_arg "result is Ok _") (fun e -> e) r

(** [bind (Ok x) f] is [f x]. An [Error] stays. *)
let bind r f = _either f error r

(** The inner result of a nested one. *)
let join (r : (('a, 'e) result, 'e) result) : ('a, 'e) result = bind r (fun inner -> inner)

(** Applies a function inside an [Ok]. *)
let map f r = bind r (fun x -> ok (f x))

(** Applies a function inside an [Error]. *)
let map_error f r = _either ok (fun e -> error (f e)) r

(** Calls a function on what an [Ok] holds. *)
let iter f r = _either f ignore r

(** Calls a function on what an [Error] holds. *)
let iter_error f r = _either ignore f r

(** Whether the result is an [Ok]. *)
let is_ok r = _either (fun _ -> true) (fun _ -> false) r

(** Whether the result is an [Error]. *)
let is_error r = not (is_ok r)

(** What an [Ok] holds, or [None]. *)
let to_option r = _either (fun x -> Some x) (fun _ -> None) r

(** A list of what an [Ok] holds, or the empty list. *)
let to_list r = _either (fun x -> [x]) (fun _ -> []) r

(* Last, so that the types above keep Stdlib's spelling. *)
type ('a, 'e) t = ('a, 'e) result = Ok of 'a | Error of 'e
