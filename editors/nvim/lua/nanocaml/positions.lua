--- Between the protocol's positions and a buffer's rows and bytes, which both count from 0.
local server = require('nanocaml.server')

local M = {}

---@param bufnr integer
---@param row integer
local function line_and_encoding(bufnr, row)
  local line = vim.api.nvim_buf_get_lines(bufnr, row, row + 1, false)[1] or ''
  return line, assert(server.client(bufnr)).offset_encoding
end

---@param bufnr integer
---@param position lsp.Position
---@return integer row
---@return integer byte
function M.to_buffer(bufnr, position)
  local row = math.min(position.line, vim.api.nvim_buf_line_count(bufnr) - 1)
  local line, encoding = line_and_encoding(bufnr, row)
  return row, row < position.line and #line or vim.str_byteindex(line, encoding, position.character, false)
end

---@param bufnr integer
---@param row integer
---@param byte integer May be past the end of the line.
---@return lsp.Position
function M.from_buffer(bufnr, row, byte)
  local line, encoding = line_and_encoding(bufnr, row)
  return { line = row, character = vim.str_utfindex(line, encoding, math.min(byte, #line), false) }
end

--- The cursor of the current window.
---@return lsp.Position
function M.cursor()
  local cursor = vim.api.nvim_win_get_cursor(0)
  return M.from_buffer(vim.api.nvim_get_current_buf(), cursor[1] - 1, cursor[2])
end

--- Moves the cursor there, if a window shows the buffer.
---@param bufnr integer
---@param position lsp.Position
function M.jump(bufnr, position)
  if vim.fn.win_gotoid(vim.fn.bufwinid(bufnr)) == 1 then
    local row, byte = M.to_buffer(bufnr, position)
    vim.cmd("normal! m'")
    vim.api.nvim_win_set_cursor(0, { row + 1, byte })
  end
end

--- Sets an extmark over a range.
---@param bufnr integer
---@param namespace integer
---@param range lsp.Range
---@param options vim.api.keyset.set_extmark
function M.mark(bufnr, namespace, range, options)
  local row, byte = M.to_buffer(bufnr, range.start)
  options.end_row, options.end_col = M.to_buffer(bufnr, range['end'])
  vim.api.nvim_buf_set_extmark(bufnr, namespace, row, byte, options)
end

return M
