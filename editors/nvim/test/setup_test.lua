--- Starting, stopping and the file type.

---@type table<string, fun(editor: Editor)>
local tests = {}

tests['an unnamed buffer gets results and diagnostics'] = function(editor)
  editor:type(':set filetype=nanocaml<CR>ilet a = 6 * 7<CR>let b = c<Esc>')
  editor:sees('a : int = 42')
  editor:gives('return #vim.diagnostic.get(0, { severity = 1 })', 1)
end

tests['.ml files are opt-in'] = function(editor)
  editor:lua('vim.cmd.edit("first.ml")')
  editor:gives('return vim.bo.filetype', 'ocaml')
  editor:lua('require("nanocaml").setup({ ocaml_files = true })')
  editor:open('let _ = (print_int 1, print_int 2)', 'second.ml')
  editor:sees('printed "21"')
end

tests['comments, indentation and syntax'] = function(editor)
  editor:open('')
  editor:type([[ilet f x' =<CR>'"' (* a (* b *) "*)" *) λy. 1.5<Esc>]])
  editor:gives(
    [[return vim.tbl_map(function(column)
      return vim.fn.synIDattr(vim.fn.synID(2, column, 1), 'name'):sub(9)
    end, { 4, 25, 28, 33 })]],
    { 'Character', 'Comment', 'Keyword', 'Number' }
  )
  editor:type('gggcc')
  editor:sees("(* let f x' = *)")
end

tests['a missing server is explained'] = function(editor)
  editor:lua('require("nanocaml").setup({ server = "./nowhere" })')
  editor:type(':edit a.ncaml<CR>')
  editor:gives('return vim.fn.execute("messages"):match("`./nowhere`, [%a ]*")', '`./nowhere`, which is not a program')
  editor:type(':checkhealth nanocaml<CR>')
  editor:sees('ERROR The option')
end

tests['a crashed server is reported, and restarts'] = function(editor)
  editor:open('let a = 1')
  editor:sees('a : int = 1')
  editor:lua('vim.uv.kill(vim.api.nvim_get_proc_children(vim.fn.getpid())[1], "sigkill")')
  editor:gives('return vim.fn.execute("messages"):match(":NanoCaml restart")', ':NanoCaml restart')
  editor:type(':NanoCaml restart<CR>$r2')
  editor:sees('a : int = 2')
end

tests['checkhealth finds nothing wrong'] = function(editor)
  editor:open('1')
  editor:type(':checkhealth nanocaml<CR>')
  editor:sees('OK The server is running')
  editor:loses('ERROR')
end

return tests
