--- Values, closures and scopes in the buffer.
local CLOSURE = 'let d = 2 in let f = fun x -> x + d in let d = 1 in f 2'

---@type table<string, fun(editor: Editor)>
local tests = {}

tests['the hover and the lens follow an edit'] = function(editor)
  editor:open(CLOSURE)
  editor:sees('in f 2  ▸ 4 : int')
  editor:type('$FfK')
  editor:sees('captures d = 2')
  editor:type('0f2r7')
  editor:sees('in f 2  ▸ 9 : int')
  editor:type('$FfK')
  editor:sees('captures d = 7')
end

tests["a hover's link goes to the captured binding"] = function(editor)
  editor:open('let first = 0;;\n(* λ *) ' .. CLOSURE)
  editor:type('G$FfK')
  editor:sees('captures d = 2')
  editor:type('K')
  editor:gives('return vim.bo.filetype', 'markdown')
  editor:type('/captures<CR><CR>')
  editor:gives('return { vim.bo.filetype, vim.api.nvim_win_get_cursor(0) }', { 'nanocaml', { 2, 13 } })
end

tests['a quick fix removes its diagnostic'] = function(editor)
  editor:open('let fact n = if n = 0 then 1 else n * fact (n - 1)\nlet six = fact 3')
  editor:gives('return (vim.diagnostic.get(0, { severity = 1 })[1] or {}).code', 'unbound-variable')
  editor:type('0f*w')
  editor:lua('vim.lsp.buf.code_action({ apply = true, filter = function(it) return it.isPreferred end })')
  editor:sees('let rec fact n')
  editor:sees('six : int = 6')
  editor:gives('return #vim.diagnostic.get(0)', 0)
end

tests['eval shows the value at the cursor, of a selection and of a line'] = function(editor)
  editor:open('let s = "é😀" let a = 2 * 3 + 4\nlet b = a + 1')
  editor:type('jfa:NanoCaml eval<CR>')
  editor:sees('let b = a ⇒ 10 : int')
  editor:type('gg0f2vf3<Plug>(nanocaml-eval)')
  editor:sees('2 * 3 ⇒ 6 : int  + 4')
  editor:type(':2NanoCaml eval<CR>')
  editor:sees('a + 1 ⇒ b : int = 11')
  editor:press('Go<Esc>')
  editor:loses('⇒')
end

tests['a lens gives the whole value and the output'] = function(editor)
  editor:open('let all =\nprint_endline "hello"; let rec up n = if n = 90 then [] else n :: up (n + 1) in up 0')
  editor:sees('all : int list')
  editor:type('<Plug>(nanocaml-lens)')
  editor:sees('89]')
  editor:sees('printed:\nhello')
end

tests["a function's lens has its type and what it captured"] = function(editor)
  editor:open('let d = 2\nlet f x = x + d')
  editor:sees('▸ f : int -> int  {captures d = 2}')
end

tests['control characters and markup in the output stay text'] = function(editor)
  editor:open([[let () = print_string "a\000b\027[2J%#Error#`c`"]])
  editor:sees([[printed "a\000b\027[2J%#Error#`c`"]])
  editor:type('<Plug>(nanocaml-lens)')
  editor:sees('    a^@b^[[2J%#Error#`c`')
  editor:sees('▸ ()')
  editor:type(':NanoCaml derive<CR>')
  editor:sees('printed: a^@b^[[2J%#Error#`c`')
end

tests['a hover shows markup as it is written'] = function(editor)
  editor:open('let s =\n  "``` [a](b) " ^ "<b>c</b>"')
  editor:type('wK')
  editor:sees('"``` [a](b) <b>c</b>"\n')
end

tests['output follows its phrase, once'] = function(editor)
  editor:open('let () =\n  print_int (6 * 7)')
  editor:sees('print_int (6 * 7)  printed "42"')
  editor:sees('let () =  ▸ ()\n')
end

tests['results can be inline instead of in lenses'] = function(editor)
  editor:lua('require("nanocaml").setup({ results = "inline" })')
  editor:open('let a =\n  1 + 1')
  editor:sees('let a =\n    1 + 1  ▸ a : int = 2')
end

tests['code that never ran has a sign'] = function(editor)
  editor:open('let a =\n  if true then 1\n  else 2')
  editor:sees('○   else 2')
end

tests['the scope is shaded, but for its holes'] = function(editor)
  editor:open('let x = 1 in x + (let x = 2 in x) + x')
  editor:type('w')
  editor:highlights('NanoCamlScope', { 'x + (let x = 2 in', ') + x' })
end

tests['captured and unbound variables stand out'] = function(editor)
  editor:open('let f d = fun x -> x + d + nope')
  editor:highlights('@lsp.mod.captured.nanocaml', { 'd' })
  editor:highlights('@lsp.mod.unbound.nanocaml', { 'nope' })
end

return tests
