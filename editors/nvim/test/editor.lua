--- A Neovim with a UI, its default settings, and only the plugin on its runtime path. Tests type into it
--- and read its screen.
local Child = require('child')

---@class Editor
---@field child Child
---@field folder string
---@field expects_message? boolean
local Editor = {}
Editor.__index = Editor

local PATIENCE_MS = tonumber(vim.env.NANOCAML_TEST_PATIENCE_MS) or 60000

Editor.PLUGIN = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h')

--- Those that the current test has started.
---@type Editor[]
Editor.running = {}

--- `init` is Lua that runs where `init.lua` would. An editor in the `folder` of another shares its state.
---@param options? { folder?: string, init?: string, files?: string[] }
---@return Editor
function Editor.start(options)
  options = options or {}
  local folder = options.folder or vim.fn.tempname()
  vim.fn.mkdir(folder, 'p')
  local command = { vim.v.progpath, '--clean', '-n', '--embed' }
  vim.list_extend(command, { '--cmd', ('lua vim.opt.runtimepath:prepend(%q)'):format(Editor.PLUGIN) })
  vim.list_extend(command, { '--cmd', 'lua do ' .. (options.init or '') .. ' end' })
  vim.list_extend(command, options.files or {})
  local child = Child.start(command, { cwd = folder, env = { XDG_STATE_HOME = folder, XDG_CACHE_HOME = folder } })
  local editor = setmetatable({ child = child, folder = folder }, Editor)
  table.insert(Editor.running, editor)
  child:call('nvim_ui_attach', { 140, 50, { ext_linegrid = true } })
  editor:gives('return vim.v.vim_did_enter', 1)
  return editor
end

function Editor.stop_all()
  for _, editor in ipairs(Editor.running) do
    editor.child:stop()
  end
  Editor.running = {}
end

--- Runs Lua in the editor. A prompt to press Enter is a failure, unless the test waits for a message.
---@param code string
function Editor:lua(code, ...)
  return self.child:call('nvim_exec_lua', { code, { ... } }, function()
    if vim.startswith(self.child:call('nvim_get_mode', {}).mode, 'r') then
      assert(self.expects_message, 'the editor is waiting at a prompt')
      self:press('<CR>')
    end
  end)
end

--- Runs whole commands, as a macro does, and ends in Normal mode.
---@param keys string
function Editor:type(keys)
  self:lua('vim.api.nvim_feedkeys(vim.keycode(...), "tx", false)', keys)
end

--- Presses keys, as a keyboard does, and stays in the mode that they lead to.
---@param keys string
function Editor:press(keys)
  assert(self.child:call('nvim_input', { keys }) == #keys, 'too many keys at once')
end

--- Opens a file that holds `text`, and waits for the server.
---@param text string
---@param name? string
function Editor:open(text, name)
  name = name or 'lesson.ncaml'
  vim.fn.writefile(vim.split(text, '\n'), self.folder .. '/' .. name)
  self:lua('vim.cmd.edit(...)', name)
  self:await_server()
end

function Editor:await_server()
  self:await('the server', function()
    return self:lua('return #vim.lsp.get_clients({ name = "nanocaml", bufnr = 0 }) == 1')
  end)
end

---@return string
function Editor:screen()
  return self:lua([[
    vim.cmd('redraw')
    local rows = {}
    for row = 1, vim.o.lines do
      local cells = {}
      for column = 1, vim.o.columns do
        cells[column] = vim.fn.screenstring(row, column)
      end
      rows[row] = table.concat(cells):gsub('%s+$', '')
    end
    return table.concat(rows, '\n')
  ]])
end

---@param what string
---@param condition fun(): any
function Editor:await(what, condition)
  if not vim.wait(PATIENCE_MS, condition, 20) then
    error(('gave up waiting for %s. The screen:\n%s'):format(what, self:screen():gsub('\n%s*~', '')), 2)
  end
end

--- Waits until the screen shows `text`.
---@param text string
function Editor:sees(text)
  self:await('`' .. text .. '`', function()
    return self:screen():find(text, 1, true) ~= nil
  end)
end

--- Waits until the screen does not show `text`.
---@param text string
function Editor:loses(text)
  self:await('`' .. text .. '` to go', function()
    return self:screen():find(text, 1, true) == nil
  end)
end

--- Waits until the Lua `code` returns `expected`.
---@param code string
function Editor:gives(code, expected)
  local actual
  local is_ok, failure = pcall(self.await, self, vim.inspect(expected), function()
    actual = self:lua(code)
    return vim.deep_equal(actual, expected)
  end)
  assert(is_ok, ('got %s, and %s'):format(vim.inspect(actual), failure))
end

--- Waits until the buffer holds exactly `text`.
---@param text string
function Editor:holds(text)
  self:gives('return vim.fn.getline(1, "$")', vim.split(text, '\n'))
end

--- Waits until a message has been shown that holds `text`.
---@param text string
function Editor:hears(text)
  self.expects_message = true
  self:await('the message `' .. text .. '`', function()
    return self:messages():find(text, 1, true) ~= nil
  end)
end

---@return string
function Editor:messages()
  return self:lua('return vim.fn.execute("messages")')
end

--- Waits until the pieces of text with the highlight `group` are `expected`, in any buffer.
---@param group string
---@param expected string[]
function Editor:highlights(group, expected)
  local code = [[
    local pieces = {}
    for _, bufnr in ipairs(vim.api.nvim_list_bufs()) do
      for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(bufnr, -1, 0, -1, { details = true })) do
        if mark[4].hl_group == %q then
          local lines = vim.api.nvim_buf_get_text(bufnr, mark[2], mark[3], mark[4].end_row, mark[4].end_col, {})
          table.insert(pieces, vim.trim(table.concat(lines, '\n')))
        end
      end
    end
    vim.cmd('redraw')
    return pieces
  ]]
  self:gives(code:format(group), expected)
end

function Editor:expect_no_errors()
  local messages = self:messages()
  for _, sign in ipairs({ 'stack traceback', 'E%d+:', 'deprecated' }) do
    assert(not messages:find(sign), messages)
  end
end

return Editor
