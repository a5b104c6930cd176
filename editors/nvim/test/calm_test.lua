--- The screen while typing.
local ERRORS = 'return #vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })'

--- Keeps the parameters of the last such message to the server in the editor's `_G.sent`.
local function spy_on(editor, kind, method)
  local code = [[
    local kind, wanted = ...
    local rpc = vim.lsp.get_clients()[1].rpc
    local send = rpc[kind]
    rpc[kind] = function(method, params, ...)
      _G.sent = method == wanted and params or _G.sent
      return send(method, params, ...)
    end
  ]]
  editor:lua(code, kind, method)
end

---@type table<string, fun(editor: Editor)>
local tests = {}

tests['a slip shows after a pause, in Insert mode, and moves nothing'] = function(editor)
  editor:open('let a = 1')
  editor:sees('  let a = 1  ▸ a : int = 1')
  editor:press('olet b = a + nope')
  editor:sees('\nE let b = a + nope')
  editor:sees('■ `nope` is not defined')
  editor:gives('return vim.fn.mode()', 'i')
  editor:press('<C-w>2')
  editor:sees('\n  let b = a + 2  ▸ b : int = 3')
  editor:gives(ERRORS, 0)
end

tests['the cursor is reported in Insert mode, and withdrawn after it'] = function(editor)
  editor:open('let a = 1\nlet b = 2')
  spy_on(editor, 'notify', 'nanocaml/didMoveCursor')
  editor:press('A +')
  editor:gives('return _G.sent and _G.sent.position', { line = 0, character = 11 })
  editor:press('<Home><Down>')
  editor:gives('return _G.sent.position', { line = 1, character = 0 })
  editor:press('<C-c>')
  editor:gives('return _G.sent.position', vim.NIL)
end

tests['other lenses follow the keys'] = function(editor)
  editor:open('let a = 1\nlet b = a + 1')
  editor:press('A0')
  editor:sees('b : int = 11')
  editor:press('0')
  editor:sees('b : int = 101')
end

tests["the user's settings for diagnostics and signs are kept"] = function(editor)
  editor:lua('vim.o.signcolumn = "no"; vim.diagnostic.config({ virtual_text = { prefix = "!!" } })')
  editor:open('let a = nope')
  editor:sees('!! `nope`')
  assert(vim.startswith(editor:screen(), 'let a'))
end

tests['show_diagnostics = false leaves them to Neovim'] = function(editor)
  editor:lua('require("nanocaml").setup({ show_diagnostics = false })')
  editor:open('let a = nope')
  editor:sees('E let a = nope')
  editor:loses('■')
end

tests["Neovim's own lenses do not repeat ours"] = function(editor)
  editor:open('let a = 1\nlet b = 2')
  editor:sees('b : int = 2')
  editor:lua('(vim.lsp.codelens.enable or vim.lsp.codelens.refresh)()')
  editor:press('j$r3')
  editor:sees('b : int = 3')
  editor:await('one lens', function()
    return select(2, editor:screen():gsub('b : int', '')) == 1
  end)
end

tests['Escape dismisses a result'] = function(editor)
  editor:open('let a = 1 + 2\nlet long = List.init 100 (fun n -> n)')
  editor:press('f1:NanoCaml eval<CR>')
  editor:sees('⇒ 1')
  editor:press('<Esc>')
  editor:loses('⇒')
  editor:press(':2NanoCaml eval<CR>')
  editor:sees('q close')
  editor:press('<Esc>')
  editor:loses('q close')
  editor:highlights('NanoCamlEvaluated', {})
end

tests['eval on the last character of a line takes the phrase'] = function(editor)
  editor:open('let a = 1\nlet b = a + 1')
  editor:press('j$<Plug>(nanocaml-eval)')
  editor:sees('a + 1 ⇒ b : int = 2')
end

tests['an error comes before the result, and only once'] = function(editor)
  editor:open('let a = List.hd []\nlet c = if true then 1 else nope')
  editor:sees('let a = List.hd []  ■ uncaught exception `Failure "hd"`\n')
  editor:sees('■ `nope` is not defined here  ▸ c')
end

tests['CTRL-Y accepts the only match, and expands its snippet'] = function(editor)
  editor:open('let rec a_long_first_line l =')
  editor:press('oifth<C-x><C-o>')
  editor:gives('return vim.fn.pumvisible()', 1)
  editor:press('<C-y>')
  editor:sees('  if ')
end

tests['a result under the last row of the window is scrolled into view'] = function(editor)
  editor:open(('let a = 1\n'):rep(80) .. 'let () = print_string "x\\ny\\n"')
  editor:press('G$<Plug>(nanocaml-eval)')
  editor:sees('    y')
end

return tests
