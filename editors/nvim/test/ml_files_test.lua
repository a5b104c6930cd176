--- Who gets `.ml` files.
local Editor = require('editor')

local OFFER = '`:NanoCaml use` gives .ml files to NanoCaml instead of ocamllsp.'
local CLIENTS = 'return vim.tbl_map(function(it) return it.name end, vim.lsp.get_clients({ bufnr = 0 }))'

--- Sets up a stand-in for ocaml-lsp, which runs inside the editor.
local OTHER_SERVER = [[
  vim.lsp.config('ocamllsp', { filetypes = { 'ocaml' }, cmd = function(dispatchers)
    local function request(_, _, answer) vim.schedule(function() answer(nil, { capabilities = {} }) end) return true end
    local function notify(method) if method == 'exit' then dispatchers.on_exit(0, 0) end return true end
    return { request = request, notify = notify, is_closing = function() end, terminate = function() end }
  end })
  vim.lsp.enable('ocamllsp')
]]

--- Longer than the plugin waits for other servers to be set up.
local function settle(editor)
  editor:lua('vim.wait(700)')
end

---@type table<string, fun(editor: Editor)>
local tests = {}

tests['a .ml file is served at once'] = function(editor)
  editor:open('let _ = (print_int 1, print_int 2)', 'hw1.ml')
  editor:sees('printed "21"')
  editor:lua('vim.cmd.edit("hw1.mli")')
  editor:gives('return vim.bo.filetype', 'ocaml')
end

tests['another server keeps .ml files, and the offer is made once'] = function(editor)
  local options = { folder = editor.folder, init = OTHER_SERVER, files = { 'hw1.ml' } }
  local first = Editor.start(options)
  first:hears(OFFER)
  first:gives(CLIENTS, { 'ocamllsp' })

  local second = Editor.start(options)
  settle(second)
  assert(not second:messages():find(OFFER, 1, true))
  second:press(':NanoCaml use<CR>')
  second:gives(CLIENTS, { 'nanocaml' })

  local third = Editor.start(options)
  third:gives(CLIENTS, { 'nanocaml' })
  third:press(':NanoCaml use auto<CR>')
  third:gives(CLIENTS, { 'ocamllsp' })
end

tests['a server that is set up just after the file opens gets it'] = function()
  local init = 'vim.defer_fn(function() ' .. OTHER_SERVER .. ' end, 50)'
  local editor = Editor.start({ init = init, files = { 'hw1.ml' } })
  editor:hears(OFFER)
  editor:gives(CLIENTS, { 'ocamllsp' })
end

tests['a server that is enabled but not installed does not count'] = function(editor)
  editor:lua('vim.lsp.config("ocamllsp", { cmd = { "./nowhere" }, filetypes = { "ocaml" } })')
  editor:lua('vim.lsp.enable("ocamllsp")')
  editor:open('1', 'hw1.ml')
end

tests['ocaml_files decides either way'] = function()
  local setup = 'require("nanocaml").setup({ ocaml_files = %s })'
  local taking = Editor.start({ init = OTHER_SERVER .. setup:format(true), files = { 'hw1.ml' } })
  taking:gives(CLIENTS, { 'nanocaml' })

  local leaving = Editor.start({ init = setup:format(false), files = { 'hw1.ml' } })
  settle(leaving)
  leaving:gives('return { vim.bo.filetype, #vim.lsp.get_clients() }', { 'ocaml', 0 })
  leaving:press(':NanoCaml use<CR>')
  leaving:hears('`ocaml_files = false`, which decides')
end

tests['a file type that the user sets is kept'] = function(editor)
  editor:open('let a = 1', 'hw1.ml')
  editor:sees('▸')
  editor:press(':set filetype=ocaml<CR>')
  settle(editor)
  editor:gives('return vim.bo.filetype', 'ocaml')
  editor:loses('▸')
end

tests['a read-only copy is not run'] = function(editor)
  editor:lua('require("nanocaml").setup({ ocaml_files = true })')
  for _, name in ipairs({ 'hw1.ml', 'lesson.ncaml' }) do
    editor:lua('vim.cmd.edit(...); vim.cmd("filetype detect")', 'fugitive:///work/.git//0/' .. name)
    editor:gives('return vim.bo.filetype', 'nanocaml')
  end
  settle(editor)
  editor:gives('return #vim.lsp.get_clients()', 0)
  editor:press(':NanoCaml eval<CR>')
  editor:hears('it is not run')
end

return tests
