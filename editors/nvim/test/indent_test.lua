--- Indentation, from the server.

---@type table<string, fun(editor: Editor)>
local tests = {}

tests['o, O and cc start in the right column'] = function(editor)
  editor:open('let f x =\n  match x with\n  | 0 ->\n      1')
  editor:press('olet y = x in<Esc>')
  editor:press('GOlet z = y in<Esc>')
  editor:press('jccz<Esc>o| _ -> 2<Esc>')
  editor:holds('let f x =\n  let y = x in\n  match x with\n  | 0 ->\n      let z = y in\n      z\n  | _ -> 2')
end

tests['Enter inside a line indents the rest'] = function(editor)
  editor:open('let f x = if x then 1 else 2')
  editor:press('f=ls<CR><Esc>f1ls<CR><Esc>')
  editor:holds('let f x =\n  if x then 1\n  else 2')
end

tests['a name that starts like a keyword stays in its place'] = function(editor)
  editor:open('')
  editor:press('ilet f ending insert =<CR>begin<CR>insert 1;<CR>ending<CR>end<Esc>')
  editor:holds('let f ending insert =\n  begin\n    insert 1;\n    ending\n  end')
end

tests['a macro indents, and one undo takes it back'] = function(editor)
  local start = 'let f = function\n  | 0 ->\n      0'
  editor:open(start)
  editor:press('Gqqo| _ -><CR>1<Esc>q')
  editor:press('2@q')
  editor:holds(start .. ('\n  | _ ->\n      1'):rep(3))
  editor:press('u')
  editor:holds(start .. '\n  | _ ->\n      1')
end

tests['a column that the user chose is kept'] = function(editor)
  editor:open('let a =')
  editor:press('o<C-t>succ 1<Esc>')
  editor:holds('let a =\n    succ 1')
  editor:press('A<C-f><Esc>')
  editor:holds('let a =\n  succ 1')
end

tests['= keeps to its lines, and leaves strings alone'] = function(editor)
  editor:open('let a =\n"one\n     two"\nlet b =\n1')
  editor:press('=2j')
  editor:holds('let a =\n  "one\n     two"\nlet b =\n1')
end

tests['pasted text keeps its columns'] = function(editor)
  editor:open('')
  editor:press('i')
  editor:lua('vim.api.nvim_paste(..., true, -1)', 'let a =\n       1\n  + 2')
  editor:holds('let a =\n       1\n  + 2')
end

tests['indentation does not wait for a program that loops'] = function(editor)
  editor:open('(* nanocaml: fuel=100000000000 *)\nlet () = while true do () done')
  editor:press('Golet f x =<CR>match x with<CR>| _ -> 1<Esc>')
  editor:gives('return vim.fn.getline(3, "$")', { 'let f x =', '  match x with', '  | _ -> 1' })
end

tests["other plugins' work does not run while the text is locked"] = function(editor)
  editor:open('let a =')
  editor:lua([[
    local scratch = vim.api.nvim_create_buf(false, true)
    vim.on_key(vim.schedule_wrap(function() vim.api.nvim_buf_set_lines(scratch, 0, -1, false, { 'key' }) end))
  ]])
  editor:press('A<CR>if true then<CR>1<CR>else 2<Esc>')
  editor:holds('let a =\n  if true then\n    1\n  else 2')
end

tests['without a server, a new line keeps the column'] = function(editor)
  editor:lua('vim.lsp.enable("nanocaml", false)')
  editor:press(':edit a.ncaml<CR>ilet a =<CR>  1<CR>+ 2<Esc>gg=G')
  editor:holds('let a =\n  1\n  + 2')
end

tests['a server that hangs does not hold up the keys'] = function(editor)
  editor:open('let a =\n  1')
  local pid = editor:lua('return vim.api.nvim_get_proc_children(vim.fn.getpid())[1]')
  vim.uv.kill(pid, 'sigstop')
  local start = vim.uv.hrtime()
  local is_typed, failure = pcall(editor.type, editor, 'GA' .. ('<CR>+ 1'):rep(30) .. '<Esc>')
  vim.uv.kill(pid, 'sigcont')
  assert(is_typed, failure)
  assert(vim.uv.hrtime() - start < 15e9, 'each key waited for the server')
  editor:holds('let a =\n  1' .. ('\n  + 1'):rep(30))
  editor:sees('a : int = 31')
  editor:press('olet b =<CR>2<Esc>')
  editor:sees('\n  let b =  ▸ b : int = 2\n    2')
end

tests['Replace mode, a block insert and wide characters leave the code intact'] = function(editor)
  editor:open('let f = function\n  0 -> "é😀"\n  _ -> "b"')
  editor:press('jw<C-v>jI| <Esc>')
  editor:holds('let f = function\n  | 0 -> "é😀"\n  | _ -> "b"')
  editor:press('G^R| 1<Esc>o| _ -> "λ" ^<CR>"é"<Esc>')
  editor:holds('let f = function\n  | 0 -> "é😀"\n  | 1 -> "b"\n  | _ -> "λ" ^\n      "é"')
end

tests['Enter after a keyword starts a line'] = function(editor)
  editor:open('let index = 1\nlet a =\n  let b = 2')
  editor:press('GA in<CR>ind<C-x><C-o>')
  editor:sees('  index')
  editor:press('<CR>+ b<Esc>')
  editor:holds('let index = 1\nlet a =\n  let b = 2 in\n  index\n  + b')
end

tests['omni completion expands a snippet that is accepted'] = function(editor)
  editor:open('let a =')
  editor:press('omatc<C-x><C-o>')
  editor:sees('Snippet')
  editor:lua([[
    local kinds = vim.tbl_map(function(it) return it.kind end, vim.fn.complete_info().items)
    vim.api.nvim_select_popupmenu_item(vim.fn.index(kinds, 'Snippet'), true, false, {})
  ]])
  editor:press('<C-y>')
  editor:gives('return vim.snippet.active()', true)
  editor:sees('\n    | ')
end

return tests
