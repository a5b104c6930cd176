--- The columns for `=` and `CTRL-F`.
---
--- `=` asks line by line, does not say where it will stop, and reports its edits only at the end. So
--- the first line asks the server about the rest of the buffer, and the others use that answer.
local server = require('nanocaml.server')

local M = {}

local TIMEOUT_MS = 5000

---@class nanocaml.Reindentation
---@field bufnr integer
---@field tick integer The buffer's `changedtick`, which stands still during `=`.
---@field lnum integer The last line that was asked about.
---@field columns table<integer, integer> By line number.

---@type nanocaml.Reindentation?
local current

---@param bufnr integer
---@param lnum integer
---@return table<integer, integer>
local function request_from(bufnr, lnum)
  local range = {
    start = { line = lnum - 1, character = 0 },
    ['end'] = { line = vim.api.nvim_buf_line_count(bufnr), character = 0 },
  }
  local params = { range = range, tabSize = vim.bo[bufnr].tabstop }
  local columns = {}
  for _, line in ipairs(server.request_now(bufnr, 'nanocaml/indentation', params, TIMEOUT_MS) or {}) do
    columns[line.line + 1] = line.column
  end
  return columns
end

--- Nil inside a string or a comment, and without a server.
---@param bufnr integer The current buffer.
---@param lnum integer
---@return integer?
function M.column(bufnr, lnum)
  local tick = vim.api.nvim_buf_get_changedtick(bufnr)
  -- Each column assumes that the lines before it have moved, so it is of no use after a gap.
  local previous = vim.fn.prevnonblank(lnum - 1)
  if not (current and current.bufnr == bufnr and current.tick == tick and current.lnum == previous) then
    current = { bufnr = bufnr, tick = tick, lnum = lnum, columns = request_from(bufnr, lnum) }
    vim.schedule(function()
      current = nil
    end)
  end
  current.lnum = lnum
  return current.columns[lnum]
end

return M
