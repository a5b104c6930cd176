--- "Evaluate here": asks for it, and draws the result at the code until the next edit or Escape.
local positions = require('nanocaml.positions')
local server = require('nanocaml.server')
local split = require('nanocaml.split')

local M = {}

local namespace = vim.api.nvim_create_namespace('nanocaml.evaluation')

local MAX_INLINE_WIDTH = 40
local MAX_LINES_BELOW = 8

local ESCAPE = vim.keycode('<Esc>')

---@param bufnr integer
---@param range lsp.Range
function M.request(bufnr, range)
  local argument = { uri = vim.uri_from_bufnr(bufnr), range = range }
  local command = { title = 'Evaluate here', command = 'nanocaml.evaluate', arguments = { argument } }
  assert(server.client(bufnr)):exec_cmd(command, { bufnr = bufnr })
end

--- With `^[` for an escape, and the like. A Vim function takes a NUL only as a line break.
---@param line string
---@return string
local function printable(line)
  return vim.fn.strtrans((line:gsub('%z', '\n')))
end

--- Listens for Escape instead of mapping it, so that it also does whatever the user has mapped it to.
---@param bufnr integer
local function dismiss_on_escape(bufnr)
  vim.on_key(function(key, typed)
    -- Escape from another mode only leaves that mode.
    if (key ~= ESCAPE and typed ~= ESCAPE) or vim.fn.mode(true) ~= 'n' then
      return
    end
    vim.on_key(nil, namespace)
    vim.schedule(function()
      M.clear(bufnr)
      if vim.b.nanocaml_view == 'result' then
        vim.api.nvim_buf_delete(0, {})
      end
    end)
  end, namespace)
end

--- Scrolls until `count` lines under the buffer's `row` are in the window.
---@param window vim.fn.getwininfo.ret.item
---@param row integer
---@param count integer
local function make_room(window, row, count)
  local screen_row = vim.fn.screenpos(window.winid, row + 1, 1).row
  local lacking = screen_row + count - (window.winrow + window.height - 1)
  if screen_row > 0 and lacking > 0 then
    vim.fn.win_execute(window.winid, ('normal! %d%s'):format(lacking, vim.keycode('<C-e>')))
  end
end

--- A short result follows the code, a longer one goes under it, and the rest get a split.
---@param bufnr integer
---@param evaluation { version: integer, range: lsp.Range, text: string }
function M.show(bufnr, evaluation)
  if not server.is_current(bufnr, evaluation.version) then
    return
  end
  M.clear(bufnr)
  dismiss_on_escape(bufnr)
  positions.mark(bufnr, namespace, evaluation.range, { hl_group = 'NanoCamlEvaluated' })

  local lines = vim.split(evaluation.text, '\r?\n', { trimempty = true })
  local shown = vim.tbl_map(printable, vim.list_slice(lines, 1, MAX_LINES_BELOW))
  local widest = vim.iter(shown):map(vim.api.nvim_strwidth):fold(0, math.max)
  local window = vim.fn.getwininfo(vim.fn.bufwinid(bufnr))[1]
  local room = window and window.width - window.textoff - 4 or 0
  local row, byte = positions.to_buffer(bufnr, evaluation.range['end'])
  if #lines == 1 and widest <= MAX_INLINE_WIDTH then
    local text = { { (' ⇒ %s '):format(shown[1]), 'NanoCamlEvaluation' } }
    vim.api.nvim_buf_set_extmark(bufnr, namespace, row, byte, { virt_text = text, virt_text_pos = 'inline' })
  elseif #lines <= MAX_LINES_BELOW and widest <= room then
    local below = {}
    for index, line in ipairs(shown) do
      below[index] = { { (index == 1 and '  ⇒ ' or '    ') .. line, 'NanoCamlEvaluation' } }
    end
    vim.api.nvim_buf_set_extmark(bufnr, namespace, row, byte, { virt_lines = below })
    make_room(window, row, #below)
  else
    split.open('result', vim.tbl_map(function(line)
      return { { line } }
    end, lines))
  end
end

---@param bufnr integer
function M.clear(bufnr)
  if vim.api.nvim_buf_is_valid(bufnr) then
    vim.api.nvim_buf_clear_namespace(bufnr, namespace, 0, -1)
  end
end

return M
