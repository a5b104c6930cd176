--- Each phrase's lens, what it printed, and signs beside the branches that the run missed.
local config = require('nanocaml.config')
local lenses = require('nanocaml.lenses')
local positions = require('nanocaml.positions')
local server = require('nanocaml.server')

local M = {}

local namespace = vim.api.nvim_create_namespace('nanocaml.results')

--- Sets a result apart. It is drawn right after the code, where it would read as more of it.
local MARK = ' ▸ '

--- Counts each buffer's refreshes, so that only the last one is drawn.
---@type table<integer, integer>
local latest = {}

--- The order of the texts after a line. A diagnostic has 4096: an error goes first, and a warning last.
local RESULT_PRIORITY = 4000
local RESULT_AFTER_ERROR_PRIORITY = 5000
local OUTPUT_PRIORITY = 6000

---@class nanocaml.PhraseResult
---@field range lsp.Range
---@field status 'value'|'error'|'outOfSteps'|'running'
---@field summary string
---@field printed? string
---@field hasLens boolean

---@class nanocaml.Results
---@field phrases nanocaml.PhraseResult[]
---@field neverRan lsp.Range[]

---@param bufnr integer
---@param position lsp.Position
---@param chunk [string, string] A text and its highlight group.
---@param priority integer
local function draw_after_line(bufnr, position, chunk, priority)
  local row = positions.to_buffer(bufnr, position)
  local options = { virt_text = { chunk }, hl_mode = 'combine', priority = priority }
  vim.api.nvim_buf_set_extmark(bufnr, namespace, row, 0, options)
end

--- Whether a diagnostic puts an error in the phrase on the screen.
---@param phrase nanocaml.PhraseResult
---@param error_rows table<integer, boolean>
---@return boolean
local function shows_error(phrase, error_rows)
  if not config.options.show_diagnostics then
    return false
  end
  for row = phrase.range.start.line, phrase.range['end'].line do
    if error_rows[row] then
      return true
    end
  end
  return false
end

--- Our lens takes no row, so a phrase gets it even while the server holds back its own.
---@param bufnr integer
---@param phrase nanocaml.PhraseResult
---@param has_error boolean
local function draw_phrase(bufnr, phrase, has_error)
  local summary = MARK .. phrase.summary
  local is_repeated = has_error and phrase.status == 'error'
  local priority = has_error and RESULT_AFTER_ERROR_PRIORITY or RESULT_PRIORITY
  if config.options.results == 'inline' then
    local has_failed = phrase.status == 'error' or phrase.status == 'outOfSteps'
    local group = has_failed and 'NanoCamlError' or 'NanoCamlResult'
    draw_after_line(bufnr, phrase.range['end'], { summary, group }, priority)
  elseif not (phrase.hasLens and lenses.are_drawn_by_neovim(bufnr) or is_repeated) then
    local title = phrase.status == 'outOfSteps' and summary .. ' | Run longer' or summary
    draw_after_line(bufnr, phrase.range.start, { title, 'NanoCamlResult' }, priority)
  end
  if phrase.printed then
    draw_after_line(bufnr, phrase.range['end'], { ' ' .. phrase.printed, 'NanoCamlOutput' }, OUTPUT_PRIORITY)
  end
end

--- Replaces everything in one go, so that the screen never shows it cleared.
---@param bufnr integer
---@param results nanocaml.Results
local function draw(bufnr, results)
  M.clear(bufnr)
  local error_rows = {}
  for _, diagnostic in ipairs(vim.diagnostic.get(bufnr, { severity = vim.diagnostic.severity.ERROR })) do
    error_rows[diagnostic.lnum] = true
  end
  for _, phrase in ipairs(config.options.results ~= 'off' and results.phrases or {}) do
    draw_phrase(bufnr, phrase, shows_error(phrase, error_rows))
  end
  for _, range in ipairs(config.options.mark_never_ran and results.neverRan or {}) do
    positions.mark(bufnr, namespace, range, { sign_text = '○', sign_hl_group = 'NanoCamlNeverRan', priority = 5 })
  end
end

---@param bufnr integer
function M.refresh(bufnr)
  local this = (latest[bufnr] or 0) + 1
  latest[bufnr] = this
  server.request(bufnr, 'nanocaml/results', {}, function(results)
    if results and latest[bufnr] == this then
      draw(bufnr, results)
    end
  end)
end

---@param bufnr integer
function M.clear(bufnr)
  vim.api.nvim_buf_clear_namespace(bufnr, namespace, 0, -1)
end

return M
