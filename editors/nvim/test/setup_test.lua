--- Starting, stopping and the file type.
local Editor = require('editor')

--- Makes a shell script the server.
local function serve_with(editor, lines)
  local path = editor.folder .. '/broken'
  vim.fn.writefile(lines, path)
  vim.fn.setfperm(path, 'rwx------')
  editor:lua('require("nanocaml").setup({ server = "./broken" })')
end

---@type table<string, fun(editor: Editor)>
local tests = {}

tests['an unnamed buffer gets results and diagnostics'] = function(editor)
  editor:type(':set filetype=nanocaml<CR>ilet a = 6 * 7<CR>let b = c<Esc>')
  editor:sees('a : int = 42')
  editor:gives('return #vim.diagnostic.get(0, { severity = 1 })', 1)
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
  editor:hears('`./nowhere`, which is not a program')
  editor:type(':checkhealth nanocaml<CR>')
  editor:sees('ERROR The option')
end

tests["a server that cannot start gives the loader's reason"] = function(editor)
  serve_with(editor, { '#!/bin/sh', 'echo "libc.so.6: version GLIBC_2.99 not found" >&2', 'exit 1' })
  editor:press(':edit a.ncaml<CR>')
  editor:sees('cannot start: libc.so.6: version GLIBC_2.99 not found')
  editor:type(':checkhealth nanocaml<CR>')
  editor:sees('GLIBC_2.99 not found')
end

tests['a server whose loader is missing is explained'] = function(editor)
  serve_with(editor, { '#!/nowhere/ld.so' })
  editor:press(':edit a.ncaml<CR>')
  editor:hears('its loader is missing')
end

tests['the help opens, and its tags are current'] = function(editor)
  editor:type(':help nanocaml<CR>')
  editor:sees('NanoCaml shows what a program means')
  vim.uv.fs_copyfile(Editor.PLUGIN .. '/doc/nanocaml.txt', editor.folder .. '/nanocaml.txt')
  vim.cmd.helptags(editor.folder)
  local expected = vim.fn.readfile(editor.folder .. '/tags')
  assert(vim.deep_equal(vim.fn.readfile(Editor.PLUGIN .. '/doc/tags'), expected), 'run `:helptags editors/nvim/doc`')
end

tests['a crashed server is reported, and restarts'] = function(editor)
  editor:open('let a = 1')
  editor:sees('a : int = 1')
  editor:lua('vim.uv.kill(vim.api.nvim_get_proc_children(vim.fn.getpid())[1], "sigkill")')
  editor:sees(':NanoCaml restart')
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
