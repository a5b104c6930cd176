--- A Neovim with only the plugin on its runtime path. Tests type into it and read its screen.
---@class Editor
---@field channel integer
---@field folder string
local Editor = {}
Editor.__index = Editor

local PATIENCE_MS = tonumber(vim.env.NANOCAML_TEST_PATIENCE_MS) or 60000

---@param plugin string
---@return Editor
function Editor.start(plugin)
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder, 'p')
  local command = { vim.v.progpath, '--clean', '-n', '--embed', '--headless' }
  vim.list_extend(command, { '--cmd', ('lua vim.opt.runtimepath:prepend(%q)'):format(plugin) })
  vim.list_extend(command, { '--cmd', 'set columns=140 lines=40 cmdheight=4' })
  local environment = { XDG_STATE_HOME = folder, XDG_CACHE_HOME = folder }
  local channel = vim.fn.jobstart(command, { rpc = true, cwd = folder, env = environment })
  return setmetatable({ channel = channel, folder = folder }, Editor)
end

function Editor:stop()
  vim.fn.jobstop(self.channel)
  vim.fn.jobwait({ self.channel })
end

--- Runs Lua in the editor.
---@param code string
function Editor:lua(code, ...)
  assert(not vim.rpcrequest(self.channel, 'nvim_get_mode').blocking, 'the editor is waiting at a prompt')
  return vim.rpcrequest(self.channel, 'nvim_exec_lua', code, { ... })
end

---@param keys string
function Editor:type(keys)
  self:lua('vim.api.nvim_feedkeys(vim.keycode(...), "tx", false)', keys)
end

--- Opens a file that holds `text`, and waits for the server.
---@param text string
---@param name? string
function Editor:open(text, name)
  name = name or 'lesson.ncaml'
  vim.fn.writefile(vim.split(text, '\n'), self.folder .. '/' .. name)
  self:lua('vim.cmd.edit(...)', name)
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
  local messages = self:lua('return vim.fn.execute("messages")')
  assert(not messages:find('stack traceback') and not messages:find('E%d+:'), messages)
end

return Editor
