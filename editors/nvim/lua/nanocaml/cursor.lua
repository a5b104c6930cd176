--- Tells the server where the user is typing, so that it can keep the screen calm there.
local positions = require('nanocaml.positions')
local server = require('nanocaml.server')

local M = {}

--- The buffers whose changes are followed.
---@type table<integer, true>
local followed = {}

--- The buffers that have a report coming.
---@type table<integer, true>
local due = {}

---@param bufnr integer
local function report(bufnr)
  local client = server.client(bufnr)
  if not client then
    return
  end
  local is_typing = bufnr == vim.api.nvim_get_current_buf() and vim.fn.mode():find('^[iR]') ~= nil
  -- The client first sends the changes that it has held back, so results do not wait for its timer.
  client:notify('nanocaml/didMoveCursor', {
    textDocument = { uri = vim.uri_from_bufnr(bufnr), version = vim.lsp.util.buf_versions[bufnr] },
    position = is_typing and positions.cursor() or vim.NIL,
  })
end

--- Reports once the keys at hand have had their effect.
---@param bufnr integer
function M.report_soon(bufnr)
  if due[bufnr] then
    return
  end
  due[bufnr] = true
  vim.schedule(function()
    due[bufnr] = nil
    report(bufnr)
  end)
end

--- The server takes any change for typing until it hears otherwise. `TextChanged` would miss those
--- that are made while another buffer is current.
---@param bufnr integer
function M.follow_changes(bufnr)
  if followed[bufnr] then
    return
  end
  followed[bufnr] = true
  vim.api.nvim_buf_attach(bufnr, false, {
    on_lines = function()
      M.report_soon(bufnr)
    end,
    -- Without this, reading the file again would detach.
    on_reload = function() end,
    on_detach = function()
      followed[bufnr] = nil
    end,
  })
end

return M
