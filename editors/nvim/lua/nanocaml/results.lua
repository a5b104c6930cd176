--- Each phrase's lens, what it printed, and signs beside the code that never ran.
local config = require('nanocaml.config')
local positions = require('nanocaml.positions')
local server = require('nanocaml.server')

local M = {}

local namespace = vim.api.nvim_create_namespace('nanocaml.results')

local AFTER_LENSES = 5000

---@class nanocaml.PhraseResult
---@field range lsp.Range
---@field status 'value'|'error'|'outOfSteps'|'running'
---@field summary string
---@field printed? string

--- A lens is drawn right after the code, where it would read as more of it.
---@param lenses lsp.CodeLens[]
function M.mark_lenses(lenses)
  for _, lens in ipairs(lenses) do
    lens.command.title = (lens.command.command == 'nanocaml.evaluate' and ' ▸ ' or '') .. lens.command.title
  end
end

---@param bufnr integer
local function refresh_lenses(bufnr)
  -- From Neovim 0.12 on, lenses refresh themselves.
  if vim.lsp.codelens.enable then
    vim.lsp.codelens.enable(true, { bufnr = bufnr })
    return
  end
  -- `vim.lsp.codelens.refresh` does nothing while an earlier request is open, which loses edits.
  server.request(bufnr, 'textDocument/codeLens', {}, function(lenses, context)
    vim.lsp.codelens.clear(context.client_id, bufnr)
    vim.lsp.codelens.on_codelens(nil, lenses, context)
  end)
end

---@param bufnr integer
---@param phrase nanocaml.PhraseResult
local function draw_phrase(bufnr, phrase)
  local chunks = {}
  if config.options.results == 'inline' then
    local has_failed = phrase.status == 'error' or phrase.status == 'outOfSteps'
    table.insert(chunks, { ' ▸ ' .. phrase.summary, has_failed and 'NanoCamlError' or 'NanoCamlResult' })
  end
  if phrase.printed then
    table.insert(chunks, { ' ' .. phrase.printed, 'NanoCamlOutput' })
  end
  if #chunks > 0 then
    local row = positions.to_buffer(bufnr, phrase.range['end'])
    vim.api.nvim_buf_set_extmark(bufnr, namespace, row, 0, {
      virt_text = chunks,
      hl_mode = 'combine',
      priority = AFTER_LENSES,
    })
  end
end

---@param bufnr integer
function M.refresh(bufnr)
  if config.options.results == 'lens' then
    refresh_lenses(bufnr)
  end
  server.request(bufnr, 'nanocaml/results', {}, function(results)
    if not results then
      return
    end
    M.clear(bufnr)
    for _, phrase in ipairs(config.options.results ~= 'off' and results.phrases or {}) do
      draw_phrase(bufnr, phrase)
    end
    for _, range in ipairs(config.options.mark_never_ran and results.neverRan or {}) do
      positions.mark(bufnr, namespace, range, { sign_text = '○', sign_hl_group = 'NanoCamlNeverRan', priority = 5 })
    end
  end)
end

---@param bufnr integer
function M.clear(bufnr)
  vim.api.nvim_buf_clear_namespace(bufnr, namespace, 0, -1)
end

return M
