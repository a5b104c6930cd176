--- The split under the code in which results, derivations and steps are read.
local M = {}

local MIN_HEIGHT = 5

---@type integer?
local window

---@param bufnr integer
---@param lines string[]
function M.fill(bufnr, lines)
  vim.bo[bufnr].modifiable = true
  vim.api.nvim_buf_set_lines(bufnr, 0, -1, false, lines)
  vim.bo[bufnr].modifiable = false
end

--- Replaces what the split shows, and moves into it.
---@param name string
---@param lines string[]
---@return integer bufnr
function M.open(name, lines)
  local bufnr = vim.api.nvim_create_buf(false, true)
  vim.bo[bufnr].bufhidden = 'wipe'
  M.fill(bufnr, lines)
  if window and vim.api.nvim_win_is_valid(window) and vim.b[vim.api.nvim_win_get_buf(window)].nanocaml_view then
    vim.api.nvim_set_current_win(window)
    vim.api.nvim_win_set_buf(window, bufnr)
  else
    window = vim.api.nvim_open_win(bufnr, true, { split = 'below' })
  end
  vim.b[bufnr].nanocaml_view = name
  vim.api.nvim_buf_set_name(bufnr, ('nanocaml://%s/%d'):format(name, bufnr))

  local options = vim.wo[window][0]
  options.number, options.relativenumber, options.signcolumn = false, false, 'no'
  options.wrap, options.linebreak, options.breakindent, options.spell = true, true, true, false
  local height = math.max(MIN_HEIGHT, vim.api.nvim_win_text_height(window, {}).all + 1)
  vim.api.nvim_win_set_height(window, math.min(height, math.floor(vim.o.lines / 2)))
  vim.keymap.set('n', 'q', '<C-W>q', { buffer = bufnr, desc = 'Close' })
  return bufnr
end

return M
