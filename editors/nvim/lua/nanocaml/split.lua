--- The split under the code in which results, derivations and steps are read.
local M = {}

local namespace = vim.api.nvim_create_namespace('nanocaml.split')

--- Pieces of text, each with its highlight group if it has one.
---@alias nanocaml.Line { [1]: string, [2]: string? }[]

---@class nanocaml.Key
---@field [1] string The keys.
---@field [2] string What they do, for the window's bar.
---@field [3] fun()

---@type integer?
local window

---@param bufnr integer
---@param lines nanocaml.Line[]
function M.fill(bufnr, lines)
  local texts, marks = {}, {}
  for row, line in ipairs(lines) do
    local text = ''
    for _, piece in ipairs(line) do
      if piece[2] then
        table.insert(marks, { row - 1, #text, { end_col = #text + #piece[1], hl_group = piece[2] } })
      end
      text = text .. piece[1]
    end
    texts[row] = text:gsub('\n', ' ')
  end
  vim.bo[bufnr].modifiable = true
  vim.api.nvim_buf_set_lines(bufnr, 0, -1, false, texts)
  vim.bo[bufnr].modifiable = false
  vim.api.nvim_buf_clear_namespace(bufnr, namespace, 0, -1)
  for _, mark in ipairs(marks) do
    vim.api.nvim_buf_set_extmark(bufnr, namespace, unpack(mark))
  end
end

--- Replaces what the split shows, and moves into it.
---@param name string
---@param lines nanocaml.Line[]
---@param keys? nanocaml.Key[]
---@param height? integer Without it, the split is as high as the lines.
---@return integer bufnr
function M.open(name, lines, keys, height)
  local bufnr = vim.api.nvim_create_buf(false, true)
  vim.bo[bufnr].bufhidden = 'wipe'
  vim.b[bufnr].nanocaml_view = name
  vim.api.nvim_buf_set_name(bufnr, ('nanocaml://%s/%d'):format(name, bufnr))
  M.fill(bufnr, lines)
  if window and vim.api.nvim_win_is_valid(window) and vim.b[vim.api.nvim_win_get_buf(window)].nanocaml_view then
    vim.api.nvim_set_current_win(window)
    vim.api.nvim_win_set_buf(window, bufnr)
  else
    window = vim.api.nvim_open_win(bufnr, true, { split = 'below' })
  end

  local hints = {}
  for _, key in ipairs(vim.list_extend(keys or {}, { { 'q', 'close', vim.cmd.quit } })) do
    vim.keymap.set('n', key[1], key[3], { buffer = bufnr, desc = key[2], nowait = true })
    table.insert(hints, ('%%#NanoCamlRule#%s%%#Comment# %s'):format(key[1], key[2]))
  end
  local options = vim.wo[window][0]
  options.winbar = '%=' .. table.concat(hints, '   ') .. ' '
  options.number, options.relativenumber, options.signcolumn = false, false, 'no'
  options.wrap, options.linebreak, options.breakindent, options.spell = true, true, true, false
  height = height or vim.api.nvim_win_text_height(window, {}).all + 1
  vim.api.nvim_win_set_height(window, math.min(height, math.floor(vim.o.lines * 0.6)))
  return bufnr
end

return M
